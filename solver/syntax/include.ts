/** Following `#include`. Files come through a loader, so the solver touches no file system. */
import { InputError } from '../problem.js';
import { printName } from './print.js';
import { readStatements } from './read.js';
import { diagnose, Source } from './source.js';
import type { Include, Statement } from './statement.js';

export interface LoadedFile {
  /** The same for every way of naming one file. */
  path: string;
  /** What messages call the file. */
  name: string;
  text: string;
}

/** Finds `path` relative to the file whose own path is `from`. Throws an `Error` that says why it cannot. */
export type Loader = (path: string, from: string | undefined) => LoadedFile;

export interface ParsedFile {
  readonly source: Source;
  readonly statements: readonly Statement[];
}

/** Reads files, and gives the very same statements again for as long as a file's text stays the same. */
export class Files {
  private readonly parsed = new Map<string, ParsedFile & { text: string }>();

  constructor(private readonly loader: Loader) {}

  /** One file as it is now, with its `#include`s not followed. */
  open(path: string, from?: Include): ParsedFile {
    const file = this.load(path, from);
    let entry = this.parsed.get(file.path);
    if (entry?.text !== file.text) {
      const source = new Source(file.name, file.text, file.path);
      entry = { text: file.text, source, statements: readStatements(source) };
      this.parsed.set(file.path, entry);
    }
    return entry;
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
      else into.push(statement);
    }
  }

  private load(path: string, at: Include | undefined): LoadedFile {
    try {
      return this.loader(path, at?.source.path);
    } catch (error) {
      const message = `cannot read ${/\p{Cc}/u.test(path) ? printName(path) : path}: ${error instanceof Error ? error.message : String(error)}`;
      const hint = /[\\\p{Cc}]/u.test(path)
        ? 'Write / between folders, on Windows too. Inside quotes, \\ starts an escape such as \\n.'
        : at && 'The path is relative to the file or notebook that includes it.';
      throw new InputError(diagnose('error', { code: 'file', message, hint, at }));
    }
  }
}
