/** The list library of one program. Reading all of it would take longer than most queries, so that waits for a call. */
import { RULE_FILES } from '../events/rule-files.js';
import { clausesOf } from '../events/library.js';
import { type Clause, indicatorOf } from '../syntax/statement.js';
import { nearest } from '../syntax/suggest.js';
import { Kind, Struct, type Term } from '../syntax/term.js';

const NAMES = new Set(RULE_FILES['lists.pl'].match(/(?<=^'?)[^'%(\s]+(?='?\()/gm));
const OWN = '$own_';

export class Lists {
  /** The program's own predicates that have the library's names. The library's get `OWN` before theirs. */
  private readonly taken = new Set<string>();
  private clauses?: Clause[];

  constructor(own: readonly Clause[], declared: Iterable<string>) {
    for (const { head } of own) if (NAMES.has(head.name)) this.taken.add(indicatorOf(head));
    for (const indicator of declared) if (NAMES.has(indicator.replace(/\/\d+$/, ''))) this.taken.add(indicator);
  }

  /** Two with the same key have the same clauses. */
  get key(): string {
    return [...this.taken].sort().join();
  }

  get all(): Clause[] {
    return (this.clauses ??= clausesOf('lists').map((clause) => ({
      ...clause,
      head: this.renamed(clause.head) as Struct,
      body: this.renamed(clause.body),
    })));
  }

  readonly clausesFor = (name: string, arity: number): Clause[] => {
    const mayHave = NAMES.has(name) ? !this.taken.has(`${name}/${arity}`) : name.startsWith(OWN);
    return mayHave ? this.all.filter(({ head }) => head.is(name, arity)) : [];
  };

  /** The indicators that a name may be a slip for. */
  near(name: string): string[] {
    const meant = NAMES.has(name) ? name : nearest(name, NAMES);
    return meant && !meant.startsWith('$')
      ? this.all.flatMap(({ head }) => (head.name === meant ? indicatorOf(head) : []))
      : [];
  }

  private renamed(term: Term): Term {
    if (term.kind !== Kind.Struct) return term;
    if (this.taken.has(indicatorOf(term))) return new Struct(OWN + term.name, term.args);
    return term.is(',', 2) ? term.with(term.args.map((part) => this.renamed(part))) : term;
  }
}
