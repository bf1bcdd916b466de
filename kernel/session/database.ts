/** The cells that have run and the files that they include. It journals each change, and can be rebuilt from that. */
import type { Origin } from '../../solver/syntax/source.js';
import type { Cell } from './cell.js';
import type { JournalChange } from './contract.js';
import { cellEntry, fileEntry, fileKey, readJournal } from './journal.js';
import { Layers } from './layers.js';
import type { FileTexts, Text } from './texts.js';

export class Database {
  /** In the order of their first runs, which is the order of their clauses. */
  cells = new Map<string, Cell>();
  /** Each as it was last read. The cells that include a file share it. */
  files: FileTexts = new Map();
  private sorted = new Layers([], this.files);
  private isChanged = false;

  constructor(private readonly journal?: (change: JournalChange) => void) {}

  get layers(): Layers {
    if (this.isChanged) this.sorted = new Layers(this.cells.values(), this.files, this.sorted);
    this.isChanged = false;
    return this.sorted;
  }

  /** Puts cells in the place of their earlier runs. If `verify` throws, nothing is changed. */
  put<Result>(cells: readonly Cell[], files: FileTexts, verify: () => Result): Result {
    const stored = cells.filter((cell) => cell.leavesTrace || this.cells.has(cell.key));
    if (stored.length === 0) return verify();
    const before = { cells: this.cells, files: this.files };
    this.cells = new Map(this.cells);
    this.files = new Map([...this.files, ...files]);
    for (const cell of stored) {
      if (cell.contributes || this.cells.get(cell.key)?.contributes) this.isChanged = true;
      if (movesToEnd(cell)) this.cells.delete(cell.key);
      this.cells.set(cell.key, cell);
    }
    let result: Result;
    try {
      result = verify();
    } catch (error) {
      Object.assign(this, before, { isChanged: true });
      throw error;
    }
    for (const [path, file] of files) {
      if (!isSame(file, before.files.get(path))) this.journal?.(fileEntry(file));
    }
    for (const cell of stored) {
      if (movesToEnd(cell)) this.journal?.({ kind: 'delete', key: cell.key });
      this.save(cell);
    }
    this.dropUnusedFiles();
    return result;
  }

  keep(cell: Cell, at: Origin, facts: string[]): void {
    cell.keep(at, facts);
    this.isChanged = true;
    this.save(cell);
  }

  save(cell: Cell): void {
    if (this.cells.get(cell.key) === cell) this.journal?.(cellEntry(cell));
  }

  delete(key: string): void {
    if (!this.cells.delete(key)) return;
    this.isChanged = true;
    this.journal?.({ kind: 'delete', key });
    this.dropUnusedFiles();
  }

  clear(): void {
    this.restore([]);
    this.journal?.({ kind: 'clear' });
  }

  restore(entries: [key: string, data: unknown][]): void {
    ({ cells: this.cells, files: this.files } = readJournal(entries));
    this.isChanged = true;
  }

  private dropUnusedFiles(): void {
    for (const path of this.files.keys()) {
      if (this.layers.paths.has(path)) continue;
      this.files.delete(path);
      this.journal?.({ kind: 'delete', key: fileKey(path) });
    }
  }
}

/** In a console, a setting that is typed again must win over those typed in between. */
function movesToEnd({ isAnonymous, text }: Cell): boolean {
  return isAnonymous && text.statements.some(({ kind }) => kind === 'limit' || kind === 'without');
}

function isSame(file: Text, old: Text | undefined): boolean {
  return old?.source === file.source && [...file.includes].every(([offset, path]) => old.includes.get(offset) === path);
}
