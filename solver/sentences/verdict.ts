/** The verdict on a sentence: whether it is broken, and if not, whether it was ever put to the test. */
import { check, type Claim } from '../answers/check.js';
import { isSpent } from '../answers/find.js';
import type { GoalRequest } from '../answers/query.js';
import { inSomeCase, type Ruling, Trial, undecided } from '../answers/trial.js';
import { Slot } from '../linear/projection.js';
import { Knowledge } from '../load/knowledge.js';
import { Theory } from '../load/theory.js';
import type { Diagnostic } from '../results.js';
import { print } from '../syntax/print.js';
import { diagnose } from '../syntax/source.js';
import { conjunction, Kind, replace, type Struct, type Term } from '../syntax/term.js';
import { distinctBy } from '../warnings/group.js';
import { Breach } from './breach.js';
import { propertyOf } from './claims.js';
import { not } from './goals.js';
import type { CompiledProperty } from './properties.js';
import { noValue, twoValues } from './values.js';

type Decision = ReturnType<typeof check>;

/** The verdict on a goal, or on a sentence in its place. */
export function verdictOn(knowledge: Knowledge, at: GoalRequest, claim: Claim): Decision {
  const property = propertyOf(at, knowledge.theory);
  if (!property) return check(knowledge, at, claim);
  return withHidden(knowledge, property, (own) => new Hearing(own, property, at).decide(claim));
}

/** The same with nothing to explain it. */
export function rulingOn(knowledge: Knowledge, at: GoalRequest, claim: Claim): Ruling {
  const property = propertyOf(at, knowledge.theory);
  if (!property) return new Trial(knowledge, at, claim).rule();
  const goal = { ...at, goal: not(property.violation), names: property.goals.names };
  return withHidden(knowledge, property, (own) => new Trial(own, goal, claim).rule());
}

/** Hidden fluents and events make a program of their own, which leaves the cache of the user's as it is. */
function withHidden<Result>(
  knowledge: Knowledge,
  { goals }: CompiledProperty,
  work: (own: Knowledge) => Result,
): Result {
  if (goals.clauses.length === 0) return work(knowledge);
  const extended = new Knowledge(new Theory([...knowledge.theory.declarations, ...goals.clauses]), true);
  return extended.spend(knowledge.budget, () => work(extended));
}

/** The names that, by having a second value, could hide a violation: those that it denies a comparison of. */
function trustedNames({ violation, goals: { clauses, readings, nameOf } }: CompiledProperty): Map<string, Struct> {
  const names = new Map<string, Struct>();
  const visit = (goal: Term, isDenied: boolean): void => {
    const name = readings.get(goal);
    if (name && isDenied) names.set(print(name, nameOf), name);
    if (goal.kind === Kind.Struct) for (const arg of goal.args) visit(arg, isDenied !== goal.is('not', 1));
  };
  visit(violation, false);
  // A hidden fluent counts both by holding and by not holding, as in an edge.
  for (const { body } of clauses) for (const isDenied of [false, true]) visit(body, isDenied);
  return names;
}

class Hearing {
  constructor(
    private readonly knowledge: Knowledge,
    private readonly property: CompiledProperty,
    private readonly at: GoalRequest,
  ) {}

  decide(claim: Claim): Decision {
    const { violation, decided } = this.property;
    const tested = claim === 'possible' && decided ? this.check(this.testedAndKept(decided), claim) : undefined;
    const decision = tested && tested.status !== 'no' ? tested : this.check(this.goal(not(violation)), claim);
    const own = decision.status === 'yes' ? [...this.doubtsOnNames(), ...this.reservations(tested?.status)] : [];
    const doubts = claim === 'finding' ? [] : own.filter(({ doubt }) => doubt);
    return {
      ...decision,
      diagnostics: [...own, ...decision.diagnostics],
      doubts: [...doubts, ...decision.doubts],
    };
  }

  private check(goal: GoalRequest, claim: Claim): Decision {
    const { knowledge, property } = this;
    return check(knowledge, goal, claim, (violation = this.goal(property.violation)) =>
      new Breach(knowledge, { ...property, violation: violation.goal }, violation).portrait(),
    );
  }

  private goal(goal: Term): GoalRequest {
    return { ...this.at, goal, names: this.property.goals.names };
  }

  /** A case in which no occasion arises keeps any sentence, and is no witness worth showing. */
  private testedAndKept(decided: Term): GoalRequest {
    const { goal, names } = this.goal(not(this.property.violation));
    const apart = replace(decided, ({ id }) => Slot.at(names.length + id), undefined);
    return { ...this.at, goal: conjunction([apart, goal]), names: [...names, ...names.map(() => '_')] };
  }

  private inSomeCase(goal: Term): Ruling {
    return inSomeCase(this.knowledge, this.goal(goal));
  }

  private doubtsOnNames(): Diagnostic[] {
    const { knowledge, property } = this;
    const { goals, violation } = property;
    const at = { ...this.at, names: goals.names };
    const values = [violation, ...goals.clauses.map(({ body }) => body)].flatMap((body) => goals.valuesIn(body));
    const compared = distinctBy(
      values.filter(({ isCompared }) => isCompared),
      ({ name }) => name,
    );
    return [
      ...[...trustedNames(property).values()].flatMap((name) => twoValues(knowledge, name, at)),
      ...compared.flatMap((value) => noValue(knowledge, value, at)),
    ];
  }

  /** `tested` says whether there is a case with an occasion in which the sentence is kept, if that was asked. */
  private reservations(tested?: Decision['status']): Diagnostic[] {
    const { decided, unmeasured } = this.property;
    if (!decided) return this.leftOut();
    const gap = unmeasured ? this.inSomeCase(unmeasured).status : 'no';
    if (gap !== 'no') {
      const message = `the duration ${gap === 'yes' ? 'is' : 'may be'} missing or negative for some occasion, which is then not checked.`;
      return [this.doubt('vacuous', message, 'Give it a value of 0 or more for every occasion.')];
    }
    const ruling = tested === 'yes' ? undefined : this.inSomeCase(decided);
    if (ruling?.status === 'stopped') {
      const { code, message, hint } = undecided('whether the occasion ever arises', ruling.stop);
      return [this.doubt(code, message, hint)];
    }
    if (ruling?.status === 'no') return [this.vacuity()];
    if (tested !== 'no') return this.leftOut();
    const message = 'this holds only in cases in which its occasion does not arise, or comes too late to be decided.';
    return [this.doubt('vacuous', message, 'Make it a #check to see how it fails in the others.')];
  }

  private leftOut(): Diagnostic[] {
    const { pending, ended } = this.property;
    const status = pending && this.hasHorizon ? this.inSomeCase(pending).status : 'no';
    if (status === 'no') return [];
    if (status === 'yes' && ended && this.inSomeCase(ended).status === 'no') {
      const message = 'no stretch of this condition ends, and only the horizon keeps it from lasting that long.';
      return [this.doubt('horizon', message, 'Move max_time/1 past the end of the stretch.')];
    }
    const message = `${status === 'yes' ? 'an' : 'any'} occasion whose interval passes the horizon undecided is left out.`;
    return [diagnose('note', { code: 'horizon', message, at: this.at })];
  }

  private get hasHorizon(): boolean {
    return this.property.goals.lexicon.predicates.has('max_time/1');
  }

  /** Names the least part of the occasion that is never so. */
  private vacuity(): Diagnostic {
    const { needs, pending, ended } = this.property;
    if (pending && !ended && this.hasHorizon && this.inSomeCase(pending).status === 'yes') {
      const message = 'the interval of every occasion passes the horizon undecided, so each is left out.';
      return this.doubt('horizon', message, 'Move max_time/1 past the end of the interval.');
    }
    const hint = 'Check the names, and add a narrative or an #input that brings it about.';
    for (const { goal, lack } of needs) {
      const ruling = this.inSomeCase(goal);
      if (ruling.status === 'no') return this.doubt('vacuous', `the occasion never arises: ${lack}.`, hint);
      if (ruling.status === 'stopped' && isSpent(ruling.stop)) break;
    }
    return this.doubt('vacuous', 'the occasion never arises.', hint);
  }

  private doubt(code: string, message: string, hint?: string): Diagnostic {
    return diagnose('warning', { code, message, hint, at: this.at, doubt: true });
  }
}
