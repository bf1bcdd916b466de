/** Which rows of a replayed log are observations, and the program in which the others are the narrative. */
import { probe } from '../cases/probe.js';
import { unifiable } from '../engine/store/bindings.js';
import { stop } from '../engine/store/fault.js';
import { Slot } from '../linear/projection.js';
import { Knowledge } from '../load/knowledge.js';
import { Theory } from '../load/theory.js';
import type { Declaration, LogDeclaration, ReplayCommand } from '../syntax/statement.js';
import { ArgumentPlace } from '../warnings/flow.js';
import { conjunction, flatten, Kind, type Struct, struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { reviewOf } from '../warnings/review.js';
import type { Survey } from '../warnings/survey.js';
import type { Usage, Written } from '../warnings/usage.js';
import type { Log } from './log.js';

const MAX_EVENTS = 1_000;

/** Events with variables, sorted by name so that a row is quickly told from them. */
export class Patterns {
  private readonly byFunctor = new Map<number, Struct[]>();

  constructor(readonly all: readonly Struct[]) {
    for (const each of all) if (!this.byFunctor.get(each.functor)?.push(each)) this.byFunctor.set(each.functor, [each]);
  }

  has(event: Struct): boolean {
    return (
      this.byFunctor.get(event.functor)?.some((pattern) => isGeneral(pattern, event) || unifiable(pattern, event)) ??
      false
    );
  }
}

const isGeneral = (pattern: Struct, event: Struct): boolean =>
  pattern.sameFunctor(event) &&
  pattern.args.every((arg, i) => arg.kind === Kind.Slot && pattern.args.indexOf(arg) === i);

export interface Roles {
  /** The model with the log's narrative. It has its inputs only if one of them may be an observation. */
  readonly knowledge: Knowledge;
  readonly log: Log;
  /** The events that the model predicts, and that are compared with the log's. */
  readonly outputs: Patterns;
  /** Those that an `#input` may allow. */
  readonly inputs: Patterns;
  /** The same program with every row among the events that it may have. */
  readonly survey: Survey;
}

/** The replay takes the place of a `#log` of its file. No log may narrate what is to be predicted. */
export function rolesIn({ theory, budget }: Knowledge, command: ReplayCommand): Roles {
  const { source, offset, path, file, replay } = command;
  const own: LogDeclaration = { kind: 'log', source, offset, names: [], path, file, columns: replay.columns };
  const others = theory.declarations.filter((each) => each.kind !== 'log' || each.file!.path !== file!.path);
  const load = (declarations: readonly Declaration[], events: readonly Term[]): Knowledge => {
    const hidden = events.map((event) => struct('happens', event, spareSlot(event)));
    const hiding = (each: Declaration): Declaration =>
      each.kind === 'log' ? { ...each, hidden: [...(each.hidden ?? []), ...hidden] } : each;
    return new Knowledge(new Theory([...declarations, own].map(hiding)), true);
  };
  const model = load(others, [Slot.at(0)]);
  const outputs = new Patterns(model.spend(budget, () => outputsOf(model)));
  const allowed = model.theory.inputs
    .flatMap(
      ({
        head: {
          args: [event],
        },
      }) => (event.kind === Kind.Struct ? event : outputs.all),
    )
    .filter((event) => outputs.has(event));
  const rules = others.filter(({ kind }) => allowed.length > 0 || kind !== 'input');
  const knowledge = load(rules, outputs.all);
  const log = knowledge.theory.logs.at(-1)!;
  return { knowledge, log, outputs, inputs: new Patterns(allowed), survey: reviewOf(model).survey };
}

const spareSlot = (event: Term): Slot => Slot.at(Math.max(0, ...variablesOf<Slot>([event]).map(({ id }) => id + 1)));

/** What triggers can give. A rule that does not read the timeline, such as a timetable, counts if the log has its event. */
function outputsOf(model: Knowledge): Struct[] {
  const { survey } = reviewOf(model);
  const { census } = model.theory.logs.at(-1)!.sheet;
  const isRule = ({ written }: Usage): boolean =>
    written.head!.is('happens', 2) && written.body !== TRUE && !model.theory.inputs.some((input) => input === written);
  return survey.rules.filter(isRule).flatMap(({ written }) => {
    const events = eventsGiven(model, written);
    if (!readsTimeline(survey, written)) return events?.filter((event) => census.of(event)) ?? [];
    if (events) return events.filter(({ name }) => !name.startsWith('$'));
    throw stop({
      code: 'replay',
      message: 'this trigger may give any event, so the rows to compare cannot be told from those to narrate.',
      hint: 'Add a condition that lists its events, such as output(E), with a fact for each.',
      at: written,
    });
  });
}

function readsTimeline(survey: Survey, written: Written): boolean {
  return survey.unfold(survey.usageOf(written).reads).reads.some(({ role }) => role !== 'predicate');
}

/** Undefined if the head has a variable for its event, and nothing narrows that down. */
function eventsGiven(model: Knowledge, written: Written): Struct[] | undefined {
  const { survey } = reviewOf(model);
  const [event] = written.head!.args;
  if (event.kind !== Kind.Slot) return event.kind === Kind.Struct ? [event] : [];
  const place = new ArgumentPlace();
  survey.flow.add(place, event, written);
  const { open, places } = survey.flow.valuesOf(place);
  if (!open) return places.flatMap(({ names }) => [...names.values()].flatMap(({ terms }) => terms));
  const { source, offset, names } = written;
  const conditions = flatten(written.body, ',').filter(
    (body) => variablesOf<Slot>([body]).includes(event) && !readsTimeline(survey, { source, offset, names, body }),
  );
  const answers = probe(model, { goal: conjunction(conditions), at: written, shown: [event as Slot] }, MAX_EVENTS);
  const events = answers?.map(({ terms }) => terms.at(-1)!);
  return events && events.length < MAX_EVENTS && events.every((each) => each.kind === Kind.Struct) ? events : undefined;
}
