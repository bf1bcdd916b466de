/** Finding the rules that might depend on their own negation. Such a rule can rule out models that no query meets. */
import { deref, type Environment, identical, instantiate, instantiateAll, Kind, type Term } from '../../syntax/term.js';
import { Bindings } from '../store/bindings.js';
import { Fault } from '../store/fault.js';
import { components } from './graph.js';
import { callees, type Goal, Op, type Predicate, type Rule } from './predicate.js';

interface Node {
  predicate: Predicate;
  rule: Rule;
  edges: Edge[];
}

interface Edge {
  from: Node;
  goal: Goal;
  to: Node;
}

/** The most choices of argument to try when showing that a loop makes progress. */
const MAX_ATTEMPTS = 5_000;

/** Rules such that every loop through an odd number of negations passes through the head of one. */
export function oddRules(predicates: Iterable<Predicate>): { predicate: Predicate; rule: Rule }[] {
  return components(predicates, callees)
    .flatMap((group) => oddComponents(edgesAmong(group)))
    .filter((edges) => !edges.some(({ goal }) => goal.site.at.source.isLibrary) && !progresses(edges))
    .flatMap((edges) => [...new Set(edges.filter(({ goal }) => goal.op === Op.Not).map(({ from }) => from))])
    .filter(({ predicate }) => !predicate.anonymous);
}

function edgesAmong(group: Predicate[]): Edge[] {
  const nodes = new Map(group.map((predicate): [Predicate, Map<Rule, Node>] => [predicate, new Map()]));
  const inside = (goal: Goal): boolean => goal.op !== Op.Findall && nodes.has(goal.predicate);
  const rules = group.flatMap((predicate) =>
    predicate.onlyFacts ? [] : predicate.rules.map((rule) => ({ predicate, rule })),
  );
  if (!rules.some(({ rule }) => rule.calls.some((goal) => goal.op === Op.Not && inside(goal)))) return [];
  for (const { predicate, rule } of rules) nodes.get(predicate)!.set(rule, { predicate, rule, edges: [] });
  return rules.flatMap(({ predicate, rule }) =>
    rule.calls.filter(inside).flatMap((goal) => {
      const args = instantiateAll(goal.args, []);
      const bindings = new Bindings();
      return goal.predicate
        .candidates(args)
        .filter(({ head, body }) => body !== null && bindings.trial(() => bindings.match(head, args, [])))
        .map((callee) => ({
          from: nodes.get(predicate)!.get(rule)!,
          goal,
          to: nodes.get(goal.predicate)!.get(callee)!,
        }));
    }),
  );
}

/** The edges of each strongly connected part that has an odd loop. */
function oddComponents(edges: Edge[]): Edge[][] {
  for (const { from, to } of edges) [from.edges, to.edges] = [[], []];
  for (const edge of edges) edge.from.edges.push(edge);
  const parts = components(new Set(edges.map(({ from }) => from)), (node) => node.edges.map(({ to }) => to));
  return parts.flatMap((part) => {
    const members = new Set(part);
    const inner = part.flatMap((node) => node.edges.filter(({ to }) => members.has(to)));
    const parities = new Map([[part[0], false]]);
    for (const [node, parity] of parities) {
      for (const { goal, to } of node.edges) {
        const expected = parity !== (goal.op === Op.Not);
        if (members.has(to) && !parities.has(to)) parities.set(to, expected);
        else if (members.has(to) && parities.get(to) !== expected) return [inner];
      }
    }
    return [];
  });
}

/** Whether each predicate has an argument that moves one way around every odd loop, so that no atom meets itself. */
function progresses(edges: Edge[]): boolean {
  const predicates = [...new Set(edges.map(({ from }) => from.predicate))];
  const chosen = new Map<Predicate, number>();
  let attempts = 0;
  const search = (index: number, rising: boolean): boolean => {
    const change = (edge: Edge): Change => changeAlong(edge, chosen, rising);
    if (index === predicates.length) return oddComponents(edges.filter((edge) => change(edge) === 'weak')).length === 0;
    const predicate = predicates[index];
    const settled = ({ from, to }: Edge): boolean =>
      chosen.has(from.predicate) && chosen.has(to.predicate) && [from.predicate, to.predicate].includes(predicate);
    for (let position = predicate.arity - 1; position >= 0 && attempts++ < MAX_ATTEMPTS; position--) {
      chosen.set(predicate, position);
      if (edges.every((edge) => !settled(edge) || change(edge) !== 'unknown') && search(index + 1, rising)) return true;
    }
    chosen.delete(predicate);
    return false;
  };
  return search(0, false) || search(0, true);
}

type Change = 'strict' | 'weak' | 'unknown';

function changeAlong({ from, goal, to }: Edge, chosen: Map<Predicate, number>, rising: boolean): Change {
  const ends = [from.rule.head[chosen.get(from.predicate)!], goal.args[chosen.get(to.predicate)!]];
  const [larger, smaller] = rising ? ends.reverse() : ends;
  if (identical(larger, smaller)) return 'weak';
  if (larger.kind === Kind.Struct) return isPartOf(smaller, larger) ? 'strict' : 'unknown';
  const bindings = new Bindings();
  const environment: Environment = [];
  try {
    for (let next = from.rule.body; next; next = next.next) {
      if (next.op === Op.Compare && !bindings.compare(next.args[0], next.args[1], next.relation, environment))
        return 'strict';
    }
    const [high, low] = [larger, smaller].map((term) => deref(instantiate(term, environment)));
    if (low.kind === Kind.Struct || bindings.trial(() => bindings.compare(high, low, '<'))) return 'unknown';
    return bindings.compare(high, low, '=') ? 'weak' : 'strict';
  } catch (error) {
    if (error instanceof Fault) return 'unknown';
    throw error;
  }
}

function isPartOf(part: Term, whole: Term): boolean {
  return whole.kind === Kind.Struct && whole.args.some((arg) => identical(arg, part) || isPartOf(part, arg));
}
