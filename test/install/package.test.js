// Installs the package as a user would, outside the checkout. The git URL gives the last commit, not the work tree.
import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { packagePath } from '../../dist/kernel/package.js';
import { isolatedIn, runTool, tank } from '../jupyter/helpers/jupyter.js';
import { readJson, scratchFolder, writeNotebook } from '../kernel/helpers/workspace.js';

const checkout = packagePath('');

const sources = {
  'a tarball'(folder) {
    const listing = execSync(`npm pack --silent --pack-destination "${folder}"`, { cwd: checkout, encoding: 'utf8' });
    return join(folder, listing.trim().split('\n').at(-1));
  },
  'a git URL': () => `git+${pathToFileURL(checkout).href.replace(/\/$/, '')}`,
};

const consumer = `
import { solve, type QueryResult } from 'eventcalc';

const result: QueryResult = solve('half(X) :- X #= 1/2.', 'half(X)');
// @ts-expect-error: the status is one of three words, which shows that the types were found.
const status: number = result.status;
console.log(status, result.answers[0].bindings.X);
`;

for (const [name, source] of Object.entries(sources)) {
  test(`from ${name}: solve, run, install, the extension, papermill and the typed import all work`, async (t) => {
    const folder = scratchFolder(t, 'mon modèle ');
    const env = { ...process.env, ...isolatedIn(folder) };
    const shell = (command) => execSync(command, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
    const eventcalc = (args) => shell(`${join('node_modules', '.bin', 'eventcalc')} ${args}`);
    writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
    shell(`npm install --no-audit --no-fund --prefer-offline "${source(folder)}"`);

    writeFileSync(join(folder, 'tank.pl'), `${tank[0]}\n${tank[1]}`);
    t.like(JSON.parse(eventcalc('solve tank.pl --json')), [{ answers: [{ bindings: { T: '25/2' } }] }]);

    const verdicts = eventcalc('run node_modules/eventcalc/notebooks/pca-validation.ipynb --html report.html');
    t.regex(verdicts, /(\d+) of \1 checks came out as declared/);
    t.regex(readFileSync(join(folder, 'report.html'), 'utf8'), /<svg|image\/svg/);

    eventcalc('install');
    const { argv } = readJson(join(env.JUPYTER_DATA_DIR, 'kernels', 'eventcalc', 'kernel.json'));
    t.true(argv[1].startsWith(folder));
    const extension = join(env.JUPYTER_DATA_DIR, 'labextensions', 'eventcalc');
    const { load } = readJson(join(extension, 'package.json')).jupyterlab._build;
    t.regex(readFileSync(join(extension, load), 'utf8'), /eventcalc:language/);
    writeNotebook(join(folder, 'tank.ipynb'), tank);
    const papermill = await runTool(folder, 'papermill', 'tank.ipynb', 'milled.ipynb');
    t.is(papermill.code, 0, papermill.stderr);
    t.regex(JSON.stringify(readJson(join(folder, 'milled.ipynb')).cells[1].outputs), /12\.5/);

    writeFileSync(join(folder, 'consumer.ts'), consumer);
    shell(`node "${packagePath('node_modules/typescript/bin/tsc')}" --strict --module nodenext consumer.ts`);
    t.is(shell('node consumer.js').trim(), 'yes 1/2');
  });
}
