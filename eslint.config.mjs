import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import imports from './scripts/eslint-imports.mjs';

// Each folder of src/ may import only those before it, and the single files at the top of src/.
const LAYERS = [
  'text',
  'apigee',
  'xml',
  'sources',
  'languages',
  'schema',
  'bundle',
  'analysis',
  'rules',
  'config',
  'findings',
  'run',
  'report',
  'server',
  'cli',
];
// The same holds among the folders inside these.
const INNER_LAYERS = {
  languages: ['patterns', 'condition'],
  analysis: ['logic', 'structure', 'flow', 'scripts', 'variables', 'faults', 'typos', 'access', 'symbols'],
};

const after = (layers, name) => layers.slice(layers.indexOf(name) + 1);

function forbidImports(files, folders) {
  const pattern = {
    regex: `^(\\.\\.?/)+(${[...folders, 'index$'].join('/|')})`,
    message: 'See the order of folders in docs/architecture.md.',
  };
  return {
    files: [files],
    ignores: ['src/index.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
}

const importDirection = [
  forbidImports('src/*.ts', LAYERS),
  ...LAYERS.map((layer) => forbidImports(`src/${layer}/**`, after(LAYERS, layer))),
  ...Object.entries(INNER_LAYERS).flatMap(([layer, inner]) =>
    inner.map((name) => forbidImports(`src/${layer}/${name}/**`, [...after(LAYERS, layer), ...after(inner, name)])),
  ),
];

export default defineConfig(
  importDirection,
  // The scripts among the fixtures are input to the linter, and some are wrong on purpose.
  { ignores: ['dist', 'build', 'editors/vscode/extension.js', 'editors/vscode/server', 'fixtures/**/resources/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['src/**/*.ts'],
    plugins: { imports },
    rules: { 'no-nested-ternary': 'error', 'imports/no-circle': 'error' },
  },
  { files: ['src/rules/**/*.ts'], ignores: ['src/rules/index.ts'], rules: { 'imports/no-rule': 'error' } },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['src/**/*.ts', 'editors/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
);
