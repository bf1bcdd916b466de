/** The limits that a user can adjust with `#limit name value.` Passing one stops a query; it never gives "no". */
export interface Limits {
  /** Answers to give for a query; 0 for all. */
  answers: number;
  /** Calls in progress at once. */
  depth: number;
  /** Answers to one call. */
  table: number;
  /** Events in one timeline. */
  events: number;
  /** Ever closer instants to follow before concluding that they pile up. */
  zeno: number;
  /** Timelines that parameters and choices may split into. */
  cases: number;
  /** States in a search of the narratives. */
  states: number;
  /** Steps in one proof. */
  proof: number;
  /** Calls and answers that the cache keeps between queries. */
  cache: number;
  /** Seconds for one query; 0 for no limit. */
  seconds: number;
  /** Megabytes of memory. The solver's host watches this one. */
  memory: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  answers: 20,
  depth: 250_000,
  table: 500_000,
  events: 100_000,
  zeno: 192,
  cases: 5_000,
  states: 100_000,
  proof: 5_000,
  cache: 50_000,
  seconds: 0,
  memory: 1_500,
};
