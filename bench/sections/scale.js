// Long lists and many facts, which should take linear time.
import { oneTo, prove } from '../generated.js';
import { cost, count } from '../report.js';

const RULES = `
  length([], 0).
  length([_|Rest], N) :- length(Rest, M), N #= M + 1.
  append([], List, List).
  append([X|Rest], List, [X|Joined]) :- append(Rest, List, Joined).
  member(X, [X|_]).
  member(X, [_|Rest]) :- member(X, Rest).
  reaches(X, X).
  reaches(X, Z) :- next(X, Y), reaches(Y, Z).
`;

const withList = (n, body) => ({ text: `${RULES} items([${oneTo(n)}]). works :- items(L), ${body}.`, goal: 'works' });
const withFacts = (n, goal) => ({
  text:
    RULES +
    oneTo(n)
      .map((i) => `next(${i}, ${i + 1}).`)
      .join('\n'),
  goal,
});

const WORKS = {
  'length of a list': (n) => withList(n, `length(L, ${n})`),
  'append, then member': (n) => withList(n, 'append(L, [end], M), member(end, M)'),
  'findall over member': (n) => withList(n, 'findall(X, member(X, L), M), M = L'),
  'one of many facts': (n) => withFacts(n, `next(X, ${n}), X = ${n - 1}`),
  'a chain of facts': (n) => withFacts(n, `reaches(1, ${n + 1})`),
};

export function scale(report, options) {
  report.heading('Lists and facts: whole process');
  for (const [name, work] of Object.entries(WORKS)) {
    const runs = [10_000, 100_000].map((size) => {
      const run = prove(work(size), options);
      report.row(`${name}, ${count(size)}`, cost(run), { wrong: run.wrong });
      return run;
    });
    report.growth(...runs);
  }
}
