import fc from 'fast-check';
import fs from 'node:fs';
import { scanPlainXml } from '../../src/xml/plain-scan';
import { buildTrees } from '../../src/xml/sax';
import { textOf } from '../../src/xml/text';

const outline = (text, { name, attributes, children, parent, mayHoldText, ...offsets }) => ({
  name,
  attributes,
  offsets,
  parent: parent?.start,
  hidesText: !mayHoldText && textOf(text, { children, ...offsets }).value !== '',
  children: children.map((child) => outline(text, child)),
});

/** Returns whether the scan took the text. */
function expectAgreement(text) {
  const scanned = scanPlainXml(text);
  if (!scanned) return false;
  const { roots, comments, ...trouble } = buildTrees(text);
  expect([text, trouble]).toEqual([text, { hasOuterText: false }]);
  expect(scanned.comments).toEqual(comments);
  const outlines = JSON.stringify(scanned.roots.map((root) => outline(text, root)));
  expect(outlines).toBe(JSON.stringify(roots.map((root) => outline(text, root))));
  expect(outlines).not.toContain('"hidesText":true');
  return true;
}

test('the scan takes most fixtures, and builds the trees that saxes does', () => {
  const files = fs.readdirSync('fixtures', { recursive: true }).filter((name) => name.endsWith('.xml'));
  const taken = files.filter((name) => expectAgreement(fs.readFileSync(`fixtures/${name}`, 'utf8')));
  expect(taken.length).toBeGreaterThan(files.length * 0.9);
});

const SAMPLE = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<!-- c --><A b="1" c='"'>\r\n <B/><C d="" />x &amp; ]] ><![CDATA[<&]]]><D>é</D><!----></A><E></E>
`;
const SCRAPS = [
  ...'<>/!?-&;:="\' \t\r\n[]aA1.\0\x0b\x85\xa0\ud800\ufffe😀',
  ...['--', ']]>', '<!--', '-->', '<![CDATA[', '&#1;', '&x;', '<A>', '</A>', ' b="2"', '<?p?>', '<!DOCTYPE A>', ''],
];

test('whatever the scan takes after one typo, saxes reads alike', () => {
  let taken = 0;
  for (let at = 0; at <= SAMPLE.length; at++) {
    for (const scrap of SCRAPS)
      for (const cut of [0, 1]) if (expectAgreement(SAMPLE.slice(0, at) + scrap + SAMPLE.slice(at + cut))) taken++;
  }
  expect(taken).toBeGreaterThan(1000);
});

test('and after several', () => {
  const typos = fc.array(fc.tuple(fc.nat(SAMPLE.length), fc.nat(4), fc.constantFrom(...SCRAPS)), { maxLength: 4 });
  const withTypo = (text, [at, cut, scrap]) => text.slice(0, at) + scrap + text.slice(at + cut);
  fc.assert(
    fc.property(typos, (each) => void expectAgreement(each.reduce(withTypo, SAMPLE))),
    { seed: 13, numRuns: 5000 },
  );
});

test.each([
  ['depth', (size) => '<a>'.repeat(size) + '</a>'.repeat(size), 100],
  ['attributes', (size) => `<a${Array.from({ length: size }, (_, index) => ` b${index}=""`).join('')}/>`, 1000],
  ['nodes', (size) => '<a/>'.repeat(size), 60_000],
])('the scan stops at the limit on %s', (_, make, limit) => {
  expect(scanPlainXml(make(limit))).toBeDefined();
  expect(scanPlainXml(make(limit + 1))).toBeUndefined();
  expect(buildTrees(make(limit + 1)).limit).toBeDefined();
});
