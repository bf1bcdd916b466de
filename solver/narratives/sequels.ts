/** Cutting a goal at an occasion, into the stage that finds the occasion and the stages that follow it. */
import type { Read } from '../events/reads.js';
import { literalsIn, timesIn } from '../events/vocabulary.js';
import type { Linear } from '../linear/expression.js';
import type { Slot } from '../linear/projection.js';
import { Kind, Struct, struct, type Term, variablesOf } from '../syntax/term.js';
import { type Anchors, deniedIn, isNegation, isPast, type Purpose } from './anchors.js';
import type { Stage } from './plan.js';

/** Stages of which one is met exactly if the goals are. */
export type CasesOf = (goals: readonly Term[], purpose: Purpose) => Stage[] | undefined;

/** The mark with these values of an occasion. */
export function markOf(
  anchors: Anchors,
  slots: readonly Slot[],
  anchor: Slot | undefined,
  goals: readonly Term[],
): { mark: Struct; times: number[] } {
  const times = new Set<Term | undefined>([anchor, ...goals.flatMap(timesIn)]);
  const isLater = (sum: Term): boolean =>
    times.has(sum) || (sum.kind === Kind.Struct && sum.is('+', 2) && sum.args.some(isLater));
  for (const { name, args } of goals.flatMap(literalsIn))
    if ((name === '#=' || name === '=') && isLater(args[1])) times.add(args[0]);
  return {
    mark: new Struct(`$mark${anchors.newId()}`, slots),
    times: slots.flatMap((slot, i) => (times.has(slot) ? [i] : [])),
  };
}

/** Undefined if the goals do not come apart at this anchor. With `kept`, the mark also has those variables. */
export function cutAt(
  anchors: Anchors,
  goals: readonly Term[],
  anchor: Slot,
  kept: readonly Slot[],
  casesOf: CasesOf,
): Stage | undefined {
  const { shown } = anchors;
  const outer = anchors.outerIn(goals, { shown });
  const slotsOf = (some: readonly Term[]): Slot[] => variablesOf<Slot>(some).filter((slot) => outer.includes(slot));
  const timed = goals.filter((goal) => anchors.isTimed([goal]));
  const plain = goals.filter((goal) => !timed.includes(goal));
  const readsOf = (some: readonly Term[]): readonly Read[] =>
    anchors.readsFrom(
      anchor,
      goals.filter((goal) => plain.includes(goal) || some.includes(goal)),
      outer,
    );
  const early = timed.filter((goal) => readsOf([goal]).every(({ ahead }) => isPast(ahead)));
  const late = timed.filter((goal) => !early.includes(goal));
  if (early.length === 0 || late.length === 0) return undefined;

  // What only a later look-up gives a value belongs with it, and so does each goal that names such a variable.
  const known = new Set([anchor, ...slotsOf(early)]);
  for (let before = 0; known.size > before;) {
    before = known.size;
    for (const goal of plain) {
      const open = slotsOf([goal]).filter((slot) => !known.has(slot));
      const { name } = goal as Struct;
      if (/^[a-z]/.test(name) ? !isNegation(goal) : open.length === 1 && /^#?=$/.test(name))
        open.forEach(known.add, known);
    }
  }
  const isSought = (slot: Slot): boolean =>
    !slotsOf(plain).includes(slot) || slotsOf(late.filter((goal) => !isNegation(goal))).includes(slot);
  const unknown = slotsOf(late).filter((slot) => !known.has(slot) && isSought(slot));
  const waits = (goal: Term): boolean => slotsOf([goal]).some((slot) => unknown.includes(slot));
  const watches = late.filter((goal) => isNegation(goal) && !waits(goal));
  const then = goals.filter(
    (goal) => (late.includes(goal) && !watches.includes(goal)) || (plain.includes(goal) && waits(goal)),
  );
  const first = goals.filter((goal) => !then.includes(goal) && !watches.includes(goal));
  const needed = [anchor, ...slotsOf([...then, ...watches]), ...kept];
  const { mark, times } = markOf(
    anchors,
    [...new Set([anchor, ...slotsOf(first)])].filter((slot) => needed.includes(slot)),
    anchor,
    goals,
  );

  /** A stage is tested for the last time when its own anchor has gone by. */
  const lastsOf = ({ goal, anchor: own, ahead }: Stage): Linear[] | undefined => {
    const reads = own ? anchors.readsFrom(anchor, [...plain, goal, struct('$in_time', own)], outer) : [];
    if (reads.length === 0 || reads.some((read) => !read.ahead)) return undefined;
    return reads.flatMap((read) => ahead.map((delay) => read.ahead!.plus(delay)));
  };
  // At the occasion itself the later stages are tested on all that has gone before.
  const following = (stages: Stage[] | undefined, some: readonly Term[]): Stage[] | undefined =>
    stages?.map((stage) => {
      const before = readsOf(some).map((read) => ({ ...read, onlyLatest: false }));
      return { ...stage, after: mark, lasts: lastsOf(stage), reads: [...stage.reads, ...before] };
    });
  const wanted: Stage[][] = [];
  const forbidden: Stage[] = [];
  if (then.length > 0) {
    const later = following(casesOf(anchors.scoped(then, unknown), { shown, mark }), then);
    if (!later) return undefined;
    wanted.push(later);
  }
  for (const watch of watches) {
    const cases = following(casesOf(deniedIn(watch), { shown: [], mark }), [watch]);
    if (!cases) return undefined;
    const expires = cases.length > 0 && cases.every(({ lasts }) => lasts);
    forbidden.push(...cases.map((stage) => ({ ...stage, expires })));
    if (expires)
      wanted.push([
        deadline(
          anchors,
          anchor,
          mark,
          cases.flatMap(({ lasts }) => lasts!),
        ),
      ]);
  }
  const unmarked = outer.filter((slot) => !mark.args.includes(slot));
  const stage = anchors.stageOf(anchors.scoped(first, unmarked), anchor, { shown, mark });
  return stage && stage.ahead.length === 1 ? { ...stage, sequel: { mark, times, wanted, forbidden } } : undefined;
}

/** A stage that is met once the longest of some lengths has passed since the occasion. */
function deadline(anchors: Anchors, occasion: Slot, mark: Struct, ahead: readonly Linear[]): Stage {
  const anchor = anchors.newSlot();
  const goal = struct('#=', anchor, occasion);
  const stage = anchors.anchored([goal], { shown: [], mark })!;
  const rule = anchors.description.program.compile([anchor, ...stage.rule.head.slice(1)], goal, { at: anchors.at });
  return { ...stage, anchor, rule, ahead, isSteady: false, after: mark };
}
