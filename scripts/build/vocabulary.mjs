// Reads schemas/ at build time, so that no run has to parse an XSD to learn what it declares.
// The result's form is described in src/apigee/vocabulary.ts.
import fs from 'node:fs';
import path from 'node:path';
import { SaxesParser } from 'saxes';

const VALUE_KINDS = 'schemas/common/values.xsd';

function parseXsd(file) {
  const open = [{ children: [] }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const node = { tag: name.replace('xs:', ''), attributes, children: [], text: '', file };
    open.at(-1).children.push(node);
    open.push(node);
  });
  parser.on('text', (text) => (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(fs.readFileSync(file, 'utf8')).close();
  return open[0].children[0];
}

const filesIn = (folder, extension) =>
  fs
    .readdirSync(folder)
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => `${folder}/${name}`);
const child = (node, ...tags) => node.children.find(({ tag }) => tags.includes(tag));
const documentationOf = (node) => child(node, 'annotation')?.children[0]?.text.trim();
const descendants = (node) => [node, ...node.children.flatMap(descendants)];
const keyOf = (tag, name) => `${tag.endsWith('Type') ? 'type' : tag} ${name}`;

/** The definition as libxml2 needs it: without documentation, marks or white space. */
function minify({ tag, attributes, children }) {
  const written = Object.entries(attributes)
    .filter(([name]) => !name.startsWith('lint:'))
    .map(([name, value]) => ` ${name}="${value.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`)}"`);
  const content = children
    .filter((each) => each.tag !== 'annotation')
    .map(minify)
    .join('');
  return `<xs:${tag}${written.join('')}${content ? `>${content}</xs:${tag}>` : '/>'}`;
}

function referencesOf({ tag, attributes: { type, base, memberTypes, ref } }) {
  const types = [type, base, ...(memberTypes?.split(' ') ?? [])].filter((name) => name && !name.startsWith('xs:'));
  return [...types.map((name) => `type ${name}`), ...(ref ? [keyOf(tag, ref)] : [])];
}

class VocabularyReader {
  definitions = new Map();
  shapes = {};

  add(definition) {
    const key = keyOf(definition.tag, definition.attributes.name);
    if (this.definitions.has(key)) throw new Error(`${definition.file} defines the ${key} a second time`);
    this.definitions.set(key, definition);
  }

  find(key) {
    if (!this.definitions.has(key)) throw new Error(`no schema defines the ${key}`);
    return this.definitions.get(key);
  }

  declare(node, ownerId, isSingle) {
    const { name, type, minOccurs, use } = node.attributes;

    const shape = type ?? `${ownerId}/${name}`;
    const definition = type ? this.definitions.get(`type ${type}`) : child(node, 'complexType', 'simpleType');
    this.readShape(shape, definition);
    const marks = Object.entries({ ...definition?.attributes, ...node.attributes }).flatMap(([key, value]) =>
      key.startsWith('lint:') ? [[key.slice('lint:'.length), value === 'true' || value]] : [],
    );
    const required = use === 'required' || (isSingle && minOccurs !== '0') || undefined;
    const summary =
      documentationOf(node) ?? (node.tag === 'element' && definition ? documentationOf(definition) : undefined);
    return { shape, required, single: isSingle || undefined, summary, ...Object.fromEntries(marks) };
  }

  readShape(id, definition) {
    if (id in this.shapes) return this.shapes[id];
    const shape = (this.shapes[id] = {});
    if (definition) this.collect(definition, shape, id, false);
    else
      Object.assign(
        shape,
        { text: true },
        id === 'xs:boolean' && { kind: 'Flag', restricted: true, expects: 'true or false' },
      );
    if (definition?.file === VALUE_KINDS && (definition.tag === 'simpleType' || shape.open)) {
      shape.kind = id;
      if (shape.restricted) shape.expects = documentationOf(definition);
    }
    return shape;
  }

  collect(node, shape, id, isSingle) {
    const { name, ref, base, mixed, value } = node.attributes;
    if (mixed === 'true' || node.tag === 'simpleType') shape.text = true;
    if (base) Object.assign(shape, structuredClone(this.readShape(base, this.definitions.get(`type ${base}`))));
    if (node.tag === 'element') (shape.children ??= {})[name] = this.declare(node, id, isSingle);
    else if (node.tag === 'attribute') (shape.attributes ??= {})[name] = this.declare(node, id, false);
    else if (node.tag === 'any') shape.open = true;
    else if (ref) this.collect(this.find(keyOf(node.tag, ref)), shape, id, isSingle);
    else if (node.tag !== 'annotation')
      for (const inner of node.children) this.collect(inner, shape, id, node.tag === 'all');
    if (node.tag === 'enumeration' && value !== '') (shape.values ??= []).push(value);
    if (/^(?:enumeration|pattern|union|\w*[lL]ength)$/.test(node.tag)) shape.restricted = true;
  }
}

function readConstraints(shapes) {
  const byShape = {};
  for (const file of filesIn('schemas/constraints', '.json')) {
    const {
      appliesTo = [path.basename(file, '.json')],
      constraints,
      oncePerPath,
    } = JSON.parse(fs.readFileSync(file, 'utf8'));
    for (const id of appliesTo) {
      if (!(id in shapes)) throw new Error(`${file} applies to ${id}, which is no type of any schema`);
      (byShape[id] ??= []).push(...constraints);
      if (oncePerPath) shapes[id].oncePerPath = oncePerPath;
    }
  }
  return byShape;
}

function buildVocabulary() {
  const reader = new VocabularyReader();
  for (const file of [...filesIn('schemas/common', '.xsd'), ...filesIn('schemas', '.xsd')]) {
    for (const node of parseXsd(file).children) if (node.attributes.name) reader.add(node);
  }
  const roots = {};
  const definitions = {};
  for (const [key, node] of reader.definitions) {
    if (node.tag === 'element') roots[node.attributes.name] = reader.declare(node, '', false);
    else definitions[key] = { xsd: minify(node), uses: [...new Set(descendants(node).flatMap(referencesOf))] };
  }
  const { shapes } = reader;
  const elementNames = new Set(
    [roots, ...Object.values(shapes).map(({ children = {} }) => children)].flatMap(Object.keys),
  );
  for (const [id, constraints] of Object.entries(readConstraints(shapes))) shapes[id].constraints = constraints;
  return { roots, shapes, definitions, elementNames: [...elementNames].join(' ') };
}

/** A run needs few of the shapes and definitions, so they go one a line in a file of their own, and are parsed on demand. */
export function writeVocabulary(folder) {
  const { roots, shapes, definitions, elementNames } = buildVocabulary();
  const entries = [
    ...Object.entries(shapes).map(([id, shape]) => [`shape ${id}`, shape]),
    ...Object.entries(definitions),
  ];
  let index = '';
  let lines = '';
  let offset = 0;
  for (const [key, value] of entries) {
    const line = `${JSON.stringify(value)}\n`;
    index += `\n${key}=${offset}`;
    lines += line;
    offset += Buffer.byteLength(line);
  }
  fs.writeFileSync(`${folder}/vocabulary.jsonl`, lines);
  fs.writeFileSync(
    `${folder}/vocabulary.js`,
    `exports.vocabulary = {
      roots: JSON.parse(${JSON.stringify(JSON.stringify(roots))}),
      elementNames: ${JSON.stringify(elementNames)},
      index: ${JSON.stringify(`${index}\n`)},
      lines: require('node:fs').readFileSync(__dirname + '/vocabulary.jsonl'),
    };`,
  );
}
