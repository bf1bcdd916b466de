/** What a search over the inputs has shown, and for which narratives. */
import type { Explanation } from '../../solver/answers/explain.js';
import type { InputEvent, NarrativeProgress, Narratives, QueryResult } from '../../solver/results.js';
import { counted } from './wording.js';

/** `every narrative of up to 4 inputs`. */
function scopeOf({ bound, simultaneous }: Narratives): string {
  const length = bound === undefined ? '' : ` of up to ${counted(bound, 'input')}`;
  const width = simultaneous === undefined ? '' : ` with at most ${counted(simultaneous, 'input')} at an instant`;
  return `every narrative${length}${width}`;
}

export const isBounded = (narratives?: Narratives): boolean =>
  narratives?.bound !== undefined || narratives?.simultaneous !== undefined;

/** The narratives that a result with no witness is proved for, or how far its search got. */
export function reachText(narratives: Narratives, isStopped: boolean): string {
  const { complete, covered, states } = narratives;
  if (complete && !isStopped) return `for ${scopeOf(narratives)}`;
  const reach =
    covered < 0 ? 'no narrative was searched to its end' : `nothing was found with up to ${counted(covered, 'input')}`;
  return `${reach}, in ${counted(states, 'state')}`;
}

/** `3 inputs, the fewest possible`. No narrative is shorter than one with no inputs. */
export function lengthText(inputs: readonly InputEvent[], narratives?: Narratives): string {
  if (inputs.length === 0) return 'no inputs';
  return `${counted(inputs.length, 'input')}, ${narratives?.shortest ? 'the fewest possible' : 'not proved shortest'}`;
}

/** A sentence on the answers of a query that ranges over the inputs. */
export function answersRemark({ status, answers, more, narratives }: QueryResult): string | undefined {
  const inputs = answers[0]?.inputs;
  if (!narratives || !inputs) return undefined;
  const first = `The ${answers.length > 1 ? 'first ' : ''}witness has ${lengthText(inputs, narratives)}.`;
  const isWhole = status === 'yes' && more === 'no' && isBounded(narratives);
  return isWhole ? `${first} The search was over ${scopeOf(narratives)}.` : first;
}

/** The inputs as facts to paste into a scenario. */
export const inputFacts = (inputs: readonly InputEvent[] = []): string[] =>
  inputs.map(({ event, time }) => `happens(${event}, ${time}).`);

/** The end of the progress line. */
export function searchProgress({ covered, states, best }: NarrativeProgress): string {
  const reach = covered < 0 ? [] : [`${counted(covered, 'input')} covered`];
  const events = best?.map(({ event, time }) => `${event} at ${time}`).join(', ');
  const witness = best ? [`best witness ${counted(best.length, 'input')}${events && `: ${events}`}`] : [];
  return [...reach, counted(states, 'state'), ...witness].join(', ');
}

/** What `#why` adds to its status. */
export function whyScope({
  status,
  inputs,
  narratives,
}: Pick<Explanation, 'status' | 'inputs' | 'narratives'>): string {
  if (inputs) return `, with ${lengthText(inputs, narratives)}`;
  return narratives ? `${status === 'no' ? ',' : ';'} ${reachText(narratives, status === 'stopped')}` : '';
}
