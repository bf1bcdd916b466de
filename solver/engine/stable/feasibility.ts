/** Whether some ground literals could hold together, asked in the middle of a search. */
import type { Literal } from '../search/fiber.js';
import { Frozen } from '../store/frozen.js';
import { GroundProgram } from './ground.js';
import type { Definitions } from './justification.js';

/** Each question leaves a variable behind in the ground program. */
const QUESTIONS_PER_PROGRAM = 200;

export class Feasibility {
  private ground?: GroundProgram;
  private questions = 0;

  constructor(
    private readonly table: Definitions['table'],
    private readonly tick: Definitions['tick'],
  ) {}

  /** False only if no model of the rules that they reach has them all. */
  allows(literals: readonly Literal[]): boolean {
    const { table, tick } = this;
    const kept = ++this.questions % QUESTIONS_PER_PROGRAM === 0 ? undefined : this.ground;
    const ground = kept ?? new GroundProgram({ table, tick, given: () => undefined, shows: () => false });
    // It is put back afterwards, so that neither a nested question nor a stop meets it half built.
    this.ground = undefined;
    const models = ground.models(new Frozen([]), literals);
    const allowed = !models || !models.next().done;
    if (ground.usable) this.ground = ground;
    return allowed;
  }

  /** For when the rules have changed. */
  forget(): void {
    this.ground = undefined;
  }
}
