/** What a check's outcome means, alone and summed over a scenario or a report. */
import type { Replayed } from '../../solver/results.js';
import type { Check } from '../session/outputs.js';
import { extraColumns, statements, unconstrained } from './answers.js';
import { inputFacts, isBounded, lengthText, reachText } from './narratives.js';
import { counted, grouped } from './wording.js';

/** `known` is a finding that fails as declared; `unexpected` is a finding that holds. */
export type Standing = 'fail' | 'unexpected' | 'stopped' | 'doubtful' | 'known' | 'ok';

/** A scenario takes the first of these that one of its checks has. */
const GRAVEST_FIRST: Standing[] = ['fail', 'unexpected', 'stopped', 'doubtful', 'known', 'ok'];

export const STANDING_WORDS: Record<Standing, string> = {
  ok: 'OK',
  doubtful: 'DOUBTFUL',
  fail: 'FAIL',
  known: 'FAIL (known)',
  unexpected: 'UNEXPECTED',
  stopped: 'STOPPED',
};

export const STANDING_REMARKS: Partial<Record<Standing, string>> = {
  unexpected: 'This finding is declared to fail, but it holds. If it has been mended, make it a `#check`.',
  doubtful: 'This passes, but it proves less than it seems to.',
  stopped: 'The search was cut short, so this is neither OK nor FAIL.',
};

export const STALE_REMARK = 'Stale: rules that the check used have changed since it ran. Run its cell again.';

export function standingOf({ verdict, declared }: Check): Standing {
  if (verdict === 'stopped' || verdict === 'doubtful' || declared !== 'finding') return verdict;
  return verdict === 'ok' ? 'unexpected' : 'known';
}

/** Stands before the goal of a `#possible`, whose OK says less than a check's. */
export const claimWord = ({ declared }: Check): string => (declared === 'possible' ? 'possible: ' : '');

/** Stands after the goal of a check over the inputs: `for every narrative`, `with 3 inputs, the fewest possible`. */
export function scopeText({ narratives, verdict, counterexample, witness, replay }: Check): string | undefined {
  if (replay) return replayText(replay);
  const inputs = (counterexample ?? witness?.answers[0])?.inputs;
  if (inputs) return `with ${lengthText(inputs, narratives)}`;
  if (narratives && (narratives.complete || verdict === 'stopped')) return reachText(narratives, verdict === 'stopped');
  return undefined;
}

function replayText({ rows, observations, matched, unobserved }: Replayed): string {
  const missed = unobserved > 0 ? `, ${counted(unobserved, 'prediction')} unmatched` : '';
  return `${counted(rows, 'row')}: ${grouped(matched)} of ${counted(observations, 'observation')} matched${missed}`;
}

export const PROOF_HEADING = 'What holds instead, and why:';
export const FACTS_HEADING = 'To paste into a scenario:';

/** Source text that gives a scenario the case of a counterexample or of a witness. */
export const factsOf = ({ counterexample, witness }: Check): string[] =>
  counterexample?.facts ?? inputFacts(witness?.answers[0].inputs);

/** The values and choices for which the goal holds: `for X = 3, assuming stuck`. */
export function witnessLines({ witness }: Check): string[] {
  if (!witness) return [];
  const { variables, answers, more } = witness;
  const extras = extraColumns(answers);
  const lines = answers.flatMap((answer) => {
    const values = variables.map((name) => {
      const value = answer.values[name];
      return statements(name, value).join(', ') || `${name} = ${unconstrained(value)}`;
    });
    const rest = extras.flatMap(({ title, items }) =>
      items(answer).length > 0 ? `${title} ${items(answer).join(', ')}` : [],
    );
    return [...(values.length > 0 ? [`for ${values.join(', ')}`] : []), ...rest].join('; ') || [];
  });
  return more === 'no' ? lines : [...lines, more === 'yes' ? 'and for other values' : 'and perhaps for other values'];
}

export interface ScenarioGroup {
  scenario?: string;
  standing: Standing;
  checks: Check[];
}

/** In order of first appearance. */
export function groupByScenario(checks: Check[]): ScenarioGroup[] {
  const groups = new Map<string | undefined, Check[]>();
  for (const check of checks) {
    if (!groups.has(check.scenario)) groups.set(check.scenario, []);
    groups.get(check.scenario)?.push(check);
  }
  return [...groups].map(([scenario, members]) => ({ scenario, standing: gravest(members), checks: members }));
}

function gravest(checks: Check[]): Standing {
  return GRAVEST_FIRST.find((standing) => checks.some((check) => standingOf(check) === standing)) ?? 'ok';
}

/** Whether a summary should show the check even when it folds the others away. */
export function needsAttention(check: Check): boolean {
  return (
    standingOf(check) !== 'ok' || check.stale === true || warningsOf(check).length > 0 || isBounded(check.narratives)
  );
}

export function warningsOf(check: Check): string[] {
  return check.diagnostics.filter(({ severity }) => severity !== 'note').map(({ message }) => message);
}

/** What a summary says under a check: why it failed or stopped, and what weakens it. Source text is in backticks. */
export function briefReasons(check: Check, sentences = 2): string[] {
  const { failure, stop } = check;
  const reasons = warningsOf(check).map((message) => `Warning: ${message}`);
  if (standingOf(check) === 'unexpected') return ['Declared to fail, but it holds.', ...reasons];
  if (stop) return [stop.message, ...reasons];
  if (!failure) return reasons;
  const instead =
    failure.instead.length > 0
      ? failure.instead.slice(0, check.replay ? 3 : sentences)
      : [failure.denial ?? `\`${failure.goal}\` does not hold.`];
  return [...instead, ...reasons];
}

export interface Summary {
  /** The gravest among the checks. */
  standing: Standing;
  conclusion: string;
  /** `200 checks: 188 OK, 12 FAIL (known)`, and the same for scenarios. */
  counts: string[];
}

export function summarise(checks: Check[]): Summary {
  const problems = checks.filter((check) => !check.asDeclared).length;
  const known = checks.filter((check) => standingOf(check) === 'known').length;
  const doubtful = checks.filter((check) => check.verdict === 'doubtful' && check.asDeclared).length;
  const stale = checks.filter((check) => check.stale).length;
  const scenarios = groupByScenario(checks).filter((group) => group.scenario !== undefined);
  const expected =
    known === 0 ? 'Every check came out as declared' : `${counted(known, 'known failure')}, and no other`;
  const conclusion = problems === 0 ? expected : `${counted(problems, 'check')} did not come out as declared`;
  const counts = [tally('check', checks.map(standingOf))];
  if (scenarios.length > 0)
    counts.unshift(
      tally(
        'scenario',
        scenarios.map((group) => group.standing),
      ),
    );
  const bounded = checks.filter(
    ({ declared, verdict, narratives }) => declared === 'check' && verdict === 'ok' && isBounded(narratives),
  );
  if (bounded.length > 0) counts.push(`${counted(bounded.length, 'check')} proved only within a bound on the inputs`);
  return {
    standing: gravest(checks),
    conclusion: `${conclusion}${caveat(doubtful, 'doubtful')}${caveat(stale, 'stale')}.`,
    counts,
  };
}

function caveat(count: number, adjective: string): string {
  return count === 0 ? '' : `; ${grouped(count)} ${count === 1 ? 'is' : 'are'} ${adjective}`;
}

function tally(noun: string, standings: Standing[]): string {
  const parts = GRAVEST_FIRST.toReversed().flatMap((standing) => {
    const count = standings.filter((other) => other === standing).length;
    return count === 0 ? [] : [`${grouped(count)} ${STANDING_WORDS[standing]}`];
  });
  return `${counted(standings.length, noun)}: ${parts.join(', ')}`;
}

export const NO_CHECKS = 'No checks have run yet. Add one with `#check Goal.`';
export const NO_SCENARIO = '(no scenario)';
