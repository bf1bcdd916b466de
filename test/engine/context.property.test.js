// A recursion that only its choices can end.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { solve } from '../../dist/solver/index.js';
import { holds } from '../helpers/property.js';

// Each town picks one road out. Walking back from town 1 can meet no town twice, as that town would have picked two.
const TOURS = `
  picks(A, B) :- road(A, B), not prefers(A, B).
  prefers(A, B) :- road(A, C), C \\= B, picks(A, C).
  back(To, Rest, [1, To | Rest]) :- picks(1, To).
  back(To, Rest, Tour) :- picks(From, To), From \\= 1, back(From, [To | Rest], Tour).
  #show road/2.`;

function tours(roads, path = [1]) {
  return roads
    .filter(([from]) => from === path.at(-1))
    .flatMap(([, to]) => (to === 1 ? [`[${path},1]`] : path.includes(to) ? [] : tours(roads, [...path, to])));
}

test('a walk over chosen edges that collects its path ends, with every simple cycle', (t) => {
  const town = fc.integer({ min: 1, max: 5 });
  const roads = fc.uniqueArray(fc.tuple(town, town), { minLength: 6, maxLength: 12, selector: String });
  holds(t, 60, [roads, fc.boolean()], (edges, cache) => {
    const text = TOURS + edges.map((edge) => ` road(${edge}).`).join('');
    const { status, answers } = solve(text, 'back(1, [], Tour)', { cache, proofs: true, limits: { answers: 0 } });
    assert.notEqual(status, 'stopped', text);
    assert.deepEqual(answers.map(({ bindings }) => bindings.Tour).sort(), tours(edges).sort(), text);
  });
});
