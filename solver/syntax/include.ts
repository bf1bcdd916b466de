/** Following `#include`. Files come through a loader, so the solver touches no file system. */
import { InputError } from '../problem.js';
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

/** Reads files, and gives the very same statements again for as long as a file's text stays the same. */
export class Files {
  private readonly parsed = new Map<string, { text: string; statements: Statement[] }>();

  constructor(private readonly loader: Loader) {}

  /** Adds the file's statements, with those of the files that it includes in their place. Skips files in `seen`. */
  read(path: string, into: Statement[], seen: Set<string>, from?: Include): void {
    const file = this.load(path, from);
    if (seen.has(file.path)) return;
    seen.add(file.path);
    let entry = this.parsed.get(file.path);
    if (entry?.text !== file.text) {
      entry = { text: file.text, statements: readStatements(new Source(file.name, file.text, file.path)) };
      this.parsed.set(file.path, entry);
    }
    this.expand(entry.statements, into, seen);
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
      const message = `cannot read ${path}: ${error instanceof Error ? error.message : String(error)}`;
      const hint = at ? 'The path is relative to the file or notebook that includes it.' : 'Check the path.';
      throw new InputError(diagnose('error', { code: 'file', message, hint, at }));
    }
  }
}
