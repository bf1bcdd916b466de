// Each exercise of the course is marked OK with its printed solution, and FAIL with each wrong answer.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { packagePath } from '../../dist/kernel/package.js';
import { readJson } from '../kernel/helpers/workspace.js';
import { Notebook } from '../session/notebook.js';
import { WRONG } from './wrong-answers.js';

const folder = packagePath('notebooks/course');
const BLANK = /^.*% (?:Your \w+ here|Change this)\.$/m;
const isExercise = ({ id }) => /^exercise-\d$/.test(id);

for (const name of readdirSync(folder).filter((file) => file.endsWith('.ipynb'))) {
  const cells = readJson(join(folder, name)).cells.map((cell) => ({ ...cell, text: cell.source.join('') }));
  const listing = cells.find(({ id }) => id === 'solutions').text.split('```')[1];
  const solutions = listing.split(/^% Exercise .*$/m).slice(1);

  for (const [i, exercise] of cells.filter(isExercise).entries()) {
    const number = `${parseInt(name)}.${i + 1}`;
    test(`exercise ${number} takes its solution, and no wrong answer`, (t) => {
      const notebook = new Notebook(t);
      cpSync(join(folder, 'marking'), join(notebook.folder, 'marking'), { recursive: true });
      for (const { cell_type, id, text } of cells.slice(0, cells.indexOf(exercise)))
        if (cell_type === 'code' && !text.includes('#scenario')) notebook.run(text, id);
      const claim = exercise.text.includes('#finding explained') ? '#possible' : '#check';
      const mark = (answer) =>
        notebook.run(exercise.text.replace(BLANK, answer).replace('#finding', claim), exercise.id).text;

      t.regex(mark(solutions[i]), /^OK /m);
      t.notRegex(mark(solutions[i]), /^(?:FAIL|DOUBTFUL|STOPPED)|warning:/m);
      for (const [answer, mistake] of WRONG[number])
        t.regex(mark(answer), new RegExp(`^FAIL(?=[^]*(?:${mistake}))`, 'm'), answer);
    });
  }
}
