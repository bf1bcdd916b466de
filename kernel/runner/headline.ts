/** A run's results in a few sentences, the worst first. */
import { gapsIn } from '../display/coverage.js';
import { type Standing, standingOf } from '../display/verdicts.js';
import { counted, firstOf, grouped } from '../display/wording.js';
import type { Check } from '../session/outputs.js';
import type { Results } from './results.js';

const NAMED = 5;

export function headline({ checks: shown, coverage, stops }: Results): string[] {
  const checks = shown.map(({ what }) => what);
  const having = (...standings: Standing[]): Check[] => checks.filter((each) => standings.includes(standingOf(each)));
  const say = (count: number, noun: string, one: string, many: string): string[] =>
    count === 0 ? [] : [`${counted(count, noun)} ${count === 1 ? one : many}.`];
  const gaps = coverage ? gapsIn(coverage.what).length : 0;
  const problems = [
    ...violations(having('fail', 'known')),
    ...failures(having('fail', 'known'), checks),
    ...say(having('unexpected').length, 'declared finding', 'does not fail', 'do not fail'),
    ...say(having('stopped').length, 'check', 'was stopped undecided', 'were stopped undecided'),
    ...say(stops.length, 'question', 'was stopped before its end', 'were stopped before their end'),
    ...say(having('doubtful').length, 'check', 'is doubtful', 'are doubtful'),
    ...say(checks.filter(({ stale }) => stale).length, 'check', 'is stale', 'are stale'),
  ];
  const held = checks.length === 1 ? 'The one check holds.' : `All ${grouped(checks.length)} checks hold.`;
  return [
    ...(problems.length > 0 || checks.length === 0 ? problems : [held]),
    ...say(gaps, 'requirement', 'is not shown to be checked', 'are not shown to be checked'),
  ];
}

function violations(failed: Check[]): string[] {
  const ids = [...new Set(failed.flatMap(({ place }) => place.requirement ?? []))];
  if (ids.length === 0) return [];
  return [
    ids.length === 1
      ? `Requirement ${ids[0]} is violated.`
      : `Violated requirements: ${firstOf(ids, NAMED).join(' · ')}.`,
  ];
}

function failures(failed: Check[], all: Check[]): string[] {
  if (failed.length === 0) return [];
  const scenarios = (checks: Check[]): number => new Set(checks.map(({ scenario }) => scenario)).size;
  const where = scenarios(all) > 1 ? `, in ${scenarios(failed)} of ${counted(scenarios(all), 'scenario')}` : '';
  return [
    `${grouped(failed.length)} of ${counted(all.length, 'check')} ${failed.length === 1 ? 'fails' : 'fail'}${where}.`,
  ];
}
