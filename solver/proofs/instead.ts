/** For a goal that fails: sentences on what is true instead. */
import { exceptionTo, isAggregate, isCall } from '../engine/program/scope.js';
import type { Slot } from '../linear/projection.js';
import { byValue, unite } from '../linear/ranges.js';
import { inside, type Range } from '../linear/region.js';
import { indicatorOf, toAtom, toLiteral } from '../syntax/statement.js';
import {
  conjunction,
  flatten,
  isGround,
  Kind,
  replace,
  type Struct,
  struct,
  type Term,
  type Var,
  variablesOf,
} from '../syntax/term.js';
import type { GoalInstance } from '../cases/probe.js';
import { stretchText, type Wording } from '../cases/wording.js';
import { fromTemplate, inOwnWords } from './english.js';
import { nameFromRules } from './names.js';

const MOST = 4;
const MOST_TIMES = 2_000;

export const insteadOf = (instance: GoalInstance): string[] => new Teller(instance).about(instance.literal);

function listed(items: readonly string[]): string {
  if (items.length > MOST) return `${items.slice(0, MOST).join(', ')} and more`;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}` : items[0];
}

function timesText(ranges: readonly Range[]): string {
  const isPoint = ({ lower, upper }: Range): boolean =>
    lower !== undefined && upper !== undefined && lower.value.equals(upper.value);
  if (ranges.every(isPoint)) return `at ${listed(ranges.map(({ lower }) => String(lower!.value)))}`;
  return `for ${listed(ranges.map((range) => stretchText(range, 'T') ?? 'all T'))}`;
}

interface Stated {
  code: string;
  sentence?: string;
}

/** That these hold, where something else was expected: in a sentence each if they have words, or else in one. */
function holdInstead(found: readonly Stated[], when = ''): string[] {
  const distinct = [...new Map(found.map((each) => [each.code, each])).values()];
  if (distinct.every(({ sentence }) => sentence))
    return distinct.slice(0, MOST).map(({ sentence }) => `instead, ${when}${sentence}`);
  return [`${when}${listed(distinct.map(({ code }) => code))} ${distinct.length > 1 ? 'hold' : 'holds'} instead`];
}

class Teller {
  private readonly time: Slot;

  constructor(private readonly instance: GoalInstance) {
    this.time = instance.spare();
  }

  about(goal: Term): string[] {
    if (goal.kind !== Kind.Struct) return [];
    const { theory, program } = this.instance.knowledge;
    if (goal.is(';', 2)) return [...new Set(flatten(goal, ';').flatMap((each) => this.about(each)))];
    if (goal.is('findall', 3) || isAggregate(goal, program.dialect)) return this.result(goal);
    const exception = exceptionTo(goal, program.dialect);
    // Asked by itself, a variable that only the second part of a `forall` has would no longer mean "for some value".
    const isFaithful = variablesOf([goal]).length === variablesOf(goal.args.slice(0, 1)).length;
    if (exception) return isFaithful ? this.counterexample(exception) : [];
    if (!isCall(goal, program.dialect)) return [];
    const atom = toAtom(goal)!;
    return (theory.library && this.ofTimeline(atom)) || this.nearMisses(atom);
  }

  /** What a goal that collects answers gives. */
  private result(goal: Struct): string[] {
    const { instance, time } = this;
    // A question shows the goal's own slots, so those to collect over are renamed.
    const local = (slot: Var | Slot): Term =>
      instance.wording.isNumeric(slot.id) ? slot : instance.spare(slot.id + 1);
    const [template, inner] = goal.args.map((arg) => replace(arg, local, undefined));
    const found = instance.ask(goal.with([template, inner, time]), [time], MOST + 1) ?? [];
    const results = new Set(found.map((each) => this.stated(each).code));
    return results.size === 1 ? [`the result is ${[...results][0]}`] : [];
  }

  private quoted(term: Term): string {
    return `\`${this.instance.wording.term(term)}\``;
  }

  /** An event or a fluent of the goal, in the words of its `#pred`. */
  private worded(term: Term): string | undefined {
    const { knowledge, wording } = this.instance;
    return fromTemplate(knowledge.theory, term, (part) => wording.term(part).replace(/^_$/, 'something'));
  }

  /** The first term of an answer, with what is known about its variables. It is a sentence if the program has words. */
  private stated(found: Wording): Stated {
    const { theory } = this.instance.knowledge;
    const [term] = found.frozen.terms;
    const wording = nameFromRules(theory, found, term);
    const words = inOwnWords(theory, term, (part) => wording.term(part));
    const conditions = wording.conditions(variablesOf<Slot>([term]).map(({ id }) => id));
    const where = conditions.length > 0 ? ` (for ${conditions.join(', ')})` : '';
    return { code: `\`${wording.term(term)}\`${where}`, sentence: words && `${words}${where}` };
  }

  /** The times at which the goals hold, in order. */
  private times(...goals: Term[]): Range[] | undefined {
    const found = this.instance.ask(conjunction(goals), [this.time], MOST_TIMES);
    const rangeIn = ({ frozen }: Wording): Range => frozen.rangeOf(frozen.terms[0]);
    return found && found.length < MOST_TIMES ? unite(found.map(rangeIn), byValue) : undefined;
  }

  private counterexample(goal: Term): string[] {
    const [found, another] = this.instance.ask(goal, [goal], 8) ?? [];
    if (!found) return [];
    const [term] = found.frozen.terms;
    const held =
      term.kind === Kind.Struct && term.is('holdsAt', 2) && isGround(term)
        ? this.lastChange(term.args[0], term.args[1], true)
        : [];
    const { code, sentence } = this.stated(found);
    return [`${another ? 'for example, ' : ''}${sentence ?? `${code} holds`}`, ...held];
  }

  /** Answers that differ from the goal in one argument. */
  private nearMisses({ name, args }: Struct): string[] {
    const { instance } = this;
    const found = args.flatMap((arg, at) => {
      if (arg.kind === Kind.Slot && !instance.wording.isNumeric(arg.id)) return [];
      const relaxed = toLiteral(name, args.with(at, this.time));
      return (instance.ask(relaxed, [relaxed], MOST + 1) ?? []).map((each) => this.stated(each));
    });
    return found.length > 0 ? holdInstead(found) : [];
  }

  private ofTimeline(atom: Struct): string[] | undefined {
    const { time } = this;
    const [subject, from, to] = atom.args;
    const after = struct('#<', from ?? time, time);
    switch (indicatorOf(atom)) {
      case 'happens/2':
        return this.ofEvent(subject, from.kind === Kind.Number ? `, not at ${from}` : '');
      case 'happensIn/3':
      case 'not_happens/2':
      case 'not_happensIn/3':
        return this.ofEvent(subject, '');
      case 'holdsAt/2':
        return [
          ...this.others(subject, from),
          ...(from.kind === Kind.Number ? this.lastChange(subject, from, false) : this.ofFluent(subject)),
        ];
      case 'not_holdsAt/2':
      case '-holdsAt/2':
        return this.counterexample(struct('holdsAt', subject, from));
      case 'holdsIn/3':
        return this.exceptions(subject, false, after, struct('#=<', time, to));
      case 'holdsAfter/2':
        return this.exceptions(subject, false, after);
      case 'not_holdsIn/3':
        return this.exceptions(subject, true, after, struct('#=<', time, to));
      case 'not_holdsAfter/2':
        return this.exceptions(subject, true, after);
      case 'holdsFor/3':
        return this.ofFluent(subject);
      default:
        return undefined;
    }
  }

  private ofEvent(event: Term, contrast: string): string[] {
    const times = this.times(struct('happens', event, this.time));
    if (!times) return [];
    const words = this.worded(event);
    if (times.length === 0) return [words ? `it never happens that ${words}` : `${this.quoted(event)} never happens`];
    return [`${words ?? `${this.quoted(event)} happens`} ${timesText(times)}${contrast}`];
  }

  private ofFluent(fluent: Term): string[] {
    const times = this.times(struct('holdsAt', fluent, this.time));
    if (!times) return [];
    if (times.length > 0) return [this.during(fluent, true, times)];
    const words = this.worded(fluent);
    return [words ? `it is never the case that ${words}` : `${this.quoted(fluent)} never holds`];
  }

  private during(fluent: Term, holds: boolean, times: readonly Range[]): string {
    const words = this.worded(fluent);
    if (words) return `${timesText(times)}, ${holds ? '' : 'it is not the case that '}${words}`;
    return `${this.quoted(fluent)} ${holds ? 'holds' : 'does not hold'} ${timesText(times)}`;
  }

  /** The fluents of the same name that do hold at the time. */
  private others(fluent: Term, time: Term): string[] {
    if (fluent.kind !== Kind.Struct || fluent.args.length === 0 || time.kind !== Kind.Number) return [];
    const last = fluent.args.length - 1;
    for (const kept of new Set([last, 0])) {
      const relaxed = fluent.with(fluent.args.map((arg, i) => (i < kept ? arg : this.instance.spare(i))));
      const found = this.instance.ask(struct('holdsAt', relaxed, time), [relaxed], MOST + 1) ?? [];
      if (found.length === 0) continue;
      const [other] = found[0].frozen.terms;
      const run = found.length === 1 && isGround(other) ? this.lastRun(other, time) : undefined;
      const cause = run && this.causeOf(other, run, true);
      return [
        ...holdInstead(
          found.map((each) => this.stated(each)),
          `at ${time}, `,
        ),
        ...(cause ? [cause] : []),
      ];
    }
    return [];
  }

  /** The last stretch, up to the time, in which the fluent holds. */
  private lastRun(fluent: Term, before: Term): Range | undefined {
    return this.times(struct('#=<', this.time, before), struct('holdsAt', fluent, this.time))?.at(-1);
  }

  /** What last made the fluent hold, or stop holding, before the time. */
  private lastChange(fluent: Term, before: Term, holds: boolean): string[] {
    const run = this.lastRun(fluent, before);
    if (!run) return this.ofFluent(fluent);
    const cause = this.causeOf(fluent, run, holds);
    return [cause ?? `${this.quoted(fluent)} ${holds ? 'has held' : 'last held'} ${timesText([run])}`];
  }

  /** The event that began the fluent's run, or that ended it. */
  private causeOf(fluent: Term, run: Range, began: boolean): string | undefined {
    const moment = (began ? run.lower : run.upper)?.value;
    if (!moment) return undefined;
    const event = this.instance.spare(1);
    for (const verb of began ? ['initiates'] : ['terminates', 'releases']) {
      const goal = conjunction([struct('happens', event, moment), struct(verb, event, fluent, moment)]);
      const [cause] = this.instance.ask(goal, [event], 1) ?? [];
      if (!cause) continue;
      const [{ code, sentence }, words] = [this.stated(cause), this.worded(fluent)];
      if (words && sentence) return `${words} ${began ? 'from' : 'until'} ${moment}, when ${sentence}`;
      return `${this.quoted(fluent)} was last ${verb.replace(/s$/, 'd')} at ${moment} by ${code}`;
    }
    return undefined;
  }

  /** Where, in a stretch of time, the fluent holds or does not, against what the goal said. */
  private exceptions(fluent: Term, holds: boolean, ...within: Term[]): string[] {
    const times = this.times(...within, struct(holds ? 'holdsAt' : 'not_holdsAt', fluent, this.time));
    if (!times?.length) return this.ofFluent(fluent);
    const moment = inside(times[0]);
    return [
      this.during(fluent, holds, times),
      ...(holds ? [] : this.others(fluent, moment)),
      ...this.lastChange(fluent, moment, holds),
    ];
  }
}
