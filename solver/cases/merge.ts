/** Joining answers whose union is one convex region. */
import { Bindings } from '../engine/store/bindings.js';
import { freeze, Frozen, FrozenMap, linearIn } from '../engine/store/frozen.js';
import { positional } from '../events/world.js';
import { Slot } from '../linear/projection.js';
import { byValue, compareLower } from '../linear/ranges.js';
import { contains, convexUnion, type Range, rangeOf } from '../linear/region.js';
import type { System } from '../linear/system.js';
import { type Environment, isGround, Kind, Sort, Struct, subsumes, type Term, Var } from '../syntax/term.js';
import type { Solution } from './search.js';

export interface Merged {
  readonly frozen: Frozen;
  /** The solutions that it is the union of. They have the same assumptions. */
  readonly parts: readonly Solution[];
}

interface Piece {
  /** Slot i is term i. */
  system: System;
  box: Range[];
  parts: Solution[];
}

/** The most pieces that are tried as one union. */
const MAX_UNION = 300;

/** The most answers with plain variables that each other answer is compared with. */
const MAX_GENERAL = 20;

/** Whether the second is only an instance of the first. */
function includes(general: Solution, { frozen, assumptions }: Solution): boolean {
  const environment: Environment = [];
  const fits = general.frozen.terms.every((term, i) => subsumes(term, frozen.terms[i], environment));
  return fits && general.assumptions.join() === assumptions.join();
}

const isNumeric = (term: Term, { sorts }: Frozen): boolean =>
  term.kind === Kind.Number || (term.kind === Kind.Slot && sorts[term.id] === Sort.Number);

/** The merged answers, in the order in which their first parts were found. */
export function merge(solutions: readonly Solution[], tick: () => void): Merged[] {
  const merged: Merged[] = [];
  const groups: Solution[][] = [];
  const byForm = new FrozenMap<Solution[]>();
  const general = solutions.filter(({ frozen }) => frozen.visible > 0 && !frozen.constrained).slice(0, MAX_GENERAL);
  for (const solution of solutions) {
    const { frozen, assumptions } = solution;
    if (general.some((other) => other !== solution && includes(other, solution))) continue;
    if (frozen.unequal.length > 0 || !frozen.terms.every((term) => isGround(term) || isNumeric(term, frozen))) {
      merged.push({ frozen, parts: [solution] });
      continue;
    }
    const form = frozen.terms.map((term) => (isNumeric(term, frozen) ? Slot.at(0) : term));
    const key = new Frozen([...form, new Struct(assumptions.toSorted().join())]);
    if (byForm.add(key, [])) groups.push(byForm.get(key)!);
    byForm.get(key)!.push(solution);
  }
  for (const group of groups) {
    if (group.length === 1 || group.every(({ frozen }) => frozen.visible === 0)) {
      for (const solution of group) merged.push({ frozen: solution.frozen, parts: [solution] });
    } else {
      for (const { system, parts } of join(group, tick))
        merged.push({ frozen: parts.length === 1 ? parts[0].frozen : rebuilt(parts[0].frozen, system), parts });
    }
  }
  const order = new Map(solutions.map((solution, i) => [solution, i]));
  const first = new Map(
    merged.map((answer) => [answer, answer.parts.reduce((least, part) => Math.min(least, order.get(part)!), Infinity)]),
  );
  return merged.sort((a, b) => first.get(a)! - first.get(b)!);
}

function join(group: Solution[], tick: () => void): Piece[] {
  const { frozen } = group[0];
  const axes = frozen.terms.flatMap((term, i) => (isNumeric(term, frozen) ? Slot.at(i) : []));
  const piece = (system: System, parts: Solution[]): Piece => ({
    system,
    parts,
    box: axes.map((axis) => rangeOf(system, axis)),
  });
  const union = (pieces: Piece[]): Piece | undefined => {
    tick();
    const whole =
      pieces.length === 2 ? pieces.find(({ system }, i) => contains(system, pieces[1 - i].system))?.system : undefined;
    const system = whole ?? convexUnion(pieces.map((each) => each.system));
    return system
      ? piece(
          system,
          pieces.flatMap(({ parts }) => parts),
        )
      : undefined;
  };
  let pieces = group.map((solution) => piece(positional(solution.frozen), [solution]));
  // Pieces are compared with their neighbours along the axis on which they are most spread out.
  const spread = axes.map((_, i) => new Set(pieces.map(({ box }) => String(box[i].lower?.value))).size);
  const axis = spread.indexOf(Math.max(...spread));
  for (let before = Infinity; pieces.length > 1 && pieces.length < before;) {
    before = pieces.length;
    const sorted: (Piece | undefined)[] = pieces.sort((a, b) =>
      compareLower(a.box[axis].lower, b.box[axis].lower, byValue),
    );
    for (let i = 0; i < sorted.length; i++) {
      for (let j = i + 1; sorted[i] && j < sorted.length; j++) {
        const [a, b] = [sorted[i]!, sorted[j]];
        if (b && !touch(a.box[axis], b.box[axis])) break;
        const joined = b && a.box.every((range, k) => touch(range, b.box[k])) ? union([a, b]) : undefined;
        if (joined) [sorted[i], sorted[j]] = [joined, undefined];
      }
    }
    pieces = sorted.filter((each) => each !== undefined);
  }
  const all = axes.length > 1 && pieces.length > 2 && pieces.length <= MAX_UNION ? union(pieces) : undefined;
  return all ? [all] : pieces;
}

function touch(a: Range, b: Range): boolean {
  const before = (x: Range, y: Range): boolean =>
    x.upper !== undefined && y.lower !== undefined && x.upper.value.compare(y.lower.value) < 0;
  return !before(a, b) && !before(b, a);
}

function rebuilt(example: Frozen, system: System): Frozen {
  const bindings = new Bindings();
  const terms = example.terms.map((term) => (isNumeric(term, example) ? new Var(Sort.Number) : term));
  for (const { expression, relation } of system.constraints)
    bindings.post(linearIn(expression, bindings, terms), relation);
  return freeze(bindings, terms);
}
