// Measures the product against its targets, and checks the answers as it goes. A wrong answer gives exit code 1.
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Report } from './report.js';
import { cache } from './sections/cache.js';
import { kernel } from './sections/kernel.js';
import { logs } from './sections/logs.js';
import { narratives } from './sections/narratives.js';
import { notebook } from './sections/notebook.js';
import { programs } from './sections/programs.js';
import { published } from './sections/published.js';
import { pump } from './sections/pump.js';
import { scale } from './sections/scale.js';
import { session } from './sections/session.js';
import { sweep } from './sections/sweep.js';
import { tanks } from './sections/tanks.js';
import { toy } from './sections/toy.js';

const SECTIONS = {
  published,
  programs,
  tanks,
  pump,
  sweep,
  toy,
  narratives,
  logs,
  notebook,
  kernel,
  cache,
  scale,
  session,
};

const USAGE = `Usage: npm run bench -- [options]

  --published DIR   a checkout of github.com/ovasicek/pca-pump-ec-artifacts
  --programs DIR    test/all_programs in a checkout of github.com/SWI-Prolog/sCASP
  --peer EXE        that project's executable, to run beside ours
  --base DIR        a built checkout of an earlier commit, to run beside this one
  --rtec DIR        a checkout of github.com/aartikis/RTEC, to run with swipl beside ours
  --z3 EXE          Z3's executable, as "pip install z3-solver" gives it, to run beside ours
  --cap SECONDS     the most that a rival's run or a search of narratives may take (default 60)
  --only NAME       a section to run, or several with commas: ${Object.keys(SECTIONS).join(', ')}
  --case PATTERN    only the published cases, programs and rows of sweep, narratives and logs whose names match
  --runs N          report the median of so many runs (default 1)`;

function readOptions() {
  const text = { type: 'string' };
  const { values } = parseArgs({
    options: {
      ...{ published: text, programs: text, peer: text, base: text, rtec: text, z3: text },
      ...{ cap: text, case: text, runs: text },
      only: { ...text, multiple: true },
      help: { type: 'boolean' },
    },
  });
  // npm runs a script in the package's folder, and says where it was asked to.
  const path = (given) => given && resolve(process.env.INIT_CWD ?? '.', given);
  const options = {
    help: values.help,
    published: path(values.published),
    programs: path(values.programs),
    peer: path(values.peer),
    base: path(values.base),
    rtec: path(values.rtec),
    z3: path(values.z3),
    cap: Number(values.cap ?? 60),
    runs: Number(values.runs ?? 1),
    pattern: new RegExp(values.case ?? ''),
  };
  if (!(options.cap > 0 && options.runs >= 1)) throw new Error('--cap and --runs need positive numbers.');
  const available = Object.keys(SECTIONS).filter((name) => !(name in options) || options[name]);
  const only = values.only?.flatMap((names) => names.split(',')) ?? available;
  const unknown = only.find((name) => !available.includes(name));
  if (unknown) throw new Error(unknown in SECTIONS ? `That section needs --${unknown}.` : `No section is ${unknown}.`);
  return { ...options, only };
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}
if (options.help) {
  console.log(USAGE);
} else {
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, median of ${options.runs}`);
  const report = new Report();
  for (const name of options.only) await SECTIONS[name](report, options);
  process.exitCode = report.finish();
}
