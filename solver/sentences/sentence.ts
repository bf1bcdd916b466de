/** What a sentence says, and the same put back into words. Each `at` is a position in the sentence's text. */
import type { Slot } from '../linear/projection.js';
import { type Namer, print } from '../syntax/print.js';
import { Kind, type Struct, type Term } from '../syntax/term.js';

/** An event, a fluent or a quantity. */
export interface Subject {
  readonly term: Struct;
  readonly at: number;
}

/** A duration or a rate, in the unit of the timeline: arithmetic over numbers, variables and the names of settings. */
export interface Amount {
  readonly value: Term;
  readonly at: number;
}

export type Comparator = '<' | '<=' | '=' | '!=' | '>=' | '>';

export type Condition =
  | ({ readonly kind: 'fluent' } & Subject)
  | { readonly kind: 'comparison'; readonly relation: Comparator; readonly left: Term; readonly right: Term }
  | { readonly kind: 'not'; readonly operand: Condition }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Condition[] };

export type Trigger =
  | { readonly kind: 'start' }
  | ({ readonly kind: 'event' } & Subject)
  | { readonly kind: 'edge'; readonly condition: Condition; readonly to: boolean }
  | { readonly kind: 'held'; readonly condition: Condition; readonly duration: Amount };

export interface Occasion {
  readonly trigger: Trigger;
  readonly guard?: Condition;
}

export type Action =
  ({ readonly kind: 'happen'; readonly delay?: Amount } & Subject) | ({ readonly kind: 'hold' | 'cease' } & Subject);

/** What goes on for as long as a condition holds. */
export type Activity =
  ({ readonly kind: 'rise' | 'fall'; readonly rate: Amount } & Subject) | ({ readonly kind: 'hold' } & Subject);

export type Behaviour =
  | { readonly kind: 'when'; readonly occasion: Occasion; readonly actions: readonly Action[] }
  | { readonly kind: 'while'; readonly condition: Condition; readonly activities: readonly Activity[] };

export type Response =
  | ({ readonly kind: 'happen' | 'not happen'; readonly duration?: Amount } & Subject)
  | { readonly kind: 'within' | 'for'; readonly condition: Condition; readonly duration: Amount }
  | { readonly kind: 'immediately'; readonly condition: Condition }
  | { readonly kind: 'until'; readonly condition: Condition; readonly ends: readonly Trigger[] };

export type Property =
  | { readonly kind: 'response'; readonly occasion: Occasion; readonly response: Response }
  | { readonly kind: 'always'; readonly condition: Condition; readonly guard?: Condition }
  | { readonly kind: 'never'; readonly condition: Condition; readonly guard?: Condition }
  /** The trigger never arises, or not while the guard holds. */
  | ({ readonly kind: 'absence' } & Occasion);

const OPERATORS = new Set(['+/2', '-/2', '*/2', '//2', '-/1', 'abs/1', 'min/2', 'max/2']);

export const isArithmetic = ({ name, args }: Struct): boolean => OPERATORS.has(`${name}/${args.length}`);

/** The quantities, settings and variables of an expression. */
export function operandsOf(value: Term): (Struct | Slot)[] {
  if (value.kind === Kind.Number) return [];
  return value.kind === Kind.Struct && isArithmetic(value) ? value.args.flatMap(operandsOf) : [value as Struct | Slot];
}

/** Every term of a sentence or of a part of one, as often as it is written. */
export function termsOf(part: object): Term[] {
  if ('kind' in part && typeof part.kind === 'number') return [part as Term];
  return Object.values(part).flatMap((each) => (typeof each === 'object' ? termsOf(each) : []));
}

export function conditionText(condition: Condition, nameOf: Namer): string {
  const inner = (part: Condition): string =>
    part.kind === 'and' || part.kind === 'or' ? `(${conditionText(part, nameOf)})` : conditionText(part, nameOf);
  switch (condition.kind) {
    case 'fluent':
      return print(condition.term, nameOf);
    case 'comparison':
      return `${amountText(condition.left, nameOf)} ${condition.relation} ${amountText(condition.right, nameOf)}`;
    case 'not':
      return `not ${inner(condition.operand)}`;
    default:
      return condition.operands.map(inner).join(` ${condition.kind} `);
  }
}

export const amountText = (value: Term, nameOf: Namer): string => print(value, nameOf);

export function triggerText(trigger: Trigger, nameOf: Namer): string {
  if (trigger.kind === 'start') return 'the timeline starts';
  if (trigger.kind === 'event') return `${print(trigger.term, nameOf)} happens`;
  const condition = conditionText(trigger.condition, nameOf);
  if (trigger.kind === 'edge') return `${condition} becomes ${trigger.to}`;
  return `${condition} has held for ${amountText(trigger.duration.value, nameOf)}`;
}

export function occasionText({ trigger, guard }: Occasion, nameOf: Namer): string {
  return triggerText(trigger, nameOf) + (guard ? ` while ${conditionText(guard, nameOf)}` : '');
}
