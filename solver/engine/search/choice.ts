/** The points that a fiber comes back to. */
import type { Environment, Term } from '../../syntax/term.js';
import type { Goal, Redirect, Rule } from '../program/predicate.js';
import type { Mark } from '../store/bindings.js';
import type { Link } from '../store/link.js';
import type { Literal, Resolution, Step } from './fiber.js';
import type { Table } from './table.js';

export const enum Way {
  /** Try each of `rules`. */
  Rules,
  /** Run each branch of the goal. */
  Branches,
  /** Take each answer of `table`. */
  Answers,
  /** Wait until `table` has all the answers that it can get. */
  Await,
  /** Take each of `cases`, and go on after the goal. */
  Cases,
  /** Take each of `cases`, and run the goal again. */
  Again,
  /** Take each of `cases` as a solution. */
  Solutions,
}

/** The state of the fiber when the choice was made. */
interface Saved extends Mark {
  readonly environment: Environment;
  readonly steps: Step | null;
  readonly delays: Link<Literal>;
}

export interface RuleChoice extends Saved {
  readonly way: Way.Rules;
  /** Null for the fiber's own call. */
  readonly goal: Goal | null;
  readonly args: readonly Term[];
  readonly rules: readonly Rule[];
  index: number;
}

export interface BranchChoice extends Saved {
  readonly way: Way.Branches;
  readonly goal: Goal;
  index: number;
}

export interface TableChoice extends Saved {
  readonly way: Way.Answers | Way.Await;
  readonly goal: Goal;
  /** With the implicit ones. */
  readonly args: readonly Term[];
  readonly table: Table;
  /** The caller's variables, which the table's answers give values for. */
  readonly variables: readonly Term[];
  index: number;
}

export interface CaseChoice extends Saved {
  readonly way: Way.Cases | Way.Again | Way.Solutions;
  /** Null for solutions. */
  readonly goal: Goal | null;
  readonly cases: Iterator<Resolution | Redirect | void, void, void>;
}

export type Choice = RuleChoice | BranchChoice | TableChoice | CaseChoice;
