/** The report's opening: what is violated, stopped or doubtful, and then what was proved and over which narratives. */
import type { ICodeCell } from '@jupyterlab/nbformat';
import { coverageTally, gapsIn, stateReason } from '../display/coverage.js';
import { verdictBadge } from '../display/html/checks.js';
import { stateBadge } from '../display/html/coverage.js';
import { breakable, code, line, muted, prose } from '../display/html/elements.js';
import { type Content, joined, markup, type Markup } from '../display/html/template.js';
import { reachText } from '../display/narratives.js';
import { forPeople } from '../display/people.js';
import { claimWord, STALE_REMARK, type Standing, warningsOf } from '../display/verdicts.js';
import { asSentence, counted, grouped } from '../display/wording.js';
import { headline } from '../runner/headline.js';
import { type Finding, findingsIn, isProved, type Results, type Shown } from '../runner/results.js';
import type { Setting } from '../session/contract.js';
import type { Check } from '../session/outputs.js';
import { cellId, outputId } from './cells.js';

/** What each cell's checks ranged over. */
export type Settings = ReadonlyMap<ICodeCell, readonly Setting[]>;

const MEANINGS: Partial<Record<Standing, string>> = {
  fail: 'the claim is proved false.',
  known: 'the claim is proved false, and the notebook’s author has declared that it is.',
  unexpected: 'the author has declared the claim false, but it holds.',
  stopped: 'the search was cut short, so nothing is known.',
  doubtful: 'the claim passes, but that proves less than it seems to.',
};

const link = (to: Shown<unknown>, content: Content): Markup => markup`<a href="#${outputId(to)}">${content}</a>`;

function table(headings: string[], rows: Content[][]): Markup {
  const body = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<table><thead><tr>${headings.map((each) => markup`<th>${each}</th>`)}</tr></thead><tbody>${body}</tbody></table>`;
}

/** A summary in which every check passes would mislead, if cells with other checks failed or never ran. */
export function incompleteness({ failed, unreached, skipped, unrun }: Results): Content {
  const problems = [
    failed &&
      markup`<a href="#${cellId(failed.cell)}">cell ${failed.cell.execution_count ?? ''}</a> ended with an error`,
    unreached > 0 && `${counted(unreached, 'cell')} did not run`,
  ].filter(Boolean);
  return [
    problems.length > 0 && markup`<p class="error"><b>This report is incomplete:</b> ${joined(problems, '; ')}.</p>`,
    skipped > 0 &&
      markup`<p>${counted(skipped, 'cell')} ${skipped === 1 ? 'is' : 'are'} tagged to be skipped, and did not run.</p>`,
    unrun.length > 0 &&
      markup`<p>${counted(unrun.length, 'check')} did not run: ${joined(
        unrun.map(({ label, goal }) => (label === undefined ? code(goal) : breakable(label))),
        ' · ',
      )}.</p>`,
  ];
}

export function findingsHtml(results: Results): Content {
  const { coverage, stops } = results;
  const findings = findingsIn(results);
  const sentences = headline(results);
  if (sentences.length === 0) return undefined;
  const rows = [
    ...findings.map(findingRow),
    ...stops.map((shown) => [
      verdictBadge('stopped'),
      code(shown.what.goal),
      prose(shown.what.stop.message),
      link(shown, `cell ${shown.cell.execution_count}`),
    ]),
  ];
  const meanings = [...new Set(findings.map(({ standing }) => standing))].flatMap((standing) =>
    MEANINGS[standing] ? [[verdictBadge(standing), ` ${MEANINGS[standing]} `]] : [],
  );
  const gaps = (coverage ? gapsIn(coverage.what) : []).map((gap) => [
    stateBadge(gap.state),
    [link(coverage!, markup`<b>${breakable(gap.id)}</b>`), gap.text !== undefined && [' ', breakable(gap.text)]],
    breakable(stateReason(gap)),
  ]);
  return markup`
    <h2 id="report-findings">Findings</h2>
    <p class="headline ${rows.length + gaps.length > 0 ? 'bad' : 'good'}">${sentences.join(' ')}</p>
    ${rows.length > 0 && table(['Verdict', 'The claim', 'What was found', 'Evidence'], rows)}
    ${meanings.length > 0 && markup`<p class="legend">${meanings}</p>`}
    ${gaps.length > 0 && table(['Coverage', 'The requirement', 'What was found'], gaps)}`;
}

function findingRow({ standing, reasons, checks }: Finding): Content[] {
  const [{ what: check }] = checks;
  const places = checks.map((shown) => link(shown, shown.what.scenario ?? shown.what.place.source));
  return [
    standing === 'ok' ? 'stale' : verdictBadge(standing),
    claimOf(check),
    [reasons.map((reason) => line(prose(asSentence(reason)))), check.stale && line(STALE_REMARK)],
    joined(places, ' · '),
  ];
}

function claimOf(check: Check): Content {
  const { label, goal, place } = check;
  const owner = place.requirement !== undefined && markup`<b>${breakable(place.requirement)}</b>: `;
  return [owner, claimWord(check), label === undefined ? code(goal) : breakable(label)];
}

export function provedHtml({ checks, coverage }: Results, settings: Settings): Content {
  const groups = new Map<string, { over: Content; members: Shown<Check>[] }>();
  for (const shown of checks.filter(isProved)) {
    const { scenario } = shown.what;
    const setting = settings.get(shown.cell)?.find((each) => each.scenario === scenario);
    const over = markup`${rangeOf(shown.what, setting && forPeople(setting))}`;
    const key = JSON.stringify([scenario, over.source]);
    if (!groups.has(key)) groups.set(key, { over, members: [] });
    groups.get(key)!.members.push(shown);
  }
  if (groups.size === 0) return undefined;
  const rows = [...groups.values()].map(({ over, members }) => {
    const { scenario } = members[0].what;
    const claims = members.map((shown) => {
      const warnings = warningsOf(shown.what).map((warning) => line(muted(prose(`Warning: ${warning}`))));
      return line(['✓ ', link(shown, claimOf(shown.what)), warnings]);
    });
    return [claims, [scenario !== undefined && markup`<b>${breakable(scenario)}.</b> `, over]];
  });
  const count = checks.filter(isProved).length;
  return markup`
    <h2 id="report-proved">What was proved</h2>
    <p>${grouped(count)} of ${counted(checks.length, 'check')} ${count === 1 ? 'holds' : 'hold'}. Each says nothing beyond 
      the narratives beside it: a narrative is a list of what is done to the system, and when.
      ${coverage && [' ', link(coverage, 'Coverage'), ` of ${coverageTally(coverage.what)}.`]}</p>
    ${table(['The claims', 'Over which narratives'], rows)}`;
}

/** The cases that a check which holds was proved for. */
function rangeOf({ declared, narratives, replay }: Check, setting: Setting | undefined): Content {
  const { events = [], eventCount = 0, logs = [], facts = [], parameters = [], horizon, isTimed } = setting ?? {};
  const rest = eventCount > events.length ? [`${grouped(eventCount - events.length)} more`] : [];
  const files = [...new Set(replay ? [...logs, replay.file] : logs)];
  const story = [...events, ...rest, ...files.map((log) => `the rows of ${log}`)].join(', ');
  const isWitness = declared === 'possible';
  const which = narratives
    ? `${isWitness ? 'In at least one narrative of the inputs' : `Proved ${reachText(narratives, false)}`}${story && `, beside ${story}`}`
    : isTimed
      ? `${parameters.length > 0 ? 'The narrative' : 'One narrative'}: ${story || 'no events are narrated'}`
      : 'The rules as they stand, with no narrative';
  const list = (texts: string[]): Content => joined(texts.map(code), ', ');
  return [
    breakable(which),
    facts.length > 0 && ['; with ', list(facts)],
    parameters.length > 0 && markup`; <b>for ${isWitness ? 'some' : 'every'} value</b> of ${list(parameters)}`,
    horizon !== undefined && `; up to time ${horizon}`,
    '.',
  ];
}
