import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Holds the layering: files under `folder` may not import from the `banned` patterns. */
const layer = (folder, banned, more = {}) => ({
  files: [`${folder}/**/*.{ts,cts}`],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: banned }], ...more },
});
const outside = { group: ['**/kernel/**', 'node:*'], message: 'The solver is a library: no kernel, no process state.' };
const later = (...folders) => ({ group: folders.map((name) => `**/${name}/**`), message: 'Data goes one way.' });
const noProcess = { 'no-restricted-globals': ['error', 'process'] };

/** The solver's folders. Each of the core imports only from those before it. */
const CORE = ['linear', 'syntax', 'engine', 'events', 'narratives', 'load', 'cases', 'proofs', 'warnings'];
const REQUESTS = ['answers', 'counterexamples', 'figures'];
/** Each of these has a part that makes clauses, which `load` calls, and a part that serves requests. */
const EXTENSIONS = ['discrete', 'logs', 'sentences'];
const othersThan = (name) => EXTENSIONS.filter((other) => other !== name);

export default ts.config(
  { ignores: ['dist', '.venv', 'out'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,cts}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cts'], rules: { '@typescript-eslint/no-require-imports': ['error', { allowAsImport: true }] } },
  layer('solver', [outside], noProcess),
  CORE.map((name, i) => {
    const above = [...CORE.slice(i + 1), ...REQUESTS, 'streams', ...(name === 'load' ? [] : EXTENSIONS)];
    return layer(`solver/${name}`, [outside, later(...above)], noProcess);
  }),
  EXTENSIONS.map((name) => layer(`solver/${name}`, [outside, later(...othersThan(name))], noProcess)),
  layer('solver/streams', [outside, later(...EXTENSIONS, 'counterexamples', 'figures')], noProcess),
  layer('kernel/wire', [later('solver', 'host', 'session', 'display', 'runner', 'report', 'cli')]),
  layer('kernel/host', [later('runner', 'report', 'cli')]),
  layer('kernel/session', [later('wire', 'host', 'display', 'runner', 'report', 'cli')]),
  layer('kernel/display', [
    later('wire', 'host', 'runner', 'report', 'cli'),
    { group: ['**/solver/**', '**/session/**'], allowTypeImports: true, message: 'Display sees only result data.' },
  ]),
  layer('kernel/runner', [later('host', 'report', 'cli')]),
  layer('kernel/report', [later('wire', 'host', 'cli')]),
  layer('extension', [{ group: ['../*', 'node:*'], message: 'The extension runs in the browser, by itself.' }]),
);
