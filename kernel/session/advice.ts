/** Warnings about statements that are well formed, but do not do what their writer is likely to expect. */
import { InputError, unlessRefused } from '../../solver/problem.js';
import type { Diagnostic } from '../../solver/results.js';
import { withRuleClauses } from '../../solver/sentences/rules.js';
import { namedBy, print } from '../../solver/syntax/print.js';
import { readQuery } from '../../solver/syntax/read.js';
import { diagnose, type Origin, placeOf, type Source } from '../../solver/syntax/source.js';
import {
  type Clause,
  indicatorOf,
  isCheck,
  isDeclaration,
  type Statement,
  toLiteral,
} from '../../solver/syntax/statement.js';
import { nearest } from '../../solver/syntax/suggest.js';
import { Kind, someVariable, subsumes, TRUE } from '../../solver/syntax/term.js';
import type { Cell } from './cell.js';
import type { Layers } from './layers.js';
import { isCommand, type Placed, type Scenario, scenarioNamed, type Text } from './texts.js';
import { matches, type Without } from './without.js';

/** The Event Calculus predicates whose facts usually leave the time open. */
const EFFECTS = /^(?:initiates|terminates|releases|trajectory|fluent|event)$/;
/** Those that are asked, and hardly ever stated. */
const OBSERVATIONS = /^(?:not_)?(?:holds(?:At|For|In|After)|(?:stopped|started|happens)In)$/;

const warn = (at: Origin, code: string, message: string, hint: string): Diagnostic =>
  diagnose('warning', { code, message, hint, at });

/** `statements` are those of `cells` and of the files that they include. They are already among the layers. */
export function adviceOn(statements: readonly Placed[], cells: readonly Cell[], layers: Layers): Diagnostic[] {
  const own = new Set(cells.map(({ text }) => text.source));
  const asks = (scenario: Scenario): boolean =>
    cells.some(({ commands }) => commands.some((each) => each.scenario === scenario));
  const advice: Diagnostic[] = [];
  const warned = new Set(own);
  for (const { statement, scenario } of statements) {
    const { source } = statement;
    if (statement.kind === 'without')
      advice.push(...idleWithout(statement, scenario, layers), ...wideWithout(statement, scenario, layers));
    else if (statement.kind === 'scenario' && asks(scenario))
      advice.push(...emptyScenario(statement, scenario, layers));
    else if (statement.kind === 'keep' && !own.has(source)) advice.push(skippedKeep(statement));
    else if (isCheck(statement) && !warned.has(source)) {
      warned.add(source);
      advice.push(skippedChecks(statement));
    }
  }
  const typed = statements.filter(({ statement }) => statement.source.path === undefined);
  advice.push(...cells.flatMap(({ text }) => scenarioPastItsCell(text)));
  return [...advice, ...hiddenOnArrival(typed, layers), ...factForQuery(typed, layers)];
}

function idleWithout(without: Without, scenario: Scenario, layers: Layers): Diagnostic[] {
  const { declarations } = layers.of(undefined);
  const base = (unlessRefused(() => withRuleClauses(declarations)) ?? declarations).filter(
    ({ source }) => scenario !== undefined || source !== without.source,
  );
  return without.heads
    .filter((head) => !base.some((declaration) => matches(head, declaration)))
    .map((head) => {
      const text = print(toLiteral(head.name, head.args), namedBy(without.names), 200);
      const meant = nearest(
        indicatorOf(head),
        new Set(base.flatMap((each) => ('head' in each ? indicatorOf(each.head) : []))),
      );
      const hint = meant
        ? `Did you mean \`${meant}\`?`
        : 'Write a head, with `_` for any argument: `#without reservoir(_).`';
      return warn(without, 'idle-without', `this hides nothing: no clause of the base has the head \`${text}\`.`, hint);
    });
}

/** One that names some of an input's events or times takes away the others too, and a check then covers none of them. */
function wideWithout(without: Without, scenario: Scenario, layers: Layers): Diagnostic[] {
  return layers.of(undefined).declarations.flatMap((input) => {
    if (input.kind !== 'input' || (scenario === undefined && input.source === without.source)) return [];
    const heads = without.heads.filter((head) => matches(head, input));
    if (heads.length === 0 || heads.some((head) => subsumes(head, input.head, []))) return [];
    const text = print(input.head, namedBy(input.names), 200);
    const hint =
      'To rule out only some of its events, write a global constraint, or a new #input with a narrower guard.';
    return warn(without, 'wide-without', `this hides the whole of the input \`${text}\`.`, hint);
  });
}

function emptyScenario(at: Statement, scenario: Scenario, layers: Layers): Diagnostic[] {
  const { declarations, withouts } = layers.of(scenario);
  if (scenario === undefined || declarations.length + withouts.length > 0) return [];
  const meant = nearest(scenario, layers.scenarios);
  if (meant)
    return [
      warn(at, 'empty-scenario', `scenario \`${scenario}\` has no rules of its own.`, `Did you mean \`${meant}\`?`),
    ];
  return [
    diagnose('note', {
      code: 'empty-scenario',
      message: `scenario \`${scenario}\` has no rules of its own, so it is the same as the base.`,
    }),
  ];
}

/**
 * A notebook that is exported as a script has only a blank line where a cell ended, and its scenario with it. A file
 * that returns to the base somewhere was written as a file.
 */
function scenarioPastItsCell({ source, statements }: Text): Diagnostic[] {
  const isBase = (each: Statement): boolean => each.kind === 'scenario' && scenarioNamed(each.name) === undefined;
  if (source.path === undefined || statements.some(isBase)) return [];
  const advice: Diagnostic[] = [];
  let open: { name: string; at: number } | undefined;
  for (const [at, statement] of statements.entries()) {
    if (statement.kind === 'scenario') open = { name: statement.name, at };
    if (!open || at <= open.at + 1 || ['report', 'coverage', 'stats'].includes(statement.kind)) continue;
    if (!/\n[ \t]*\n/.test(source.text.slice(statements[at - 1].offset, statement.offset))) continue;
    const message = `this is still in scenario \`${open.name}\`: in a file, a scenario runs on to the next #scenario.`;
    const hint = `If the file was exported from a notebook, where it ends with its cell, put \`#scenario base.\` here, or use \`eventcalc run\` on the notebook. Otherwise end the scenario with \`#scenario base.\``;
    // Rules set apart from their checks are usual in any file.
    const isSetApart = isCommand(statement) && !statements.slice(open.at, at).some(isCommand);
    advice.push(diagnose(isSetApart ? 'note' : 'warning', { code: 'open-scenario', message, hint, at: statement }));
    open = undefined;
  }
  return advice.sort((a, b) => Number(a.severity === 'note') - Number(b.severity === 'note')).slice(0, 1);
}

function skippedKeep(at: Statement): Diagnostic {
  const message = 'this `#keep` stores nothing, as the commands of an included file are not run.';
  return warn(at, 'skipped-keep', message, 'Move it to a cell, or to a file that is given to `solve`.');
}

function skippedChecks(at: Statement): Diagnostic {
  const message = 'the checks of an included file are not run, and are in no report.';
  return warn(at, 'skipped-check', message, 'Move them to a cell, or to a file that is given to `solve`.');
}

function hiddenOnArrival(typed: readonly Placed[], layers: Layers): Diagnostic[] {
  for (const { statement, scenario } of typed) {
    const without = scenario === undefined && isDeclaration(statement) && layers.hiddenBy(statement);
    if (!without) continue;
    const { source, line } = placeOf(without);
    const message = `this is hidden by the \`#without\` in ${source}, line ${line}.`;
    return [warn(statement, 'hidden', message, 'Move it there, or repeat the `#without` here.')];
  }
  return [];
}

/** A cell that is one fact, such as `holdsAt(level(X), 5).`, which would make that true for every `X`. */
function factForQuery(typed: readonly Placed[], layers: Layers): Diagnostic[] {
  const [only, ...others] = typed.map(({ statement }) => statement).filter(({ kind }) => kind !== 'scenario');
  if (others.length > 0 || only?.kind !== 'clause' || only.body !== TRUE || EFFECTS.test(only.head.name)) return [];
  const isKnown = (): boolean =>
    layers.declarations.some((each) => each !== only && 'head' in each && each.head.sameFunctor(only.head));
  if (!OBSERVATIONS.test(only.head.name) && !(hasSingleton(only) && isKnown())) return [];
  const message = 'this was added as a fact, but it looks like a question.';
  return [
    warn(
      only,
      'fact-for-query',
      message,
      'To ask it, put `?-` in front and run the cell again. In a console, `#reset.` removes the fact.',
    ),
  ];
}

function hasSingleton({ head, names }: Clause): boolean {
  const uses = names.map(() => 0);
  someVariable(head, (variable) => variable.kind === Kind.Slot && ++uses[variable.id] < 0);
  return names.some((name, slot) => uses[slot] === 1 && !name.startsWith('_'));
}

/** A better hint for the syntax error in a cell that is a goal with neither `?-` nor a full stop. */
export function withQueryHint(error: Diagnostic, source: Source): Diagnostic {
  if (error.code !== 'syntax' || !error.message.includes('full stop')) return error;
  try {
    const { goal, names, offset } = readQuery(source);
    if (source.text.startsWith('?-', offset)) return error;
    return {
      ...error,
      hint: `To ask a question, write \`?- ${print(goal, namedBy(names), 100)}.\` A fact needs only the full stop.`,
    };
  } catch (other) {
    if (other instanceof InputError) return error;
    throw other;
  }
}
