/** The text of `#help` and of Shift-Tab. The first paragraph of a topic is what the overview shows. */
import { DEFAULT_LIMITS } from '../../solver/limits.js';
import type { HelpTopic } from './outputs.js';

const topic = (name: string, usage: string, ...paragraphs: string[]): HelpTopic => ({
  name,
  usage,
  text: paragraphs.join('\n\n'),
});

export const QUERIES = topic(
  'query',
  '?- holdsAt(level(X), T), X #> 5.',
  'Asks a question. `no` means proved impossible; a search that is cut short says `stopped`.',
);

const limits = Object.entries(DEFAULT_LIMITS).map(([name, value]) => `\`${name}\` ${value}`);

export const DIRECTIVES = [
  topic(
    '#include',
    "#include <ec>.   #include 'model.pl'.",
    'Adds the Event Calculus, or the rules of a file.',
    '`<ec>` computes the timeline forward; `<bec>` is the same vocabulary as plain axioms. `<dec>` is the textbooks’ Discrete Event Calculus: time is the whole numbers up to `max_time/1`, a `holdsAt/2` fact is an observation, and a trajectory’s last argument is the elapsed time. A path is relative to the file or notebook that includes it. A file counts once, its commands are not run, and running the cell again reads it again.',
  ),
  topic(
    '#scenario',
    '#scenario early_boluses.',
    'Puts this cell’s rules and questions in a named layer over the base.',
    'Scenarios do not see each other, and several cells may add to one. In a file it holds from there on. `#scenario base.` returns to the base.',
  ),
  topic(
    '#without',
    '#without reservoir(_).',
    'Hides the base’s clauses, parameters, inputs and abducibles whose head unifies with this one.',
    'In a scenario it hides them from that scenario only. Outside one, it hides those of other cells and files.',
  ),
  topic(
    '#check',
    "#check happens(alarm, 120) :: 'R1'.",
    'Declares that a goal holds: OK, or FAIL with the reason. The label is optional.',
    'It must hold for every value of the parameters, every outcome of the choices and every narrative of the inputs. A failure comes with a counterexample. A pass that proves less than it seems to is DOUBTFUL, and a search that is cut short is STOPPED.',
  ),
  topic(
    '#finding',
    "#finding holdsAt(running, 121) :: 'R2'.",
    'Declares that a goal is known to fail. It breaks a run only if it holds.',
  ),
  topic(
    '#possible',
    "#possible happens(alarm, T) :: 'R3'.",
    'Declares that a goal holds for at least one value of the parameters and one outcome of the choices, and shows it.',
  ),
  topic('#strict', '#strict.', 'Counts a DOUBTFUL check, which proves less than it seems to, as not as declared.'),
  topic(
    '#input',
    '#input happens(press, T) :- holdsAt(on, T).',
    'Declares an event that may happen at any time at which the body holds, any number of times.',
    'A check is then a claim about every narrative of the inputs. The body is optional. It needs `<ec>`.',
  ),
  topic(
    '#bound',
    '#bound inputs 4.   #bound simultaneous 1.',
    'Asks only about narratives with at most so many inputs, in all or at one instant.',
    'A bound is part of the question, so `no` under it is a proof. A `#limit` only stops the search.',
  ),
  topic(
    '#quantity',
    '#quantity level(Tank), speed.',
    'Declares a fluent that always has one value, as its last argument.',
    'It starts at 0 unless told, changes at the sum of the `rate/3` that hold, and jumps when an event initiates a new value. It needs `<ec>`.',
  ),
  topic(
    '#rule',
    '#rule "When open has held for 5 while not overload, start_close shall happen".',
    'States behaviour as a sentence. `#check`, `#finding` and `#possible` take a sentence in place of a goal.',
    'Occasions: `When E happens`, `When C becomes true`, `When C becomes false` and `When C has held for D`, each with an optional `while C`; and `Initially`. An event or a fluent is a term or its `#pred` wording. A condition C is fluents and comparisons such as `load > 630`, with `not`, `and`, `or` and brackets.',
    'A rule goes on with `E shall happen`, `E shall happen after D`, `F shall hold` or `F shall cease`, joined by `and`. With no occasion it reads `While C, Q shall rise at R`, `… shall fall at R` or `While C, F shall hold`.',
    'A check goes on with `E shall happen` or `E shall not happen`, with an optional `within D`; or `C shall hold` with `within D`, `for D`, `until E` or `immediately`. With no occasion it reads `C shall always hold`, `C shall never hold`, `C shall never become true` or `false`, `E shall never happen` or `While C, C shall hold`.',
    'Shift-Tab in a sentence, and `#listing`, show its exact reading.',
  ),
  topic(
    '#time',
    '#time seconds.',
    'Names the unit of time, for axes and for the durations in sentences, such as `500 ms` or `2 min`. With `from` and a quoted timestamp it also says when time 0 is.',
  ),
  topic(
    '#log',
    "#log 'monday.csv'.",
    "Narrates each row of a CSV file. Its columns are time, event and the event's arguments. `using time 'Stamp', event 'Kind'` names others.",
  ),
  topic(
    '#replay',
    "#replay 'monday.csv' within 0.05.",
    'Checks that a log has the events that the triggers predict, and no others of their kind. `ignoring beep` excuses one that the device does not log.',
  ),
  topic(
    '#requirement',
    "#requirement 'R2' :: 'The doors close after 5 s.'.",
    'Gives the clauses and checks after it to a requirement, which proofs and warnings then name. The text is optional.',
    'It lasts until the next one, `#requirement none.`, or the end of the cell or file.',
  ),
  topic(
    '#requirements',
    "#requirements 'export.csv'.",
    'Declares the ids and texts in a requirements tool’s export, so that `#coverage` shows those with no rules.',
  ),
  topic(
    '#coverage',
    '#coverage.',
    'Shows which requirements some check would miss, by running the checks again without each.',
    'A requirement is `unmodelled`, `unused`, `unchecked`, `undecided` or `checked`.',
  ),
  topic('#report', '#report.', 'Sums up every check so far, and marks those whose rules have changed since they ran.'),
  topic(
    '#why',
    '#why holdsAt(alarm_active, 200).',
    'Shows a goal’s proof, or where it fails and what is true instead.',
  ),
  topic(
    '#timeline',
    '#timeline level(_), alarm from 0 to 60 shade too_high(T).',
    'Draws events and fluents on one time axis. Each part is optional.',
    '`shade` marks the times at which a goal holds, and may be repeated. In JupyterLab, each numeric `#parameter` gets a slider.',
  ),
  topic(
    '#plot',
    '#plot X against T :: overdose(T, X).',
    'Draws a goal’s answers over two variables, as lines or regions.',
    'Several variables before `against` give a series each. A parameter’s axis spans its whole range.',
  ),
  topic(
    '#parameter',
    '#parameter dose_limit(V) :- V #> 1, V #=< 10.',
    'Declares an unknown that the whole proof and timeline share. Answers are exact regions of it.',
    '`no` is then a proof for all its values. It adds to the predicate’s clauses; `#without` hides a setting that it should replace.',
  ),
  topic(
    '#keep',
    '#keep happens(effect, T) :- happens(alarm, T).',
    'Solves the body now, and stores the answers as facts of this cell.',
    'They stay as they are until the cell is run again. A search that is cut short stores nothing, and ends the cell.',
  ),
  topic('#abducible', '#abducible faulty(X).', 'Lets a proof assume the literal, or its negation.'),
  topic(
    '#pred',
    "#pred level(X) :: 'the level is @(X)'.",
    'Gives the English for a literal, a fluent or an event, for proofs.',
  ),
  topic('#show', '#show happens/2, not holdsAt/2.', 'Keeps only these predicates in the model under each answer.'),
  topic('#compute', '#compute 3 { p(X) }.', 'A query that asks for so many answers; 0 asks for all.'),
  topic('#dynamic', '#dynamic fault/1.', 'Says that a predicate may have no clauses, so that no warning is given.'),
  topic(
    '#limit',
    '#limit answers 100.',
    'Sets a limit. Passing one stops a query; it never gives `no`.',
    `The limits and their defaults: ${limits.join(', ')}. For \`answers\` and \`seconds\`, 0 means no limit. \`memory\` is in megabytes.`,
  ),
  topic(
    '#listing',
    '#listing holdsAt/2.',
    'Shows the clauses about a predicate, an event or a fluent, or all of them.',
  ),
  topic('#stats', '#stats.', 'Shows the time, the goals and the cache hits of the last query and of all.'),
  topic('#reset', '#reset.', 'Forgets all rules, checks and cached answers.'),
  topic(
    '#help',
    '#help timeline.   #help ec.   #help builtins.',
    'Says more on a directive, the Event Calculus vocabulary or the built-in predicates.',
  ),
];

export const BUILT_INS = [
  topic(
    'constraints',
    'X #= Y   X #<> Y   X #< Y   X #=< Y   X #> Y   X #>= Y',
    'Linear constraints over exact rationals: `119.5` and `239/2` are one number. The spelling `.=<.` is read too.',
    'A product of unknowns waits until it is linear. `X = Y` unifies terms, and `X \\= Y` keeps them apart.',
  ),
  topic(
    'not',
    'not Goal',
    'Holds where `Goal` cannot be proved. It gives constraints on the goal’s variables.',
    '`-p` is different: it states that `p` is false, and needs rules of its own.',
  ),
  topic('is/2', 'X is Expression', '`X` is the exact value of the expression.'),
  topic(
    'findall/3',
    'findall(Template, Goal, List)',
    '`List` has an instance of `Template` for each different answer of `Goal`.',
  ),
  topic(
    'aggregate_all/3',
    'aggregate_all(Aggregate, Goal, Result)',
    '`Result` is the `count`, `sum(X)`, `max(X)`, `min(X)`, `bag(X)` or `set(X)` of the solutions of `Goal`.',
  ),
  topic(
    'forall/2',
    'forall(X, Goal)',
    '`Goal` holds for every value of the variable `X`. With a goal in place of `X`, it holds for every answer of that.',
  ),
  topic(
    'inf/2',
    'inf(Expression, Bound)',
    '`Bound` is the greatest lower bound of the expression under the constraints so far.',
  ),
  topic(
    'sup/2',
    'sup(Expression, Bound)',
    '`Bound` is the least upper bound of the expression under the constraints so far.',
  ),
  topic('call/1', 'call(Goal)', 'Proves the goal that the term stands for.'),
];

export const EVENT_CALCULUS = [
  topic('happens/2', 'happens(Event, T)', 'The event occurs at `T`. Facts narrate events, and rules trigger them.'),
  topic('initiates/3', 'initiates(Event, Fluent, T)', 'If the event happens at `T`, the fluent holds just after `T`.'),
  topic(
    'terminates/3',
    'terminates(Event, Fluent, T)',
    'If the event happens at `T`, the fluent no longer holds after `T`.',
  ),
  topic(
    'releases/3',
    'releases(Event, Fluent, T)',
    'If the event happens at `T`, the fluent stops keeping its value, so that a trajectory can give it.',
  ),
  topic(
    'trajectory/4',
    'trajectory(Control, T1, Fluent, T2)',
    'While `Control` holds, having been initiated at `T1`, `Fluent` holds at `T2`. This gives continuous change.',
  ),
  topic(
    'rate/3',
    'rate(Quantity, R, T)',
    '`R` is added to the rate of a `#quantity` at the times at which this holds. It must be a known number.',
  ),
  topic('initiallyP/1', 'initiallyP(Fluent)', 'The fluent holds from time 0, inclusive.'),
  topic(
    'initiallyN/1',
    'initiallyN(Fluent)',
    'The fluent does not hold at time 0. What is not known to hold does not, so this is optional.',
  ),
  topic('initiallyR/1', 'initiallyR(Fluent)', 'The fluent is released at time 0. This is optional.'),
  topic(
    'holdsAt/2',
    'holdsAt(Fluent, T)',
    'The fluent holds at `T`. Initiated at `T1` and terminated at `T2`, it holds on `(T1, T2]`. Rules for `holdsAt/2` define derived fluents.',
  ),
  topic('holdsAt/3', 'holdsAt(Fluent, T, Control)', 'The fluent holds at `T` by a trajectory of this control fluent.'),
  topic(
    'holdsFor/3',
    'holdsFor(Fluent, D, T)',
    'At `T`, the fluent has held for exactly `D`. Use it to trigger an event after a delay.',
  ),
  topic(
    'becomes/2',
    'becomes(Fluent, T)',
    'The fluent does not hold just before `T`, and holds at `T` or just after. Use it to trigger an event at a threshold.',
  ),
  topic('ceases/2', 'ceases(Fluent, T)', 'The fluent holds just before `T`, and does not at `T` or just after.'),
  topic('holdsIn/3', 'holdsIn(Fluent, T1, T2)', 'The fluent holds throughout `(T1, T2]`.'),
  topic('holdsAfter/2', 'holdsAfter(Fluent, T)', 'The fluent holds at every time after `T`.'),
  topic(
    'stoppedIn/3',
    'stoppedIn(T1, Fluent, T2)',
    'An event terminates or releases the fluent strictly between `T1` and `T2`.',
  ),
  topic(
    'startedIn/3',
    'startedIn(T1, Fluent, T2)',
    'An event initiates or releases the fluent strictly between `T1` and `T2`.',
  ),
  topic('happensIn/3', 'happensIn(Event, T1, T2)', 'The event happens strictly between `T1` and `T2`.'),
  topic('not_happens/2', 'not_happens(Event, T)', '`T` is on the timeline, and the event does not happen then.'),
  topic('not_holdsAt/2', 'not_holdsAt(Fluent, T)', '`T` is on the timeline, and the fluent does not hold then.'),
  topic('not_holdsIn/3', 'not_holdsIn(Fluent, T1, T2)', 'The fluent is false throughout `(T1, T2]`.'),
  topic('not_holdsAfter/2', 'not_holdsAfter(Fluent, T)', 'The fluent is false at every time after `T`.'),
  topic('not_stoppedIn/3', 'not_stoppedIn(T1, Fluent, T2)', 'The same as `not stoppedIn(T1, Fluent, T2)`.'),
  topic('not_startedIn/3', 'not_startedIn(T1, Fluent, T2)', 'The same as `not startedIn(T1, Fluent, T2)`.'),
  topic('not_happensIn/3', 'not_happensIn(Event, T1, T2)', 'The same as `not happensIn(Event, T1, T2)`.'),
  topic('max_time/1', 'max_time(T)', 'The timeline ends at `T`. Without this it is endless.'),
  topic(
    'fluent/1',
    'fluent(Fluent)',
    'Declares a fluent. This is optional; once some are declared, a misspelt one gets a warning.',
  ),
  topic(
    'event/1',
    'event(Event)',
    'Declares an event. This is optional; once some are declared, a misspelt one gets a warning.',
  ),
];
