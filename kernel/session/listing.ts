/** Showing the rules about a name, for `#listing` and for inspection. */
import { unlessRefused } from '../../solver/problem.js';
import { presentable, propertyOf } from '../../solver/sentences/claims.js';
import { Reading } from '../../solver/sentences/reading.js';
import { withRuleClauses } from '../../solver/sentences/rules.js';
import { termsOf } from '../../solver/sentences/sentence.js';
import type { Solver } from '../../solver/solver.js';
import { namedBy, print, printClause } from '../../solver/syntax/print.js';
import { diagnose, type Origin, placeOf } from '../../solver/syntax/source.js';
import {
  type CheckCommand,
  type Declaration,
  indicatorOf,
  type Located,
  type RuleSentence,
  toLiteral,
} from '../../solver/syntax/statement.js';
import { nearest } from '../../solver/syntax/suggest.js';
import { Kind, type Struct, struct, type Term } from '../../solver/syntax/term.js';
import { topicsFor } from './help.js';
import type { ListedClause, Output } from './outputs.js';

type Listing = Extract<Output, { kind: 'listing' }>;
type Rule = Extract<Declaration, { head: Struct } | { body: Term }>;

export interface Rules {
  solver: Solver;
  program: readonly Declaration[];
}

const LISTED_CLAUSES = 200;
const TERM_WIDTH = 2_000;
const COMMENT_LINES = 12;

const isRule = (declaration: Declaration): declaration is Rule => 'head' in declaration || 'body' in declaration;

/** Those of the `checks` that are sentences are listed after the rules. */
export function listing(
  command: Located & { topics: readonly string[] },
  rules: Rules,
  checks: readonly CheckCommand[],
): Output[] {
  const { program } = rules;
  const withChecks = (found: Listing | undefined, topic?: string): Listing | undefined => {
    const more = checks.flatMap((check) => unlessRefused(() => checkListing(check, program, topic)) ?? []);
    const own = found ?? (more.length > 0 ? listed(topic!, [], program, 0) : undefined);
    return own && { ...own, clauses: [...own.clauses, ...more] };
  };
  if (command.topics.length === 0)
    return [withChecks(listed('All rules', program.filter(isRule), program, LISTED_CLAUSES))!];
  return command.topics.map((topic): Output => {
    const found = withChecks(describe(topic, rules, LISTED_CLAUSES), topic);
    if (found) return found;
    const meant = nearest(
      topic,
      new Set(rules.program.flatMap((each) => ('head' in each ? indicatorOf(each.head) : []))),
    );
    const hint = meant && `Did you mean \`${meant}\`?`;
    const message = `there are no clauses for \`${topic}\`.`;
    return { kind: 'diagnostic', diagnostic: diagnose('note', { code: 'no-clauses', message, hint, at: command }) };
  });
}

/** The help and the clauses for `name` or `name/arity`. For an event or a fluent, the clauses with it in their head. */
export function describe(topic: string, { solver, program }: Rules, limit: number): Listing | undefined {
  const isTopic = (term: Term): boolean =>
    term.kind === Kind.Struct && (term.name === topic || indicatorOf(term) === topic);
  const library = solver.clauses().filter(({ source, head }) => source.isLibrary && !head.name.startsWith('$'));
  const all = [...program.filter((each) => 'head' in each), ...library];
  const defining = all.filter(({ head }) => isTopic(head));
  const rules = defining.length > 0 ? defining : all.filter(({ head }) => head.args.some(isTopic));
  const topics = topicsFor(topic).filter(({ name }) => !name.startsWith('#'));
  return rules.length + topics.length === 0 ? undefined : { ...listed(topic, rules, program, limit), topics };
}

/** What one sentence becomes in a program that lacks it. Throws an `InputError` if it is refused. */
export function sentenceListing(
  sentence: RuleSentence | CheckCommand,
  program: readonly Declaration[],
): ListedClause[] {
  if (sentence.kind !== 'rule') return checkListing(sentence, program);
  const own = withRuleClauses([...program, sentence]).slice(program.length);
  return listed('', own.filter(isRule), own, LISTED_CLAUSES).clauses;
}

/** Empty if the check is no sentence, or is not about the topic. */
function checkListing(check: CheckCommand, declarations: readonly Declaration[], topic?: string): ListedClause[] {
  const property = propertyOf(check, { declarations, library: 'ec' });
  const isTopic = (term: Term): boolean =>
    term.kind === Kind.Struct && (term.name === topic || indicatorOf(term) === topic || term.args.some(isTopic));
  if (!property || (topic !== undefined && !termsOf(property.sentence.meaning).some(isTopic))) return [];
  const { violation, goals, sentence } = property;
  const place = placeOf(check);
  const text = `#${check.kind} ${print(struct('not', presentable(violation)), goals.nameOf, TERM_WIDTH)}.`;
  return [
    { text, comment: `"${sentence.quotation.words}"\n${Reading.ofCheck(property)}`, place },
    ...goals.clauses.map((clause) => ({ text: ruleText(clause), place })),
  ];
}

function listed(title: string, rules: readonly Rule[], program: readonly Declaration[], limit: number): Listing {
  const sentences = program.filter((each) => each.kind === 'rule');
  const commentFor = (rule: Rule): string | undefined => {
    const own = sentences.find(({ source, offset }) => source === rule.source && offset === rule.offset);
    return own ? [commentOn(rule) ?? [], `"${own.quotation.words}"`, own.reading].flat().join('\n') : commentOn(rule);
  };
  const clauses = rules.slice(0, limit).map((rule, index): ListedClause => {
    const previous = rules[index - 1];
    const sharesPlace = previous?.source === rule.source && previous.offset === rule.offset;
    return { text: ruleText(rule), comment: sharesPlace ? undefined : commentFor(rule), place: placeOf(rule) };
  });
  return { kind: 'listing', title, topics: [], clauses, omitted: rules.length - clauses.length };
}

function ruleText(rule: Rule): string {
  if (rule.kind === 'constraint') return printClause(undefined, rule.body, rule.names, TERM_WIDTH);
  const head = toLiteral(rule.head.name, rule.head.args);
  if (rule.kind === 'abducible') return `#abducible ${print(head, namedBy(rule.names), TERM_WIDTH)}.`;
  return `${rule.kind === 'parameter' ? '#parameter ' : ''}${printClause(head, presentable(rule.body), rule.names, TERM_WIDTH)}`;
}

/** The comment lines just above a statement, and the comment at the end of its first line. */
function commentOn(origin: Origin): string | undefined {
  const { source } = origin;
  const { line, column } = placeOf(origin);
  const text = source.line(line);
  if (text.slice(0, column - 1).trim() !== '') return undefined;
  const lines: string[] = [];
  for (let above = line - 1, inBlock = false; above >= 1 && lines.length < COMMENT_LINES; above--) {
    const candidate = source.line(above).trim();
    if (!inBlock && !/^%|^\/\*|^(?:(?!\/\*).)*\*\/$/.test(candidate)) break;
    inBlock = !candidate.startsWith('%') && !candidate.includes('/*');
    lines.unshift(candidate);
  }
  if (text.length <= TERM_WIDTH) lines.push(/^(?:[^%'"]|'[^']*'|"[^"]*")*(%.*)/.exec(text)?.[1] ?? '');
  const words = lines.map((each) =>
    each
      .slice(0, TERM_WIDTH)
      .replace(/^(?:%+|\/?\*+(?!\/))|\*\/$/g, '')
      .trim(),
  );
  return words.filter((each) => /[\p{L}\p{N}]/u.test(each)).join('\n') || undefined;
}
