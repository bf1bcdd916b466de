// Random propositional domains for <dec>, and their models by brute force over the axioms as classical formulas.
import fc from 'fast-check';

export const FLUENTS = ['f', 'g', 'h'];
export const EVENTS = ['a', 'b', 'c'];
export const LAST = 4;

const fluent = fc.constantFrom(...FLUENTS);
const event = fc.constantFrom(...EVENTS);
const time = fc.nat(LAST);
const literal = fc.record({ fluent, holds: fc.boolean() });
const some = (arbitrary, maxLength, minLength = 0) => fc.array(arbitrary, { minLength, maxLength });
const rarely = (arbitrary) => fc.oneof({ weight: 2, arbitrary: fc.constant([]) }, some(arbitrary, 1, 1));
const verb = fc.constantFrom('initiates', 'initiates', 'terminates', 'terminates', 'releases');
const elapsed = fc.integer({ min: 1, max: 2 });

export const observation = fc.record({ fluent, holds: fc.boolean(), time });

export const domain = fc.record({
  listed: fc.subarray(FLUENTS),
  released: rarely(fluent),
  effects: some(fc.record({ verb, event, fluent, when: some(literal, 2) }), 5, 2),
  narrative: some(fc.record({ event, time }), 4, 1),
  abducibles: some(fc.record({ event, time }), 2),
  triggers: some(fc.record({ event, when: some(literal, 2, 1) }), 1),
  observations: some(observation, 2),
  implications: rarely(fc.record({ then: literal, when: some(literal, 2, 1) })),
  preconditions: rarely(fc.record({ event, needs: literal })),
  trajectories: rarely(fc.record({ anti: fc.boolean(), control: fluent, fluent, elapsed })),
});

export const literalText = ({ fluent, holds, time = 'T' }) => `${holds ? '' : '-'}holdsAt(${fluent}, ${time})`;

/** A state constraint also says something about time 0, where an unlisted fluent would otherwise be false. */
const openAtFirst = ({ listed, implications }) => [...listed, ...implications.map(({ then }) => then.fluent)];

export function programOf(model) {
  const rule = (head, when) => `${head}${when.length > 0 ? ` :- ${when.map(literalText).join(', ')}` : ''}.`;
  return [
    `#include <dec>. max_time(${LAST}).`,
    ...openAtFirst(model).map((name) => `fluent(${name}).`),
    ...model.released.map((name) => `releasedAt(${name}, 0).`),
    ...model.effects.map(({ verb, event, fluent, when }) => rule(`${verb}(${event}, ${fluent}, T)`, when)),
    ...model.narrative.map(({ event, time }) => `happens(${event}, ${time}).`),
    ...model.abducibles.map(({ event, time }) => `#abducible happens(${event}, ${time}).`),
    ...model.triggers.map(({ event, when }) => rule(`happens(${event}, T)`, when)),
    ...model.observations.map((seen) => `${literalText(seen)}.`),
    ...model.implications.map(({ then, when }) => rule(literalText(then), when)),
    ...model.preconditions.map(({ event, needs }) => `:- happens(${event}, T), not ${literalText(needs)}.`),
    ...model.trajectories.map(
      ({ anti, control, fluent, elapsed }) =>
        `${anti ? 'antiTrajectory' : 'trajectory'}(${control}, _, ${fluent}, ${elapsed}).`,
    ),
  ].join('\n');
}

const subsets = (items) => items.reduce((all, item) => all.flatMap((some) => [some, [...some, item]]), [[]]);
const implies = (premise, conclusion) => !premise || conclusion;
const meets = (state, { fluent, holds }) => state.holds.includes(fluent) === holds;

/** Every model, as a state for each time: the fluents that hold, those that are released, and the events. */
export function modelsOf(model) {
  let histories = [[]];
  for (let time = 0; time <= LAST; time++) {
    const states = statesAt(model, time);
    histories = histories.flatMap((past) =>
      states.filter((state) => follows(model, past, state)).map((state) => [...past, state]),
    );
  }
  return histories;
}

/** The states that meet all that is said about one time. */
function statesAt(model, time) {
  const now = (items) => items.filter((item) => item.time === time);
  const states = subsets(FLUENTS).flatMap((holds) => {
    const triggered = model.triggers.filter(({ when }) => when.every((each) => meets({ holds }, each)));
    const certain = [...now(model.narrative), ...triggered].map(({ event }) => event);
    const optional = EVENTS.filter((name) => now(model.abducibles).some(({ event }) => event === name));
    return subsets(optional.filter((name) => !certain.includes(name))).flatMap((chosen) =>
      subsets(FLUENTS).map((released) => ({ holds, released, events: [...certain, ...chosen] })),
    );
  });
  return states.filter((state) => {
    const all = (literals) => literals.every((each) => meets(state, each));
    return (
      all(now(model.observations)) &&
      model.implications.every(({ then, when }) => implies(all(when), meets(state, then))) &&
      model.preconditions.every(({ event, needs }) => implies(state.events.includes(event), meets(state, needs)))
    );
  });
}

function follows(model, past, state) {
  if (past.length === 0) {
    const said = model.observations.filter(({ time }) => time === 0).map(({ fluent }) => fluent);
    const open = [...openAtFirst(model), ...model.released, ...said];
    return state.holds.every((name) => open.includes(name)) && state.released.join() === model.released.join();
  }
  const does = (verb, fluent, at) =>
    model.effects.some(
      (effect) =>
        effect.verb === verb &&
        effect.fluent === fluent &&
        at.events.includes(effect.event) &&
        effect.when.every((each) => meets(at, each)),
    );
  const before = past.at(-1);
  const stepAxioms = (fluent) => {
    const [held, holds] = [before, state].map((at) => at.holds.includes(fluent));
    const [was, is] = [before, state].map((at) => at.released.includes(fluent));
    const [initiated, terminated, freed] = ['initiates', 'terminates', 'releases'].map((verb) =>
      does(verb, fluent, before),
    );
    return [
      implies(held && !is && !terminated, holds), // DEC5
      implies(!held && !is && !initiated, !holds), // DEC6
      implies(was && !initiated && !terminated, is), // DEC7
      implies(!was && !freed, !is), // DEC8
      implies(initiated, holds), // DEC9
      implies(terminated, !holds), // DEC10
      implies(freed, is), // DEC11
      implies(initiated || terminated, !is), // DEC12
    ];
  };
  // DEC1 to DEC4
  const trajectoryAxiom = ({ anti, control, fluent, elapsed }) => {
    const [starts, stops] = anti ? ['terminates', 'initiates'] : ['initiates', 'terminates'];
    const [first, ...between] = past.length < elapsed ? [] : past.slice(-elapsed);
    const isUnderWay = first && does(starts, control, first) && !between.some((at) => does(stops, control, at));
    return implies(isUnderWay, state.holds.includes(fluent));
  };
  return FLUENTS.flatMap(stepAxioms).every(Boolean) && model.trajectories.every(trajectoryAxiom);
}
