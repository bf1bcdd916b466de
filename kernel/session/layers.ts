/** The cells' declarations sorted into the base and the scenarios, and the program that each scenario makes. */
import { withRuleClauses } from '../../solver/sentences/rules.js';
import type { Source } from '../../solver/syntax/source.js';
import { type Declaration, isDeclaration } from '../../solver/syntax/statement.js';
import { hashOf, identical, mix, type Term, TRUE } from '../../solver/syntax/term.js';
import type { Cell } from './cell.js';
import { type FileTexts, type Scenario, Walk } from './texts.js';
import { hides, type Without, withoutRows } from './without.js';

export interface Layer {
  readonly declarations: Declaration[];
  readonly withouts: Without[];
  /** Stays the same for as long as the two lists do. */
  revision: number;
}

const EMPTY: Layer = { declarations: [], withouts: [], revision: 0 };
let revisions = 0;

export class Layers {
  /** The included files that some cell still reaches. */
  readonly paths = new Set<string | undefined>();
  private readonly layers = new Map<Scenario, Layer>();
  private readonly anonymous = new Set<Source>();

  constructor(cells: Iterable<Cell>, files: FileTexts, previous?: Layers) {
    let owner: Cell;
    const walk = new Walk(files, (statement, scenario) => {
      if (isDeclaration(statement)) this.open(scenario).declarations.push(statement);
      else if (statement.kind === 'without') this.open(scenario).withouts.push(statement);
      else if (statement.kind === 'keep' && statement.source === owner.text.source) {
        for (const clause of owner.kept.get(statement.offset)?.clauses ?? [])
          this.open(scenario).declarations.push(clause);
      }
    });
    for (owner of cells) {
      if (owner.isAnonymous) this.anonymous.add(owner.text.source);
      walk.start(owner.text);
    }
    const rank = new Map(walk.finished.map(({ source }, index) => [source, index]));
    for (const { path } of rank.keys()) this.paths.add(path);
    for (const [scenario, layer] of this.layers) {
      layer.withouts.sort((a, b) => rank.get(a.source)! - rank.get(b.source)!);
      const old = previous?.of(scenario) ?? EMPTY;
      const same = sameItems(old.declarations, layer.declarations) && sameItems(old.withouts, layer.withouts);
      layer.revision = same ? old.revision : ++revisions;
    }
  }

  get scenarios(): string[] {
    return [...this.layers.keys()].filter((name) => name !== undefined);
  }

  /** Every declaration of every layer, hidden or not. */
  get declarations(): Declaration[] {
    return [...this.layers.values()].flatMap((layer) => layer.declarations);
  }

  of(scenario: Scenario): Layer {
    return this.layers.get(scenario) ?? EMPTY;
  }

  /** Changes whenever the scenario's program does. */
  revision(scenario: Scenario): string {
    return `${this.of(undefined).revision}+${this.of(scenario).revision}`;
  }

  /** The `#without` of the base that hides a declaration of the base. The last text with one has the last word. */
  hiddenBy(declaration: Declaration): Without | undefined {
    const last = this.of(undefined).withouts.findLast((without) => hides(without, declaration));
    return last?.source === declaration.source ? undefined : last;
  }

  /** With the clauses of its sentences. Throws an `InputError` if one of those is refused. */
  program(scenario: Scenario): readonly Declaration[] {
    const { declarations, withouts } = scenario === undefined ? EMPTY : this.of(scenario);
    const shows = (each: Declaration): boolean =>
      !this.hiddenBy(each) && !withouts.some((without) => hides(without, each));
    // The set drops the second copy of a file that both layers include.
    const written = [...new Set(this.of(undefined).declarations.filter(shows).concat(declarations))].map((each) =>
      each.kind === 'log' && !declarations.includes(each)
        ? withoutRows(each, this.of(undefined).withouts, withouts)
        : each,
    );
    const all = withRuleClauses(written, (clause, rule) => declarations.includes(rule) || shows(clause));
    const isFirst = firstOfItsForm();
    return this.anonymous.size === 0 ? all : all.filter((each) => !this.anonymous.has(each.source) || isFirst(each));
  }

  private open(scenario: Scenario): Layer {
    if (!this.layers.has(scenario)) this.layers.set(scenario, { declarations: [], withouts: [], revision: 0 });
    return this.layers.get(scenario)!;
  }
}

function sameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** A test that fails for a rule that it has met before, whatever the names of the variables. */
function firstOfItsForm(): (declaration: Declaration) => boolean {
  const met = new Map<number, { kind: string; head: Term; body: Term }[]>();
  return (declaration) => {
    const { kind } = declaration;
    const head = 'head' in declaration ? declaration.head : TRUE;
    const body = 'body' in declaration ? declaration.body : TRUE;
    if (head === TRUE && body === TRUE) return true;
    const hash = mix(Math.imul(head.hash, 33), hashOf(body));
    const alike = met.get(hash) ?? [];
    if (alike.some((old) => old.kind === kind && identical(old.head, head) && identical(old.body, body))) return false;
    met.set(hash, [...alike, { kind, head, body }]);
    return true;
  };
}
