/** Coverage as a matrix of requirements against scenarios, and the evidence for each. The gaps come first. */
import type { Coverage, CoverageState, CoveredRequirement, Evidence } from '../../session/outputs.js';
import { checkName, coverageTally, decisive, gapsIn, NO_REQUIREMENTS, stateReason } from '../coverage.js';
import { NO_SCENARIO } from '../verdicts.js';
import { counted, firstOf, placeText } from '../wording.js';
import { aside, badge, breakable, fold, line, muted, prose, row, table, type Tone, TONES } from './elements.js';
import { type Content, joined, markup, type Markup } from './template.js';

const STATE_TONES: Record<CoverageState, Tone> = {
  unmodelled: 'bad',
  unused: 'bad',
  unchecked: 'known',
  undecided: 'unsure',
  checked: 'good',
};

const MARKS: Record<Evidence['state'], { sign: string; meaning: string }> = {
  checked: { sign: '●', meaning: 'a check there states the requirement, or comes out differently without it' },
  unchecked: { sign: '○', meaning: 'its rules applied, but no check there needs them' },
  undecided: { sign: '?', meaning: 'a check was stopped' },
};

/** More would not fit across a page, so the matrix is cut into blocks. */
const MOST_COLUMNS = 42;
const NAMED_CHECKS = 3;

export const stateBadge = (state: CoverageState): Markup => badge(STATE_TONES[state], state);

export function coverageHtml(coverage: Coverage): Content {
  const { requirements, scenarios } = coverage;
  if (requirements.length === 0) return line(prose(NO_REQUIREMENTS));
  const gaps = gapsIn(coverage);
  const checked = requirements.slice(gaps.length);
  const blocks = Array.from({ length: Math.ceil(scenarios.length / MOST_COLUMNS) }, (_, block) =>
    scenarios.slice(block * MOST_COLUMNS, (block + 1) * MOST_COLUMNS).map(({ scenario }) => scenario),
  );
  const legend = Object.entries(MARKS).map(([state, { meaning }]) => [mark(state as Evidence['state']), ` ${meaning}`]);
  return [
    aside(STATE_TONES[requirements[0].state], markup`<b>${coverageTally(coverage)}</b>`),
    gaps.length > 0 && evidenceTable(gaps),
    blocks.map((names) => matrix(requirements, names)),
    blocks.length > 0 && line(muted(markup`<small>${joined(legend, ' · ')}. A check that fails counts too.</small>`)),
    checked.length > 0 &&
      fold(`The evidence for ${counted(checked.length, 'checked requirement')}`, evidenceTable(checked)),
  ];
}

function mark(state: Evidence['state']): Markup {
  return markup`<b style="color:${TONES[STATE_TONES[state]]}">${MARKS[state].sign}</b>`;
}

function matrix(requirements: CoveredRequirement[], scenarios: (string | undefined)[]): Markup {
  const upright = scenarios.length > 6 && 'writing-mode:vertical-rl;white-space:nowrap;font-weight:normal';
  const headings = scenarios.map(
    (name) => markup`<th style="padding:2px 0;text-align:center;vertical-align:bottom;line-height:1.2">
      <small style="${upright || 'padding:0 6px'}">${name ?? NO_SCENARIO}</small></th>`,
  );
  const rows = requirements.map(({ id, text, state, evidence }) => {
    const cells = scenarios.map((name) => {
      const found = evidence.find(({ scenario }) => scenario === name);
      if (!found) return markup`<td style="padding:0"></td>`;
      const title = [name ?? NO_SCENARIO, ...found.checks.map(({ label, goal }) => label ?? goal)].join('\n');
      return markup`<td style="padding:0;text-align:center" title="${title}">${mark(found.state)}</td>`;
    });
    return markup`<tr><td style="padding:1px 4px;text-align:left;white-space:nowrap" title="${text ?? id}">${id}</td>
      <td style="padding:1px 4px;text-align:left">${stateBadge(state)}</td>${cells}</tr>`;
  });
  const corner = (name: string): Markup =>
    markup`<th style="padding:2px 4px;text-align:left;vertical-align:bottom">${name}</th>`;
  return markup`<table style="margin:6px 0"><thead><tr>${corner('Requirement')}${corner('State')}${headings}</tr></thead>
    <tbody>${rows}</tbody></table>`;
}

function evidenceTable(requirements: CoveredRequirement[]): Markup {
  const rows = requirements.map((requirement) => {
    const { id, text, place, state } = requirement;
    const checks = decisive(requirement).flatMap(({ scenario, checks }) =>
      checks.map(
        (check) => `${scenario === undefined ? '' : `${scenario}: `}${checkName(check)} (${placeText(check.place)})`,
      ),
    );
    return row([
      [
        line(markup`<b>${breakable(id)}</b>`),
        text !== undefined && line(breakable(text)),
        muted(markup`<small>${placeText(place)}</small>`),
      ],
      stateBadge(state),
      [
        line(breakable(stateReason(requirement))),
        firstOf(checks, NAMED_CHECKS).map((check) => line(muted(prose(check)))),
      ],
    ]);
  });
  return table(['Requirement', 'State', 'Evidence'], rows);
}
