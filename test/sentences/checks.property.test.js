// Every form of check against its direct evaluation, with durations that end before, at and after each change.
import test from 'ava';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { Model, numberOf } from '../events/model.js';
import { holds } from '../helpers/property.js';
import { after, conditions, edges, edgeTimes, endOf, everyTime, occasions, programOf, timelines } from './timelines.js';

const RUNS = 20;
const LENGTHS = [0.5, 1, 1.5, 2, 2.5, 3];

/** An occasion is `kept`, `broken`, or `open` at the horizon. */
const unlessCut = (line, deadline, outcome) => (deadline > (line.horizon ?? Infinity) ? 'open' : outcome);
const replies = (line, t, length) => line.events.reply.some((u) => t <= u && u <= t + length);

function until(line, t, { at }, ends) {
  const end = Math.min(...ends.filter((u) => u > t));
  if (!after(line, t, Math.min(end, endOf(line) + 1)).every((u) => at(line, u))) return 'broken';
  return unlessCut(line, end, 'kept');
}

/** Each form gives the responses to try for a condition, with the outcome of an occasion at t. */
const RESPONSES = {
  'shall happen': () =>
    [0, ...LENGTHS].map((d) => [
      `reply shall happen${d ? ` within ${d}` : ''}`,
      (line, t) => (replies(line, t, d) ? 'kept' : unlessCut(line, t + d, 'broken')),
    ]),
  'shall not happen': () =>
    [0, ...LENGTHS].map((d) => [
      `reply shall not happen${d ? ` within ${d}` : ''}`,
      (line, t) => (replies(line, t, d) ? 'broken' : unlessCut(line, t + d, 'kept')),
    ]),
  'shall hold within': ({ text, at }) =>
    LENGTHS.map((d) => [
      `${text} shall hold within ${d}`,
      (line, t) => (after(line, t, t + d).some((u) => at(line, u)) ? 'kept' : unlessCut(line, t + d, 'broken')),
    ]),
  'shall hold for': ({ text, at }) =>
    LENGTHS.map((d) => [
      `${text} shall hold for ${d}`,
      (line, t) => (after(line, t, t + d).every((u) => at(line, u)) ? unlessCut(line, t + d, 'kept') : 'broken'),
    ]),
  'shall hold until': (condition, edge) => [
    [`${condition.text} shall hold until ${edge.text}`, (line, t) => until(line, t, condition, edge.times(line))],
    [`${condition.text} shall hold until halt`, (line, t) => until(line, t, condition, line.events.halt)],
    [`${condition.text} shall hold until go`, (line, t) => until(line, t, condition, line.events.go)],
    [
      `${condition.text} shall hold until halt or reply happens`,
      (line, t) => until(line, t, condition, [...line.events.halt, ...line.events.reply]),
    ],
  ],
  'shall hold immediately': ({ text, at }) => [
    [
      `${text} shall hold immediately`,
      (line, t) => (t === line.horizon ? 'open' : at(line, t + 1 / 4) ? 'kept' : 'broken'),
    ],
  ],
};

function verdictOf({ status, stop, doubts, diagnostics }) {
  assert.equal(stop, undefined);
  if (status === 'no') return 'FAIL';
  const doubt = doubts.find(({ code, message }) => code === 'horizon' || /occasion/.test(message));
  if (doubt) return `DOUBTFUL, ${doubt.code}`;
  return diagnostics.some(({ code, severity }) => code === 'horizon' && severity === 'note')
    ? 'OK, some left out'
    : 'OK';
}

function expectedOf(outcomes) {
  if (outcomes.includes('broken')) return 'FAIL';
  if (outcomes.includes('kept')) return outcomes.includes('open') ? 'OK, some left out' : 'OK';
  return outcomes.includes('open') ? 'DOUBTFUL, horizon' : 'DOUBTFUL, vacuous';
}

test('an occasion arises at just the times that its reading says, in a rule and in a check', (t) => {
  holds(t, 4 * RUNS, [timelines, occasions], (line, { text, times }) => {
    const model = new Model(`${programOf(line)} event(mark). #rule "${text}, mark shall happen".`);
    const marks = model.answers('happens(mark, T)').map((answer) => numberOf(answer.replace('T = ', '')));
    assert.deepEqual(marks.sort(), times(line).toSorted(), text);
    assert.equal(verdictOf(model.check(`"${text}, mark shall happen"`)), marks.length > 0 ? 'OK' : 'DOUBTFUL, vacuous');
  });
});

const arising = fc.tuple(timelines, occasions).filter(([line, { times }]) => times(line).length > 0);

for (const [form, responses] of Object.entries(RESPONSES)) {
  test(`${form}: the verdict is that of the timeline, and a failure names an occasion that breaks it`, (t) => {
    holds(t, RUNS, [arising, conditions, edges], ([line, occasion], condition, edge) => {
      const model = new Model(programOf(line));
      for (const [response, outcome] of responses(condition, edge)) {
        const sentence = `"${occasion.text}, ${response}"`;
        const result = model.check(sentence);
        const expected = expectedOf(occasion.times(line).map((time) => outcome(line, time)));
        assert.equal(verdictOf(result), expected, `${sentence}: ${verdictOf(result)}, not ${expected}`);
        if (expected !== 'FAIL') continue;
        const named = numberOf(/^the occasion is at ([\d/]+)/.exec(result.failure.instead[0])[1]);
        assert.ok(occasion.times(line).includes(named) && outcome(line, named) === 'broken', `${sentence}: ${named}`);
      }
    });
  });
}

test('a check with no occasion is about every time', (t) => {
  holds(
    t,
    2 * RUNS,
    [timelines, fc.option(conditions, { freq: 2 }), conditions, edges],
    (line, guard, { text, at }, edge) => {
      const model = new Model(programOf(line));
      const scope = everyTime(line).filter((time) => !guard || guard.at(line, time));
      const forms = {
        [`${text} shall always hold`]: (time) => at(line, time),
        [`${text} shall never hold`]: (time) => !at(line, time),
        [edge.text.replace('becomes', 'shall never become')]: (time) => !edge.times(line).includes(time),
        'go shall never happen': (time) => !line.events.go.includes(time),
        ...(guard && { [`${text} shall hold`]: (time) => at(line, time) }),
      };
      for (const [form, isKept] of Object.entries(forms)) {
        const sentence = `"${guard ? `While ${guard.text}, ` : ''}${form}"`;
        const expected = expectedOf(scope.map((time) => (isKept(time) ? 'kept' : 'broken')));
        assert.equal(verdictOf(model.check(sentence)), expected, `${sentence}: not ${expected}`);
      }
    },
  );
});

test('shall never hold for: no stretch is that long', (t) => {
  holds(t, RUNS, [timelines, conditions], (line, { text, at }) => {
    const model = new Model(programOf(line));
    const isCut = line.horizon !== undefined && at(line, line.horizon);
    const ends = edgeTimes(line, at, false).length > 0;
    const passed = !isCut ? 'OK' : ends ? 'OK, some left out' : 'DOUBTFUL, horizon';
    for (const d of LENGTHS) {
      const starts = everyTime(line).filter((time) => Number.isInteger(2 * time) && time + d <= endOf(line));
      const isBroken = starts.some((time) => after(line, time, time + d - 1 / 4).every((u) => at(line, u)));
      const sentence = `"${text} shall never hold for ${d}"`;
      assert.equal(verdictOf(model.check(sentence)), isBroken ? 'FAIL' : passed, sentence);
    }
  });
});
