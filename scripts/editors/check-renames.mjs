// Usage: node scripts/editors/check-renames.mjs <folder of repositories>...
// Asks the real server to rename every policy, target and variable, and checks each answer by text search alone.
// It fails if a use is left unannounced, or if an edit lands where no such name can stand. It writes nothing.
import fs from 'node:fs';
import path from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Editor } from '../lsp-client.mjs';

const SUFFIX = 'Zq9';
const REQUEST_FAILED = -32803;
const VARIABLE_SYMBOL = 13;

/** For each kind, the text that may stand before an edit, and the text that may not. */
const RIGHT_BEFORE = {
  policy:
    /<(?:Name|DisplayName|Policy|\w*PolicyName)>(?:\s|<!\[CDATA\[|<!--.*-->)*$|\b(?:name|resourceName|stepName)\s*=\s*["']\s*$|(?:^|[^\w.-])[A-Za-z]\w+(?:\.\w+)*\.$|"(?:name|file|anchor)":\s*"[^"]*$/,
  target:
    /<TargetEndpoint>\s*$|\b(?:name|resourceName)\s*=\s*["']$|(?:route\.target|target\.name)[^"]+"$|"(?:name|file|anchor)":\s*"[^"]*$/,
  variable:
    /[>{]\s*$|[^\w\s"'.:/=,(-](?:\w+\([^{}()]*)?$|\w\s*=\s*["']\s*$|Variable\s*\(\s*["'`]$|\{\w+\([^{}]*$|<Condition>[^]*$|<!\[CDATA\[\s*$|"(?:xpath|anchor)":.*$/,
};
const WRONG_BEFORE =
  /<(?:Header|QueryParam|FormParam|Flow|PreFlow|PostFlow|RouteRule|FaultRule|ProxyEndpoint|Property)\s+name\s*=\s*["'][^"']*$/;

const escape = (text) => text.replace(/[^\w\s]/g, '\\$&');
const isBundle = (folder) => /(?:^|\/)(?:apiproxy|sharedflowbundle)$/.test(folder);

function filesBelow(root, folder = '.') {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.posix.join(folder, entry.name);
    if (entry.isDirectory()) return /^(?:node_modules|\.git|target)$/.test(entry.name) ? [] : filesBelow(root, name);
    return entry.isFile() && !/\.(?:jar|zip|png)$/.test(name) ? name : [];
  });
}

function bundlesIn(root) {
  const all = filesBelow(root);
  const folders = new Set(all.map((name) => /^(?:.*\/)?(?:apiproxy|sharedflowbundle)(?=\/)/.exec(name)?.[0] ?? ''));
  return [...folders].filter(isBundle).map((folder) => {
    const project = path.posix.dirname(folder);
    const beside = ['config.json', 'pom.xml'].map((name) => path.posix.join(project, name));
    const texts = new Map(
      all
        .filter((name) => name.startsWith(`${folder}/`) || beside.includes(name))
        .map((name) => [name, fs.readFileSync(path.join(root, name), 'utf8').replace(/^\ufeff/, '')])
        .filter(([, text]) => !text.includes('\0')),
    );
    const xml = [...texts].flatMap(([name, text]) => (name.endsWith('.xml') ? text.replace(/<!--[^]*?-->/g, '') : []));
    const found = (pattern) => xml.flatMap((text) => Array.from(text.matchAll(pattern), ([, name]) => name.trim()));
    return {
      folder,
      texts,
      calls: found(/<SharedFlowBundle>([^<]+)</g),
      names: folder.endsWith('bundle')
        ? [path.basename(project), ...found(/<SharedFlowBundle [^>]*\bname="([^"]+)/g)]
        : [],
    };
  });
}

/** The bundle, its shared flows and its callers. A name that two shared flows have is not followed. */
function linkedTo(bundle, bundles) {
  const calleesOf = ({ calls }) =>
    calls
      .map((name) => bundles.filter(({ names }) => names.includes(name)))
      .flatMap((all) => (all.length === 1 ? all : []));
  const callersOf = (callee) => bundles.filter((other) => calleesOf(other).includes(callee));
  return [calleesOf, callersOf].flatMap((next) => {
    const reached = new Set([bundle]);
    for (const each of reached) for (const other of next(each)) reached.add(other);
    return [...reached];
  });
}

/** Each name once, at a place where it is defined. */
async function definitionsIn(editor, { folder, texts }) {
  const found = new Map();
  const flatten = (symbols) => symbols.flatMap((symbol) => [symbol, ...flatten(symbol.children ?? [])]);
  for (const [file, text] of texts) {
    if (!file.startsWith(folder) || !/\.(?:xml|js|py)$/.test(file)) continue;
    const textDocument = { uri: editor.uri(file) };
    const symbols = flatten(await editor.connection.sendRequest('textDocument/documentSymbol', { textDocument }));
    for (const { name, kind, range } of symbols)
      if (kind === VARIABLE_SYMBOL)
        found.set(`variable ${name}`, { kind: 'variable', name, file, position: range.start });
    const kind = { policies: 'policy', targets: 'target' }[file.split('/').at(-2)];
    const named = /^(?:\s|<\?.*?\?>|<!--[^]*?-->)*<\w[^>]*?\sname\s*=\s*["']([^"']+)/.exec(text);
    if (!kind || !named) continue;
    const position = documentOf(text).positionAt(named[0].length - 1);
    found.set(`${kind} ${file}`, { kind, name: named[1].trim(), file, position });
  }
  return found.values();
}

const documentOf = (text) => TextDocument.create('', '', 0, text);

function* mistakesIn(editor, { kind, name, file: home }, { documentChanges }, searched) {
  // A Step may spell the policy in another case, or by its file's name.
  const isOldName = (old, expected) =>
    [expected, path.basename(home, '.xml')].some((each) => each.toLowerCase() === old.toLowerCase());
  const touched = new Map();
  for (const { textDocument, edits = [] } of documentChanges.filter((change) => change.edits)) {
    const file = editor.nameOf(textDocument.uri);
    const text = editor.text(file).replace(/^\ufeff/, '');
    const document = documentOf(text);
    const ranges = edits.map(({ range }) => [document.offsetAt(range.start), document.offsetAt(range.end)]);
    touched.set(file, ranges);
    for (const [index, { range, newText, annotationId }] of edits.entries()) {
      const [start, end] = ranges[index];
      const [before, old] = [text.slice(Math.max(0, start - 2000), start), text.slice(start, end)];
      const isRight = annotationId
        ? newText === old
        : isOldName(old, newText.replace(SUFFIX, '')) &&
          !/[\w-]/.test(text.charAt(end)) &&
          RIGHT_BEFORE[kind].test(before.slice(before.lastIndexOf('</') + 1)) &&
          !WRONG_BEFORE.test(before);
      if (!isRight) yield `unrelated change at ${file}:${range.start.line + 1}`;
    }
  }
  const word = new RegExp(`(?<![\\w-])${escape(name)}(?![\\w-])`, 'g');
  for (const [file, text] of searched)
    for (const { index } of text.matchAll(word)) {
      const [before, after] = [text.slice(0, index), text.slice(index + name.length)];
      const isMarkup =
        file.endsWith('.xml') &&
        (/<\/?[\w:]*$/.test(before.slice(-40)) ||
          (/\s$/.test(before) && /^\s*=\s*["']/.test(after) && /<\w[^<>]*$/.test(before.slice(-500))));
      if (!isMarkup && !touched.get(file)?.some(([start, end]) => start < index + name.length && index < end))
        yield `left unannounced at ${file}:${before.split('\n').length}`;
    }
}

const folders = process.argv.slice(2);
if (folders.length === 0 || !folders.every((folder) => fs.existsSync(folder))) {
  console.error('Usage: node scripts/editors/check-renames.mjs <folder of repositories>...');
  process.exit(2);
}
const repositories = folders.flatMap((folder) =>
  fs
    .readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? path.resolve(folder, entry.name) : [])),
);
const counts = { renamed: 0, 'with places shown': 0, refused: 0, mistakes: 0 };
const refusals = new Map();
for (const root of repositories) {
  const editor = await Editor.start(root, { keepsTraffic: false });
  const bundles = bundlesIn(root);
  for (const bundle of bundles) {
    const searched = new Map(linkedTo(bundle, bundles).flatMap(({ texts }) => [...texts]));
    for (const symbol of await definitionsIn(editor, bundle)) {
      const { kind, name, file, position } = symbol;
      const params = { textDocument: { uri: editor.uri(file) }, position, newName: name + SUFFIX };
      const answer = await editor.connection.sendRequest('textDocument/rename', params).catch((error) => error);
      if (answer === null || answer.code === REQUEST_FAILED) {
        const reason =
          answer?.message.replace(/"[^"]*"|\S+\.(?:xml|js|py)\b/g, '_').replace(/, in .*/, '') ?? 'No name is there.';
        refusals.set(reason, (refusals.get(reason) ?? 0) + 1);
        counts.refused++;
        continue;
      }
      counts.renamed++;
      if (answer.changeAnnotations) counts['with places shown']++;
      for (const mistake of answer instanceof Error ? [answer.message] : mistakesIn(editor, symbol, answer, searched)) {
        console.error(`${path.basename(root)}: ${kind} ${name} of ${bundle.folder}: ${mistake}`);
        counts.mistakes++;
      }
    }
  }
  await editor.stop();
}
for (const [reason, count] of refusals) console.log(`${String(count).padStart(6)}  ${reason}`);
console.log(
  Object.entries(counts)
    .map(([what, count]) => `${count} ${what}`)
    .join(', '),
);
process.exitCode = counts.mistakes > 0 || counts.renamed === 0 ? 1 : 0;
