/** A program's declarations, sorted by kind and turned into plain clauses. */
import { withDiscreteLibrary } from '../discrete/clauses.js';
import { VIOLATED } from '../engine/program/consistency.js';
import type { DatabaseOptions } from '../engine/program/program.js';
import { clausesOf, libraryClauses, withLibrary, withPlainTimes } from '../events/library.js';
import { PRIMITIVES } from '../events/primitives.js';
import type { Limits } from '../limits.js';
import { Slot } from '../linear/projection.js';
import { Rational } from '../linear/rational.js';
import type { Calendar } from '../logs/calendar.js';
import { type Log, openLogs } from '../logs/log.js';
import { InputError } from '../problem.js';
import type { Diagnostic } from '../results.js';
import { withRuleClauses } from '../sentences/rules.js';
import { checkModules } from '../syntax/modules.js';
import { diagnose, placeOf, type Source } from '../syntax/source.js';
import {
  type BoundName,
  type Clause,
  type Declaration,
  type Import,
  type Input,
  type LibraryName,
  type Module,
  type Parameter,
  type Quantity,
  type Template,
  type TimeScale,
  toLiteral,
} from '../syntax/statement.js';
import { conjunction, Struct, struct, type Term, TRUE, variablesOf } from '../syntax/term.js';
import { dialectOf } from './dialect.js';
import { Lists } from './lists.js';

/** Holds when every parameter is within its constraints. */
export const DOMAIN = new Struct('$domain');

/** Under `<bec>` a search that goes this far is descending through ever earlier times. */
const BEC_LIMITS: Partial<Limits> = { depth: 4_000, table: 5_000 };

export class Theory {
  /** With the clauses of their sentences. */
  readonly declarations: readonly Declaration[];
  readonly library: LibraryName | undefined;
  /** The user's clauses, as they were written. */
  readonly written: Clause[] = [];
  /** What the engine runs. */
  readonly clauses: Clause[];
  readonly parameters: Parameter[] = [];
  /** The unknowns of all the parameters, in order. */
  readonly unknowns: { name: string; parameter: Parameter; slot: Slot }[] = [];
  readonly templates: Template[] = [];
  readonly shown = new Set<string>();
  /** Predicates that may have no clauses. */
  readonly dynamic = new Set<string>();
  readonly limits: Partial<Limits> = {};
  readonly inputs: Input[] = [];
  readonly bounds: Partial<Record<BoundName, number>> = {};
  readonly quantities: Quantity[] = [];
  readonly time?: TimeScale;
  /** Set if time 0 has a timestamp. */
  readonly calendar?: Calendar;
  readonly logs: readonly Log[];
  /** Whether a doubtful check counts as not coming out as declared. */
  readonly strict: boolean = false;
  /** Whether the program loads `library(scasp)`. */
  readonly scasp: boolean = false;
  readonly setting: DatabaseOptions;
  readonly lists: Lists;
  /** The first declaration that means nothing without `<ec>`. */
  private readonly needsSweep?: Declaration;
  /** Why a sentence can no longer be understood. */
  private readonly refusal?: Diagnostic;
  private sources?: Source[];

  constructor(given: readonly Declaration[]) {
    const declarations = (this.declarations = withRuleClauses(given));
    const clauses: Clause[] = [];
    const modules: (Import | Module)[] = [];
    for (const each of declarations) if (each.kind === 'time') this.time = agreed(this.time, each);
    ({ logs: this.logs, calendar: this.calendar } = openLogs(declarations, this.time));
    for (const written of declarations) {
      const declaration = this.calendar?.resolve(written) ?? written;
      const { kind } = declaration;
      if (kind === 'input' || kind === 'quantity' || kind === 'bound' || kind === 'rule')
        this.needsSweep ??= declaration;
      if (kind === 'rule') this.refusal ??= declaration.refusal;
      if (kind === 'clause') clauses.push(this.written[this.written.push(declaration) - 1]);
      else if (kind === 'constraint') clauses.push({ ...declaration, kind: 'clause', head: VIOLATED });
      else if (kind === 'abducible') clauses.push(abducibleClause(declaration));
      else if (kind === 'parameter') this.parameters.push(declaration);
      else if (kind === 'pred') this.templates.push(declaration);
      else if (kind === 'limit') this.limits[declaration.name] = declaration.value;
      else if (kind === 'import' || kind === 'module') modules.push(declaration);
      else if (kind === 'input') this.inputs.push(declaration);
      else if (kind === 'quantity') this.quantities.push(declaration);
      else if (kind === 'bound') this.bounds[declaration.name] = declaration.value;
      else if (kind === 'strict' || kind === 'scasp') this[kind] = true;
      else if (kind === 'show' || kind === 'dynamic')
        declaration.indicators.forEach((indicator) => (kind === 'show' ? this.shown : this.dynamic).add(indicator));
      else if (kind === 'library' && (this.library ??= declaration.name) !== declaration.name) {
        const hint = 'Keep one of the two. To compare them, include each in a #scenario of its own.';
        throw new InputError(
          diagnose('error', {
            code: 'library',
            message: `a program cannot have both <${this.library}> and <${declaration.name}>.`,
            hint,
            at: declaration,
          }),
        );
      }
    }
    const { library } = this;
    if (library === 'ec') for (const [i, input] of this.inputs.entries()) clauses.push(inputClause(input, i));
    if (library === 'bec') this.limits = { ...BEC_LIMITS, ...this.limits };
    for (const clause of this.parameterClauses()) clauses.push(clause);
    checkModules(modules, this.written, this.dynamic);
    this.lists = new Lists(clauses, this.dynamic);
    const logs = library === 'ec' ? [] : this.logs;
    const all = clauses.concat(...logs.map((log) => Array.from(log.rows(), (row) => log.factOf(row))));
    if (library === 'dec') this.clauses = withDiscreteLibrary(all);
    else this.clauses = library ? withLibrary(library, all, this.quantities) : all;
    this.setting = {
      library: this.lists.clausesFor,
      parameterCount: this.unknowns.length,
      primitives: library === 'ec' ? PRIMITIVES : [],
      dialect: dialectOf({ library, hasParameters: this.unknowns.length > 0, scasp: this.scasp }, clauses),
    };
    this.users = clauses;
  }

  /** The user's clauses, with those that directives stand for. */
  readonly users: readonly Clause[];

  /** Two theories with the same key compile a clause in the same way. */
  get key(): string {
    const logs = this.logs.map(({ key }) => key);
    return [this.unknowns.length, this.setting.dialect.key, this.lists.key, logs].join();
  }

  /** What messages now call the texts. A cell that is run again keeps its clauses and gets a new name. */
  get sourceNames(): string {
    return (this.sources ??= [...new Set(this.users.map(({ source }) => source))]).map(({ name }) => name).join();
  }

  get listed(): Clause[] {
    const { library } = this;
    const axioms = library === 'dec' ? clausesOf(library) : library ? libraryClauses(library) : [];
    return this.written.concat(axioms, this.lists.all);
  }

  /** Called when a goal is asked, and no sooner, as a later cell may still include the library. */
  requireEventCalculus(): void {
    if (this.refusal) throw new InputError(this.refusal);
    const at = this.needsSweep;
    if (!at || this.library === 'ec') return;
    const hint = this.library
      ? `Include <ec> in place of <${this.library}>.`
      : 'Add #include <ec>. to get the Event Calculus.';
    throw new InputError(diagnose('error', { code: 'library', message: `#${at.kind} needs <ec>.`, hint, at }));
  }

  /** A parameter's predicate holds of its unknowns, which every call that needs them carries along. */
  private parameterClauses(): Clause[] {
    for (const parameter of this.parameters) {
      for (const slot of variablesOf<Slot>([parameter.head])) {
        let name = parameter.names[slot.id] === '_' ? 'Value' : parameter.names[slot.id];
        for (let n = 2, base = name; this.unknowns.some((other) => other.name === name); n++) name = `${base}_${n}`;
        this.unknowns.push({ name, parameter, slot });
      }
    }
    const ranges = this.parameters.map((_, i) => new Struct(`$domain${i}`));
    const clauses = this.parameters.flatMap((parameter, i): Clause[] => {
      const names = [...parameter.names];
      const all = this.unknowns.map((unknown): Term =>
        unknown.parameter === parameter ? unknown.slot : Slot.at(names.push('_') - 1),
      );
      const fetch = all.length > 0 ? struct('$parameters', ...all) : TRUE;
      const clause = { ...parameter, kind: 'clause', names } as const;
      return [
        { ...clause, body: fetch },
        { ...clause, head: ranges[i], body: conjunction([fetch, parameter.body]) },
      ];
    });
    return clauses.length === 0 ? [] : [...clauses, { ...clauses[0], head: DOMAIN, body: conjunction(ranges) }];
  }
}

/** A later `#time` may give another origin. Another unit would change what every number above it means. */
function agreed(earlier: TimeScale | undefined, later: TimeScale): TimeScale {
  if (!earlier) return later;
  if (earlier.unit === later.unit) return later.origin === undefined ? earlier : later;
  const { source, line } = placeOf(earlier);
  const message = `time is already in ${earlier.unit}, by ${source}, line ${line}.`;
  throw new InputError(
    diagnose('error', { code: 'time', message, hint: 'A program has one unit of time.', at: later }),
  );
}

/** The guard of an input, with a number that tells it from the others. */
function inputClause(input: Input, number: number): Clause {
  const clause = withPlainTimes({ ...input, kind: 'clause' }, [1]);
  return { ...clause, head: struct('$input', ...clause.head.args, Rational.of(number)) };
}

function abducibleClause(declaration: Declaration & { kind: 'abducible' }): Clause {
  const { name, args } = declaration.head;
  return { ...declaration, kind: 'clause', body: struct('$abducible', toLiteral(name, args)) };
}
