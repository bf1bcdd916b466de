/** What a program gives its sentences to speak with: wordings, quantities, settings and the unit of time. */
import { literalsIn, TIMES } from '../events/vocabulary.js';
import { Slot } from '../linear/projection.js';
import { plainText } from '../syntax/quotation.js';
import { type Declaration, indicatorOf, type Template } from '../syntax/statement.js';
import { Kind, Struct, type Term, TRUE } from '../syntax/term.js';
import type { TimeUnit } from '../syntax/units.js';
import { Usage, type Written } from '../warnings/usage.js';

/** A way to say a term: pieces of text, and between them the places of its arguments. */
export interface Phrasing {
  readonly term: Struct;
  readonly parts: readonly (string | Slot)[];
}

export type NameKind = 'event' | 'fluent' | 'quantity' | 'setting';

const ROLES = new Map(Object.entries({ 'happens/2': 'event', 'event/1': 'event', 'fluent/1': 'fluent' } as const));
const NO_SETTINGS = /^(?:initially[PNR]|event|fluent)\//;
const HOLE = /@\(\s*([^\s():]+)\s*(?::[^()]*)?\)/;

export class Lexicon {
  private readonly wordings: Phrasing[];
  /** Those that may name a quantity or a setting. */
  private readonly valueWordings: Phrasing[];
  readonly unit?: TimeUnit;
  /** Indicators. That of a quantity does not count its value. */
  readonly quantities = new Set<string>();
  readonly predicates = new Set<string>();
  readonly events = new Set<string>();
  readonly fluents = new Set<string>();
  /** The names that stand as arguments of those. */
  readonly constants = new Set<string>();
  /** Whether some rule reads an edge, so that an instant may have several rounds. */
  hasEdges = false;
  readonly hasInputs: boolean;

  constructor(declarations: readonly Declaration[]) {
    const templates: Template[] = [];
    for (const each of declarations) {
      if (each.kind === 'pred') templates.push(each);
      else if (each.kind === 'time') this.unit = each.unit;
      else if (each.kind === 'quantity') this.quantities.add(indicatorOf(each.term));
      else if (each.kind === 'dynamic') each.indicators.forEach((indicator) => this.predicates.add(indicator));
      if ('head' in each) this.predicates.add(indicatorOf(each.head));
      if ('body' in each) this.note(each);
    }
    this.hasInputs = declarations.some(({ kind }) => kind === 'input');
    this.wordings = templates.flatMap(wordingOf);
    this.valueWordings = [...this.wordings, ...this.wordings.flatMap(withoutValue)];
  }

  isQuantity(term: Struct): boolean {
    return this.quantities.has(indicatorOf(term));
  }

  /** Whether the term is a quantity with its value. */
  isMeasure({ name, args }: Struct): boolean {
    return this.quantities.has(`${name}/${args.length - 1}`);
  }

  /** Whether a predicate gives the name a value, as `max_load(630).` does for `max_load`. */
  isSetting(term: Struct): boolean {
    return !this.isQuantity(term) && this.isTimeless(`${term.name}/${term.args.length + 1}`);
  }

  /** Whether the indicator is that of a predicate, and of no fluent. */
  isTimeless(indicator: string): boolean {
    return this.predicates.has(indicator) && !this.fluents.has(indicator);
  }

  wordingsFor(kind: NameKind): Phrasing[] {
    const all = kind === 'quantity' || kind === 'setting' ? this.valueWordings : this.wordings;
    return all.filter(({ term }) => this.mayBe(kind, term));
  }

  /** The program's own names of a kind. */
  namesFor(kind: NameKind): string[] {
    const settings = [...this.predicates].filter((each) => each.endsWith('/1') && !NO_SETTINGS.test(each));
    const all = { event: this.events, fluent: this.fluents, quantity: this.quantities, setting: settings }[kind];
    return [...all].map((indicator) => indicator.replace(/\/\d+$/, '')).filter((name) => !name.startsWith('$'));
  }

  /** Whether the program leaves it open that the term is of this kind. */
  private mayBe(kind: NameKind, term: Struct): boolean {
    const indicator = indicatorOf(term);
    if (kind === 'event') return this.events.has(indicator) || !(this.has(indicator) || this.isMeasure(term));
    if (kind === 'fluent') return this.fluents.has(indicator) || !(this.events.has(indicator) || this.isQuantity(term));
    const isMeasured = this.isQuantity(term) || this.fluents.has(`${term.name}/${term.args.length + 1}`);
    return this.isSetting(term) || (kind === 'quantity' && isMeasured);
  }

  has(indicator: string): boolean {
    return [this.events, this.fluents, this.quantities, this.predicates].some((names) => names.has(indicator));
  }

  /** Takes in an event or a fluent that a sentence names. */
  add(role: 'event' | 'fluent', term: Struct): void {
    this[`${role}s`].add(indicatorOf(term));
    this.noteConstants(term.args);
  }

  private note(clause: Written): void {
    const { head, body } = clause;
    const subject = head?.args[0];
    const role = head && ROLES.get(indicatorOf(head));
    if (role && subject?.kind === Kind.Struct) this.add(role, subject);
    // A narrative may have very many facts, and that is all that they say.
    if (role && body === TRUE) return;
    this.hasEdges ||= literalsIn(body).some((goal) => goal.is('becomes', 2) || goal.is('ceases', 2));
    const { gives, ends, reads } = new Usage(clause, TIMES);
    for (const { role, term } of [...gives, ...ends, ...reads]) {
      if (term.kind === Kind.Struct && role === 'predicate') this.noteConstants(term.args);
      else if (term.kind === Kind.Struct && role !== 'predicate') this.add(role, term);
    }
  }

  private noteConstants(args: readonly Term[]): void {
    for (const arg of args) if (arg.kind === Kind.Struct && arg.args.length === 0) this.constants.add(arg.name);
  }
}

/** None for a template that has no words, or whose text names a variable that its literal lacks. */
function wordingOf({ literal: term, text, names }: Template): Phrasing[] {
  if (term.kind !== Kind.Struct || !/^\p{L}/u.test(term.name) || term.is('not', 1)) return [];
  const pieces = plainText(text).replace(/\.$/, '').split(HOLE);
  if (pieces.some((piece, i) => i % 2 === 1 && !names.includes(piece))) return [];
  const parts = pieces.map((piece, i) => (i % 2 === 0 ? piece : Slot.at(names.indexOf(piece))));
  return parts.some((part) => typeof part === 'string' && /\p{L}/u.test(part)) ? [{ term, parts }] : [];
}

/** From `the level is @(X)`, the wording `the level`. */
function withoutValue({ term, parts }: Phrasing): Phrasing[] {
  const [lead, value] = parts.slice(-3);
  if (typeof lead !== 'string' || !lead.endsWith(' is ') || value !== term.args.at(-1)) return [];
  return [{ term: new Struct(term.name, term.args.slice(0, -1)), parts: [...parts.slice(0, -3), lead.slice(0, -4)] }];
}

const lexicons = new WeakMap<readonly Declaration[], Lexicon>();

export function lexiconOf(declarations: readonly Declaration[]): Lexicon {
  if (!lexicons.has(declarations)) lexicons.set(declarations, new Lexicon(declarations));
  return lexicons.get(declarations)!;
}
