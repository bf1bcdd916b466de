/** Why a body has no solution: its first conjunct that cannot hold, and where the rules for that one fail. */
import { outerSlots } from '../engine/program/compile.js';
import { freeze, type Frozen } from '../engine/store/frozen.js';
import { literalsIn } from '../events/vocabulary.js';
import type { Slot } from '../linear/projection.js';
import type { Failure } from '../results.js';
import { namedBy, print } from '../syntax/print.js';
import { placeOf } from '../syntax/source.js';
import { type Clause, indicatorOf, type Located, toAtom } from '../syntax/statement.js';
import {
  conjunction,
  type Environment,
  flatten,
  instantiate,
  isStruct,
  Kind,
  type Struct,
  type Term,
  TRUE,
} from '../syntax/term.js';
import { comparisonInEnglish, denialOf, inEnglish, inOwnWords } from './english.js';
import { nameFromRules } from './names.js';
import { insteadOf } from './instead.js';
import type { Knowledge } from '../load/knowledge.js';
import { GoalInstance, probe } from '../cases/probe.js';
import { SHORT } from '../cases/wording.js';

const MAX_DEPTH = 3;
const MAX_CAUSES = 4;

export interface Body {
  readonly body: Term;
  readonly at: Located;
  readonly shown: readonly Slot[];
  /** The parameters and the shown slots, as far as the head has given them values. */
  readonly given?: Frozen;
  readonly local?: boolean;
}

export class FailureFinder {
  /** For each failure, the conjunction of the conjuncts that held and the one that did not. */
  readonly reached = new Map<Failure, GoalInstance>();
  private readonly open = new Set<string>();

  constructor(private readonly knowledge: Knowledge) {}

  /** Undefined if every conjunct holds, or finding out takes too long. */
  inBody({ body, at, shown, given, local }: Body, depth: number): Failure | undefined {
    const { knowledge } = this;
    const { sentence } = at as Partial<Clause>;
    const conjuncts = flatten(body, ',');
    const attempt = (count: number): Frozen[] | undefined =>
      probe(knowledge, { goal: conjunction(conjuncts.slice(0, count)), at, shown, given, local }, 1);
    let state = attempt(0)?.[0];
    for (let count = 1; state && count <= conjuncts.length; count++) {
      const found = attempt(count);
      if (found?.length !== 0) {
        state = found?.[0];
        continue;
      }
      const before = state;
      const instances = conjuncts
        .slice(0, count)
        .map((conjunct) => GoalInstance.of(knowledge, at, before, shown, conjunct));
      for (const { wording, literal } of instances) nameFromRules(knowledge.theory, wording, literal);
      const failing = instances.pop()!;
      const english = inEnglish(knowledge.theory, failing.literal, (term) => failing.wording.term(term));
      const instead = insteadOf(failing);
      const words = sentenceFor(failing, conjuncts[count - 1], at, false);
      // That `not G` fails is best said by a case of G.
      const denial = words && isStruct(failing.literal, 'not', 1) ? (instead[0] ?? words) : words;
      const given = instances.map((instance, i) => sentenceFor(instance, conjuncts[i], at, true));
      const failure = {
        goal: failing.text,
        ...(english && { english }),
        ...(denial && { denial }),
        ...(depth > 0 && { place: placeOf(at) }),
        held: instances.map(({ text }) => text),
        ...(given.some(Boolean) && { given: given.map((words, i) => words ?? `\`${instances[i].text}\``) }),
        instead: [...(sentence && depth > 0 ? [`it says "${sentence}"`] : []), ...instead],
        causes: depth < MAX_DEPTH ? this.causesOf(failing, depth) : [],
      };
      this.reached.set(failure, GoalInstance.of(knowledge, at, before, shown, conjunction(conjuncts.slice(0, count))));
      return failure;
    }
    return undefined;
  }

  /** Where each of the user's rules for the goal fails. */
  private causesOf(instance: GoalInstance, depth: number): Failure[] {
    if (this.open.has(instance.text)) return [];
    const causes: Failure[] = [];
    this.open.add(instance.text);
    for (const body of bodiesFor(instance)) {
      const cause = this.inBody(body, depth + 1);
      if (cause && causes.push(cause) === MAX_CAUSES) break;
    }
    this.open.delete(instance.text);
    return causes;
  }
}

/** That a conjunct holds or fails, in English. A comparison calls its sides as the rule does: `Dose (15.1)`. */
function sentenceFor(instance: GoalInstance, written: Term, { names }: Located, holds: boolean): string | undefined {
  const { knowledge, literal, wording, conditions } = instance;
  const show = (term: Term): string => wording.term(term).replace(/^_$/, 'something');
  const side = (index: number): string => {
    const term = (written as Struct).args[index];
    const [name, value] = [print(term, namedBy(names), SHORT), show((literal as Struct).args[index])];
    return name === value || name === '_' ? value : `${name} (${value})`;
  };
  const words =
    (written.kind === Kind.Struct && comparisonInEnglish(literal, holds, side)) ||
    (holds ? inOwnWords : denialOf)(knowledge.theory, literal, show);
  return words && (conditions.length > 0 ? `${words} (for ${conditions.join(', ')})` : words);
}

/** The bodies of the user's rules whose heads match the goal. */
export function* bodiesFor({ knowledge, literal, frozen }: GoalInstance): Generator<Body, void, void> {
  const { theory, program } = knowledge;
  const atom = toAtom(literal);
  if (!atom) return;
  const own =
    theory.library === 'ec' ? { 'happens/2': '$trigger/3', 'holdsAt/2': '$derived/2' }[indicatorOf(atom)] : undefined;
  for (const clause of program.predicates.get(own ?? indicatorOf(atom))?.clauses ?? []) {
    const { head, body } = clause;
    if (body === TRUE || clause.source.isLibrary || literalsIn(body).some(({ name }) => name.startsWith('$'))) continue;
    const { bindings, terms } = frozen.thaw();
    const environment: Environment = [];
    if (!bindings.match(head.args, toAtom(terms.pop()!)!.args, environment)) continue;
    const shown = [...outerSlots(head.args, body, program.dialect)];
    const given = freeze(bindings, [...terms, ...shown.map((slot) => instantiate(slot, environment))]);
    yield { body, at: clause, shown, given };
  }
}
