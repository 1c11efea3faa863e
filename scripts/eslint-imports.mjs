// ESLint rules about which files may import which.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The source file that a relative import names, if it is TypeScript. */
function resolveImport(importer, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const file = `${resolve(dirname(importer), specifier).replace(/\.[jt]s$/, '')}.ts`;
  return existsSync(file) ? file : undefined;
}

const scanned = new Map();

/** The files that a file imports, types included. An editor keeps ESLint running, so a changed text is scanned again. */
function importsOf(file) {
  const text = readFileSync(file, 'utf8');
  if (scanned.get(file)?.text !== text) {
    const specifiers = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    scanned.set(file, { text, imports: specifiers.flatMap((specifier) => resolveImport(file, specifier) ?? []) });
  }
  return scanned.get(file).imports;
}

/** A chain of imports that leads from one file to another, without passing any of `visited`. */
function findChain(from, to, visited) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const next of importsOf(from)) {
    const chain = findChain(next, to, visited);
    if (chain) return [from, ...chain];
  }
  return undefined;
}

/** Makes an ESLint rule from a function that, for one file, says what is wrong with importing another. */
function importRule(createCheck) {
  return {
    meta: { type: 'problem', schema: [] },
    create(context) {
      const check = createCheck(context.filename);
      return {
        'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression'({ source }) {
          const imported = typeof source?.value === 'string' && resolveImport(context.filename, source.value);
          const message = imported && check(imported);
          if (message) context.report({ node: source, message });
        },
      };
    },
  };
}

const noCircle = importRule((file) => {
  const visited = new Set();
  return (imported) => {
    const chain = findChain(imported, file, visited);
    return chain && `Import circle: ${[file, ...chain].map((each) => relative(dirname(file), each)).join(' → ')}.`;
  };
});

const definesRule = (file) => /^export const \w+: Rule\b/m.test(readFileSync(file, 'utf8'));

const noRule = importRule(
  () => (imported) =>
    definesRule(imported) && 'Only rules/index.ts imports a rule. Move what is shared to analysis/ or to a helper.',
);

export default { rules: { 'no-circle': noCircle, 'no-rule': noRule } };
