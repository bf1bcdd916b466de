/** `eventcalc solve`: answers the queries in rule files. */
import { join } from 'node:path';
import { InputError, isMistake } from '../../solver/problem.js';
import { Files, type ParsedFile } from '../../solver/syntax/include.js';
import { logSource } from '../../solver/syntax/logs.js';
import { readQuery, readStatements } from '../../solver/syntax/read.js';
import { Source } from '../../solver/syntax/source.js';
import type { Command } from '../../solver/syntax/statement.js';
import { Cell } from '../session/cell.js';
import { report } from '../session/checks.js';
import { apartFrom, Interpreter, type Result } from '../session/interpreter.js';
import { fileLoader } from '../session/loader.js';
import {
  type FileTexts,
  isCommand,
  link,
  type Placed,
  placed,
  scenarioNamed,
  stages,
  type Text,
} from '../session/texts.js';
import { readOptions, type SolveOptions, USAGE, UsageError } from './solve-options.js';
import { Printer } from './solve-printer.js';

const enum Exit {
  Yes,
  No,
  BadInput,
  Stopped,
}

export function solve(args: string[]): number {
  let printer = new Printer({});
  try {
    const options = readOptions(args);
    printer = new Printer(options);
    if (!options.help) return solveFiles(options, printer);
    printer.write('stdout', USAGE);
    return Exit.Yes;
  } catch (error) {
    if (error instanceof InputError) printer.message(error.diagnostic);
    else if (error instanceof UsageError) printer.write('stderr', `${error.message}\nAdd --help for the usage.`);
    else {
      printer.write(
        'stderr',
        `eventcalc failed: ${(error as Error).message}\nThis is a fault in eventcalc: please report it.`,
      );
      return Exit.Stopped;
    }
    return Exit.BadInput;
  }
}

function solveFiles(options: SolveOptions, printer: Printer): Exit {
  const reader = new Files(fileLoader(process.cwd(), { pipes: true }));
  const files: FileTexts = new Map();
  const given = new Map(options.files.map((path) => open(path, reader)).map((file) => [file.source, file]));
  const parts = stages(Array.from(given.values(), (file) => link(file, reader, files)));
  const plans = parts.map((texts) => commandsIn(texts, files));
  const asked = askedFor(options, plans, placed(parts.at(-1)!, files));
  plans.at(-1)!.push(...asked.extra);

  const interpreter = new Interpreter({
    proofs: Boolean(options.json || options.tree || options.human),
    strict: options.strict,
    cache: !options['no-cache'],
    limits: options.limits,
    poll: (progress) => (printer.progress(progress), false),
  });
  let exit = Exit.Yes;
  run: for (const [index, texts] of parts.entries()) {
    interpreter.reset();
    const cells = new Map(texts.map((text) => [text.source, new Cell(text.source.path!, text)]));
    for (const warning of interpreter.define([...cells.values()], files)) printer.message(warning);
    for (const command of plans[index].filter(asked.includes)) {
      const result = interpreter.run(command, cells.get(command.statement.source));
      print(result, options, printer);
      exit = Math.max(exit, exitFor(result));
      if (result.isFatal) break run;
    }
    if (plans[index].some(({ statement }) => statement.kind === 'keep'))
      exit = Math.max(exit, exitForStale(interpreter, options, printer));
  }
  printer.finish();
  return exit;
}

/** Of the commands, only `#keep` can change the rules under a check that has run. */
function exitForStale({ database, solvers }: Interpreter, { strict }: SolveOptions, printer: Printer): Exit {
  const stale = report(database, solvers).filter((check) => check.stale);
  const message = 'this check is stale: a later #keep changed the rules that it used.';
  for (const { place } of stale)
    printer.message({ severity: 'warning', code: 'stale', message, hint: 'Put it after the #keep.', place });
  return stale.some(({ scenario }) => strict || solvers.for(scenario).solver.isStrict) ? Exit.No : Exit.Yes;
}

/** A table stands for a `#log` of it. */
function open(path: string, reader: Files): ParsedFile {
  if (!/\.[ct]sv$/i.test(path)) return reader.open(path);
  const source = logSource(path, join(process.cwd(), `#log ${encodeURIComponent(path)}`));
  return { source, statements: readStatements(source) };
}

/** The texts' own commands and the queries of the files that they include, each once, in reading order. */
function commandsIn(texts: Text[], files: FileTexts): Placed<Command>[] {
  const own = new Set(texts.map(({ source }) => source));
  const met = new Set<string>();
  return placed(texts, files).filter((each): each is Placed<Command> => {
    const { statement, scenario } = each;
    if (!isCommand(statement) || (statement.kind !== 'query' && !own.has(statement.source))) return false;
    const key = JSON.stringify([statement.source.path, statement.offset, scenario]);
    return !met.has(key) && Boolean(met.add(key));
  });
}

/** The queries of `--query`, and a test for the commands that should run. */
function askedFor(
  options: SolveOptions,
  plans: Placed<Command>[][],
  last: Placed[],
): { extra: Placed<Command>[]; includes(command: Placed<Command>): boolean } {
  const scenario = scenarioNamed(options.scenario ?? 'base');
  if (scenario !== undefined && !last.some((each) => each.scenario === scenario)) {
    throw new UsageError(`the files have no scenario ${scenario}.`);
  }
  const extra = options.queries.map((text) => ({ statement: readQuery(new Source('--query', text)), scenario }));
  const commands = plans.flat();
  if (commands.length + extra.length === 0) {
    throw new UsageError('there is nothing to answer. End a file with a query such as `?- p(X).`, or pass --query.');
  }
  const chosen: unknown[] =
    extra.length > 0 ? extra : [commands.findLast(({ statement }) => statement.kind === 'query')];
  return {
    extra,
    includes: (each) => options['all-queries'] || each.statement.kind !== 'query' || chosen.includes(each),
  };
}

/** A mistake in the text goes to standard error. A JSON entry names it as well. */
function print({ outputs, stop }: Result, { json }: SolveOptions, printer: Printer): void {
  const mistake = stop && isMistake(stop) ? stop : undefined;
  for (const output of outputs) {
    const shown = mistake && !(json && output.kind === 'answers') ? apartFrom(mistake, output) : output;
    if (shown) printer.output(shown);
  }
  if (mistake) printer.message(mistake);
}

function exitFor({ outputs, stop }: Result): Exit {
  if (stop) return isMistake(stop) ? Exit.BadInput : Exit.Stopped;
  const [output] = outputs;
  if (output?.kind === 'check') return output.check.asDeclared ? Exit.Yes : Exit.No;
  return output?.kind === 'answers' && output.result.status === 'no' ? Exit.No : Exit.Yes;
}
