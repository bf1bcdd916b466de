/** How much of a long log one timeline shows. */
import { byValue } from '../linear/ranges.js';
import type { Rational } from '../linear/rational.js';
import { identical, Kind, type Struct, type Term } from '../syntax/term.js';
import type { Log } from './log.js';

/** Of the rows about what is drawn, and of all. */
const MOST = { shown: 1_000, passed: 40_000 };

/** The names among the arguments of an event or a fluent, such as its device. */
export const objectsOf = ({ args }: Struct): Term[] => args.filter((arg) => arg.kind === Kind.Struct && arg.ground);

export const isAbout = ({ args }: Struct, objects: readonly Term[]): boolean =>
  args.some((arg) => objects.some((object) => identical(arg, object)));

/** The time at which a picture of these items is full, if that is before `to`. */
export function fullAt(
  logs: readonly Log[],
  items: readonly Term[],
  from: Rational,
  to?: Rational,
): Rational | undefined {
  const each = items.map((item) => (item.kind === Kind.Struct ? objectsOf(item) : []));
  const objects = each.every(({ length }) => length > 0) ? each.flat() : [];
  const endOf = (log: Log): Rational | never[] => {
    let [shown, passed, latest] = [0, 0, from];
    for (const { time, event } of log.sheet.count > MOST.shown ? log.rows(log.positionOf(from)) : []) {
      if (to && time.compare(to) > 0) break;
      if (objects.length === 0 || isAbout(event, objects)) shown++;
      if ((++passed > MOST.passed || shown > MOST.shown) && latest.compare(from) > 0) return latest;
      latest = time;
    }
    return [];
  };
  return logs.flatMap(endOf).sort(byValue)[0];
}
