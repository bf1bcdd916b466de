/** One case of the parameters, the choices and the inputs: as a world to ask about, and as text for a scenario. */
import type { Solution } from '../cases/search.js';
import { onePoint } from '../cases/values.js';
import type { Literal } from '../engine/search/fiber.js';
import { unifiable } from '../engine/store/bindings.js';
import { publicLiteral } from '../events/library.js';
import { argumentsOf, World } from '../events/world.js';
import type { Knowledge } from '../load/knowledge.js';
import { namedBy, print } from '../syntax/print.js';
import { type Clause, toAtom, toLiteral } from '../syntax/statement.js';
import { allIdentical, instantiate, isGround, struct, type Term, TRUE } from '../syntax/term.js';

export class Case {
  /** Has one value for each parameter, and makes the solution's ground choices. */
  readonly world: World;

  constructor(
    private readonly knowledge: Knowledge,
    readonly solution: Solution,
  ) {
    const { world, frozen, choices } = solution;
    const isMade = ({ predicate, args }: Literal): boolean =>
      world.assumed.some((other) => other.predicate === predicate && allIdentical(other.args, args));
    const more = choices
      .map((choice) => ({ predicate: choice.predicate, args: argumentsOf(choice), negative: choice.negative }))
      .filter((choice) => choice.args.every(isGround) && !isMade(choice));
    const point = world.isConcrete
      ? world.region
      : onePoint(frozen.select((terms) => terms.slice(0, knowledge.theory.unknowns.length)));
    const isNarrow = world.region.visible === 0 && more.length === 0;
    this.world = isNarrow
      ? world
      : new World(world.machine, point, [...world.assumed, ...more], undefined, undefined, world.inputs);
  }

  facts(withParameters: boolean): string[] {
    const { assumptions, inputs = [] } = this.solution;
    const choices = this.world.assumed.map((choice) => this.choiceText(choice));
    // A choice about some value, or about every value, cannot be a fact.
    const open = assumptions.filter((text) => / for (?:some|every) /.test(text)).map((text) => `% assuming ${text}`);
    return [
      ...(withParameters ? this.settings() : []),
      ...new Set([...choices, ...open]),
      ...inputs.map(({ event, time }) => `happens(${event}, ${time}).`),
    ];
  }

  /** A parameter adds to its predicate's clauses, so it must be hidden. What that hides besides is said again. */
  private settings(): string[] {
    const { parameters, unknowns, written } = this.knowledge.theory;
    const values = parameters.map((parameter) => {
      const environment: Term[] = [];
      unknowns.forEach(({ parameter: owner, slot }, i) => {
        if (owner === parameter) environment[slot.id] = this.world.region.terms[i];
      });
      return toLiteral(
        parameter.head.name,
        parameter.head.args.map((arg) => instantiate(arg, environment)),
      );
    });
    const hidden = written.filter(({ head }) => values.some((value) => unifiable(head, toAtom(value)!)));
    const texts = values.map((value) => print(value));
    return [`#without ${texts.join(', ')}.`, ...texts.map((text) => `${text}.`), ...hidden.map(clauseText)];
  }

  /** Only an abducible may simply be stated. A constraint picks the side of any other choice. */
  private choiceText({ predicate, args, negative }: Literal): string {
    const literal = publicLiteral(predicate.name, args);
    if (negative) return `:- ${print(literal)}.`;
    return predicate.open ? `${print(literal)}.` : `:- ${print(struct('not', literal))}.`;
  }
}

function clauseText({ head, body, names }: Clause): string {
  const literal = toLiteral(head.name, head.args);
  return `${print(body === TRUE ? literal : struct(':-', literal, body), namedBy(names))}.`;
}
