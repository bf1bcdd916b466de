/** Propositional satisfiability, with watched literals and clause learning. Literal 2v is v; 2v + 1 is its negation. */

export const not = (literal: number): number => literal ^ 1;

export class Sat {
  /** By literal: 1 if it is true, -1 if it is false, 0 if it is open. */
  readonly values: number[] = [];
  /** By variable: its position on the trail. */
  readonly positions: number[] = [];
  private readonly levels: number[] = [];
  private readonly reasons: (number[] | null)[] = [];
  private readonly activity: number[] = [];
  /** By literal: the clauses to visit when it becomes false. The watched literals of a clause are its first two. */
  private readonly watches: number[][][] = [];
  private readonly trail: number[] = [];
  /** The length of the trail at each decision. */
  private readonly decisions: number[] = [];
  /** Variables in the order in which to decide them; all before `cursor` have values. */
  private readonly order: number[] = [];
  private cursor = 0;
  private propagated = 0;
  private bump = 1;
  private contradicted = false;

  constructor(private readonly tick: () => void) {}

  /** The positive literal of a new variable. */
  variable(): number {
    this.order.push(this.levels.length);
    for (const list of [this.positions, this.levels, this.activity]) list.push(0);
    this.reasons.push(null);
    this.watches.push([], []);
    return this.values.push(0, 0) - 2;
  }

  add(literals: readonly number[]): void {
    this.backtrack(0);
    if (literals.some((literal) => this.values[literal] > 0)) return;
    const clause = [...new Set(literals)].filter((literal) => this.values[literal] === 0);
    if (clause.length > 1) this.watch(clause);
    else if (clause.length === 1) this.assign(clause[0], null);
    else this.contradicted = true;
  }

  /** Looks for values for all variables that make the assumptions true. False is tried first. */
  solve(assumptions: readonly number[]): boolean {
    this.backtrack(0);
    for (let conflicts = 0, restart = 64; !this.contradicted;) {
      this.tick();
      const conflict = this.propagate();
      if (conflict && this.decisions.length === 0) {
        this.contradicted = true;
      } else if (conflict) {
        this.learn(conflict);
        conflicts++;
      } else if (conflicts >= restart) {
        [conflicts, restart] = [0, restart * 1.2];
        this.backtrack(0);
        this.order.sort((a, b) => this.activity[b] - this.activity[a]);
        this.cursor = 0;
      } else {
        const next = assumptions[this.decisions.length] ?? this.undecided();
        if (next === undefined) return true;
        if (this.values[next] < 0) return false;
        this.decisions.push(this.trail.length);
        if (this.values[next] === 0) this.assign(next, null);
      }
    }
    return false;
  }

  private undecided(): number | undefined {
    const { order, values } = this;
    while (this.cursor < order.length && values[2 * order[this.cursor]] !== 0) this.cursor++;
    return this.cursor < order.length ? not(2 * order[this.cursor]) : undefined;
  }

  private watch(clause: number[]): void {
    this.watches[clause[0]].push(clause);
    this.watches[clause[1]].push(clause);
  }

  private assign(literal: number, reason: number[] | null): void {
    this.values[literal] = 1;
    this.values[not(literal)] = -1;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.positions[literal >> 1] = this.trail.push(literal) - 1;
  }

  private backtrack(level: number): void {
    if (this.decisions.length <= level) return;
    for (const literal of this.trail.splice(this.decisions[level]))
      this.values[literal] = this.values[not(literal)] = 0;
    this.decisions.length = level;
    this.propagated = this.trail.length;
    this.cursor = 0;
  }

  /** Afterwards no clause is unit, or else the result is a clause whose literals are all false. */
  private propagate(): number[] | null {
    const { values, trail } = this;
    while (this.propagated < trail.length) {
      const lost = not(trail[this.propagated++]);
      const clauses = this.watches[lost];
      for (let i = clauses.length - 1; i >= 0; i--) {
        const clause = clauses[i];
        if (clause[0] === lost) [clause[0], clause[1]] = [clause[1], lost];
        if (values[clause[0]] > 0) continue;
        let other = 2;
        while (other < clause.length && values[clause[other]] < 0) other++;
        if (other < clause.length) {
          [clause[1], clause[other]] = [clause[other], lost];
          this.watches[clause[1]].push(clause);
          clauses[i] = clauses[clauses.length - 1];
          clauses.pop();
        } else if (values[clause[0]] < 0) {
          return clause;
        } else {
          this.assign(clause[0], clause);
        }
      }
    }
    return null;
  }

  /** Adds the clause of the first unique implication point, and goes back to where it is unit. */
  private learn(conflict: number[]): void {
    const { levels, trail, activity } = this;
    const seen = new Set<number>();
    const earlier: number[] = [];
    let position = trail.length;
    for (let clause = conflict, open = 0; ; clause = this.reasons[trail[position] >> 1]!) {
      for (const literal of clause) {
        const variable = literal >> 1;
        if (levels[variable] === 0 || seen.has(variable)) continue;
        seen.add(variable);
        activity[variable] += this.bump;
        if (levels[variable] === this.decisions.length) open++;
        else earlier.push(literal);
      }
      do position--;
      while (!seen.has(trail[position] >> 1));
      if (--open === 0) break;
    }
    const learnt = [not(trail[position]), ...earlier.sort((a, b) => levels[b >> 1] - levels[a >> 1])];
    this.backtrack(earlier.length > 0 ? levels[earlier[0] >> 1] : 0);
    if (learnt.length > 1) this.watch(learnt);
    this.assign(learnt[0], learnt);
    this.bump *= 1.05;
    if (this.bump < 1e100) return;
    activity.forEach((value, variable) => (activity[variable] = value / this.bump));
    this.bump = 1;
  }
}
