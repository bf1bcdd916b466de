/** The standard order of terms. */
import { print } from '../../syntax/print.js';
import { isGround, Kind, resolve, type Struct, type Term } from '../../syntax/term.js';
import { Fault } from '../store/fault.js';

/** The term's value, which the built-in of that name needs. */
export function known(term: Term, name: string): Term {
  const value = resolve(term);
  if (isGround(value)) return value;
  const hint = 'Give it a value first, or use = and \\=, which also work on unknowns.';
  throw new Fault({
    code: 'instantiation',
    message: `${name} needs a value, and \`${print(value)}\` has none yet.`,
    hint,
  });
}

/** Both are ground. */
export function order(a: Term, b: Term): number {
  if (a.kind === Kind.Number) return b.kind === Kind.Number ? a.compare(b) : -1;
  if (b.kind === Kind.Number) return 1;
  const [x, y] = [a as Struct, b as Struct];
  const outer = x.args.length - y.args.length || (x.name < y.name ? -1 : Number(x.name > y.name));
  return x.args.reduce((found, arg, i) => found || order(arg, y.args[i]), outer);
}
