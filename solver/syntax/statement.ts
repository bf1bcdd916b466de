/** What a text is made of: clauses, queries and directives. */
import type { Limits } from '../limits.js';
import type { Rational } from '../linear/rational.js';
import type { Diagnostic } from '../results.js';
import type { Quotation } from './quotation.js';
import type { Origin, Source } from './source.js';
import { isStruct, Kind, Struct, struct, type Term } from './term.js';
import type { TimeUnit } from './units.js';

/** Every statement knows where it stands, and the names of its variables by slot. */
export interface Located extends Origin {
  readonly names: readonly string[];
}

/** The name of a classically negated head, such as `-flies(X)`, is `-flies`. */
export interface Clause extends Located {
  readonly kind: 'clause';
  readonly head: Struct;
  readonly body: Term;
  /** The sentence that it was compiled from. */
  readonly sentence?: string;
  /** The names of that sentence whose values it takes. */
  readonly values?: readonly NamedValue[];
}

/** A name that stands for a number, as `limit` does for the last argument of `limit(630)`. */
export interface NamedValue {
  readonly name: Struct;
  /** The goals that hold where its value is needed. */
  readonly given: readonly Term[];
}

export interface Query extends Located {
  readonly kind: 'query';
  readonly goal: Term;
  /** How many answers `#compute` asks for. */
  readonly answers?: number;
  readonly quotation?: Quotation;
}

export interface Parameter extends Located {
  readonly kind: 'parameter';
  readonly head: Struct;
  readonly body: Term;
}

/** `#pred`: the English for a literal, or under the Event Calculus for a fluent or an event. */
export interface Template extends Located {
  readonly kind: 'pred';
  readonly literal: Term;
  readonly text: string;
}

export interface Include extends Located {
  readonly kind: 'include';
  readonly path: string;
}

/** A directive that names a table. */
export interface DataFile extends Located {
  readonly path: string;
  /** The table as it was when the directive's text was last read. The parser leaves it out. */
  readonly file?: Source;
}

const DATA_KINDS = new Set(['log', 'requirements']);

export function namesData(statement: Statement): statement is Statement & DataFile {
  return DATA_KINDS.has(statement.kind) || 'replay' in statement;
}

/** The names of a log's columns, where they are not the usual ones. */
export interface LogColumns {
  readonly time?: string;
  readonly event?: string;
}

export interface LogDeclaration extends DataFile {
  readonly kind: 'log';
  readonly columns: LogColumns;
  /** Rows whose `happens/2` fact would unify with one of these are not narrated. */
  readonly hidden?: readonly Struct[];
}

/** How a `#replay` compares a log with the model. */
export interface Replay {
  readonly columns: LogColumns;
  readonly tolerance: Rational;
  /** That of the tolerance, if it is not the timeline's. */
  readonly unit?: TimeUnit;
  /** The events that the device need not log. */
  readonly ignored: readonly Struct[];
}

/** `#replay` is a check whose goal only names it. */
export type ReplayCommand = CheckCommand & DataFile & { readonly replay: Replay };

export const isReplay = (request: Located): request is ReplayCommand => 'replay' in request;

/** `#input`: an event that may happen whenever the body holds. The head is `happens(Event, Time)`. */
export interface Input extends Located {
  readonly kind: 'input';
  readonly head: Struct;
  readonly body: Term;
}

/** `#quantity`: a fluent without its value, such as `level(Tank)`. */
export interface Quantity extends Located {
  readonly kind: 'quantity';
  readonly term: Struct;
}

/** `#time`: the unit of the timeline, and the timestamp of its time 0 as it was written. */
export interface TimeScale extends Located {
  readonly kind: 'time';
  readonly unit: TimeUnit;
  readonly origin?: string;
}

/** `#rule`. In a program it has either its exact `reading` or a `refusal`. */
export interface RuleSentence extends Located {
  readonly kind: 'rule';
  readonly quotation: Quotation;
  readonly reading?: string;
  readonly refusal?: Diagnostic;
}

/** That a file is loaded as Prolog loads one. An `Include` goes with it. */
export interface Import extends Located {
  readonly kind: 'import';
  readonly path: string;
  /** The predicates that are wanted of it, if not all that it exports. */
  readonly only?: readonly string[];
}

export interface Module extends Located {
  readonly kind: 'module';
  readonly exports: readonly string[];
}

export type BoundName = 'inputs' | 'simultaneous';

export type LibraryName = 'ec' | 'bec' | 'dec';

/** The statements that make up a program. */
export type Declaration =
  | Clause
  | Parameter
  | Template
  | Import
  | Module
  | Input
  | Quantity
  | RuleSentence
  | TimeScale
  | LogDeclaration
  | (Located &
      (
        | { readonly kind: 'constraint'; readonly body: Term }
        | { readonly kind: 'abducible'; readonly head: Struct }
        /** Indicators read like `p/2`, `-p/2` and `not p/2`. */
        | { readonly kind: 'show' | 'dynamic'; readonly indicators: readonly string[] }
        | { readonly kind: 'library'; readonly name: LibraryName }
        /** `#requirement none.` has no id. */
        | { readonly kind: 'requirement'; readonly id?: string; readonly text?: string }
        | ({ readonly kind: 'requirements' } & DataFile)
        | { readonly kind: 'limit'; readonly name: keyof Limits; readonly value: number }
        | { readonly kind: 'bound'; readonly name: BoundName; readonly value: number }
        /** `scasp` is the import of `library(scasp)`. */
        | { readonly kind: 'strict' | 'scasp' }
      ));

export interface TimelineRequest extends Located {
  readonly kind: 'timeline';
  /** The fluents and events to draw; all of them if there are none. */
  readonly items: readonly Term[];
  readonly from?: Term;
  readonly to?: Term;
  readonly shades: readonly Term[];
}

export interface PlotRequest extends Located {
  readonly kind: 'plot';
  /** Names of variables or parameters. Each of `ys` is one series. */
  readonly ys: readonly string[];
  readonly x: string;
  readonly goal: Term;
}

const CHECKS = ['check', 'finding', 'possible'] as const;

/** A claim about a goal. */
export interface CheckCommand extends Located {
  readonly kind: (typeof CHECKS)[number];
  readonly goal: Term;
  readonly label?: string;
  /** Set if the goal is a quoted text, which may be a sentence. */
  readonly quotation?: Quotation;
}

export function isCheck(statement: Statement): statement is CheckCommand {
  return (CHECKS as readonly string[]).includes(statement.kind);
}

/** The statements that ask for something to be done. */
export type Command =
  | Query
  | CheckCommand
  | ReplayCommand
  | TimelineRequest
  | PlotRequest
  | (Located &
      (
        | { readonly kind: 'why'; readonly goal: Term; readonly quotation?: Quotation }
        | { readonly kind: 'keep'; readonly head: Struct; readonly body: Term }
        | { readonly kind: 'listing' | 'help'; readonly topics: readonly string[] }
        | { readonly kind: 'report' | 'coverage' | 'stats' | 'reset' }
      ));

/** The statements that say where other statements go. */
export type Layering = Located &
  (
    | { readonly kind: 'scenario'; readonly name: string }
    | { readonly kind: 'without'; readonly heads: readonly Struct[] }
  );

export type Statement = Declaration | Command | Layering | Include;

const DECLARATIONS = new Set(
  'clause parameter pred constraint abducible show dynamic library limit input quantity rule time log bound strict scasp import module requirement requirements'.split(
    ' ',
  ),
);

export function isDeclaration(statement: Statement): statement is Declaration {
  return DECLARATIONS.has(statement.kind);
}

/** A goal or head with any classical negation folded into its name. Undefined if it is not a literal. */
export function toAtom(term: Term): Struct | undefined {
  if (term.kind !== Kind.Struct) return undefined;
  if (!isStruct(term, '-', 1)) return term;
  const [inner] = term.args;
  return inner.kind === Kind.Struct ? new Struct(`-${inner.name}`, inner.args) : undefined;
}

/** The inverse of `toAtom`. */
export function toLiteral(name: string, args: readonly Term[]): Struct {
  return name.length > 1 && name.startsWith('-')
    ? struct('-', new Struct(name.slice(1), args))
    : new Struct(name, args);
}

export function indicatorOf({ name, args }: Struct): string {
  return `${name}/${args.length}`;
}
