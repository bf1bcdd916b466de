/** Proofs and failures as collapsible trees. */
import type { Failure, Proof } from '../../../solver/results.js';
import {
  type FailureRow,
  outlineFailure,
  type OutlineLimits,
  outlineProof,
  type ProofRow,
  stepRemarks,
} from '../outline.js';
import { asSentence, counted, placeText, ruleText } from '../wording.js';
import { code, fold, indented, line, muted, prose } from './elements.js';
import { type Content, joined, markup } from './template.js';

/** A proof starts with as many levels unfolded as fit in this many rows. */
const OPEN_ROWS = 30;

/** `advice` says how to see what the limits leave out. */
export function proofHtml(proof: Proof, limits: OutlineLimits, advice: string): Content {
  const { rows, remark } = outlineProof(proof, limits);
  const firstHidden = rows.map((row) => row.depth).sort((a, b) => a - b)[OPEN_ROWS] ?? Infinity;
  const tree = nest(rows, (row, premises) =>
    premises.length === 0
      ? line(['• ', stepHtml(row)])
      : fold(stepHtml(row), indented(premises), row.depth === 0 || row.depth + 1 < firstHidden),
  );
  return [tree, remark !== undefined && line(muted(prose(`${remark} ${advice}`)))];
}

function stepHtml(row: ProofRow): Content {
  const { goal, english, place } = row.step;
  const remarks = stepRemarks(row);
  return [
    english === undefined ? code(goal) : markup`<span title="${goal}">${prose(english)}</span>`,
    remarks.length > 0 && markup` — <i>${prose(remarks.join('; '))}</i>`,
    place && markup` <small style="opacity:0.7">(${placeText(place)})</small>`,
  ];
}

/** The failing conjunct and what is true instead are always in view; the rules behind them fold. */
export function failureHtml(root: Failure, open: boolean): Content {
  return nest(outlineFailure(root), (row, causes) => {
    const { goal, denial, place } = row.failure;
    const statement = [
      place && muted(ruleText(place)),
      denial === undefined
        ? [code(goal), ' does not hold.']
        : markup`<span title="${goal}">${prose(place ? `${denial}.` : asSentence(denial))}</span>`,
    ];
    const details = failureDetails(row, causes, open && row.depth < 2);
    return [line(statement), row.depth === 0 ? details : indented(details)];
  });
}

function failureDetails({ failure, omitted }: FailureRow, causes: Content[], open: boolean): Content {
  const { held, given, instead, denial } = failure;
  const rest = omitted > 0 && line(muted(`… ${counted(omitted, 'more rule')} not shown`));
  return [
    instead.map((each) => each !== denial && line(prose(asSentence(each)))),
    held.length > 0 &&
      line([
        muted('The conditions before it hold: '),
        given ? joined(given.map(prose), '; ') : joined(held.map(code), ', '),
      ]),
    causes.length > 0
      ? fold(muted(`${counted(failure.causes.length, 'rule')} might have given it`), indented([causes, rest]), open)
      : rest,
  ];
}

/** Turns rows in reading order into a tree. Going backwards, a row's children are ready when it is reached. */
function nest<Row extends { depth: number }>(rows: Row[], node: (row: Row, children: Content[]) => Content): Content {
  const levels: Content[][] = [[]];
  for (const row of rows.toReversed()) {
    const children = levels[row.depth + 1] ?? [];
    levels[row.depth + 1] = [];
    (levels[row.depth] ??= []).push(node(row, children.reverse()));
  }
  return levels[0].reverse();
}
