/** Names for the variables of an explanation that came with none, taken from the rules that it is about. */
import type { Wording } from '../cases/wording.js';
import { TIMES } from '../events/vocabulary.js';
import type { Theory } from '../load/theory.js';
import { indicatorOf, toAtom } from '../syntax/statement.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';

/** By functor, what the program first calls each argument. */
type ArgumentNames = Map<number, (string | undefined)[]>;

const known = new WeakMap<Theory, ArgumentNames>();

/** The terms with variables in a term, itself included. */
function* openTerms(term: Term): Generator<Struct> {
  for (const pending = [term]; pending.length > 0;) {
    const next = pending.pop()!;
    if (next.kind !== Kind.Struct || next.ground) continue;
    const atom = toAtom(next) ?? next;
    if (/^-?\p{L}/u.test(atom.name)) yield atom;
    pending.push(...atom.args);
  }
}

/** The words of a `#pred` and the head of a rule say best what an argument is, so they come before the bodies. */
function argumentNames({ templates, written }: Theory): ArgumentNames {
  const all: ArgumentNames = new Map();
  const learn = (term: Term, names: readonly string[]): void => {
    for (const { functor, args } of openTerms(term)) {
      const earlier = all.get(functor) ?? [];
      const nameOf = (arg: Term): string | undefined =>
        arg.kind === Kind.Slot ? names[arg.id]?.replace(/^_+/, '') : '';
      all.set(
        functor,
        args.map((arg, i) => earlier[i] || nameOf(arg)),
      );
    }
  };
  for (const { literal, names } of templates) learn(literal, names);
  for (const { head, names } of written) learn(head, names);
  for (const { body, names } of written) learn(body, names);
  return all;
}

/** Names the variables of the term that the wording would otherwise call `_A`, `_B` and so on. */
export function nameFromRules(theory: Theory, wording: Wording, term: Term): Wording {
  const { names } = wording;
  if (!names.includes(undefined)) return wording;
  if (!known.has(theory)) known.set(theory, argumentNames(theory));
  for (const atom of openTerms(term)) {
    atom.args.forEach((arg, i) => {
      if (arg.kind !== Kind.Slot || names[arg.id] !== undefined) return;
      const isTime = theory.library && TIMES.get(indicatorOf(atom))?.includes(i);
      const base = isTime ? 'T' : known.get(theory)!.get(atom.functor)?.[i];
      if (!base || !/^\p{Lu}/u.test(base)) return;
      let name = base;
      for (let n = 2; names.includes(name); n++) name = `${base}${n}`;
      names[arg.id] = name;
    });
  }
  return wording;
}
