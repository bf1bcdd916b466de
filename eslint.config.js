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
  layer('solver/linear', [outside, later('syntax', 'engine', 'events', 'answers')], noProcess),
  layer('solver/syntax', [outside, later('engine', 'events', 'answers')], noProcess),
  layer('solver/engine', [outside, later('events', 'answers')], noProcess),
  layer('kernel/wire', [later('solver', 'session', 'display', 'runner', 'cli')]),
  layer('kernel/session', [later('wire', 'display', 'runner', 'cli')]),
  layer('kernel/display', [
    later('wire', 'runner', 'cli'),
    { group: ['**/solver/**', '**/session/**'], allowTypeImports: true, message: 'Display sees only result data.' },
  ]),
);
