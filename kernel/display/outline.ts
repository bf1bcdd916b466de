/** Proofs and failures laid out as indented rows, of a bounded size and without recursion. */
import type { Failure, Proof, ProofStep } from '../../solver/results.js';
import { counted, grouped } from './wording.js';

export interface OutlineLimits {
  rows: number;
  depth: number;
}

export interface ProofRow {
  depth: number;
  step: ProofStep;
  /** Numbers a subproof that a later row refers to. */
  label?: number;
  /** The label of the earlier row under which this step's subproof stands. */
  see?: number;
  /** How many of the step's children have no row. */
  omitted: number;
}

export interface ProofOutline {
  /** In reading order: each row is followed by its subproof. */
  rows: ProofRow[];
  /** Says what was left out, if anything was. */
  remark?: string;
}

export function outlineProof(proof: Proof, limits: OutlineLimits): ProofOutline {
  const roots = proof.roots.slice(0, limits.rows);
  const allowance = allowChildren(proof, roots, limits.rows - roots.length);
  const rows: ProofRow[] = [];
  const expanded = new Map<number, ProofRow>();
  const references = new Map<ProofRow, ProofRow>();
  const pending = roots.map((index) => ({ index, depth: 0 })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { index, depth } = next;
    const step = proof.steps[index];
    const earlier = expanded.get(index);
    const shown = earlier || depth >= limits.depth ? 0 : (allowance.get(index) ?? 0);
    const row = { depth, step, omitted: earlier ? 0 : step.children.length - shown };
    rows.push(row);
    if (earlier) references.set(row, earlier);
    if (shown > 0) expanded.set(index, row);
    for (let child = shown - 1; child >= 0; child--) pending.push({ index: step.children[child], depth: depth + 1 });
  }
  labelShared(rows, references);
  return { rows, remark: sizeRemark(proof, rows, roots.length) };
}

/** How many children each step may show. Rows are handed out level by level, so a cut proof keeps its top. */
function allowChildren(proof: Proof, roots: number[], budget: number): Map<number, number> {
  const allowance = new Map<number, number>();
  // A Set's iterator visits what is added on the way, which makes it a queue without repeats.
  const queue = new Set(roots);
  for (const index of queue) {
    if (budget <= 0) break;
    const children = proof.steps[index].children.slice(0, budget);
    allowance.set(index, children.length);
    budget -= children.length;
    for (const child of children) queue.add(child);
  }
  return allowance;
}

function labelShared(rows: ProofRow[], references: Map<ProofRow, ProofRow>): void {
  const shared = new Set(references.values());
  let label = 0;
  for (const row of rows) {
    if (shared.has(row)) row.label = ++label;
    row.see = references.get(row)?.label;
  }
}

function sizeRemark(proof: Proof, rows: ProofRow[], rootsShown: number): string | undefined {
  if (rootsShown === proof.roots.length && rows.every((row) => row.omitted === 0)) {
    return proof.truncated ? 'The proof is longer than the output limit: its deepest steps are left out.' : undefined;
  }
  const shown = new Set(rows.map((row) => row.step)).size;
  return `Showing ${grouped(shown)} of ${proof.truncated ? 'more than ' : ''}${counted(proof.steps.length, 'step')}.`;
}

/** What to say after a step's goal, other than its source line. */
export function stepRemarks({ step, label, see, omitted }: ProofRow): string[] {
  return [
    step.kind === 'assumed' && !step.note?.includes('assumed') ? 'assumed' : undefined,
    step.note,
    label === undefined ? undefined : `[${label}]`,
    see === undefined ? undefined : `see [${see}] above`,
    omitted === 0 ? undefined : `… ${counted(omitted, 'premise')} not shown`,
  ].filter((remark) => remark !== undefined);
}

export interface FailureRow {
  depth: number;
  failure: Failure;
  /** How many of its causes have no row. */
  omitted: number;
}

const FAILURE_LIMITS: OutlineLimits = { rows: 60, depth: 12 };

export function outlineFailure(root: Failure): FailureRow[] {
  const rows: FailureRow[] = [];
  const pending = [{ failure: root, depth: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { failure, depth } = next;
    const room = depth < FAILURE_LIMITS.depth ? FAILURE_LIMITS.rows - rows.length - pending.length - 1 : 0;
    const causes = failure.causes.slice(0, room);
    rows.push({ depth, failure, omitted: failure.causes.length - causes.length });
    for (const cause of causes.reverse()) pending.push({ failure: cause, depth: depth + 1 });
  }
  return rows;
}
