// A session driven as a front end drives it, with its journal kept as the kernel keeps it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { outputText } from '../../dist/kernel/display/text.js';
import { Session } from '../../dist/kernel/session/session.js';
import { scratchFolder } from '../kernel/helpers/workspace.js';

export class Notebook {
  journal = new Map();
  count = 0;
  /** Set it to have every search interrupted. */
  interrupts = false;

  constructor(t, files = {}) {
    this.folder = scratchFolder(t, 'règles ');
    this.write(files);
    this.restart();
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), content);
    }
  }

  /** Replaces the session with one that is rebuilt from the journal, as after a crash. */
  restart() {
    const journal = ({ kind, key, data }) => this.journal[kind](key, structuredClone(data));
    this.session = new Session({ directory: this.folder, poll: () => this.interrupts, journal });
    this.session.restore([...this.journal]);
  }

  run(code, id, deleted) {
    const outputs = [];
    const { error } = this.session.execute({ code, id, deleted, count: ++this.count }, (output) =>
      outputs.push(output),
    );
    const codes = outputs.flatMap(({ diagnostic }) => diagnostic?.code ?? []);
    return { outputs, error, codes, text: outputs.map((output) => outputText(output)).join('\n') };
  }

  result(goal, scenario = 'base') {
    const { outputs, error } = this.run(`#scenario ${scenario}. ?- ${goal}.`);
    if (error) throw new Error(error.message);
    return outputs.at(-1).result;
  }

  /** The values of `X` in the goal's answers, in order of their text. */
  values(goal, scenario) {
    const { answers } = this.result(goal, scenario);
    return answers.map(({ bindings }) => bindings.X).sort();
  }

  listed(code) {
    return this.run(code).outputs.flatMap(({ clauses = [] }) => clauses.map(({ text }) => text));
  }

  /** Each check in the report, as its goal, its verdict and whether it is stale. */
  report() {
    const [{ checks }] = this.run('#report.').outputs;
    return checks.map(({ goal, verdict, stale }) => `${goal} ${verdict}${stale ? ' stale' : ''}`);
  }
}
