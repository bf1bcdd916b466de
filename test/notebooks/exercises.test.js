// Each exercise of the course is marked OK once its printed solution is pasted in.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { packagePath } from '../../dist/kernel/package.js';
import { readJson } from '../kernel/helpers/workspace.js';
import { Notebook } from '../session/notebook.js';

const folder = packagePath('notebooks/course');
const BLANK = /^.*% (?:Your \w+ here|Change this)\.$/m;

for (const name of readdirSync(folder).filter((file) => file.endsWith('.ipynb'))) {
  test(`the solutions of ${name} pass`, (t) => {
    const cells = readJson(join(folder, name)).cells.map((cell) => ({ ...cell, text: cell.source.join('') }));
    const listing = cells.find(({ id }) => id === 'solutions').text.split('```')[1];
    const solutions = listing.split(/^% Exercise .*$/m).slice(1);
    const notebook = new Notebook(t);
    for (const { cell_type, id, text } of cells) {
      if (cell_type !== 'code') continue;
      if (!id.startsWith('exercise-')) notebook.run(text, id);
      else {
        const solved = notebook.run(text.replace(BLANK, solutions.shift()).replace('#finding', '#check'), id);
        t.regex(solved.text, /^OK /);
        t.notRegex(solved.text, /warning: (?!this holds assuming)/);
      }
    }
    t.deepEqual(solutions, []);
  });
}
