import test from 'ava';
import { Model } from '../events/model.js';
import { solve } from './solve.js';

const results = async (name) => (await solve(name, '--json')).json;
const valuesOf = ({ answers }) => answers.map(({ bindings, constraints }) => [bindings, ...constraints]);

test('an event at a time that is no number stops the search', async (t) => {
  const { json, stderr } = await solve('wrong/clock-time', '--json');
  t.regex(stderr, /^STOPPED {2}never_leaks/m);
  t.like(json, [{ status: 'stopped' }]);
  for (const slip of ['happens(open, minutes(5)).', 'happens(open, 1). max_time(10:30).'])
    t.is(new Model(`${slip} initiates(open, leak, T).`).check('not holdsAt(leak, _)').status, 'stopped', slip);
});

test('a rule that never applies does not keep holdsFor from starting again', async (t) => {
  t.deepEqual((await results('wrong/holdsfor-restart')).map(valuesOf), [[[{ D: '1' }]], [[{ T: '6' }]]]);
});

test('an event terminates a fluent whose value is no number', async (t) => {
  t.like(await results('wrong/terminates-non-number'), [{ status: 'yes' }, { status: 'no' }]);
});

test('an odd loop through derived fluents stops every question that meets it', async (t) => {
  const { json, stderr } = await solve('wrong/odd-loop-in-derived-fluents', '--json');
  t.regex(stderr, /^STOPPED {2}not happens\(trip/m);
  t.deepEqual(
    json.map(({ stop }) => stop.code),
    ['self-defeating', 'self-defeating'],
  );
});

test('two updates of one old value get a warning', async (t) => {
  t.regex((await solve('doubtful/lost-update')).text, /warning: at 1, `dose\(left\)` and `dose\(right\)` each/);
});

test('an effect that holds with a choice and without it defeats nothing', async (t) => {
  t.like(await results('stops/false-self-defeating'), [{ status: 'no' }]);
});

test('a trigger may collect past events', async (t) => {
  const all = await results('stops/findall-of-past-events');
  t.deepEqual(all.map(valuesOf), [[[{ T: '3' }]]]);
  t.deepEqual(all[0].diagnostics, []);
});

test('an initial fluent with a variable stops with the advice to list its instances', async (t) => {
  t.regex((await results('stops/initially-for-all'))[0].stop.hint, /List the instances/);
});

test('three events do not pass a limit of three', async (t) => {
  const [result] = await results('stops/limit-off-by-one');
  t.is(result.status, 'yes');
  t.deepEqual(valuesOf(result), [
    [{}, 'T #> 1', 'T #=< 2'],
    [{}, 'T #> 3'],
  ]);
});

test('choices that break a constraint are not split any further', async (t) => {
  const [{ status, answers }] = await results('stops/ground-planning');
  const plan = answers[0].assumptions.filter((text) => text.startsWith('do(')).join(' ');
  t.is(status, 'yes');
  t.regex(plan, /do\(go\(diy\),[01]\).*do\(buy\(drill\),[12]\)/);
});

test('every outcome that the constraints allow is still searched, beside one that reads the timeline', (t) => {
  const model = new Model(`#limit cases 60. #abducible press(N). key(N) :- between(1, 9, N).
    happens(press(N), 1) :- key(N), press(N). initiates(press(N), on(N), T).
    :- key(M), key(N), M #< N, press(M), press(N).
    :- holdsAt(on(4), 2).`);
  const { status, answers } = model.query('holdsAt(on(X), 2)');
  t.deepEqual([status, answers.map(({ bindings }) => bindings.X).sort()], ['yes', [...'12356789']]);
});

test('a timeline that repeats is read at any time, and under a constraint about all times', async (t) => {
  t.deepEqual((await results('stops/thermostat-at-a-million')).map(valuesOf), [[[{ X: '19' }]]]);
  t.deepEqual((await results('stops/constraint-on-endless-timeline')).map(valuesOf), [[[{ X: '18' }]]]);
});

test('a textbook problem in discrete time stops under <ec>', async (t) => {
  t.regex((await results('textbook/bank-fee'))[0].stop.hint, /becomes\(/);
  for (const { stop } of await results('textbook/falling-object')) t.regex(stop.message, /is not linear/);
});
