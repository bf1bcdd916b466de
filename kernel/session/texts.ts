/** Cells and files as parsed texts: what they include, and which scenario each of their statements is in. */
import type { Files, ParsedFile } from '../../solver/syntax/include.js';
import { type Command, isDeclaration, namesData, type Statement } from '../../solver/syntax/statement.js';

export interface Text extends ParsedFile {
  /** The path that each `#include` or name of a table led to, by the offset of the directive. */
  readonly includes: ReadonlyMap<number, string>;
  /** A table, such as a log, has no statements. */
  readonly isTable?: boolean;
}

/** Included files, by path. */
export type FileTexts = Map<string, Text>;

/** The name of a scenario. The base has none. */
export type Scenario = string | undefined;

export interface Placed<What extends Statement = Statement> {
  readonly statement: What;
  readonly scenario: Scenario;
}

export function isCommand(statement: Statement): statement is Command {
  const { kind } = statement;
  return !isDeclaration(statement) && kind !== 'scenario' && kind !== 'without' && kind !== 'include';
}

/** Reads every file that the text includes, however indirectly, as it is now, and adds it to `found`. */
export function link({ source, statements: read }: ParsedFile, files: Files, found: FileTexts): Text {
  const statements = read.some(namesData) ? read.map((statement) => files.withData(statement)) : read;
  const includes = new Map<number, string>();
  const text = { source, statements, includes };
  if (source.path !== undefined) found.set(source.path, text);
  for (const statement of statements) {
    if (namesData(statement)) {
      const table = statement.file!;
      includes.set(statement.offset, table.path!);
      found.set(table.path!, { source: table, statements: [], includes: new Map(), isTable: true });
    }
    if (statement.kind !== 'include') continue;
    const file = files.open(statement.path, statement);
    includes.set(statement.offset, file.source.path!);
    if (!found.has(file.source.path!)) link(file, files, found);
  }
  return text;
}

/** The texts, cut at each `#reset`. */
export function stages(texts: readonly Text[]): Text[][] {
  const all: Text[][] = [[]];
  for (const text of texts) {
    let from = 0;
    const cut = (to?: number): void => void all.at(-1)!.push({ ...text, statements: text.statements.slice(from, to) });
    text.statements.forEach(({ kind }, at) => {
      if (kind !== 'reset') return;
      cut(at);
      all.push([]);
      from = at + 1;
    });
    cut();
  }
  return all;
}

export function scenarioNamed(name: string): Scenario {
  return name === 'base' ? undefined : name;
}

/** Goes through texts in reading order. It follows an `#include` of one of `files` once for each scenario. */
export class Walk {
  /** The texts gone through, each after those that it includes. */
  readonly finished: Text[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly files: FileTexts,
    private readonly visit: (statement: Statement, scenario: Scenario) => void,
  ) {}

  /** A cell's first `#scenario` also claims the statements above it. A file's does not. */
  start(text: Text): void {
    const first = text.source.path === undefined ? text.statements.find(({ kind }) => kind === 'scenario') : undefined;
    this.through(text, first?.kind === 'scenario' ? scenarioNamed(first.name) : undefined);
  }

  private through(text: Text, scenario: Scenario): void {
    for (const statement of text.statements) {
      if (statement.kind === 'scenario') scenario = scenarioNamed(statement.name);
      this.visit(statement, scenario);
      if (statement.kind === 'include' || namesData(statement))
        this.enter(text.includes.get(statement.offset)!, scenario);
    }
    this.finished.push(text);
  }

  private enter(path: string, scenario: Scenario): void {
    const file = this.files.get(path);
    const key = JSON.stringify([path, scenario]);
    if (!file || this.seen.has(key)) return;
    this.seen.add(key);
    this.through(file, scenario);
  }
}

/** The statements of the texts and of the files that they include, each with its scenario. */
export function placed(texts: readonly Text[], files: FileTexts = new Map()): Placed[] {
  const all: Placed[] = [];
  const walk = new Walk(files, (statement, scenario) => all.push({ statement, scenario }));
  for (const text of texts) walk.start(text);
  return all;
}
