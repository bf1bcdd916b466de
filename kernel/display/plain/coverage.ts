/** Coverage as text: a line for each requirement, with its id and then its state, and the evidence under it. */
import type { Coverage, CoveredRequirement } from '../../session/outputs.js';
import { checkName, coverageTally, decisive, NO_REQUIREMENTS, stateReason } from '../coverage.js';
import { firstOf } from '../wording.js';
import { aligned, indent } from './lines.js';

const NAMED_CHECKS = 3;

export function coverageLines(coverage: Coverage): string[] {
  const { requirements } = coverage;
  if (requirements.length === 0) return [NO_REQUIREMENTS];
  const headings = aligned(requirements.map(({ id, state }) => [id, state]));
  const body = requirements.flatMap((each, index) => [headings[index], ...indent(detailLines(each), 4)]);
  return [...body, '', coverageTally(coverage)];
}

function detailLines(requirement: CoveredRequirement): string[] {
  const checks = decisive(requirement).flatMap(({ scenario, checks }) =>
    checks.map((check) => `${scenario === undefined ? '' : `${scenario}: `}${checkName(check)}`),
  );
  const text = requirement.text === undefined ? [] : [`“${requirement.text}”`];
  return [...text, stateReason(requirement), ...indent(firstOf(checks, NAMED_CHECKS))];
}
