/** A run as JUnit XML: a suite for each scenario, and a test case for each check. */
import { type Content, joined, markup, type Markup } from '../display/html/template.js';
import { outputText } from '../display/text.js';
import { briefReasons, STALE_REMARK, STANDING_WORDS, standingOf } from '../display/verdicts.js';
import { placeText } from '../display/wording.js';
import type { Check } from '../session/outputs.js';
import type { Results } from './results.js';
import type { UnrunCheck } from './unrun.js';

interface Case {
  name: string;
  /** With none, it passed. An `error` is a case that was not decided. */
  problem?: { tag: 'failure' | 'error' | 'skipped'; type?: string; message: string };
  details: string;
}

/** `objection` is a reason why the run fails that is in none of its results. */
export function junitXml({ checks, failed, unreached, unrun }: Results, title: string, objection?: string): string {
  const [ran, scenarios] = [checks.map(({ what }) => what), new Set<string | undefined>()];
  for (const { scenario } of [...ran, ...unrun]) scenarios.add(scenario);
  const suites = [...scenarios].map((scenario) => {
    const isOwn = (check: Check | UnrunCheck): boolean => check.scenario === scenario;
    const cases = [...ran.filter(isOwn).map(caseOf), ...unrun.filter(isOwn).map(skippedCase)];
    return { name: scenario ?? title, cases: cases.map(numbered) };
  });
  const addError = (name: string, message: string, details: string): number =>
    suites.push({ name: title, cases: [{ name, problem: { tag: 'error', type: 'ERROR', message }, details }] });
  // Without this, the checks that were never reached would pass by omission.
  if (failed) {
    const message = `The cell ended with an error${unreached > 0 ? ', and the cells after it did not run' : ''}.`;
    addError(`cell ${failed.cell.execution_count}`, message, failed.message);
  }
  if (objection) addError('the run', objection, objection);
  const lines = [
    markup`<?xml version="1.0" encoding="UTF-8"?>`,
    markup`<testsuites name="${title}" ${counts(suites.flatMap(({ cases }) => cases))}>`,
    ...suites.flatMap(({ name, cases }) => [
      markup`  <testsuite name="${name}" ${counts(cases)}>`,
      ...cases.map((each) => markup`    <testcase classname="${name}" name="${each.name}">${outcome(each)}</testcase>`),
      markup`  </testsuite>`,
    ]),
    markup`</testsuites>`,
  ];
  return `${joined(lines, '\n').source}\n`;
}

function nameOf({ label, goal, place: { requirement } }: Check | UnrunCheck): string {
  return `${requirement === undefined ? '' : `${requirement}: `}${label ?? goal}`;
}

/** Pipelines merge the cases of one name. */
function numbered(each: Case, index: number, suite: Case[]): Case {
  const earlier = suite.slice(0, index).filter(({ name }) => name === each.name).length;
  return earlier === 0 ? each : { ...each, name: `${each.name} (${earlier + 1})` };
}

function skippedCase(check: UnrunCheck): Case {
  const message = `This check did not run: ${check.reason}.`;
  return { name: nameOf(check), problem: { tag: 'skipped', message }, details: message };
}

function caseOf(check: Check): Case {
  const type = check.stale ? 'STALE' : STANDING_WORDS[standingOf(check)];
  const message = check.stale ? STALE_REMARK : briefReasons(check).join('; ') || type;
  const tag = check.verdict === 'stopped' || check.stale ? 'error' : 'failure';
  return {
    name: nameOf(check),
    problem: check.asDeclared ? undefined : { tag, type, message },
    details: `${placeText(check.place)}\n${outputText({ kind: 'check', check }, { human: true })}`,
  };
}

function counts(cases: Case[]): Markup {
  const having = (tag: string): number => cases.filter(({ problem }) => problem?.tag === tag).length;
  return markup`tests="${cases.length}" failures="${having('failure')}" errors="${having('error')}" skipped="${having('skipped')}"`;
}

function outcome({ problem, details }: Case): Content {
  if (!problem) return markup`<system-out>${details}</system-out>`;
  const { tag, type, message } = problem;
  return markup`<${tag}${type && markup` type="${type}"`} message="${message}">${details}</${tag}>`;
}
