/** For a goal that fails: sentences on what is true instead. */
import { isCall } from '../engine/program/compile.js';
import type { Slot } from '../linear/projection.js';
import { byValue, unite } from '../linear/ranges.js';
import { inside, type Range } from '../linear/region.js';
import { indicatorOf, toAtom, toLiteral } from '../syntax/statement.js';
import { conjunction, isGround, Kind, type Struct, struct, type Term, variablesOf } from '../syntax/term.js';
import type { Instance } from '../cases/probe.js';
import { stretchText, type Wording } from '../cases/wording.js';

const MOST = 4;
const MOST_TIMES = 2_000;

export function insteadOf(instance: Instance): string[] {
  const { literal, knowledge } = instance;
  if (literal.kind !== Kind.Struct) return [];
  const teller = new Teller(instance);
  if (literal.is('not', 1)) return teller.counterexample(literal.args[0]);
  if (!isCall(literal, knowledge.program.dialect)) return [];
  const atom = toAtom(literal)!;
  return (knowledge.theory.library && teller.ofTimeline(atom)) || teller.nearMisses(atom);
}

function listed(items: readonly string[]): string {
  if (items.length > MOST) return `${items.slice(0, MOST).join(', ')} and more`;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}` : items[0];
}

/** The first term of an answer, with what is known about its variables. */
function stated(wording: Wording): string {
  const [term] = wording.frozen.terms;
  const text = `\`${wording.term(term)}\``;
  const conditions = wording.conditions(variablesOf<Slot>([term]).map(({ id }) => id));
  return conditions.length > 0 ? `${text} (for ${conditions.join(', ')})` : text;
}

function timesText(ranges: readonly Range[]): string {
  const isPoint = ({ lower, upper }: Range): boolean =>
    lower !== undefined && upper !== undefined && lower.value.equals(upper.value);
  if (ranges.every(isPoint)) return `at ${listed(ranges.map(({ lower }) => String(lower!.value)))}`;
  return `for ${listed(ranges.map((range) => stretchText(range, 'T') ?? 'all T'))}`;
}

class Teller {
  private readonly time: Slot;

  constructor(private readonly instance: Instance) {
    this.time = instance.spare();
  }

  private quoted(term: Term): string {
    return `\`${this.instance.wording.term(term)}\``;
  }

  /** The times at which the goals hold, in order. */
  private times(...goals: Term[]): Range[] | undefined {
    const found = this.instance.ask(conjunction(goals), [this.time], MOST_TIMES);
    const rangeIn = ({ frozen }: Wording): Range => frozen.rangeOf(frozen.terms[0]);
    return found && found.length < MOST_TIMES ? unite(found.map(rangeIn), byValue) : undefined;
  }

  counterexample(goal: Term): string[] {
    const [found, another] = this.instance.ask(goal, [goal], 8) ?? [];
    if (!found) return [];
    const [term] = found.frozen.terms;
    const held =
      term.kind === Kind.Struct && term.is('holdsAt', 2) && isGround(term)
        ? this.lastChange(term.args[0], term.args[1], true)
        : [];
    return [`${another ? 'for example, ' : ''}${stated(found)} holds`, ...held];
  }

  /** Answers that differ from the goal in one argument. */
  nearMisses({ name, args }: Struct): string[] {
    const { instance } = this;
    const found = args.flatMap((arg, at) => {
      if (arg.kind === Kind.Slot && !instance.wording.isNumeric(arg.id)) return [];
      const relaxed = toLiteral(name, args.with(at, this.time));
      return (instance.ask(relaxed, [relaxed], MOST + 1) ?? []).map(stated);
    });
    const distinct = [...new Set(found)];
    return distinct.length > 0 ? [`${listed(distinct)} ${distinct.length > 1 ? 'hold' : 'holds'} instead`] : [];
  }

  ofTimeline(atom: Struct): string[] | undefined {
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
    return [
      times.length > 0
        ? `${this.quoted(event)} happens ${timesText(times)}${contrast}`
        : `${this.quoted(event)} never happens`,
    ];
  }

  private ofFluent(fluent: Term): string[] {
    const times = this.times(struct('holdsAt', fluent, this.time));
    if (!times) return [];
    return [
      times.length > 0 ? `${this.quoted(fluent)} holds ${timesText(times)}` : `${this.quoted(fluent)} never holds`,
    ];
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
      const cause = found.length === 1 && isGround(other) ? this.lastChange(other, time, true) : [];
      const sentence = `at ${time}, ${listed(found.map(stated))} ${found.length > 1 ? 'hold' : 'holds'} instead`;
      return [sentence, ...cause.filter((text) => text.includes(' was last '))];
    }
    return [];
  }

  /** The event that last made the fluent hold, or stop holding, before the time. */
  private lastChange(fluent: Term, before: Term, holds: boolean): string[] {
    const { time, instance } = this;
    const run = this.times(struct('#=<', time, before), struct('holdsAt', fluent, time))?.at(-1);
    if (!run) return this.ofFluent(fluent);
    const moment = (holds ? run.lower : run.upper)?.value;
    const event = instance.spare(1);
    for (const verb of !moment ? [] : holds ? ['initiates'] : ['terminates', 'releases']) {
      const [cause] =
        instance.ask(
          conjunction([struct('happens', event, moment!), struct(verb, event, fluent, moment!)]),
          [event],
          1,
        ) ?? [];
      if (cause) return [`${this.quoted(fluent)} was last ${verb.replace(/s$/, 'd')} at ${moment} by ${stated(cause)}`];
    }
    return [`${this.quoted(fluent)} ${holds ? 'has held' : 'last held'} ${timesText([run])}`];
  }

  /** Where, in a stretch of time, the fluent holds or does not, against what the goal said. */
  private exceptions(fluent: Term, holds: boolean, ...within: Term[]): string[] {
    const times = this.times(...within, struct(holds ? 'holdsAt' : 'not_holdsAt', fluent, this.time));
    if (!times?.length) return this.ofFluent(fluent);
    const moment = inside(times[0]);
    const summary = `${this.quoted(fluent)} ${holds ? 'holds' : 'does not hold'} ${timesText(times)}`;
    return [summary, ...(holds ? [] : this.others(fluent, moment)), ...this.lastChange(fluent, moment, holds)];
  }
}
