// Small random programs, and their stable models by brute force.
//
// A literal is { not, name, args }; the names in `COMPARISONS` are built in. A rule is { head, body, or }, where `or` is
// a second body, and a global constraint has no head. A program is { rules, abducibles }.
import fc from 'fast-check';

const isVariable = (arg) => /^[A-Z]/.test(arg);
const COMPARISONS = {
  '=': (a, b) => a === b,
  '\\=': (a, b) => a !== b,
  '#<': (a, b) => +a < +b,
  '#>=': (a, b) => +a >= +b,
};
const isComparison = ({ name }) => name in COMPARISONS;
const chance = (n) => fc.integer({ min: 1, max: n }).map((roll) => roll === n);
const sometimes = (n, arbitrary) => fc.tuple(chance(n), arbitrary).map(([taken, value]) => (taken ? value : undefined));

export const variablesIn = (literals) => [...new Set(literals.flatMap(({ args }) => args.filter(isVariable)))];

export function atomText({ name, args }) {
  if (isComparison({ name })) return args.join(` ${name} `);
  return args.length > 0 ? `${name}(${args.join(',')})` : name;
}

export const bodyText = (body) => body.map((literal) => `${literal.not ? 'not ' : ''}${atomText(literal)}`).join(', ');

/** `guard` gives the goals that restrict a variable to the constants, and says where they go. */
export function programText({ rules, abducibles }, { constants = [], guard = 'first' } = {}) {
  const clauses = rules.map(({ head, body, or }) => {
    const guards = variablesIn([head ?? [], body, or ?? []].flat()).map((variable) => `d(${variable})`);
    const own = or ? `(${bodyText(body) || 'true'} ; ${bodyText(or)})` : bodyText(body);
    const goals = { first: [...guards, own], last: [own, ...guards], none: [own] }[guard].filter(Boolean).join(', ');
    return head && !goals ? `${atomText(head)}.` : `${head ? atomText(head) : ''} :- ${goals || 'true'}.`;
  });
  const choices = abducibles.map((atom) => `#abducible ${atomText(atom)}.`);
  return [...constants.map((constant) => `d(${constant}).`), ...clauses, ...choices].join('\n');
}

/**
 * Arbitraries over `predicates`, an object of arities, whose arguments are among `terms`. `tests` has the right sides
 * that each comparison may have.
 */
export function language(predicates, terms = [], tests = terms.length > 0 ? { '=': terms, '\\=': terms } : {}) {
  const over = (name, arity, pool) =>
    fc.record({
      name: fc.constant(name),
      args: fc.tuple(...Array.from({ length: arity }, () => fc.constantFrom(...pool))),
    });
  const atomOver = (pool) => fc.oneof(...Object.entries(predicates).map(([name, arity]) => over(name, arity, pool)));
  const atom = atomOver(terms);
  const signed = fc.tuple(atom, fc.boolean()).map(([own, not]) => ({ ...own, not }));
  const comparisons = Object.entries(tests).map(([name, right]) => ({
    weight: 1,
    arbitrary: fc.tuple(fc.constantFrom(...terms), fc.constantFrom(...right)).map((args) => ({ name, args })),
  }));
  const literal = fc.oneof({ arbitrary: signed, weight: 14 }, ...comparisons);
  const body = (minLength) => fc.array(literal, { minLength, maxLength: 3 });
  const rule = fc.record({ head: atom, body: body(0), or: sometimes(8, body(1)) }).map((own) => [own]);
  const constraint = fc.array(signed, { minLength: 2, maxLength: 3 }).map((own) => [{ body: own }]);
  const evenLoop = fc.tuple(atom, atom).map(([a, b]) => [
    { head: a, body: [{ ...b, not: true }] },
    { head: b, body: [{ ...a, not: true }] },
  ]);
  const part = fc.oneof(
    { arbitrary: rule, weight: 7 },
    { arbitrary: evenLoop, weight: 2 },
    { arbitrary: constraint, weight: 1 },
  );
  return {
    part,
    goal: fc.array(signed, { minLength: 1, maxLength: 2 }),
    program: fc.record({
      rules: fc.array(part, { minLength: 1, maxLength: 6 }).map((parts) => parts.flat()),
      abducibles: sometimes(3, fc.array(atomOver(terms.filter((term) => !isVariable(term))), { maxLength: 2 })).map(
        (atoms) => atoms ?? [],
      ),
    }),
  };
}

/** Every way to give the variables values. */
export function assignments(variables, constants) {
  return variables.reduce(
    (found, variable) => found.flatMap((values) => constants.map((constant) => ({ ...values, [variable]: constant }))),
    [{}],
  );
}

export const instance = (literal, values) => ({ ...literal, args: literal.args.map((arg) => values[arg] ?? arg) });

export function isTrue(literal, model) {
  if (isComparison(literal)) return COMPARISONS[literal.name](...literal.args);
  return model.has(atomText(literal)) !== Boolean(literal.not);
}

function ground({ rules, abducibles }, constants) {
  const instances = rules.flatMap(({ head, body, or }) =>
    assignments(variablesIn([head ?? [], body, or ?? []].flat()), constants).flatMap((values) =>
      (or ? [body, or] : [body]).flatMap((branch) => {
        const literals = branch.map((literal) => instance(literal, values));
        if (!literals.filter(isComparison).every(isTrue)) return [];
        const atoms = (not) => literals.filter((own) => !isComparison(own) && own.not === not).map(atomText);
        return {
          head: head ? atomText(instance(head, values)) : 'false',
          positive: atoms(false),
          negative: atoms(true),
        };
      }),
    ),
  );
  const choices = abducibles.map(atomText).flatMap((atom) => [
    { head: `in ${atom}`, positive: [], negative: [`out ${atom}`] },
    { head: `out ${atom}`, positive: [], negative: [`in ${atom}`] },
    { head: atom, positive: [`in ${atom}`], negative: [] },
  ]);
  return [...instances, ...choices];
}

/** The least model of the reduct. */
function consequences(rules, guess) {
  const reduct = rules.filter(({ negative }) => !negative.some((atom) => guess.has(atom)));
  const model = new Set();
  for (let size = -1; size < model.size;) {
    size = model.size;
    for (const { head, positive } of reduct) if (positive.every((atom) => model.has(atom))) model.add(head);
  }
  return model;
}

/** Tries both values of each negated atom. A branch ends when even its extremes contradict what it has guessed. */
export function stableModels(program, constants = []) {
  const rules = ground(program, constants);
  const negated = [...new Set(rules.flatMap(({ negative }) => negative))];
  const search = (taken, left, open) => {
    const least = consequences(rules, new Set([...taken, ...open]));
    const most = consequences(rules, new Set(taken));
    if (least.has('false') || [...least].some((atom) => least.has(`-${atom}`))) return [];
    if (taken.some((atom) => !most.has(atom)) || left.some((atom) => least.has(atom))) return [];
    if (open.length === 0) return [least];
    const [atom, ...rest] = open;
    return [...search([...taken, atom], left, rest), ...search(taken, [...left, atom], rest)];
  };
  return search([], [], negated);
}
