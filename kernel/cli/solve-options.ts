/** The command line of `eventcalc solve`. It is read by hand: s(CASP)'s `-s0` and `-r=5` fit no parser's conventions. */
import type { Limits } from '../../solver/limits.js';

export const USAGE = `Usage: eventcalc solve FILE... [options]

Reads the files as one program (- is standard input), and answers the last query in them.
Their other directives, such as #check and #timeline, run too. A .csv or .tsv file is a #log.

Options:
  --query GOAL       answer this goal instead
  --scenario NAME    the scenario that --query is asked in
  --all-queries      answer every query in the files
  -n N               give up to N answers; 0 gives all (default: 20)
  --json             print one JSON array, with an entry for each query
  --tree             show each answer's justification and model
  --human            the same, in English
  --strict           a DOUBTFUL check is not as declared
  --timeout SECONDS  stop each search after this long
  --no-cache         solve each call anew
  -h, --help         show this text

s(CASP)'s -sN is -nN. Its -r, --dcc and --forall are accepted, and change nothing.

Exit codes: 0 an answer, 1 no answer or a check not as declared, 2 bad input, 3 stopped. The highest counts.`;

const SWITCHES = ['all-queries', 'json', 'tree', 'human', 'strict', 'no-cache', 'help'] as const;

export interface SolveOptions extends Partial<Record<(typeof SWITCHES)[number], boolean>> {
  files: string[];
  queries: string[];
  scenario?: string;
  limits: Partial<Limits>;
}

export class UsageError extends Error {}

export function readOptions(args: readonly string[]): SolveOptions {
  const options: SolveOptions = { files: [], queries: [], limits: {} };
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [, name, attached] = /^(--[^=]+|-[^-])(?:=?(.+)|=)?$/s.exec(arg) ?? [];
    const value = (): string => attached ?? rest.shift() ?? fail(`${name} needs a value.`);
    const flag = SWITCHES.find((each) => arg === `--${each}`) ?? (arg === '-h' ? 'help' : undefined);
    if (arg === '--') options.files.push(...rest.splice(0));
    else if (name === undefined) options.files.push(arg);
    else if (flag) options[flag] = true;
    else if (name === '--query') options.queries.push(value());
    else if (name === '--scenario') options.scenario = value();
    else if (name === '-n' || name === '-s')
      options.limits.answers = numberFor(name, value(), /^\d+$/, 'a whole number');
    else if (name === '--timeout')
      options.limits.seconds = numberFor(name, value(), /^(?:\d+\.?\d*|\.\d+)$/, 'a number of seconds');
    else if (!/^(?:-r=?\d*|--dcc|--(?:prev_|sasp_)?forall(?:=.*)?)$/.test(arg)) fail(`there is no option ${arg}.`);
  }
  if (options.help) return options;
  if (options.files.length + options.queries.length === 0) fail('name a file of rules.');
  if (options.scenario !== undefined && options.queries.length === 0) fail('--scenario goes with --query.');
  return options;
}

function numberFor(name: string, text: string, form: RegExp, wanted: string): number {
  return form.test(text) ? Number(text) : fail(`${name} needs ${wanted}, not "${text}".`);
}

function fail(message: string): never {
  throw new UsageError(message);
}
