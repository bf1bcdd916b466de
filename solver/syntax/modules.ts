/** All files share one space of names, so an import is refused where a module needs one of its own. */
import { InputError } from '../problem.js';
import { diagnose } from './source.js';
import { type Clause, type Import, indicatorOf, type Module } from './statement.js';

const stem = (path: string): string => path.replace(/^.*[/\\]|\.pl$/g, '');

/** `open` are the predicates that any file may add to. */
export function checkModules(
  declarations: readonly (Import | Module)[],
  clauses: readonly Clause[],
  open: ReadonlySet<string>,
): void {
  for (const module of declarations) {
    if (module.kind !== 'module') continue;
    const { source, exports } = module;
    const imports = declarations.filter(
      (each): each is Import => each.kind === 'import' && stem(each.path) === stem(source.path ?? ''),
    );
    if (imports.length === 0) continue;
    const own = new Set(clauses.filter((clause) => clause.source === source).map(({ head }) => indicatorOf(head)));
    for (const name of open) own.delete(name);
    for (const name of exports) if (imports.some(({ only }) => only?.includes(name) ?? true)) own.delete(name);
    const clash = clauses.find((clause) => clause.source !== source && own.has(indicatorOf(clause.head)));
    if (!clash) continue;
    const message = `\`${indicatorOf(clash.head)}\` is also a private predicate of ${source.name}, and the two cannot be kept apart.`;
    const hint = 'Rename one of them, or declare it multifile if they are one predicate.';
    throw new InputError(diagnose('error', { code: 'module', message, hint, at: clash }));
  }
}
