/** Cells and files as plain data. A file's text is recorded too, as it may have changed on disk since it was read. */
import { readStatements } from '../../solver/syntax/read.js';
import { Source } from '../../solver/syntax/source.js';
import { namesData } from '../../solver/syntax/statement.js';
import { Cell, type CheckRecord } from './cell.js';
import type { JournalChange } from './contract.js';
import { type FileTexts, stages, type Text } from './texts.js';

interface TextData {
  name: string;
  text: string;
  path?: string;
  sha256?: string;
  isTable?: boolean;
  includes: [offset: number, path: string][];
}

interface CellData extends TextData {
  isAnonymous: boolean;
  kept: [offset: number, facts: string[]][];
  checks: [offset: number, record: CheckRecord][];
}

export function fileKey(path: string): string {
  return `file:${path}`;
}

export function fileEntry(file: Text): JournalChange {
  return { kind: 'set', key: fileKey(file.source.path!), data: textData(file) };
}

export function cellEntry({ key, text, isAnonymous, kept, checks }: Cell): JournalChange {
  const data: CellData = {
    ...textData(text),
    isAnonymous,
    kept: Array.from(kept, ([offset, { facts }]) => [offset, facts]),
    checks: Array.from(checks, ([offset, { check, fingerprint }]) => [offset, { check, fingerprint }]),
  };
  return { kind: 'set', key, data };
}

function textData({ source: { name, text, path, sha256 }, includes, isTable }: Text): TextData {
  return { name, text, path, sha256, isTable, includes: [...includes] };
}

export function readJournal(entries: [key: string, data: unknown][]): { cells: Map<string, Cell>; files: FileTexts } {
  const cells = new Map<string, Cell>();
  const files: FileTexts = new Map();
  const all = entries as [string, CellData][];
  const tablesFirst = [...all.filter(([, { isTable }]) => isTable), ...all.filter(([, { isTable }]) => !isTable)];
  for (const [key, data] of tablesFirst) {
    const source = new Source(data.name, data.text, data.path, data.sha256);
    const includes = new Map(data.includes);
    const statements = (data.isTable ? [] : readStatements(source)).map((statement) =>
      namesData(statement) ? { ...statement, file: files.get(includes.get(statement.offset)!)?.source } : statement,
    );
    const text = { source, statements, includes, isTable: data.isTable };
    if (data.path !== undefined) files.set(data.path, text);
    else cells.set(key, restoredCell(key, text, data));
  }
  return { cells, files };
}

function restoredCell(key: string, text: Text, { isAnonymous, kept, checks }: CellData): Cell {
  const cell = new Cell(key, stages([text]).at(-1)![0], isAnonymous);
  for (const [offset, facts] of kept) cell.keep({ source: text.source, offset }, facts);
  for (const [offset, record] of checks) cell.checks.set(offset, { ...record });
  cell.isFinished = true;
  return cell;
}
