/** Checks and their summary as text. */
import type { Check } from '../../session/outputs.js';
import {
  briefReasons,
  claimWord,
  FACTS_HEADING,
  factsOf,
  PROOF_HEADING,
  scopeText,
  groupByScenario,
  needsAttention,
  NO_CHECKS,
  NO_SCENARIO,
  STALE_REMARK,
  STANDING_REMARKS,
  STANDING_WORDS,
  standingOf,
  summarise,
  witnessLines,
} from '../verdicts.js';
import { counted } from '../wording.js';
import { diagnosticLines, stopLines } from './diagnostic.js';
import { failureLines, proofLines } from './explanation.js';
import { aligned, indent } from './lines.js';
import type { TextStyle } from './output.js';

const PROOF_ROWS = 16;

export function checkLines(check: Check, { tree, human, rows }: TextStyle): string[] {
  const proof = check.counterexample?.proof;
  const facts = factsOf(check);
  const remark = STANDING_REMARKS[standingOf(check)];
  const details = [
    ...witnessLines(check),
    ...(remark ? [remark] : []),
    ...(check.failure ? failureLines(check.failure) : []),
    ...(proof ? [PROOF_HEADING, ...indent(proofLines(proof, human, tree ? rows : PROOF_ROWS))] : []),
    ...(facts.length > 0 ? [FACTS_HEADING, ...indent(facts)] : []),
    ...stopLines(check.stop),
    ...check.diagnostics.flatMap(diagnosticLines),
  ];
  return [verdictLine(check), ...indent(details, 4)];
}

/** A line a scenario, and under it the checks that are not plainly OK. With no scenarios, every check. */
export function reportLines(checks: Check[]): string[] {
  if (checks.length === 0) return [NO_CHECKS];
  const { conclusion, counts } = summarise(checks);
  const groups = groupByScenario(checks);
  const headings = aligned(
    groups.map((group) => [
      STANDING_WORDS[group.standing],
      group.scenario ?? NO_SCENARIO,
      counted(group.checks.length, 'check'),
    ]),
  );
  const body = checks.every((check) => check.scenario === undefined)
    ? checks.flatMap(briefLines)
    : groups.flatMap((group, index) => [
        headings[index],
        ...indent(group.checks.filter(needsAttention).flatMap(briefLines), 4),
      ]);
  return [...body, '', ...counts, conclusion, ...(checks.some((check) => check.stale) ? [STALE_REMARK] : [])];
}

function briefLines(check: Check): string[] {
  return [verdictLine(check), ...indent(briefReasons(check), 4)];
}

function verdictLine(check: Check): string {
  const label = [check.place.requirement, check.label].map((name) => (name === undefined ? '' : `${name}: `)).join('');
  const notes = [scopeText(check), check.stale && 'stale'].map((note) => (note ? `  (${note})` : ''));
  return `${STANDING_WORDS[standingOf(check)]}  ${label}${claimWord(check)}${check.goal}${notes.join('')}`;
}
