/** Result data for the display tests, modelled on the infusion pump. */

export const place = (line, source = 'pca/pump.pl') => ({ source, line, column: 1 });
export const bound = (value, strict = false) => ({ value: String(value), strict });
export const span = (from, to) => ({ lower: bound(from, true), upper: bound(to) });
export const point = (x, y) => ({ x: String(x), y: String(y) });
export const segment = (x, y, x2, y2, fromOpen = true, toOpen = false) => ({
  from: point(x, y),
  to: point(x2, y2),
  fromOpen,
  toOpen,
});
export const range = (lower, upper, formula) => ({ kind: 'range', lower, upper, formula, excluded: [] });
export const step = (goal, children = [], more = {}) => ({ goal, kind: 'rule', children, ...more });
export const statistics = { milliseconds: 1400, goals: 12559, cacheHits: 300, cacheMisses: 100 };

export function answer(values, more = {}) {
  return { bindings: {}, constraints: [], values, relations: [], assumptions: [], ...more };
}

export function answers(query, found, more = {}) {
  const variables = Object.keys(found[0]?.values ?? {});
  const status = found.length > 0 ? 'yes' : 'no';
  const result = { query, status, variables, answers: found, more: 'no', diagnostics: [], statistics, ...more };
  return { kind: 'answers', result };
}

export const zeno = {
  severity: 'error',
  code: 'zeno',
  message: 'bounce happens ever more often as time nears 4.',
  place: { source: 'cell 4', line: 2, column: 9 },
  excerpt: 'happens(bounce, T) :- holdsAt(height(0), T).',
  caret: 8,
  hint: 'Let the ball come to rest below some speed.',
};

export const proof = {
  roots: [0],
  steps: [
    step('overdose(300,1/2)', [1, 2, 4], { english: 'at 300 the dose is 1/2 ml over the limit', place: place(80) }),
    step('holdsAt(total(27),300)', [3], { english: '27 ml have been delivered at 300', place: place(41) }),
    step('holdsAt(rate(1/10),300)', [3], { place: place(44) }),
    step('holdsAt(delivering(basal),300)', [5], { kind: 'timeline', note: 'initiated at 181 by `completed`' }),
    step('27 #> 53/2', [], { kind: 'constraint' }),
    step('happens(completed,181)', [], { kind: 'fact', place: place(3, 'cell 2') }),
  ],
};

export const overdose = answers('overdose(T,X)', [
  answer(
    { T: range(bound(295, true), bound(300)), X: range(bound(0, true), bound('1/2'), 'T/10 - 59/2') },
    { proof, model: ['overdose(300,1/2)', 'holdsAt(total(27),300)'] },
  ),
  answer({ T: range(bound(300, true), bound(340)), X: { kind: 'number', value: '1/2' } }, { proof }),
  answer({ T: range(bound(340, true), bound('681/2', true)), X: range(undefined, undefined, '681/2 - T') }, { proof }),
]);

export const failure = {
  goal: 'holdsAt(delivering(basal),121)',
  english: 'the pump delivers the basal rate at 121',
  held: ['happens(low_reservoir_warning,120)'],
  instead: ['`delivering(basal)` was last terminated at 120 by `low_reservoir_warning`.'],
  causes: [
    { goal: 'happens(alarm,121)', place: place(12), held: [], instead: ['`alarm` happens at 125.'], causes: [] },
  ],
};

export function check(verdict, more = {}) {
  const { declared = 'check' } = more;
  return {
    declared,
    goal: 'holdsAt(delivering(basal),121)',
    place: place(3, 'cell 7'),
    verdict,
    asDeclared: verdict === (declared === 'check' ? 'ok' : 'fail'),
    ...(verdict === 'fail' && { failure }),
    ...(verdict === 'stopped' && { stop: zeno }),
    diagnostics: [],
    ...more,
  };
}

export const checks = [
  check('ok', { scenario: 'uc1', label: 'UC1 step 1' }),
  check('ok', { scenario: 'uc1', label: 'UC1 step 2' }),
  check('ok', { scenario: 'exc20a', label: 'ExC20a step 1' }),
  check('fail', { scenario: 'exc20a', label: 'ExC20a post 2', declared: 'finding' }),
  check('fail', { scenario: 'uc2', label: 'UC2 step 3' }),
  check('ok', { scenario: 'uc2', label: 'UC2 step 4', stale: true }),
  check('ok', { scenario: 'exc7a', label: 'ExC7a post 1', declared: 'finding' }),
  check('stopped', { scenario: 'ball' }),
];

export const timeline = {
  range: { from: '0', to: '7200' },
  focus: { from: '0', to: '400' },
  events: [
    { name: 'start_button_pressed', time: '60', narrated: true },
    { name: 'pump_started', time: '60', narrated: false },
    { name: 'patient_bolus_requested', time: '239/2', narrated: true },
    { name: 'patient_bolus_delivery_started', time: '239/2', narrated: false },
    { name: 'patient_bolus_completed', time: '241/2', narrated: false },
  ],
  lanes: [
    { fluent: 'pump_running', spans: [span(60, 7200)] },
    { fluent: 'delivering(basal)', spans: [span(60, '239/2'), span('241/2', 7200)] },
    { fluent: 'delivering(patient_bolus)', spans: [span('239/2', '241/2')] },
  ],
  curves: [
    {
      fluent: 'total_drug_delivered(_)',
      segments: [
        segment(0, 0, 60, 0, false),
        segment(60, 0, '239/2', '119/20'),
        segment('239/2', '119/20', '241/2', '141/20'),
        segment('241/2', '141/20', 7200, 715),
      ],
    },
    {
      fluent: 'level(tank,_)',
      segments: [segment(0, 5, 100, 5, false), segment(100, 9, 200, 2), segment(260, 4, 7200, 4)],
    },
  ],
  shades: [{ label: 'overdose(T,_)', spans: [span(295, '681/2')] }],
};

export const plot = {
  x: { name: 'T', from: '280', to: '360' },
  y: { name: 'X', from: '-1/10', to: '1' },
  series: [
    {
      label: 'overdose(T,X)',
      segments: [
        segment(295, 0, 300, '1/2'),
        segment(300, '1/2', 340, '1/2'),
        segment(340, '1/2', '681/2', 0, true, true),
      ],
      regions: [],
    },
    {
      label: 'unsafe(T,X)',
      segments: [segment(350, '1/5', 350, '1/5', false)],
      regions: [
        { corners: [point(300, '3/5'), point(320, '3/5'), point(320, '9/10')], open: [false, true, true] },
        {
          corners: [point(320, '3/5'), point(360, '3/5'), point(360, '9/10'), point(320, '9/10')],
          open: [false, false, true, false],
        },
      ],
    },
  ],
};

const topic = { name: '#why', usage: '#why Goal.', text: 'Shows the proof of `Goal`, or why it fails.' };
const clause = { text: "alarm(T) :-\n  not quiet('ICU', T), T #> 5.", comment: 'R6.4.0(2)', place: place(9) };

/** At least one output of every kind, by name. */
export const outputs = {
  defined: { kind: 'defined', scenario: 'uc2', predicates: [{ name: 'happens/2', clauses: 2 }], included: ['<ec>'] },
  overdose: { ...overdose, scenario: 'exc13a' },
  region: answers(
    'overdose(_,_)',
    [
      answer(
        { P: range(bound(61, true)), V: range(bound('71/10')), M: { kind: 'free', excluded: ['kvo'] } },
        { relations: ['V < P/10 + 1', 'V ≥ P/10'], witness: { P: '91', V: '28/3' }, assumptions: ['not faulty'] },
      ),
    ],
    { more: 'yes' },
  ),
  yes: answers('overdose(300,1/2)', [answer({}, { proof })]),
  no: answers('overdose(T,X)', [], {
    diagnostics: [{ severity: 'warning', code: 'vacuous', message: '`total(_)` has no value after 180.' }],
  }),
  stopped: answers('happens(bounce,9)', [], { status: 'stopped', stop: zeno }),
  diagnostic: { kind: 'diagnostic', diagnostic: { ...zeno, severity: 'warning' } },
  why: { kind: 'why', goal: 'overdose(300,X)', status: 'yes', proof },
  whyNot: { kind: 'why', goal: 'resumes(121)', status: 'no', failure },
  ok: { kind: 'check', check: checks[0] },
  known: { kind: 'check', check: checks[3] },
  fail: { kind: 'check', check: checks[4] },
  unexpected: { kind: 'check', check: checks[6] },
  undecided: { kind: 'check', check: checks[7] },
  report: { kind: 'report', checks },
  timeline: { kind: 'timeline', scenario: 'exc13a', timeline },
  plot: { kind: 'plot', plot },
  kept: { kind: 'kept', facts: ['happens(alarm_effect,125).'] },
  listing: { kind: 'listing', title: 'alarm/1', topics: [], clauses: [clause], omitted: 3 },
  stats: { kind: 'stats', last: statistics, total: statistics, queries: 1, tables: 40, clauses: 210 },
  help: { kind: 'help', topics: [topic] },
};

/** A timeline with 10,000 events of as many names, 30 lanes with long names, and a sawtooth. */
export function crowdedTimeline() {
  const times = Array.from({ length: 10_000 }, (_, time) => time);
  const lane = (_, index) => ({
    fluent: `valve_of_the_secondary_cooling_circuit_is_open(building_north,${index})`,
    spans: times.filter((time) => time % (10 * (index + 1) ** 2) === 0).map((t) => span(t, t + 4 * (index + 1))),
  });
  return {
    range: { from: '0', to: '10000' },
    focus: { from: '0', to: '10000' },
    events: times.map((t) => ({ name: t % 500 ? `deposit(${t})` : 'audit', time: String(t), narrated: t % 500 > 0 })),
    lanes: Array.from({ length: 30 }, lane),
    curves: [{ fluent: 'balance(_)', segments: times.map((t) => segment(t, t % 3000, t + 1, t % 3000)) }],
    shades: [],
    stop: zeno,
  };
}

export function codeCell(source, cellOutputs, count = 1) {
  return { cell_type: 'code', source, metadata: {}, execution_count: count, outputs: cellOutputs };
}

export function notebookOf(cells) {
  return { nbformat: 4, nbformat_minor: 5, metadata: {}, cells };
}

/** A gate that starts to close `delay/1` after a train is sensed, which reaches it after `travel/1`. */
export const crossing = `#include <ec>.
#time seconds.
happens(approach, 0).
happens(enter, T) :- travel(R), happens(approach, T - R).
happens(leave, T) :- happens(enter, T - 8).
initiates(enter, crossing, T).  terminates(leave, crossing, T).
happens(lower, T) :- delay(D), happens(approach, T - D).
initiallyP(angle(90)).  initiates(lower, lowering, T).  releases(lower, angle(_), T).
trajectory(lowering, T1, angle(A), T2) :- A #= 90 - 9 * (T2 - T1).
happens(shut, T) :- holdsAt(lowering, T), holdsAt(angle(0), T).
terminates(shut, lowering, T).  initiates(shut, angle(0), T).
danger(T) :- holdsAt(crossing, T), holdsAt(angle(A), T), A #> 0.`;
