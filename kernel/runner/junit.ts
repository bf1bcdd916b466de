/** A run as JUnit XML: a suite for each scenario, and a test case for each check. */
import { type Content, joined, markup, type Markup } from '../display/html/template.js';
import { outputText } from '../display/text.js';
import { briefReasons, groupByScenario, STANDING_WORDS, standingOf } from '../display/verdicts.js';
import { placeText } from '../display/wording.js';
import type { Check } from '../session/outputs.js';
import type { Results } from './results.js';

interface Case {
  name: string;
  /** With none, it passed. An `error` is a case that was not decided. */
  problem?: { tag: 'failure' | 'error'; type: string; message: string };
  details: string;
}

/** `objection` is a reason why the run fails that is in none of its results. */
export function junitXml({ checks, failed, unreached }: Results, title: string, objection?: string): string {
  const suites = groupByScenario(checks.map(({ what }) => what)).map(({ scenario, checks }) => ({
    name: scenario ?? title,
    cases: checks.map((check) => caseOf(check, checks)),
  }));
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

function nameOf({ label, goal, place: { requirement } }: Check): string {
  return `${requirement === undefined ? '' : `${requirement}: `}${label ?? goal}`;
}

function caseOf(check: Check, suite: Check[]): Case {
  const name = nameOf(check);
  const namesakes = suite.filter((other) => nameOf(other) === name);
  const type = STANDING_WORDS[standingOf(check)];
  const tag = check.verdict === 'stopped' ? 'error' : 'failure';
  return {
    // Pipelines merge the cases of one name.
    name: namesakes[0] === check ? name : `${name} (${namesakes.indexOf(check) + 1})`,
    problem: check.asDeclared ? undefined : { tag, type, message: briefReasons(check).join('; ') || type },
    details: `${placeText(check.place)}\n${outputText({ kind: 'check', check }, { human: true })}`,
  };
}

function counts(cases: Case[]): Markup {
  const having = (tag: string): number => cases.filter(({ problem }) => problem?.tag === tag).length;
  return markup`tests="${cases.length}" failures="${having('failure')}" errors="${having('error')}" skipped="0"`;
}

function outcome({ problem, details }: Case): Content {
  if (!problem) return markup`<system-out>${details}</system-out>`;
  const { tag, type, message } = problem;
  return markup`<${tag} type="${type}" message="${message}">${details}</${tag}>`;
}
