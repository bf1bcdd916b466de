/** A notebook's side of the interpreter: cells come and go, and each owns what it adds. */
import { InputError, isMistake } from '../../solver/problem.js';
import type { Diagnostic } from '../../solver/results.js';
import { Files, type ParsedFile } from '../../solver/syntax/include.js';
import { readQuery, readStatements } from '../../solver/syntax/read.js';
import { Source } from '../../solver/syntax/source.js';
import { withQueryHint } from './advice.js';
import { Cell } from './cell.js';
import type { CellOutcome, CellRequest, CellSession, Completion, Grounds, SessionHost } from './contract.js';
import { definedBy } from './defined.js';
import { complete, inspect } from './editing.js';
import { apartFrom, Interpreter, remark } from './interpreter.js';
import { fileLoader } from './loader.js';
import type { Output } from './outputs.js';
import { settingOf } from './setting.js';
import { type FileTexts, link, stages } from './texts.js';

type Emit = (output: Output) => void;

/** Proofs are written before they are asked for, so only the first answers of a long table have them. */
const PROVED_ANSWERS = 20;

const FORGOTTEN: Diagnostic = {
  severity: 'note',
  code: 'reset',
  message: 'all rules, checks and cached answers are forgotten.',
};

export class Session implements CellSession {
  private readonly interpreter: Interpreter;
  private readonly files: Files;
  /** Of the cell that is running. */
  private grounds: Grounds = { files: [], settings: [] };

  constructor(host: SessionHost) {
    const load = fileLoader(host.directory, { hashes: true });
    this.files = new Files((named, from, kind) => {
      const file = load(named, from, kind);
      this.grounds.files.push({ name: file.name, path: file.path, sha256: file.sha256!, isTable: kind === 'table' });
      return file;
    });
    this.interpreter = new Interpreter({
      proofs: PROVED_ANSWERS,
      poll: (progress) => host.poll(progress),
      journal: (change) => host.journal(change),
    });
  }

  execute(request: CellRequest, emit: Emit): CellOutcome {
    const grounds: Grounds = (this.grounds = { files: [], settings: [] });
    const outcome = this.attempt(request, emit);
    return grounds.files.length + grounds.settings.length > 0 ? { ...outcome, grounds } : outcome;
  }

  private attempt({ code, id, deleted = [], isGoal, count }: CellRequest, emit: Emit): CellOutcome {
    for (const each of deleted) this.interpreter.database.delete(`id:${each}`);
    const source = new Source(`cell ${count}`, code);
    const key = isGoal ? 'goal' : id === undefined ? `text:${source.text}` : `id:${id}`;
    try {
      const files: FileTexts = new Map();
      const parsed = isGoal ? { source, statements: [readQuery(source)] } : this.parse(key, source);
      const parts = stages([link(parsed, this.files, files)]).flat();
      for (const [index, text] of parts.entries()) {
        if (index > 0) {
          this.interpreter.reset();
          emit(remark(FORGOTTEN));
        }
        if (parts.length > 1 && text.statements.length === 0) continue;
        const error = this.run(new Cell(key, text, id === undefined), files, emit);
        if (error) return { error };
      }
      return {};
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { error: withQueryHint(error.diagnostic, source) };
    }
  }

  complete(code: string, cursor: number): Completion {
    return complete(code, cursor, this.interpreter);
  }

  inspect(code: string, cursor: number): Output | undefined {
    return inspect(code, cursor, this.interpreter);
  }

  restore(entries: [key: string, data: unknown][]): void {
    this.interpreter.database.restore(entries);
  }

  /** An unchanged cell keeps its statements, which shows at a glance that no rule has changed. */
  private parse(key: string, source: Source): ParsedFile {
    const earlier = this.interpreter.database.cells.get(key)?.text;
    // Of a cell with a `#reset`, only the part after it was stored.
    if (earlier?.source.text !== source.text || /#\s*reset/.test(source.text))
      return { source, statements: readStatements(source) };
    earlier.source.name = source.name;
    return earlier;
  }

  /** Returns the error that ended the cell, if one did. */
  private run(cell: Cell, files: FileTexts, emit: Emit): Diagnostic | undefined {
    const { interpreter } = this;
    const hadRules = interpreter.database.cells.get(cell.key)?.contributes;
    const warnings = interpreter.define([cell], files);
    if (cell.commands.length === 0 && (hadRules || cell.text.statements.length > 0))
      definedBy(cell.text, files).forEach(emit);
    for (const warning of warnings) emit(remark(warning));
    try {
      for (const command of cell.commands) {
        const { outputs, stop, isFatal } = interpreter.run(command, cell);
        const ends = stop && (stop.code === 'interrupted' || isMistake(stop) || isFatal);
        for (const output of ends ? outputs.flatMap((each) => apartFrom(stop, each) ?? []) : outputs) emit(output);
        if (ends) return stop;
      }
      return undefined;
    } finally {
      cell.isFinished = true;
      for (const scenario of new Set(Array.from(cell.checks.values(), ({ check }) => check.scenario)))
        this.grounds.settings.push(settingOf(interpreter.database.layers, scenario));
      if (cell.checks.size > 0) interpreter.database.save(cell);
    }
  }
}
