/** Why a body has no solution: its first conjunct that cannot hold, and where the rules for that one fail. */
import { outerSlots } from '../engine/program/compile.js';
import { freeze, type Frozen } from '../engine/store/frozen.js';
import { literalsIn } from '../events/vocabulary.js';
import type { Slot } from '../linear/projection.js';
import type { Failure } from '../results.js';
import { placeOf } from '../syntax/source.js';
import { type Clause, indicatorOf, type Located, toAtom } from '../syntax/statement.js';
import { conjunction, type Environment, flatten, instantiate, type Term, TRUE } from '../syntax/term.js';
import { inEnglish } from './english.js';
import { insteadOf } from './instead.js';
import type { Knowledge } from '../load/knowledge.js';
import { Instance, probe } from '../cases/probe.js';

const MAX_DEPTH = 3;
const MAX_CAUSES = 4;

interface Body {
  readonly body: Term;
  readonly at: Located;
  readonly shown: readonly Slot[];
  /** The parameters and the shown slots, as far as the head has given them values. */
  readonly given?: Frozen;
  readonly local?: boolean;
}

export class FailureFinder {
  private readonly open = new Set<string>();

  constructor(private readonly knowledge: Knowledge) {}

  /** Undefined if every conjunct holds, or finding out takes too long. */
  inBody({ body, at, shown, given, local }: Body, depth: number): Failure | undefined {
    const { knowledge } = this;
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
        .map((conjunct) => Instance.of(knowledge, at, before, shown, conjunct));
      const failing = instances.pop()!;
      const english = inEnglish(knowledge.theory, failing.literal, (term) => failing.wording.term(term));
      return {
        goal: failing.text,
        ...(english && { english }),
        ...(depth > 0 && { place: placeOf(at) }),
        held: instances.map(({ text }) => text),
        instead: insteadOf(failing),
        causes: depth < MAX_DEPTH ? this.causesOf(failing, depth) : [],
      };
    }
    return undefined;
  }

  /** Where each of the user's rules for the goal fails. */
  private causesOf(instance: Instance, depth: number): Failure[] {
    const { knowledge } = this;
    const atom = toAtom(instance.literal);
    if (!atom || this.open.has(instance.text)) return [];
    const own =
      knowledge.theory.library === 'ec'
        ? { 'happens/2': '$trigger/3', 'holdsAt/2': '$derived/2' }[indicatorOf(atom)]
        : undefined;
    const clauses = knowledge.program.predicates.get(own ?? indicatorOf(atom))?.clauses ?? [];
    const causes: Failure[] = [];
    this.open.add(instance.text);
    for (const clause of clauses) {
      if (causes.length === MAX_CAUSES || clause.body === TRUE || clause.source.isLibrary) continue;
      const body = this.bodyOf(clause, instance);
      const cause = body && this.inBody(body, depth + 1);
      if (cause) causes.push(cause);
    }
    this.open.delete(instance.text);
    return causes;
  }

  private bodyOf(clause: Clause, { frozen }: Instance): Body | undefined {
    const { head, body } = clause;
    if (literalsIn(body).some(({ name }) => name.startsWith('$'))) return undefined;
    const { bindings, terms } = frozen.thaw();
    const environment: Environment = [];
    if (!bindings.match(head.args, toAtom(terms.pop()!)!.args, environment)) return undefined;
    const shown = [...outerSlots(head.args, body, this.knowledge.program.dialect)];
    return {
      body,
      at: clause,
      shown,
      given: freeze(bindings, [...terms, ...shown.map((slot) => instantiate(slot, environment))]),
    };
  }
}
