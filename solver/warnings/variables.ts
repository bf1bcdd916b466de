/** Variables that are used once, where that cannot be meant. In `initiates(e, f, T)` and `not p(X)` it is. */
import { outerSlots } from '../engine/program/scope.js';
import type { Slot } from '../linear/projection.js';
import { nearest } from '../syntax/suggest.js';
import { Kind, someVariable, struct, variablesOf } from '../syntax/term.js';
import type { Slip } from './slip.js';
import { isMisspelling } from './near-miss.js';
import type { Survey } from './survey.js';
import { pathsIn } from './terms.js';
import type { Usage, Written } from './usage.js';

/** How often each named variable occurs. */
function usesIn({ head, body, names }: Written): number[] {
  const uses = names.map(() => 0);
  const count = ({ id }: { id: number }): boolean => id < uses.length && ++uses[id] < 0;
  if (head) someVariable(head, count);
  someVariable(body, count);
  return uses;
}

/** The `shown` variables of a query are used again, in its answers. */
export function singletons(usage: Usage, shown: readonly Slot[] = []): Slip[] {
  const { written: clause, comparisons, matches, times } = usage;
  const { head, body, names } = clause;
  const uses = usesIn(clause);
  if (!uses.includes(1)) return [];
  const all = variablesOf<Slot>(head ? [head, body] : [body]).filter(({ id }) => !(names[id] ?? '_').startsWith('_'));
  const once = all.filter((slot) => uses[slot.id] === 1 && !shown.includes(slot));
  if (once.length === 0) return [];
  const slip = (term: Slot, message: string, hint: string): Slip => ({
    code: 'singleton',
    message,
    hint,
    clause,
    term,
  });

  const inHead = variablesOf<Slot>(head ? [head] : []);
  const stem = ({ id }: Slot): string => names[id].replace(/\d+$/, '');
  const compared = variablesOf<Slot>([
    ...comparisons,
    ...matches.filter(({ args }) => args.some(({ kind }) => kind === Kind.Slot)),
  ]);
  const taken = variablesOf<Slot>(matches.flatMap(({ args }) => args.filter(({ kind }) => kind === Kind.Struct)));
  const slips: Slip[] = [];
  for (const slot of once) {
    const name = names[slot.id];
    const others = all.filter((other) => other !== slot).map(({ id }) => names[id]);
    const twin = others.find((other) => isMisspelling(name, other, true));
    const headTime =
      times.includes(slot) && !inHead.includes(slot)
        ? once.find((other) => inHead.includes(other) && (times.includes(other) || stem(other) === stem(slot)))
        : undefined;
    if (compared.includes(slot) && !taken.includes(slot)) {
      const meant = twin ?? others.find((other) => isMisspelling(name, other, false)) ?? nearest(name, others);
      const hint = meant ? `Did you mean ${meant}?` : 'Give it a value in another goal, or if any will do, write _.';
      slips.push(slip(slot, `${name} is used only once, so it can be anything that suits the comparison.`, hint));
    } else if (headTime) {
      const message = `${name} and ${names[headTime.id]} are each used only once, so the time of the condition has nothing to do with that of the head.`;
      slips.push(
        slip(
          slot,
          message,
          `Write ${names[headTime.id]} for both, or relate them, as in ${names[headTime.id]} #= ${name} + 5.`,
        ),
      );
    } else if (
      twin &&
      !once.some((other) => names[other.id] === twin && (other.id > slot.id || compared.includes(other)))
    ) {
      slips.push(
        slip(slot, `${name} is used only once, and is not the same variable as ${twin}.`, 'Spell the two alike.'),
      );
    }
  }
  return slips;
}

/** `state(door, Open)`, where the program has the name `open` in that place. The variable matches every other name too. */
export function capitalised(survey: Survey, { written: clause, gives, ends, reads }: Usage): Slip[] {
  const { head, names } = clause;
  const uses = usesIn(clause);
  const isSuspect = (id: number): boolean => uses[id] === 1 && names[id].length > 1 && !names[id].startsWith('_');
  if (!names.some((_, id) => isSuspect(id))) return [];
  // What a goal reads with a variable is shown in its answers.
  return [...gives, ...ends, ...(head ? reads : [])].flatMap((use) =>
    pathsIn(use.term).flatMap(([term, path]) => {
      if (term.kind !== Kind.Slot || !isSuspect(term.id)) return [];
      const name = names[term.id];
      const meant = struct(name[0].toLowerCase() + name.slice(1));
      const [given, asked] = [survey.flow.given(use.role, path), survey.flow.below(survey.asked(use.role), path)];
      // Where there is only that name to be read, the variable comes to the same.
      const differs = reads.includes(use)
        ? given.has(meant) && given.terms.length > 1
        : given.has(meant) || asked.has(meant);
      if (!differs) return [];
      const message = `${name} starts with a capital letter, so it is a variable, and stands for anything.`;
      return {
        code: 'singleton',
        message,
        hint: `Write ${meant.name} for that name, or _ if any will do.`,
        clause,
        term,
      };
    }),
  );
}

/** In a plain program, `safe :- not fault(X).` holds as soon as there is any term that is no fault. */
export function onlyDenied({ program: { dialect } }: Survey, { written: clause, denied }: Usage): Slip[] {
  const { head, body, names } = clause;
  if (dialect.localNegation || !head || denied.length === 0) return [];
  const bound = outerSlots(head.args, body, { ...dialect, localNegation: true });
  const term = [...outerSlots(head.args, body, dialect)].find((slot) => !bound.has(slot));
  if (!term) return [];
  const message = `${names[term.id]} occurs only under not. As in s(CASP), that asks whether the goal fails for some value, and not for all.`;
  const hint = 'For "there is none", write `not (p(X), true)`. For "there is one", first say what X ranges over.';
  return [{ code: 'some-value', message, hint, clause, term, late: true, only: 'check' }];
}
