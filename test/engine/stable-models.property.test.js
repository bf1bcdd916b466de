import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Program, solve } from '../../dist/solver/index.js';
import { holds } from '../helpers/property.js';
import { ALL } from './answers.js';
import {
  assignments,
  bodyText,
  instance,
  isTrue,
  language,
  programText,
  stableModels,
  variablesIn,
} from './random-programs.js';

const CONSTANTS = ['a', 'b', 'c'];
const propositional = language({ p: 0, q: 0, r: 0, s: 0, t: 0, '-p': 0, '-q': 0 });
const relational = language({ p: 1, q: 1, r: 2, s: 0, '-p': 1 }, ['X', 'X', 'Y', 'a', 'b']);
const monadic = language({ p: 1, q: 1, r: 1, s: 0 }, ['X', 'X', 'X', 'Y', 'a', 'b']);
const goals = ({ goal }) => fc.array(goal, { minLength: 2, maxLength: 4 });

const satisfies = (model, goal) => goal.every((literal) => isTrue(literal, model));
const listed = (text, model) =>
  text.startsWith('d(') || model.has(text.replace(/^not /, '')) !== text.startsWith('not ');
const report = (text, query) => `\n${text}\n?- ${query}.\n`;

/** The goal's instances over the constants are answers exactly where some model has them. With a `tally`, it may be undecided. */
function checkGoal(program, text, models, goal, { constants = [], guard = 'first', tally } = {}) {
  const variables = variablesIn(goal);
  const guards = variables.map((variable) => `d(${variable})`);
  const query = (guard === 'first' ? [...guards, bodyText(goal)] : [bodyText(goal), ...guards]).join(', ');
  const { status, stop, answers } = program.query(query);
  const instanceAt = (values) => goal.map((literal) => instance(literal, values));
  for (const { bindings, model = [], assumptions } of answers) {
    const claims = [...model, ...assumptions].filter((claim) => !/[A-Z_]/.test(claim));
    const agrees = (whole) => satisfies(whole, instanceAt(bindings)) && claims.every((claim) => listed(claim, whole));
    assert(models.some(agrees), `${report(text, query)}No model has ${JSON.stringify(bindings)} and ${claims}.`);
  }
  if (tally) tally.asked++;
  if (tally && stop?.code === 'undecided') return void tally.undecided++;
  assert.notEqual(status, 'stopped', `${report(text, query)}${stop?.message}`);
  for (const values of assignments(variables, constants)) {
    const found = answers.some(({ bindings }) => variables.every((name) => bindings[name] === values[name]));
    const expected = models.some((model) => satisfies(model, instanceAt(values)));
    assert.equal(found, expected, `${report(text, query)}Missing: ${JSON.stringify(values)}.`);
  }
}

function checkProgram(rules, queries, options = {}) {
  const text = programText(rules, options);
  const program = new Program(text, { ...ALL, proofs: true, cache: options.cache });
  const models = stableModels(rules, [...(options.constants ?? []), ...(options.others ?? [])]);
  for (const goal of queries) checkGoal(program, text, models, goal, options);
}

test('a ground query succeeds exactly when some stable model satisfies it, and reports a part of one', (t) => {
  holds(t, 2000, [propositional.program, goals(propositional)], (rules, queries) => checkProgram(rules, queries));
});

test('so does a query with variables, when each rule starts by giving its variables values', (t) => {
  holds(t, 600, [relational.program, goals(relational)], (rules, queries) =>
    checkProgram(rules, queries, { constants: CONSTANTS }),
  );
});

test('and when the values come last, so that negations meet unbound variables', (t) => {
  holds(t, 400, [relational.program, goals(relational)], (rules, queries) =>
    checkProgram(rules, queries, { constants: CONSTANTS, guard: 'last' }),
  );
});

test('and with the cache off', (t) => {
  holds(t, 200, [relational.program, goals(relational), fc.constantFrom('first', 'last')], (rules, queries, guard) =>
    checkProgram(rules, queries, { constants: ['a', 'b'], guard, cache: false }),
  );
});

// Variables range over all terms here. Three constants that no rule names stand for the rest.
test('choices over all terms agree with their ground instances, or stop as undecided', (t) => {
  const counts = { asked: 0, undecided: 0 };
  holds(t, 400, [monadic.program, goals(monadic)], (rules, queries) =>
    checkProgram(rules, queries, { constants: ['a', 'b'], others: ['c', 'e', 'f'], guard: 'none', tally: counts }),
  );
  t.true(counts.undecided < counts.asked / 12, `${counts.undecided} of ${counts.asked} queries are undecided`);
});

test('an edited program answers as the stable models of its new text say', (t) => {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.option(relational.part), goals(relational));
  holds(t, 150, [relational.program, fc.array(edit, { minLength: 2, maxLength: 5 })], (start, edits) => {
    const options = { constants: ['a', 'b'] };
    const program = new Program('', { ...ALL, proofs: true });
    let { rules } = start;
    for (const [at, removed, added, queries] of edits) {
      rules = rules.toSpliced(at % (rules.length + 1), removed, ...(added ?? []));
      const text = programText({ ...start, rules }, options);
      program.load(text);
      const models = stableModels({ ...start, rules }, options.constants);
      for (const goal of queries) checkGoal(program, text, models, goal, options);
    }
  });
});

test('asking for one answer first leaves the rest intact', (t) => {
  holds(t, 200, [relational.program, goals(relational)], (rules, queries) => {
    const options = { constants: CONSTANTS, guard: 'last' };
    const text = programText(rules, options);
    const program = new Program('');
    for (const goal of queries) {
      program.load(`${text}\n#limit answers 1.`);
      const first = program.query(bodyText(goal));
      assert.equal(first.status, solve(text, bodyText(goal)).status, report(text, bodyText(goal)));
    }
    program.load(`${text}\n#limit answers 0.`);
    for (const goal of queries) checkGoal(program, text, stableModels(rules, CONSTANTS), goal, options);
  });
});
