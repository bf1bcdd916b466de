/** What a reader should know about a log before trusting what follows from it. */
import { literalsIn } from '../events/vocabulary.js';
import type { Rational } from '../linear/rational.js';
import type { Theory } from '../load/theory.js';
import type { Diagnostic } from '../results.js';
import { printName } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import { indicatorOf } from '../syntax/statement.js';
import { nearest } from '../syntax/suggest.js';
import { Kind, type Struct, type Term, TRUE } from '../syntax/term.js';
import type { Log } from './log.js';

const MAX_LISTED = 8;
/** The words whose first argument is an event. */
const ON_EVENTS = /^(?:(?:not_)?happens(?:In)?|initiates|terminates|releases|event)$/;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

export const nameOf = ({ name, args }: Struct): string => `\`${printName(name)}/${args.length}\``;

export function listed(items: readonly string[]): string {
  const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '';
  return items.slice(0, MAX_LISTED).join(', ') + more;
}

export function notesOn(log: Log, theory: Theory): Diagnostic[] {
  const { declaration: at, sheet, source } = log;
  const notes = gapsIn(log, theory);
  if (sheet.comments.length > 0) {
    const message = `${counted(sheet.comments.length, 'line')} of ${source.name} that start with # are read as comments: ${listed(sheet.comments.map(String))}.`;
    notes.push(diagnose('note', { code: 'log-comments', message, at }));
  }
  if (sheet.top && sheet.zones.length === 0 && theory.calendar!.isShifted) {
    const message = `the times of ${source.name} have no zone, so they are taken to be in that of the origin.`;
    notes.push(diagnose('note', { code: 'log-zone', message, at }));
  }
  return [...notes, ...unmentioned(log, theory)];
}

/** Why what holds of the timeline may not hold of the run that the log is meant to be of. */
export function gapsIn(log: Log, theory: Theory): Diagnostic[] {
  if (log.sheet.count === 0) {
    const message = `${log.source.name} has no rows.`;
    const hint = 'Check that the export has finished, and that this is the right file.';
    return [diagnose('warning', { code: 'empty-log', message, hint, at: log.declaration, doubt: true })];
  }
  const cut = theory.written.flatMap(({ head, body }) => {
    const [end] = head.args;
    return head.is('max_time', 1) && body === TRUE && end.kind === Kind.Number ? rowsPast(end, log) : [];
  });
  return [...cut, ...repeatedRows(log, theory)];
}

/** An event happens at an instant or it does not, so a count or a sum of such rows is short. */
function repeatedRows(log: Log, theory: Theory): Diagnostic[] {
  const { repeats } = log;
  const names = repeats.length > 0 ? namesIn(theory) : undefined;
  const lines = repeats.flatMap(({ event, line }) => (names!.has(indicatorOf(event)) ? [String(line)] : []));
  if (lines.length === 0) return [];
  const message = `equal rows are one event, which leaves out ${counted(lines.length, 'row')} of ${log.source.name}, at line ${listed(lines)}.`;
  const hint =
    'Remove the copies. If each is an event of its own, give them finer times or a column that numbers them.';
  return [diagnose('warning', { code: 'repeated-row', message, hint, at: log.declaration, doubt: true })];
}

/** For a timeline that ends at `horizon`. */
export function rowsPast(horizon: Rational, log: Log): Diagnostic[] {
  if (!log.span || log.span.to.compare(horizon) <= 0) return [];
  const count = log.sheet.count - log.positionOf(horizon, true);
  const message = `the timeline ends at ${horizon}, which leaves out ${counted(count, 'row')} of ${log.source.name}.`;
  const hint = `Remove max_time/1, or raise it to ${log.span.to}.`;
  return [diagnose('warning', { code: 'log-horizon', message, hint, at: log.declaration, doubt: true })];
}

/** An event that differs from one of the model's only in its spelling or its arity is hardly meant to be idle. */
function unmentioned({ declaration: at, sheet, source }: Log, theory: Theory): Diagnostic[] {
  const names = namesIn(theory);
  const strangers = [...sheet.census.tallies].filter(([indicator]) => !names.has(indicator));
  if (strangers.length === 0) return [];
  const tallies = strangers.map(([, tally]) => tally).sort((a, b) => b.count - a.count);
  const total = tallies.reduce((sum, { count }) => sum + count, 0);
  const each = tallies.map(({ row, count }) => `${nameOf(row.event)} (${count.toLocaleString('en-US')})`);
  const message = `the model never mentions the events of ${counted(total, 'row')} of ${source.name}: ${listed(each)}.`;
  const events = eventsOf(theory);
  const plain = new Map(events.map((event) => [plainOf(event), event]));
  const close = tallies.find(({ row }) => plain.has(plainOf(row.event)))?.row;
  if (close) {
    const meant = plain.get(plainOf(close.event))!;
    const remedy =
      meant.name === close.event.name
        ? 'Every column but the time and the event is an argument, unless its cell is blank.'
        : 'Names must agree letter for letter.';
    const hint = `Line ${close.line} has ${nameOf(close.event)}, and the model has ${nameOf(meant)}. ${remedy}`;
    return [diagnose('warning', { code: 'unmentioned-event', message, hint, at, doubt: true })];
  }
  const meant = nearest(indicatorOf(tallies[0].row.event), events.map(indicatorOf));
  const hint = meant && `Is ${nameOf(tallies[0].row.event)} the model's \`${meant}\`?`;
  return [diagnose('note', { code: 'unmentioned-event', message, hint, at })];
}

const plainOf = ({ name }: Struct): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

function eventsOf({ users, inputs }: Theory): Struct[] {
  const literals = [...users, ...inputs].flatMap(({ head, body }) => [head, ...literalsIn(body)]);
  return literals.flatMap(({ name, args: [event] }) =>
    ON_EVENTS.test(name) && event?.kind === Kind.Struct ? [event] : [],
  );
}

/** The indicator of every term that is written in a rule. */
function namesIn({ users, inputs }: Theory): Set<string> {
  const names = new Set<string>();
  const pending: Term[] = [...users, ...inputs].flatMap(({ head, body }) => [...head.args, body]);
  for (let term = pending.pop(); term; term = pending.pop()) {
    if (term.kind !== Kind.Struct) continue;
    names.add(indicatorOf(term));
    pending.push(...term.args);
  }
  return names;
}
