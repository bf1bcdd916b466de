/** The commands and their options. Each loads its code only when it is chosen. */
import { Command } from 'commander';
import { version } from '../package.js';
import type { RunOptions } from './run.js';

function createProgram(): Command {
  const program = new Command('eventcalc')
    .description('Check requirements with the Event Calculus and s(CASP), in Jupyter or from the command line.')
    .version(version)
    .helpCommand(false)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help for the usage.');

  // Listed for the help text. `main.ts` hands it over before this file is loaded.
  program.command('solve').argument('<files...>').description('answer the queries in rule files (see solve --help)');

  program
    .command('run')
    .description('run a notebook; exit 0 if every cell ran and every check came out as declared')
    .argument('<notebook>', 'an .ipynb file')
    .option('--out <file>', 'write the notebook with its outputs')
    .option('--html <file>', 'write a self-contained HTML report')
    .option('--hide-code', "leave the cells' source out of the report")
    .option('--junit <file>', 'write JUnit XML, with a test case for each check')
    .option('--quiet', "print the findings in place of every cell's results")
    .option('--strict', 'fail if a check is DOUBTFUL, or if there is no check')
    .action(async (notebook: string, options: RunOptions) => {
      const { run } = await import('./run.js');
      process.exitCode = await run(notebook, options);
    });

  program
    .command('install')
    .description('register the kernel with Jupyter')
    .option('--prefix <dir>', 'register it under DIR/share/jupyter, as for a Python environment')
    .action(async ({ prefix }: { prefix?: string }) => {
      const { install } = await import('./install.js');
      await install(prefix);
    });

  program
    .command('lab')
    .description('open JupyterLab on the example notebooks')
    .argument('[jupyter-options...]', 'passed on to JupyterLab, such as --no-browser or --port=8890')
    .allowUnknownOption()
    .action(async (jupyterOptions: string[]) => {
      const { lab } = await import('./lab.js');
      process.exitCode = await lab(jupyterOptions);
    });

  program
    .command('kernel')
    .description('run the kernel (Jupyter does this)')
    .argument('<connection-file>')
    // Some front ends add options that are meant for IPython.
    .allowUnknownOption()
    .allowExcessArguments()
    .action(async (connectionFile: string) => {
      const { runKernel } = await import('../host/start.js');
      await runKernel(connectionFile);
      process.exit(0);
    });

  return program;
}

export async function runProgram(): Promise<void> {
  try {
    await createProgram().parseAsync();
  } catch (error) {
    console.error((error as Error).message);
    process.exit(1);
  }
}
