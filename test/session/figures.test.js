import test from 'ava';
import { crossing } from '../display/samples.js';
import { tank } from '../jupyter/helpers/jupyter.js';
import { Notebook } from './notebook.js';

test('#timeline draws the scenario that it stands in', (t) => {
  const notebook = new Notebook(t);
  notebook.run(tank[0]);
  const { outputs } = notebook.run('#scenario late. #without happens(open_tap, _). happens(open_tap, 10). #timeline.');
  t.like(outputs, [{ kind: 'timeline', scenario: 'late' }]);
  t.deepEqual(outputs[0].timeline.events, [
    { name: 'open_tap', time: '10', narrated: true },
    { name: 'overflow', time: '35/2', narrated: false },
  ]);
});

test('a timeline that ends early is drawn as far as it got, and is not an error', (t) => {
  const { outputs, error } = new Notebook(t).run(`#include <ec>. #limit events 5.
    happens(tick, 1). happens(tick, T) :- T #= Before + 1, happens(tick, Before). #timeline from 0 to 100.`);
  t.is(error, undefined);
  t.truthy(outputs[0].timeline.stop);
});

test('#plot draws a goal’s answers', (t) => {
  const { outputs } = new Notebook(t).run('#plot Y against X :: X #>= 0, X #=< 2, Y #= 3 * X.');
  t.like(outputs[0].plot.series, [{ segments: [{ from: { x: '0', y: '0' }, to: { x: '2', y: '6' } }] }]);
});

test('a plot spans its parameters’ whole ranges, and its axes have their names and units', (t) => {
  const notebook = new Notebook(t);
  notebook.run(`${crossing} #parameter delay(D) :- D #>= 0, D #=< 30. #parameter travel(R) :- R #>= 16, R #=< 45.`);
  const plotOf = (request) => notebook.run(request).outputs[0].plot;
  const whole = {
    x: { label: 'travel R (s)', from: '16', to: '45' },
    y: { label: 'delay D (s)', from: '0', to: '30' },
  };
  t.like(plotOf('#plot D against R :: danger(_).'), { goal: 'danger(_)', ...whole });
  t.like(plotOf('#plot D against R :: danger(100).'), whole);
  t.like(plotOf('#plot Wait against R :: delay(Wait), danger(_).').y, { label: 'delay Wait (s)', from: '0' });
  t.like(plotOf('#plot A against T :: danger(T), holdsAt(angle(A), T).'), {
    x: { label: 'T (s)' },
    y: { label: undefined },
  });
});

test('a plot goes on past the answers where a parameter does', (t) => {
  const { plot } = new Notebook(t).run('#parameter p(P) :- P #>= 0. #plot Y against P :: p(P), P #< 8, Y #= P.')
    .outputs[0];
  t.like(plot.x, { from: '0', to: '10' });
});
