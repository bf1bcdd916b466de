/** Loops through negation that pass through a goal which is built at run time. */
import { Kind, type Struct, type Term } from '../../syntax/term.js';
import { components, reachable } from './graph.js';
import { Op, type Predicate, type Rule } from './predicate.js';

/** Rules such that each of those loops passes through the head of one. */
export function oddThroughCall(predicates: ReadonlyMap<string, Predicate>): { predicate: Predicate; rule: Rule }[] {
  const calls = [...predicates.values()].filter(({ name }) => name === 'call');
  if (calls.length === 0) return [];
  const below = memoised((root) => reachable([root], ({ called }) => called));
  const callsBelow = (predicate: Predicate): Predicate[] => calls.filter((call) => below(predicate).has(call));
  const named = memoised((predicate) => predicate.rules.flatMap(termsIn));
  // What a predicate may call is written in its own clauses, or in those that it reaches.
  const targets = memoised((predicate) =>
    callsBelow(predicate).flatMap(({ arity }) =>
      [...below(predicate)]
        .flatMap(named)
        .flatMap(({ name, args }) => [name, `-${name}`].map((own) => `${own}/${args.length + arity - 1}`))
        .flatMap((indicator) => predicates.get(indicator) ?? []),
    ),
  );
  const successors = (predicate: Predicate): Predicate[] => [...predicate.called, ...targets(predicate)];
  return components(predicates.values(), successors).flatMap((group) => {
    const entries = new Set(group.flatMap(targets).filter((target) => group.includes(target)));
    const negates = ({ calls: goals }: Rule): boolean =>
      goals.some(
        ({ op, predicate }) => op === Op.Not && (group.includes(predicate) || callsBelow(predicate).length > 0),
      );
    return [...entries]
      .filter((entry) => [...below(entry)].some(({ rules }) => rules.some(negates)))
      .flatMap((predicate) => predicate.rules.flatMap((rule) => (rule.body ? [{ predicate, rule }] : [])));
  });
}

/** The atoms and compound terms that a rule passes around. */
function termsIn({ head, body }: Rule): Struct[] {
  const goals = reachable(body ? [body] : [], ({ next, branches }) =>
    [next, ...branches].filter((goal) => goal !== null),
  );
  const parts = reachable<Term>([...head, ...[...goals].flatMap(({ args }) => args)], (term) =>
    term.kind === Kind.Struct ? term.args : [],
  );
  return [...parts].filter((term) => term.kind === Kind.Struct);
}

function memoised<Value>(compute: (predicate: Predicate) => Value): (predicate: Predicate) => Value {
  const known = new Map<Predicate, Value>();
  return (predicate) => known.get(predicate) ?? known.set(predicate, compute(predicate)).get(predicate)!;
}
