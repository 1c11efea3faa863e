import { ESLint } from 'eslint';
import path from 'node:path';
import tseslint from 'typescript-eslint';
import imports from '../scripts/eslint-imports.mjs';
import { project } from './support/project.mjs';

async function problemsIn(files) {
  const eslint = new ESLint({
    cwd: project(files),
    overrideConfigFile: true,
    overrideConfig: {
      files: ['**/*.ts'],
      languageOptions: { parser: tseslint.parser },
      plugins: { imports },
      rules: { 'imports/no-circle': 'error', 'imports/no-rule': 'error' },
    },
  });
  const results = await eslint.lintFiles('.');
  return results.flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId }) => `${path.basename(filePath)} ${ruleId}`),
  );
}

test('each file of an import circle is reported, even where only a type closes it', async () => {
  const files = {
    'a.ts': "import { b } from './b';",
    'b.ts': "export { b } from './c';",
    'c.ts': "import type { A } from './a';",
    'outside.ts': "import { b } from './b';",
  };
  expect(await problemsIn(files)).toEqual([
    'a.ts imports/no-circle',
    'b.ts imports/no-circle',
    'c.ts imports/no-circle',
  ]);
});

test('a file that defines a rule may not be imported, and a helper may', async () => {
  const files = {
    'first.ts': "import { help } from './helper';\nexport const first: Rule = {};",
    'second.ts': "import { first } from './first';\nexport const second: Rule = {};",
    'helper.ts': 'export const help = 1;',
  };
  expect(await problemsIn(files)).toEqual(['second.ts imports/no-rule']);
});
