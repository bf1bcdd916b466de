/** One check as it runs, and the table that sums them up. */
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
  type ScenarioGroup,
  STALE_REMARK,
  type Standing,
  STANDING_REMARKS,
  STANDING_WORDS,
  standingOf,
  summarise,
  witnessLines,
} from '../verdicts.js';
import { counted, placeText } from '../wording.js';
import {
  aside,
  badge,
  breakable,
  code,
  fold,
  line,
  messages,
  muted,
  preformatted,
  prose,
  row,
  table,
} from './elements.js';
import type { Tone } from './elements.js';
import { failureHtml, proofHtml } from './explanation.js';
import { sourceHtml } from './source.js';
import { type Content, markup, type Markup } from './template.js';

const LOOKS: Record<Standing, { tone: Tone; sign: string }> = {
  ok: { tone: 'good', sign: '✓' },
  doubtful: { tone: 'doubtful', sign: '?' },
  fail: { tone: 'bad', sign: '✗' },
  known: { tone: 'known', sign: '✗' },
  unexpected: { tone: 'bad', sign: '!' },
  stopped: { tone: 'unsure', sign: '⚠' },
};
const PROOF_LIMITS = { rows: 30, depth: 12 };
const STALE = badge('plain', 'stale');

export function checkHtml(check: Check): Content {
  const standing = standingOf(check);
  const remark = STANDING_REMARKS[standing];
  const { tone } = LOOKS[standing];
  const proof = check.counterexample?.proof;
  const facts = factsOf(check);
  const details = [
    check.failure && failureHtml(check.failure, standing === 'fail'),
    proof &&
      fold(muted(PROOF_HEADING), proofHtml(proof, PROOF_LIMITS, '`#why Goal.` shows more.'), standing === 'fail'),
    facts.length > 0 && [line(muted(FACTS_HEADING)), preformatted(sourceHtml(facts.join('\n')))],
  ];
  return [
    line([verdictBadge(standing), ' ', subject(check)]),
    witnessLines(check).map((text) => line(muted(breakable(text)))),
    remark !== undefined && line(prose(remark)),
    details.some(Boolean) && aside(tone, details),
    messages(check.stop, check.diagnostics),
  ];
}

export function reportHtml(checks: Check[]): Content {
  return checks.length === 0 ? line(prose(NO_CHECKS)) : [conclusionHtml(checks), tableHtml(checks)];
}

function conclusionHtml(checks: Check[]): Content {
  const { standing, conclusion, counts } = summarise(checks);
  const stale = checks.some((check) => check.stale);
  return aside(stale && standing === 'ok' ? 'plain' : LOOKS[standing].tone, [
    line(markup`<b>${conclusion}</b>`),
    counts.map(line),
    stale && line(STALE_REMARK),
  ]);
}

/** A row a scenario, with the checks that plainly hold folded away. With no scenarios, a row a check. */
function tableHtml(checks: Check[]): Content {
  return checks.every((check) => check.scenario === undefined)
    ? table(['Verdict', 'Check'], checks.map(checkRow))
    : table(['Scenario', 'Verdict', 'Checks'], groupByScenario(checks).map(scenarioRow));
}

function checkRow(check: Check): Markup {
  return row([verdictBadge(standingOf(check)), brief(check)]);
}

function scenarioRow({ scenario, standing, checks }: ScenarioGroup): Markup {
  const shown = checks.filter(needsAttention);
  const folded = checks.filter((check) => !needsAttention(check));
  const item = (check: Check): Markup => {
    const own = standingOf(check);
    return line([own === standing ? LOOKS[own].sign : verdictBadge(own), ' ', brief(check)]);
  };
  const summary = `${counted(folded.length, shown.length > 0 ? 'other check' : 'check')} OK`;
  return row([
    scenario === undefined ? muted(NO_SCENARIO) : markup`<b>${breakable(scenario)}</b>`,
    verdictBadge(standing),
    [
      shown.map(item),
      folded.length > 0 &&
        fold(
          muted(summary),
          folded.map((check) => line(['✓ ', subject(check)])),
        ),
    ],
  ]);
}

function brief(check: Check): Content {
  return [
    subject(check),
    check.stale === true && [' ', STALE],
    (!check.asDeclared || check.stale === true) && muted(` (${placeText(check.place)})`),
    briefReasons(check).map((reason) => line(muted(prose(reason)))),
  ];
}

function subject(check: Check): Content {
  const { label, goal, place } = check;
  const scope = scopeText(check);
  return [
    place.requirement !== undefined && markup`<b>${breakable(place.requirement)}</b>: `,
    label !== undefined && [breakable(label), ': '],
    claimWord(check),
    code(goal),
    scope !== undefined && muted(` — ${scope}`),
  ];
}

export function verdictBadge(standing: Standing): Markup {
  const { tone, sign } = LOOKS[standing];
  return badge(tone, `${sign} ${STANDING_WORDS[standing]}`);
}
