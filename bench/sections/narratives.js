// The search over every narrative: the pump, and the classic problems, with Fischer's protocol beside Z3.
import { solve } from '../../dist/solver/index.js';
import { oneTo, prove } from '../generated.js';
import { complaint, eventcalc, inRepository } from '../measure.js';
import { cost, count, time, times } from '../report.js';
import { scratchFile } from '../scratch.js';
import { runZ3 } from '../z3.js';

const PUMP = ['pca/pump.pl', 'pca/settings.pl'];
const REPAIRED = '#without dose_protection(_). dose_protection(fixed).';

const pathsOf = (files) => files.map((file) => inRepository(`notebooks/${file}`));

// Each of these says whether a result `isReached`, and what is `wrong` with it.

const proof = ({ status, answers }) => ({
  isReached: status === 'no',
  wrong: answers.length > 0 ? 'it found a violation' : undefined,
});

const witnessOf =
  (inputs, { isProved = true } = {}) =>
  ({ status, answers, narratives }) => {
    const found = answers[0]?.inputs.length;
    const isWrong = status === 'no' || found < inputs || (narratives?.shortest && found > inputs);
    return {
      isReached: isProved ? narratives?.shortest === true : found !== undefined,
      wrong: isWrong ? `the shortest witness has ${inputs} inputs` : undefined,
    };
  };

/** `expected` is a goal over the `variables`, which the answers together must be equal to. */
const region =
  (variables, expected) =>
  ({ status, answers }) => {
    const formula = ({ bindings, constraints }) => [
      ...Object.entries(bindings).map((b) => b.join('=')),
      ...constraints,
    ];
    const found = answers.map((answer) => `(${formula(answer).join(', ') || 'true'})`).join(' ; ') || 'fail';
    const exceeds = (a, b) => solve('', `_ = [${variables}], (${a}), not (${b})`).status !== 'no';
    const isReached = status !== 'stopped';
    const isWrong = exceeds(found, expected) || (isReached && exceeds(expected, found));
    return { isReached, wrong: isWrong ? `${found} is not ${expected}` : undefined };
  };

/** A violation must also be one when its inputs are narrated. */
const proofOrFault = ({ status, answers }, { goal }) => {
  const facts = answers[0]?.inputs.map(({ event, time }) => `happens(${event}, ${time}).`).join(' ');
  if (facts === undefined) return { isReached: status === 'no' };
  const { wrong } = prove({ files: pathsOf(PUMP), text: `${REPAIRED} ${facts}`, goal });
  return { isReached: true, wrong, note: `a fault: ${facts}` };
};

const overdose = (text, inputs = ['pca/inputs.pl']) => ({ files: [...PUMP, ...inputs], text, goal: 'overdose(_, _)' });
const classic = (name, goal, text = '') => ({ files: [`classics/${name}.pl`], text, goal });

function fischer(n, text = 'write_time(2). wait_time(3).') {
  const processes = oneTo(n).map((p) => `process(${p}).`);
  return classic('fischer', 'both_inside(_)', `#without process(_). ${processes.join(' ')} ${text}`);
}

const ANY_TIMES = '#parameter write_time(A) :- A #> 0. #parameter wait_time(B) :- B #> 0.';
const ANY_REACTION = '#parameter reaction_time(Alpha) :- Alpha #> 0.';
const ANY_REQUESTS = 'happens(start_button_pressed, 0). #input happens(patient_bolus_requested, T).';

/** The name, the problem, its judge, and the target in seconds. */
const ROWS = [
  ['the pump: an overdose', { ...overdose(''), isCutAtTarget: true }, witnessOf(4, { isProved: false }), 5],
  ['the pump: the shortest overdose', overdose(''), witnessOf(4), 30],
  ['the repaired pump, up to 4 inputs', overdose(`${REPAIRED} #bound inputs 4.`), proofOrFault, 60],
  ['the repaired pump, any requests', overdose(`${REPAIRED} ${ANY_REQUESTS}`, []), proof, 60],
  ['Fischer, the unsafe times for 2', fischer(2, ANY_TIMES), region('A, B', '0 #< B, B #=< A'), 5],
  ['the water level', classic('water-level', 'out_of_range(_)'), proof, 2],
  ['the gate', classic('railroad-gate', 'unguarded(_)', ANY_REACTION), region('Alpha', 'Alpha #> 49/5'), 2],
  ['the shopping trip', classic('shopping', 'has_everything(_)'), witnessOf(5), 2],
];

/** One that `isCutAtTarget` is judged by what it has found by then. Gives the run if it reached its result. */
function search(report, options, [name, problem, judge, target]) {
  const { files, text, goal, isCutAtTarget } = problem;
  const timeout = String(isCutAtTarget ? target : options.cap);
  const query = scratchFile('narratives.pl', `${text}\n?- ${goal}.\n`);
  const run = eventcalc(['solve', '--json', '--timeout', timeout, ...pathsOf(files), query], {
    ...options,
    patience: options.cap + 30,
  });
  const result = run.stdout.startsWith('[') ? JSON.parse(run.stdout).at(-1) : undefined;
  if (!result?.narratives) return report.row(name, '', { wrong: result?.stop?.message ?? complaint(run) });
  const { isReached, wrong, note } = judge(result, problem);
  const { states, covered } = result.narratives;
  const witness = result.answers[0] && `, a witness of ${result.answers[0].inputs.length} inputs`;
  report.row(name, `${result.stop ? 'stopped at ' : ''}${cost(run)}`, {
    target: target && `${target} s`,
    met: target && isReached && (isCutAtTarget || run.seconds <= target),
    wrong,
    note: note ?? `(${count(states)} states${result.stop ? `, ${covered} inputs covered` : ''}${witness ?? ''})`,
  });
  return isReached ? run : undefined;
}

/** Z3 searches only as many steps as take each process round once, where ours has no bound. */
function rival(report, options, n, ours) {
  const steps = 4 * n;
  const run = runZ3(n, steps, { write: 2, wait: 3 }, options);
  // With the same encoding, it must find the violation that a shorter wait allows.
  const control = runZ3(n, 6, { write: 2, wait: 2 }, { ...options, runs: 1 });
  const isWrong = run.isUnsafe || !(control.isUnsafe || control.capped);
  const ratio = ours && !run.capped ? `, ${times(run.seconds / ours.seconds)} ours` : '';
  report.row(`  Z3, up to ${steps} steps`, `${run.capped ? 'over ' : ''}${time(run.seconds)}${ratio}`, {
    wrong: run.error ?? (isWrong ? 'it is safe exactly when the wait is the longer' : undefined),
    note: run.capped ? `(${run.safe} steps covered)` : '',
  });
}

export function narratives(report, options) {
  report.heading('Every narrative: whole process');
  for (const row of ROWS) if (options.pattern.test(row[0])) search(report, options, row);
  for (const n of [2, 3, 4, 5]) {
    const name = `Fischer, a proof for ${n}`;
    if (!options.pattern.test(name)) continue;
    const ours = search(report, options, [name, fischer(n), proof, n === 4 ? 30 : undefined]);
    if (options.z3) rival(report, options, n, ours);
  }
}
