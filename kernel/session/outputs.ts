/** What running a cell or a file produces: plain data, which `display/` turns into text, HTML and plots. */
import type {
  Counterexample,
  Diagnostic,
  Failure,
  InputEvent,
  Narratives,
  Place,
  Plot,
  Proof,
  QueryResult,
  Replayed,
  Statistics,
  Timeline,
  Witness,
} from '../../solver/results.js';

/** The outcome of one `#check`, `#finding` or `#possible`. */
export interface Check {
  /** A `finding` is declared to fail. */
  declared: 'check' | 'finding' | 'possible';
  label?: string;
  goal: string;
  scenario?: string;
  place: Place;
  /**
   * `ok`: the goal holds. `fail`: it is proved not to. `stopped`: the search was cut short, so neither is known.
   * `doubtful`: it came out as declared, but proves less than it seems to. The diagnostics say why.
   */
  verdict: 'ok' | 'doubtful' | 'fail' | 'stopped';
  /** A finding that is `fail`, any other that is `ok`, or one that is `doubtful` where checks are not strict. */
  asDeclared: boolean;
  witness?: Witness;
  failure?: Failure;
  counterexample?: Counterexample;
  replay?: Replayed;
  narratives?: Narratives;
  stop?: Diagnostic;
  /** Warnings and notes, such as that the result is vacuous over some stretch. */
  diagnostics: Diagnostic[];
  /** In a report: rules that the check used have changed since it ran. */
  stale?: boolean;
}

export type CoverageState = 'unmodelled' | 'unused' | 'unchecked' | 'undecided' | 'checked';

/** What one scenario shows about one requirement. */
export interface Evidence {
  scenario?: string;
  state: Extract<CoverageState, 'unchecked' | 'undecided' | 'checked'>;
  /** Those that turn without the requirement, or that it owns if it has no clauses; or those that were stopped. */
  checks: Pick<Check, 'label' | 'goal' | 'place'>[];
}

export interface CoveredRequirement {
  id: string;
  text?: string;
  place: Place;
  state: CoverageState;
  /** It has checks and no clauses. */
  isProperty: boolean;
  /** For the scenarios in which its clauses applied, or its checks ran. */
  evidence: Evidence[];
}

export interface Coverage {
  /** Those that have a check. The base has no name. */
  scenarios: { scenario?: string }[];
  /** The gaps first. */
  requirements: CoveredRequirement[];
}

export interface ListedClause {
  text: string;
  /** The comment above the clause or at the end of its line. */
  comment?: string;
  place: Place;
}

export interface HelpTopic {
  /** `#timeline`, `holdsAt/2`. */
  name: string;
  usage: string;
  text: string;
}

export type Output =
  /** A cell added rules. `predicates` reads like `happens/2`. */
  | { kind: 'defined'; scenario?: string; predicates: { name: string; clauses: number }[]; included: string[] }
  | { kind: 'answers'; scenario?: string; result: QueryResult }
  | { kind: 'diagnostic'; diagnostic: Diagnostic }
  /** `#why`: a proof if the status is `yes`, a failure if `no`, the reason if `stopped`. */
  | {
      kind: 'why';
      goal: string;
      status: QueryResult['status'];
      proof?: Proof;
      failure?: Failure;
      inputs?: InputEvent[];
      narratives?: Narratives;
      stop?: Diagnostic;
    }
  | { kind: 'check'; check: Check }
  | { kind: 'report'; checks: Check[] }
  | { kind: 'coverage'; coverage: Coverage }
  | { kind: 'timeline'; scenario?: string; timeline: Timeline }
  | { kind: 'plot'; scenario?: string; plot: Plot }
  /** `#keep` stored these facts. */
  | { kind: 'kept'; facts: string[] }
  /** `#listing`, and Shift-Tab inspection. `omitted` counts clauses beyond the output limit. */
  | { kind: 'listing'; title: string; topics: HelpTopic[]; clauses: ListedClause[]; omitted: number }
  | { kind: 'stats'; last?: Statistics; total: Statistics; queries: number; tables: number; clauses: number }
  | { kind: 'help'; topics: HelpTopic[] };
