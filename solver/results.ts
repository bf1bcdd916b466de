/** What the solver hands back. All of it is plain data: it survives JSON and crosses threads. */
import type { Sliding } from './figures/sliding.js';

/** An exact rational as text: `3`, `-59/2`. */
export type Exact = string;

/** A position in a file or a cell. `source` reads well in a message: `cell 4`, `pca/pump.pl`, `<ec>`. */
export interface Place {
  source: string;
  line: number;
  column: number;
  /** The id of the requirement that owns the clause or the check there. */
  requirement?: string;
}

/** Where, what, and what to do. */
export interface Diagnostic {
  severity: 'error' | 'warning' | 'note';
  /** Names the kind of message, for programs: `syntax`, `zeno`, `interrupted`, `undefined-predicate`. */
  code: string;
  message: string;
  place?: Place;
  /** The source line at `place`. A long one is cut to a window. */
  excerpt?: string;
  /** The offset in `excerpt` that a caret should point at. */
  caret?: number;
  hint?: string;
  /** Set on a warning that makes a passing check prove less than it seems to. */
  doubt?: true;
}

export interface Bound {
  value: Exact;
  strict: boolean;
}

/** A stretch of the number line. A missing end is unbounded; a point has two equal, non-strict ends. */
export interface Interval {
  lower?: Bound;
  upper?: Bound;
}

/** With a calendar: the timestamp of each exact time that is mentioned beside it. */
export interface Dated {
  timestamps?: Record<Exact, string>;
}

/** What one answer says about one variable. */
export type Value =
  | ({ kind: 'number'; value: Exact } & Dated)
  | { kind: 'term'; text: string }
  /** A number within bounds, other than the `excluded` ones. `formula` gives it in other variables: `T/10 - 59/2`. */
  | ({ kind: 'range'; formula?: string; excluded: string[] } & Interval & Dated)
  /** Any term but the `excluded` ones. */
  | { kind: 'free'; excluded: string[] };

export interface ProofStep {
  /** The literal as source text: `holdsAt(running,5)`, `not ab(tweety)`. */
  goal: string;
  /** The same in English, where a `#pred` template or the Event Calculus gives the words. */
  english?: string;
  /** `assumed` is an abducible or one side of an even loop; `case` groups the proof of one piece of a merged answer. */
  kind: 'fact' | 'rule' | 'constraint' | 'negation' | 'assumed' | 'timeline' | 'case';
  /** A remark to show after the goal: `initiated at 60 by start`. */
  note?: string;
  /** The clause that was used. */
  place?: Place;
  /** Indexes into `Proof.steps`. */
  children: number[];
}

/** A justification tree. A subproof that is used twice is stored once, so `steps` form an acyclic graph. */
export interface Proof {
  roots: number[];
  steps: ProofStep[];
  /** Set when the proof has more steps than the output limit, and the deepest were left out. */
  truncated?: boolean;
}

/** One event that an `#input` allows, as source text. */
export interface InputEvent {
  event: string;
  time: Exact;
}

/** How far a search went through the narratives that the inputs allow. */
export interface Narratives {
  /** From `#bound inputs`. */
  bound?: number;
  /** From `#bound simultaneous`. */
  simultaneous?: number;
  /** Whether every narrative within those bounds was searched. */
  complete: boolean;
  /** Every narrative of up to this many inputs was searched; -1 if none was. */
  covered: number;
  states: number;
  /** Whether the first witness is proved to have the fewest inputs. */
  shortest?: boolean;
}

/** A search over the inputs while it runs. `best` is the shortest witness so far. */
export type NarrativeProgress = Pick<Narratives, 'covered' | 'states'> & { best?: InputEvent[] };

export interface Answer {
  /** The variables that have one value, as source text. */
  bindings: Record<string, string>;
  /** Everything else that the answer says, as source text: `T #> 300`, `X #= T/10 - 59/2`, `Y \= a`. */
  constraints: string[];
  /** The same information by variable, for tables. It has an entry for each of `QueryResult.variables`. */
  values: Record<string, Value>;
  /** The constraints that `values` cannot hold because they tie variables together, for reading: `V < P/10 + 1`. */
  relations: string[];
  /** With `#parameter`: one concrete point of the region. */
  witness?: Record<string, Exact>;
  /** The choices (abducibles, even loops) that the answer rests on. They tell apart answers with equal bindings. */
  assumptions: string[];
  /** With `#input`: a narrative that gives the answer, in order of time. */
  inputs?: InputEvent[];
  /** The partial model, filtered by `#show`. Present when proofs were asked for. */
  model?: string[];
  proof?: Proof;
}

export interface Statistics {
  milliseconds: number;
  /** Body goals run. */
  goals: number;
  cacheHits: number;
  cacheMisses: number;
}

export interface QueryResult {
  query: string;
  /** `no` is proved. A search that was cut short is `stopped`, with the answers that it had found. */
  status: 'yes' | 'no' | 'stopped';
  /** The query's variables in order of appearance, then the parameters. */
  variables: string[];
  answers: Answer[];
  /** Whether there are answers beyond the limit that was asked for. `maybe`: looking for the next took too long. */
  more: 'yes' | 'no' | 'maybe';
  /** Set with `maybe` if the search gave up short of that limit, so that a higher one would give no more. */
  exhausted?: true;
  narratives?: Narratives;
  /** With `#input`: what matters to the goal in the first answer's narrative. */
  timeline?: Timeline;
  /** Why the search stopped. */
  stop?: Diagnostic;
  /** Warnings and notes. */
  diagnostics: Diagnostic[];
  statistics: Statistics;
}

/** The values and the choices for which a checked goal holds. */
export type Witness = Pick<QueryResult, 'variables' | 'answers' | 'more' | 'timeline'>;

/** One case in which a checked goal fails. */
export interface Counterexample {
  /** Source text that gives a scenario this case: the parameters' values, the choices and the inputs. */
  facts: string[];
  inputs?: InputEvent[];
  /** The proof of what the goal denies. */
  proof?: Proof;
  /** What matters to the goal, with the violation shaded. */
  timeline?: Timeline;
}

/** Where a log first departs from the model. `line` is that of the logged event, and `rule` predicted the other. */
export interface Difference {
  kind: 'early' | 'late' | 'missing' | 'unexpected';
  event: string;
  predicted?: Exact;
  observed?: Exact;
  line?: number;
  rule?: Place;
}

/** What a `#replay` compared. The rows that are not observations are narrated. */
export interface Replayed {
  file: string;
  sha256?: string;
  rows: number;
  observations: number;
  matched: number;
  /** How many predicted events have no observation and no excuse. */
  unobserved: number;
  difference?: Difference;
}

/** Why a goal has no answer. */
export interface Failure {
  /** The first conjunct that cannot hold, with the values that the ones before it gave. */
  goal: string;
  english?: string;
  /** That it fails, in English: for a comparison, and where the program has words for it. */
  denial?: string;
  /** The rule whose body it is in; absent for a conjunct of the query. */
  place?: Place;
  /** The conjuncts before it, which do hold. */
  held: string[];
  /** The same in English, where there are words. Source text in them stands between backticks. */
  given?: string[];
  /** Sentences on what is true instead. Source text in them stands between backticks. */
  instead: string[];
  /** For each rule that might have given the goal, where that rule fails. */
  causes: Failure[];
}

export interface Point {
  x: Exact;
  y: Exact;
}

/** A straight piece of a line. An open end is not part of it. A single point has equal ends. */
export interface Segment {
  from: Point;
  to: Point;
  fromOpen: boolean;
  toOpen: boolean;
}

/** A bounded stretch of time. */
export interface Span {
  lower: Bound;
  upper: Bound;
}

export interface Timeline extends Dated {
  /** Which outcome this is, when a choice gives several timelines. */
  title?: string;
  /** Everything below lies within this range. */
  range: { from: Exact; to: Exact };
  /** The part with the action in it, to show first. */
  focus: { from: Exact; to: Exact };
  /** In order of time. Rules triggered those that are not `narrated`. An `input` is narrated by a search's witness. */
  events: { name: string; time: Exact; narrated: boolean; input?: boolean }[];
  lanes: { fluent: string; spans: Span[] }[];
  /** Numeric fluents, named with `_` for the value: `level(tank1,_)`. Segments are in order of time. */
  curves: { fluent: string; segments: Segment[] }[];
  /** Where a goal holds. */
  shades: { label: string; spans: Span[] }[];
  /** Times and intervals to point at, such as a deadline. A `fault` is where something goes wrong. */
  marks?: { label: string; span: Span; fault?: boolean }[];
  /** The symbol of the unit of time. */
  unit?: string;
  /** In milliseconds: time 0 from the start of 1970, as the clocks of `zone` show it, and the length of a unit. */
  calendar?: { origin: number; step: number; isDated: boolean; zone?: string };
  /** With numeric parameters: the timeline at all their values. The rest is that at one point. */
  sliding?: Sliding;
  /** Set when the timeline ends early; `range.to` is as far as it got. */
  stop?: Diagnostic;
}

/** One goal's answers over two variables. Unbounded shapes are cut at the plot's ranges. */
export interface PlotSeries {
  label: string;
  segments: Segment[];
  /** Convex polygons. `open[i]` says that the edge from corner i to the next is not part of the region. */
  regions: { corners: Point[]; open: boolean[] }[];
}

export interface Axis {
  /** The variable, or several. */
  name: string;
  /** The same with its parameter and its unit, if it has either. */
  label?: string;
  from: Exact;
  to: Exact;
}

export interface Plot {
  /** The goal whose answers are drawn. */
  goal?: string;
  x: Axis;
  y: Axis;
  series: PlotSeries[];
  /** Set when the search was cut short, so that the picture may lack answers. */
  stop?: Diagnostic;
}
