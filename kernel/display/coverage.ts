/** How coverage reads, in text and in HTML alike. */
import type { Coverage, CoverageState, CoveredRequirement, Evidence } from '../session/outputs.js';
import { NO_SCENARIO } from './verdicts.js';
import { counted, firstOf, grouped } from './wording.js';

export const NO_REQUIREMENTS = "No requirements are declared. Put `#requirement 'R1'.` above the rules of one.";

const NAMED_SCENARIOS = 6;

/** `17 requirements: 2 unchecked, 15 checked`. */
export function coverageTally({ requirements }: Coverage): string {
  const counts = new Map<CoverageState, number>();
  for (const { state } of requirements) counts.set(state, (counts.get(state) ?? 0) + 1);
  const parts = Array.from(counts, ([state, count]) => `${grouped(count)} ${state}`);
  return `${counted(requirements.length, 'requirement')}: ${parts.join(', ')}`;
}

export function gapsIn({ requirements }: Coverage): CoveredRequirement[] {
  return requirements.filter(({ state }) => state !== 'checked');
}

/** The evidence that gave the requirement its state. */
export function decisive({ evidence, state }: CoveredRequirement): Evidence[] {
  return evidence.filter((each) => each.state === state);
}

/** Why it has its state, as a sentence. */
export function stateReason(requirement: CoveredRequirement): string {
  const evidence = decisive(requirement);
  const names = evidence.map(({ scenario }) => scenario ?? NO_SCENARIO);
  const isBase = evidence.every(({ scenario }) => scenario === undefined);
  const where = isBase ? '' : ` in ${firstOf(names, NAMED_SCENARIOS).join(' · ')}`;
  const count = evidence.reduce((sum, { checks }) => sum + checks.length, 0);
  const [checks, one] = [counted(count, 'check'), count === 1];
  switch (requirement.state) {
    case 'unmodelled':
      return 'It has no rule and no check.';
    case 'unused':
      return 'None of its rules applied in any scenario that has a check.';
    case 'unchecked':
      return `Its rules applied${where}, but without them every check comes out as before.`;
    case 'undecided':
      return `${requirement.isProperty ? '' : 'Without it no check turns, but '}${checks}${where} ${one ? 'was' : 'were'} stopped.`;
    case 'checked':
      return requirement.isProperty
        ? `It is stated as ${checks}${where}.`
        : `Without it, ${checks} ${one ? 'turns' : 'turn'}${where}.`;
  }
}

export function checkName({ label, goal }: Evidence['checks'][number]): string {
  return label ?? `\`${goal}\``;
}
