/** How a sentence is broken in one case: the occasion and the deadline, in words and on the timeline. */
import { collect } from '../answers/find.js';
import type { GoalRequest } from '../answers/query.js';
import { Search } from '../cases/search.js';
import { onePoint } from '../cases/values.js';
import type { Portrait } from '../counterexamples/counterexample.js';
import type { Frozen } from '../engine/store/frozen.js';
import type { Slot } from '../linear/projection.js';
import { byValue, unite } from '../linear/ranges.js';
import type { Rational } from '../linear/rational.js';
import { inside, pointRange, type Range } from '../linear/region.js';
import type { Knowledge } from '../load/knowledge.js';
import { FailureFinder } from '../proofs/failure.js';
import { type Namer, print } from '../syntax/print.js';
import { isGround, replace, type Term, TRUE } from '../syntax/term.js';
import { freeSlots } from '../answers/explain.js';
import type { CompiledProperty } from './properties.js';
import { conditionText, occasionText, type Property, type Response, triggerText } from './sentence.js';

const MOST_PIECES = 20;

/** `(2, 5]`, or for one instant just its time. */
function rangeText({ lower, upper }: Range): string {
  if (lower && upper && lower.value.equals(upper.value)) return `at ${lower.value}`;
  if (!upper) return lower?.strict ? `at any time after ${lower.value}` : `from ${lower?.value ?? 0} on`;
  return `in ${lower?.strict ? '(' : '['}${lower?.value ?? 0}, ${upper.value}${upper.strict ? ')' : ']'}`;
}

export class Breach {
  private readonly values = new Map<Slot, Term>();
  /** Where the property is broken, in order. */
  private stretches: Range[] = [];

  constructor(
    private readonly knowledge: Knowledge,
    private readonly property: CompiledProperty,
    private readonly at: GoalRequest,
  ) {}

  /** Undefined if the violation is not found again. */
  portrait(): Portrait | undefined {
    const { violation, origin, evidence, wanted, start, deadline, moment, known, sentence } = this.property;
    const occasion = [start, deadline, ...known].filter((slot) => slot !== undefined);
    if (!this.settle(violation, origin || !start ? [moment!, ...known] : occasion)) return undefined;
    if (moment) this.locate(moment);
    if (origin) this.settle(origin, occasion);

    const [from, to] = [start, deadline].map((slot) => slot && (this.values.get(slot) as Rational | undefined));
    const { meaning } = sentence;
    const isClosed = meaning.kind === 'response' && 'term' in meaning.response;
    const interval =
      from && (to ? { lower: { value: from, strict: !isClosed }, upper: pointRange(to).upper } : pointRange(from));
    const cause = wanted && new FailureFinder(this.knowledge).inBody(this.body(wanted), 0);
    const instead = [...this.account(meaning, from, to, interval), ...(cause?.instead ?? [])];
    return {
      failure: { goal: sentence.quotation.words, held: [], instead, causes: cause?.causes ?? [] },
      culprit: evidence === TRUE ? undefined : this.body(evidence),
      ranges: moment ? this.stretches : [interval!],
      marks: [
        ...(from ? [{ label: 'occasion', time: from }] : []),
        ...(to ? [{ label: 'deadline', time: to, fault: !moment }] : []),
      ],
    };
  }

  private account(meaning: Property, from?: Rational, to?: Rational, interval?: Range): string[] {
    const nameOf = this.nameOf;
    const when = this.stretches.slice(0, 3).map(rangeText).join(', and ');
    if (meaning.kind === 'response') {
      const cause = `the occasion is at ${from}, when \`${occasionText(meaning.occasion, nameOf)}\``;
      return [to ? `${cause}, so the deadline is ${to}` : cause, this.outcome(meaning.response, interval!, when)];
    }
    const guard = meaning.guard ? `, while \`${conditionText(meaning.guard, nameOf)}\`` : '';
    if (meaning.kind === 'absence') return [`\`${triggerText(meaning.trigger, nameOf)}\` ${when}${guard}`];
    const verb = meaning.kind === 'always' ? 'does not hold' : 'holds';
    return [`\`${conditionText(meaning.condition, nameOf)}\` ${verb} ${when}${guard}`];
  }

  private outcome(response: Response, interval: Range, when: string): string {
    const subject =
      'term' in response ? print(response.term, this.nameOf) : conditionText(response.condition, this.nameOf);
    if (response.kind === 'not happen') return `\`${subject}\` happens ${when}`;
    if (response.kind === 'happen') return `\`${subject}\` does not happen ${rangeText(interval)}`;
    if (response.kind === 'within') return `\`${subject}\` holds at no time ${rangeText(interval)}`;
    return `\`${subject}\` does not hold ${response.kind === 'immediately' ? 'just after that' : when}`;
  }

  private get nameOf(): Namer {
    const { nameOf } = this.property.goals;
    return (slot) => (this.values.has(slot as Slot) ? print(this.values.get(slot as Slot)!) : nameOf(slot));
  }

  private body(goal: Term): { body: Term; at: GoalRequest; shown: Slot[]; local: true } {
    const body = replace(goal, (slot) => this.values.get(slot as Slot) ?? slot, undefined);
    return { body, at: this.at, shown: freeSlots(this.knowledge, body), local: true };
  }

  private answers(goal: Term, shown: Slot[], most: number): Frozen[] {
    const question = { goal: this.body(goal).body, at: this.at, shown, local: true, unconstrained: true };
    return collect(new Search(this.knowledge, question), most, false).merged.map(({ frozen }) => frozen);
  }

  /** Gives the slots the values that they have in the goal's first answer. */
  private settle(goal: Term, slots: Slot[]): boolean {
    const open = slots.filter((slot) => !this.values.has(slot));
    const [answer] = this.answers(goal, open, 1);
    const terms = answer ? onePoint(answer).terms.slice(this.knowledge.theory.unknowns.length) : [];
    terms.forEach((term, i) => isGround(term) && this.values.set(open[i], term));
    return answer !== undefined;
  }

  /** Finds the times that break the property for these values, and takes one of the first. */
  private locate(moment: Slot): void {
    this.values.delete(moment);
    const answers = this.answers(this.property.violation, [moment], MOST_PIECES);
    this.stretches = unite(
      answers.map((answer) => answer.rangeOf(answer.terms.at(-1)!)),
      byValue,
    );
    if (this.stretches.length > 0) this.values.set(moment, inside(this.stretches[0]));
  }
}
