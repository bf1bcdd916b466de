/** Completion and inspection inside a sentence. Its cell may not have run, and may be half written. */
import { InputError, unlessRefused } from '../../solver/problem.js';
import { type Lexicon, lexiconOf } from '../../solver/sentences/lexicon.js';
import type { Expectation } from '../../solver/sentences/parsing.js';
import { continuations } from '../../solver/sentences/read.js';
import { withRuleClauses } from '../../solver/sentences/rules.js';
import { printName } from '../../solver/syntax/print.js';
import { Quotation } from '../../solver/syntax/quotation.js';
import { readStatements } from '../../solver/syntax/read.js';
import { Source } from '../../solver/syntax/source.js';
import { type Declaration, isCheck, isDeclaration, type Statement } from '../../solver/syntax/statement.js';
import type { Completion } from './contract.js';
import { sentenceListing } from './listing.js';
import type { Output } from './outputs.js';

type Match = Completion['matches'][number];

/** A directive's sentence so far: no quotation mark of its kind has closed it, and no other statement has begun. */
const OPEN = /#\s*(rule|check|finding|possible|why)\s*(?:["“”„«]([^"“”»#]*)|['‘]((?:[^'’#]|''|’(?=\p{L}))*))$/u;
const REACH = 2_000;
const WORD_END = /[\p{L}\p{M}\p{N}_]*$/u;

/** The statements of the cell's lines, or paragraphs, that can be read. Offsets are those of the cell. */
function readable(code: string): Statement[] {
  const read = (text: string): Statement[] | undefined => unlessRefused(() => readStatements(new Source('cell', text)));
  const pieces = (): Statement[] =>
    [...code.matchAll(/^[ \t]*#[^]*?(?=^[ \t]*#|$(?![^]))/gm)].flatMap(({ 0: text, index }) => {
      const padding = code.slice(0, index).replace(/[^\n]/g, ' ');
      return read(padding + (/^[^]*?\.(?=\s|$)(?!\s*["”'’])/.exec(text)?.[0] ?? text)) ?? [];
    });
  return read(code) ?? (code.length < 20 * REACH ? pieces() : []);
}

/** The cell's own declarations count too, and its wordings and unit come last. */
function vocabulary(statements: readonly Statement[], program: readonly Declaration[]): readonly Declaration[] {
  const own = statements.filter(isDeclaration);
  const all = [...program, ...own];
  const plain = all.filter((each) => each.kind !== 'rule');
  const rules = own.flatMap(
    (each) =>
      (each.kind === 'rule' && unlessRefused(() => withRuleClauses([...plain, each]).slice(plain.length))) || [],
  );
  return [...plain, ...rules];
}

/** Undefined if the cursor is not in a sentence. */
export function completeSentence(
  code: string,
  cursor: number,
  program: () => readonly Declaration[],
): Completion | undefined {
  const [, directive, double, single] = OPEN.exec(code.slice(Math.max(0, cursor - REACH), cursor)) ?? [];
  if (!directive) return undefined;
  const typed = double ?? single;
  const prefix = WORD_END.exec(typed)![0];
  const lexicon = lexiconOf(vocabulary(readable(code), program()));
  const source = new Source('cell', typed.slice(0, typed.length - prefix.length));
  const expected = continuations(
    directive === 'rule' ? 'rule' : 'check',
    new Quotation(source, 0, source.text.length),
    lexicon,
  );
  const fitting = expected
    .flatMap((each) => matchesFor(each, lexicon))
    .filter(({ text }) => text.toLowerCase().startsWith(prefix.toLowerCase()));
  const matches = [...new Map(fitting.map((match) => [match.text, match])).values()];
  // A quoted name of a predicate may be meant.
  if (matches.length === 0 && single !== undefined && directive !== 'rule') return undefined;
  if (single !== undefined) for (const match of matches) match.text = match.text.replaceAll("'", "''");
  return { start: cursor - prefix.length, end: cursor, matches };
}

/** A wording is offered up to its first argument. */
function matchesFor({ kind, text }: Expectation, lexicon: Lexicon): Match[] {
  if (kind === 'words' || kind === 'wording') return text === ',' ? [] : [{ text: text.split('…')[0], type: 'atom' }];
  if (kind === 'other')
    return (text === 'a value' ? [...lexicon.constants] : []).map((name) => ({ text: printName(name), type: 'atom' }));
  const type = kind === 'event' ? 'event' : kind === 'setting' ? 'predicate' : 'fluent';
  const wordings = lexicon.wordingsFor(kind).flatMap(({ parts: [first] }) => (first as string) || []);
  return [...lexicon.namesFor(kind).map((name) => printName(name, true)), ...wordings].map((each) => ({
    text: each,
    type,
  }));
}

/** The reading of the sentence that the cursor is in, or why it has none. */
export function inspectSentence(
  code: string,
  cursor: number,
  program: () => readonly Declaration[],
): Output | undefined {
  if (!/#\s*(?:rule|check|finding|possible)/.test(code)) return undefined;
  const statements = readable(code);
  const position = new Source('cell', code.slice(0, cursor)).text.length;
  const found = statements.find((each) => 'quotation' in each && each.quotation?.surrounds(position));
  if (!found || !(found.kind === 'rule' || isCheck(found))) return undefined;
  try {
    const clauses = sentenceListing(
      found,
      vocabulary(
        statements.filter((each) => each !== found),
        program(),
      ),
    );
    return clauses.length > 0 ? { kind: 'listing', title: 'Sentence', topics: [], clauses, omitted: 0 } : undefined;
  } catch (error) {
    if (error instanceof InputError) return { kind: 'diagnostic', diagnostic: error.diagnostic };
    throw error;
  }
}
