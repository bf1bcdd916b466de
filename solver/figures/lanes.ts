/** Sorting a timeline's fluents into lanes and curves. */
import type { Frozen } from '../engine/store/frozen.js';
import { positional } from '../events/world.js';
import { Slot } from '../linear/projection.js';
import { byValue, compareLower, intersect, unite } from '../linear/ranges.js';
import type { Range } from '../linear/region.js';
import type { System } from '../linear/system.js';
import type { Span, Timeline } from '../results.js';
import { print } from '../syntax/print.js';
import { isGround, Kind, type Struct } from '../syntax/term.js';
import { segmentOf } from './shapes.js';
import { boundOf } from '../cases/values.js';

/** Stands for the value in a curve's name. */
const BLANK = Slot.at(0);
/** In a line, slot 0 is the time and this is the value. */
const VALUE = Slot.at(1);

/** A fluent over a stretch. */
interface Stretch {
  fluent: Struct;
  range: Required<Range>;
  frozen: Frozen;
}

export const spansOf = (ranges: readonly Range[]): Span[] =>
  unite(ranges, byValue).map(({ lower, upper }) => ({ lower: boundOf(lower!), upper: boundOf(upper!) }));

/** The fluents that differ only in the argument `at`, which is the last that varies or else a final number. */
export function familiesOf<Member extends { fluent: Struct }>(
  members: Member[],
): Map<string, { at: number; members: Member[] }> {
  const valueAt = ({ args }: Struct): number => {
    const varying = args.findLastIndex((arg) => arg.kind === Kind.Slot);
    return varying >= 0 || args.at(-1)?.kind !== Kind.Number ? varying : args.length - 1;
  };
  const positions = new Map<number, number>();
  for (const { fluent } of members) if (!fluent.ground) positions.set(fluent.functor, valueAt(fluent));
  const families = new Map<string, { at: number; members: Member[] }>();
  for (const member of members) {
    const { fluent } = member;
    const at = positions.get(fluent.functor) ?? valueAt(fluent);
    const name = print(at < 0 ? fluent : fluent.with(fluent.args.with(at, BLANK)), undefined, 120);
    if (!families.get(name)?.members.push(member)) families.set(name, { at, members: [member] });
  }
  return families;
}

/** A fluent whose value varies, or that takes one number after another, is a curve. Any other is a lane. */
export function sortFluents(stretches: Stretch[]): Pick<Timeline, 'lanes' | 'curves'> {
  const families = familiesOf(stretches.sort((a, b) => compareLower(a.range.lower, b.range.lower, byValue)));
  const lanes = new Map<string, Range[]>();
  const curves: Timeline['curves'] = [];
  for (const [name, { at, members }] of families) {
    const lines = at < 0 ? [] : linesOf(members, at);
    const oneAtATime = members.every(({ range }, i) => i === 0 || !intersect(members[i - 1].range, range, byValue));
    const changes = members.some(({ fluent }) => fluent.hash !== members[0].fluent.hash);
    if (areFunctions(lines) && (members.some(({ fluent }) => !isGround(fluent.args[at])) || (changes && oneAtATime))) {
      curves.push(...curvesOf(name, at, members, lines));
    } else {
      for (const { fluent, range } of members) {
        const own = print(fluent, undefined, 120);
        if (!lanes.get(own)?.push(range)) lanes.set(own, [range]);
      }
    }
  }
  return { lanes: [...lanes].map(([fluent, ranges]) => ({ fluent, spans: spansOf(ranges) })), curves };
}

/** The curve of the argument `at`, after one for each earlier argument that varies with time too. */
function curvesOf(name: string, at: number, members: Stretch[], lines: System[]): Timeline['curves'] {
  const others = members[0].fluent.args.flatMap((arg, i) => {
    const own = i < at && arg.kind === Kind.Slot ? linesOf(members, i) : [];
    return areFunctions(own) ? [{ fluent: `${name}, argument ${i + 1}`, segments: own.map(segmentOf) }] : [];
  });
  const fluent = others.length > 0 ? `${name}, argument ${at + 1}` : name;
  return [...others, { fluent, segments: lines.map(segmentOf) }];
}

/** An argument against time, for each stretch. */
function linesOf(members: Stretch[], at: number): System[] {
  return members.map(({ frozen, fluent }) => positional(frozen, [frozen.terms.at(-1)!, fluent.args[at]]));
}

function areFunctions(lines: System[]): boolean {
  return lines.length > 0 && lines.every(({ definitions }) => definitions.some(({ unknown }) => unknown === VALUE));
}
