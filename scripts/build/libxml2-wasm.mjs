// Repacks libxml2-wasm as one script and one .wasm file. As published it is many ES modules, one of which decodes
// the binary from a string at each start; that takes longer than linting a bundle.
import fs from 'node:fs';
import { parse } from 'acorn';
import esbuild from 'esbuild';

/** The binary, as the package itself hands it to WebAssembly. */
async function captureBinary() {
  const { instantiate } = WebAssembly;
  let binary;
  WebAssembly.instantiate = (bytes, imports) => instantiate((binary = bytes), imports);
  try {
    await import('libxml2-wasm');
  } finally {
    WebAssembly.instantiate = instantiate;
  }
  return binary;
}

/** The one call that takes the binary as a string. */
function findDecodingCall(source) {
  const calls = [];
  const visit = (node) => {
    if (node.type === 'CallExpression' && node.arguments[0]?.value?.startsWith?.('\0asm')) calls.push(node);
    for (const child of Object.values(node).flat()) if (child?.type) visit(child);
  };
  visit(parse(source, { ecmaVersion: 'latest', sourceType: 'module' }));
  if (calls.length !== 1) throw new Error(`libxml2-wasm has changed its form. Update ${import.meta.url}`);
  return calls[0];
}

const readBinaryFromFile = {
  name: 'read-binary-from-file',
  setup(build) {
    build.onLoad({ filter: /libxml2raw\.mjs$/ }, ({ path }) => {
      const source = fs.readFileSync(path, 'utf8');
      const { start, end } = findDecodingCall(source);
      return { contents: `${source.slice(0, start)}readBinary()${source.slice(end)}` };
    });
  },
};

export async function repackLibxml2(folder, options) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${folder}/libxml2.wasm`, await captureBinary());
  // The package awaits at its top level, so the script exports a thenable, which `await import()` waits for.
  return esbuild.build({
    ...options,
    stdin: {
      contents: `import { XmlDocument, XmlValidateError, XsdValidator } from 'libxml2-wasm';
        deliver({ XmlDocument, XmlValidateError, XsdValidator });`,
      resolveDir: '.',
    },
    format: 'esm',
    outfile: `${folder}/libxml2-wasm.js`,
    banner: {
      js: `const readBinary = () => require('node:fs').readFileSync(__dirname + '/libxml2.wasm');
exports.__esModule = true;
exports.then = (deliver, fail) => (async () => {`,
    },
    footer: { js: '})().catch(fail);' },
    // Outside Node the package imports nothing, and libxml2 gets no access to files.
    define: { 'globalThis.process': 'undefined', 'import.meta.url': '""' },
    plugins: [readBinaryFromFile],
  });
}
