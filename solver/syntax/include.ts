/** Following `#include`, and reading the tables that directives name. Files come through a loader, so the solver touches no file system. */
import { InputError } from '../problem.js';
import { printName } from './print.js';
import { readStatements } from './read.js';
import { diagnose, Source } from './source.js';
import { type DataFile, type Include, namesData, type Statement } from './statement.js';

export interface LoadedFile {
  /** The same for every way of naming one file. */
  path: string;
  /** What messages call the file. */
  name: string;
  text: string;
  /** Of the file's bytes, in hexadecimal. */
  sha256?: string;
}

/** Finds `path` relative to the file whose own path is `from`. Throws an `Error` that says why it cannot. */
export type Loader = (path: string, from: string | undefined, kind?: 'rules' | 'table') => LoadedFile;

export interface ParsedFile {
  readonly source: Source;
  readonly statements: readonly Statement[];
}

/** Reads files, and gives the very same statements again for as long as a file's text stays the same. */
export class Files {
  private readonly parsed = new Map<string, ParsedFile & { text: string }>();
  private readonly tables = new Map<string, Source>();
  private readonly attached = new WeakMap<Statement, Statement & DataFile>();

  constructor(private readonly loader: Loader) {}

  /** One file as it is now, with its `#include`s not followed. */
  open(path: string, from?: Include): ParsedFile {
    const file = this.load(path, from, 'rules');
    let entry = this.parsed.get(file.path);
    if (entry?.text !== file.text) {
      const source = new Source(file.name, file.text, file.path);
      entry = { text: file.text, source, statements: readStatements(source) };
      this.parsed.set(file.path, entry);
    }
    return entry;
  }

  /** The statement with the table that it names, as that is now. It is the very same while the table is. */
  withData(statement: Statement): Statement {
    if (!namesData(statement)) return statement;
    const { path, name, text, sha256 } = this.load(statement.path, statement, 'table');
    const known = this.tables.get(path);
    let file = sha256 !== undefined && known?.sha256 === sha256 ? known : new Source(name, text, path, sha256);
    if (known && known.sha256 === sha256 && known.text === file.text) file = known;
    this.tables.set(path, file);
    if (statement.file === file) return statement;
    if (this.attached.get(statement)?.file !== file) this.attached.set(statement, { ...statement, file });
    return this.attached.get(statement)!;
  }

  /** Adds the file's statements, with those of the files that it includes in their place. Skips files in `seen`. */
  read(path: string, into: Statement[], seen: Set<string>, from?: Include): void {
    const { source, statements } = this.open(path, from);
    if (seen.has(source.path!)) return;
    seen.add(source.path!);
    this.expand(statements, into, seen);
  }

  expand(statements: readonly Statement[], into: Statement[], seen: Set<string>): void {
    for (const statement of statements) {
      if (statement.kind === 'include') this.read(statement.path, into, seen, statement);
      else into.push(this.withData(statement));
    }
  }

  private load(path: string, at: Include | DataFile | undefined, kind: 'rules' | 'table'): LoadedFile {
    try {
      return this.loader(path, at?.source.path, kind);
    } catch (error) {
      const message = `cannot read ${/\p{Cc}/u.test(path) ? printName(path) : path}: ${error instanceof Error ? error.message : String(error)}`;
      const hint = /[\\\p{Cc}]/u.test(path)
        ? 'Write / between folders, on Windows too. Inside quotes, \\ starts an escape such as \\n.'
        : at && 'The path is relative to the file or notebook that includes it.';
      throw new InputError(diagnose('error', { code: 'file', message, hint, at }));
    }
  }
}
