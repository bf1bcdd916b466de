/** What a scenario's checks range over, for a report to say beside their verdicts. */
import { namedBy, print, printClause } from '../../solver/syntax/print.js';
import { type Clause, type Declaration, namesData, toLiteral } from '../../solver/syntax/statement.js';
import { Kind, TRUE } from '../../solver/syntax/term.js';
import type { Setting } from './contract.js';
import type { Layers } from './layers.js';
import type { Scenario } from './texts.js';

const MOST = 8;
const WIDTH = 120;

const isFact = (each: Declaration): each is Clause => each.kind === 'clause' && each.body === TRUE;
const isNarrated = ({ head }: Clause): boolean => head.is('happens', 2) && head.ground;
const timeOf = ({ head: { args } }: Clause): number => (args[1].kind === Kind.Number ? args[1].toNumber() : 0);

export function settingOf(layers: Layers, scenario: Scenario): Setting {
  const program = layers.program(scenario);
  const narrated = program
    .filter(isFact)
    .filter(isNarrated)
    .sort((a, b) => timeOf(a) - timeOf(b));
  const own = scenario === undefined ? [] : layers.of(scenario).declarations.filter(isFact);
  const horizon = program.filter(isFact).find(({ head }) => head.is('max_time', 1))?.head.args[0];
  return {
    scenario,
    isTimed: program.some(({ kind }) => kind === 'library'),
    events: narrated
      .slice(0, MOST)
      .map(({ head: { args } }) => `${print(args[0], undefined, WIDTH)} at ${print(args[1])}`),
    eventCount: narrated.length,
    logs: program.flatMap((each) => (namesData(each) && each.kind !== 'requirements' && each.file?.name) || []),
    facts: own
      .filter((each) => !isNarrated(each))
      .slice(0, MOST)
      .map(({ head, names }) => print(toLiteral(head.name, head.args), namedBy(names), WIDTH)),
    parameters: program.flatMap((each) =>
      each.kind === 'parameter'
        ? printClause(each.head, each.body, each.names, WIDTH).replace(/\s+/g, ' ').slice(0, -1)
        : [],
    ),
    horizon: horizon && print(horizon),
  };
}
