/** Outputs as plain text. This is on the start-up path of `solve`, so it imports nothing heavy. */
import type { Diagnostic } from '../../solver/results.js';
import type { Progress } from '../session/contract.js';
import type { Output } from '../session/outputs.js';
import { searchProgress } from './narratives.js';
import { forPeople } from './people.js';
import { diagnosticLines } from './plain/diagnostic.js';
import { joinLines } from './plain/lines.js';
import { outputLines } from './plain/output.js';
import { counted, durationText } from './wording.js';

const PROGRESS_QUERY_LENGTH = 40;

/** With `tree`, each answer also shows its justification and its model. `human` does the same in English. */
export function outputText(output: Output, options: { tree?: boolean; human?: boolean } = {}): string {
  const { tree = false, human = false } = options;
  return joinLines(outputLines(forPeople(output), { tree: tree || human, human, rows: Infinity }));
}

export function diagnosticText(diagnostic: Diagnostic): string {
  return joinLines(diagnosticLines(forPeople(diagnostic)));
}

/** One line, so that a terminal can write the next over it. */
export function progressText({ query, milliseconds, goals, sweptTo, narratives }: Progress): string {
  const letters = [...query.replace(/\s+/g, ' ')];
  const name = letters.slice(0, PROGRESS_QUERY_LENGTH).join('') + (letters.length > PROGRESS_QUERY_LENGTH ? '…' : '');
  if (narratives) return joinLines([`Solving ${name}: ${durationText(milliseconds)}, ${searchProgress(narratives)}`]);
  const work = goals === undefined ? '' : `, ${counted(goals, 'goal')}`;
  const sweep = sweptTo === undefined ? '' : `, timeline at ${sweptTo}`;
  return joinLines([`Solving ${name}: ${durationText(milliseconds)}${work}${sweep}`]);
}
