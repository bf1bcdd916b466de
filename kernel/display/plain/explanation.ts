/** Proofs and failures as indented text. */
import type { Failure, Proof } from '../../../solver/results.js';
import { outlineFailure, outlineProof, stepRemarks } from '../outline.js';
import { counted, placeText, ruleText } from '../wording.js';
import { indent } from './lines.js';

/** Deeper rows give their depth as a number: indenting them all would take quadratic space. */
const DEEPEST_INDENT = 30;

export function proofLines(proof: Proof, human: boolean, limit: number): string[] {
  const { rows, remark } = outlineProof(proof, { rows: limit, depth: Infinity });
  const lines = rows.map((row, index) => {
    const { depth, step } = row;
    const margin = '  '.repeat(Math.min(depth, DEEPEST_INDENT)) + (depth > DEEPEST_INDENT ? `(depth ${depth}) ` : '');
    const because = rows[index + 1]?.depth > depth && step.kind !== 'case' ? (human ? ', because' : ' :-') : '';
    const remarks = [...stepRemarks(row), ...(step.place ? [placeText(step.place)] : [])];
    const goal = human ? (step.english ?? step.goal) : step.goal;
    return `${margin}${goal}${because}${remarks.length > 0 ? `  % ${remarks.join('; ')}` : ''}`;
  });
  return remark ? [...lines, remark] : lines;
}

export function failureLines(root: Failure): string[] {
  return outlineFailure(root).flatMap(({ depth, failure, omitted }) => {
    const { place, held, given, instead, denial } = failure;
    const before = given?.join('; ') ?? held.map((text) => `\`${text}\``).join(', ');
    const rule = place ? ruleText(place) : '';
    const details = [
      ...(held.length > 0 ? [`The conditions before it hold: ${before}.`] : []),
      ...instead.filter((each) => each !== denial),
      ...(omitted > 0 ? [`… ${counted(omitted, 'more rule')} not shown`] : []),
    ];
    return indent([`${rule}${statementOf(failure)}.`, ...indent(details)], 2 * depth);
  });
}

/** Text has no tooltips, so a goal with words of its own is given as source too. A comparison needs none. */
function statementOf({ goal, english, denial }: Failure): string {
  if (denial === undefined) return `\`${goal}\` does not hold`;
  return english === undefined ? denial : `\`${goal}\` does not hold: ${denial}`;
}
