/** The first difference of a replay: in words, with the proof of what the model predicts, and on a timeline of both. */
import { collect } from '../answers/find.js';
import { proofOf } from '../answers/query.js';
import { Search } from '../cases/search.js';
import { ifAffordable } from '../counterexamples/picture.js';
import { whatMatters } from '../counterexamples/relevance.js';
import { timeAxis } from '../figures/axes.js';
import { drawTimelines } from '../figures/timeline.js';
import { byValue } from '../linear/ranges.js';
import { ONE, Rational, ZERO } from '../linear/rational.js';
import { FailureFinder } from '../proofs/failure.js';
import type { Counterexample, Difference, Failure, Proof, Timeline } from '../results.js';
import { print } from '../syntax/print.js';
import { placeOf } from '../syntax/source.js';
import type { ReplayCommand } from '../syntax/statement.js';
import { Struct, struct, type Term } from '../syntax/term.js';
import { symbolOf } from '../syntax/units.js';
import { decimalText } from './calendar.js';
import type { Comparison, Item } from './comparison.js';
import { isAbout, objectsOf } from './extent.js';
import type { Roles } from './roles.js';
import type { Row } from './sheet.js';

const PROOF_STEPS = 200;
/** How many rows that have to do with the event are drawn before it, and how many after. */
const [ROWS_BEFORE, ROWS_AFTER] = [8, 2];
/** The most rows of any kind that the picture reaches back over. */
const MAX_ROWS = 450;
/** The picture reaches this many times as far as the difference is long, or as the row before it is away. */
const REACH = Rational.of(6);
const MAX_LANES = 10;
const MARGIN = Rational.of(1, 10);

export class FirstDifference {
  private readonly event: Struct;
  private readonly predicted?: Item;
  private readonly observed?: Item;
  /** Whether it has one time and one event, whatever the parameters are. */
  private readonly isConcrete: boolean;

  constructor(
    private readonly roles: Roles,
    private readonly command: ReplayCommand,
    private readonly comparison: Comparison,
  ) {
    const { unpaired, counterpart } = comparison.matcher.first!;
    [this.observed, this.predicted] = unpaired.row ? [unpaired, counterpart] : [counterpart, unpaired];
    this.event = unpaired.event;
    this.isConcrete = this.event.ground && (this.predicted?.time.isConstant ?? true);
  }

  get summary(): Difference {
    const { predicted, observed, comparison } = this;
    const isLate = comparison.matcher.first!.unpaired === predicted;
    return {
      kind: !predicted ? 'unexpected' : !observed ? 'missing' : isLate ? 'late' : 'early',
      event: print(this.event, undefined, 200),
      ...(predicted?.time.isConstant && { predicted: String(predicted.time.constant) }),
      ...(observed && { observed: String(observed.row!.time), line: observed.row!.line }),
      ...(predicted?.rule && { rule: placeOf(predicted.rule) }),
    };
  }

  /** The first says what the difference is. */
  get sentences(): string[] {
    const { kind, event, line, rule } = this.summary;
    const [predicted, observed] = [this.predicted, this.observed].map((item) =>
      item?.time.isConstant ? item.time.constant : undefined,
    );
    const gap = predicted && observed && (kind === 'late' ? observed.sub(predicted) : predicted.sub(observed));
    const { tolerance } = this.comparison;
    const within = tolerance.sign > 0 ? ` within ${this.duration(tolerance)}` : '';
    const by =
      rule &&
      `${rule.requirement === undefined ? 'at' : `of ${rule.requirement} at`} ${rule.source}, line ${rule.line},`;
    return [
      `the first difference: \`${event}\` is ${gap ? `${this.duration(gap)} ` : ''}${kind}`,
      this.predicted
        ? `the rule ${by} predicts it${predicted ? ` at ${this.moment(predicted)}` : ''}`
        : `the model does not predict it${within && `${within} of that row`}`,
      observed
        ? `${this.roles.log.source.name}, line ${line}, has it at ${this.moment(observed)}`
        : `no row is left to match it${within}`,
    ];
  }

  /** The parts that take a search. Each is left out if that takes too long. */
  explain(): Pick<Failure, 'causes'> & Pick<Counterexample, 'proof' | 'timeline'> {
    const { knowledge } = this.roles;
    if (!this.isConcrete) return { causes: [] };
    return knowledge.within(this.comparison.scene!, () => {
      const goal = struct('happens', this.event, (this.predicted ?? this.observed)!.time.constant);
      const proof = this.predicted && ifAffordable(knowledge, () => this.prove(goal));
      const body = { body: goal, at: this.command, shown: [], local: true };
      const failure = this.predicted
        ? undefined
        : ifAffordable(knowledge, () => new FailureFinder(knowledge).inBody(body, 0));
      const timeline = ifAffordable(knowledge, () => this.draw(goal, proof));
      return { causes: failure?.causes ?? [], ...(proof && { proof }), ...(timeline && { timeline }) };
    });
  }

  private prove(goal: Term): Proof | undefined {
    const { knowledge } = this.roles;
    const search = new Search(knowledge, { goal, at: this.command, shown: [], unconstrained: true });
    const [first] = collect(search, 1, false).merged;
    return first && proofOf(search, first, Math.min(PROOF_STEPS, knowledge.budget.limits.proof)).proof;
  }

  private draw(goal: Term, proof: Proof | undefined): Timeline | undefined {
    const { knowledge, outputs } = this.roles;
    const names = whatMatters(goal, knowledge.theory.users);
    const { from, to, rows } = this.window(new Set(names));
    const items = names.map((name) => new Struct(name));
    const request = { ...this.command, kind: 'timeline' as const, items, shades: [], from, to };
    const [timeline] = drawTimelines(knowledge, request, 1).timelines;
    const logged = rows
      .filter(({ event, time }) => outputs.has(event) && time.compare(to) <= 0)
      .map(({ event, time }) => ({
        name: `${print(event, undefined, 120)}, logged`,
        time: String(time),
        narrated: true,
      }));
    const objects = objectsOf(this.event).map((object) => print(object));
    const isShown = (row: string): boolean =>
      objects.length === 0 ||
      !row.includes('(') ||
      row.split(/[(,)]/).some((part) => objects.includes(part)) ||
      (proof?.steps.some((step) => step.goal.includes(row)) ?? false);
    const marks = [this.predicted, this.observed].flatMap((item) => {
      const end = item && { value: String(item.time.constant), strict: false };
      if (!end || item.time.constant.compare(Rational.parse(timeline.range.to)) > 0) return [];
      const fault = item === this.observed || !this.observed;
      return { label: fault ? this.summary.kind : 'predicted', span: { lower: end, upper: end }, fault };
    });
    const drawn = {
      ...timeline,
      events: [...timeline.events.filter(({ name }) => isShown(name)), ...logged].sort((a, b) =>
        Rational.parse(a.time).compare(Rational.parse(b.time)),
      ),
      lanes: timeline.lanes.filter(({ fluent }) => isShown(fluent)).slice(0, MAX_LANES),
      curves: timeline.curves.filter(({ fluent }) => isShown(fluent)).slice(0, 2),
      marks,
    };
    return { ...drawn, ...timeAxis(knowledge.theory, drawn) };
  }

  /** The stretch around the difference, and the rows in it that have to do with the event. */
  private window(names: ReadonlySet<string>): { from: Rational; to: Rational; rows: Row[] } {
    const objects = objectsOf(this.event);
    const { unpaired, counterpart } = this.comparison.matcher.first!;
    const moment = unpaired.time.constant;
    const isRelated = (event: Struct): boolean =>
      names.has(event.name) && (objects.length === 0 || objectsOf(event).length === 0 || isAbout(event, objects));
    const { log } = this.roles;
    const position = log.positionOf(moment, true);
    const related = (from: number, to: number): Row[] => {
      const rows = log.allRows(from);
      return Array.from({ length: Math.min(to, log.sheet.count) - from }, () => rows.next().value as Row).filter(
        ({ event }) => isRelated(event),
      );
    };
    const before = related(Math.max(0, position - MAX_ROWS), position).slice(-ROWS_BEFORE);
    const after = related(position, position + MAX_ROWS).slice(0, ROWS_AFTER);
    const other = counterpart?.time.constant ?? moment;
    const previous = before.findLast(({ time }) => time.compare(moment) < 0)?.time ?? moment;
    const reach = other.sub(previous).mul(REACH);
    const rows = [
      ...before.filter((row) => moment.sub(row.time).compare(reach) <= 0),
      ...after.filter(({ time }) => time.sub(moment).compare(reach) <= 0),
    ];
    const times = [moment, other, ...rows.map(({ time }) => time)].sort(byValue);
    const [first, last] = [times[0], times.at(-1)!];
    const margin = last.equals(first) ? ONE : last.sub(first).mul(MARGIN);
    const [to] = [last.add(margin), this.comparison.scene!.end ?? []].flat().sort(byValue);
    return { from: first.compare(margin) > 0 ? first.sub(margin) : ZERO, to, rows };
  }

  private duration(length: Rational): string {
    const { time, calendar } = this.roles.knowledge.theory;
    return `${decimalText(length)}${time || calendar ? ` ${symbolOf(time?.unit ?? 'seconds')}` : ''}`;
  }

  private moment(time: Rational): string {
    const stamp = this.roles.knowledge.theory.calendar?.text(time);
    return stamp ? `${stamp} (${decimalText(time)})` : decimalText(time);
  }
}
