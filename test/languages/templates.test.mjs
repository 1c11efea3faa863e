import fc from 'fast-check';
import { parseTemplate, variablesReadBy } from '../../src/languages/template/parse';

const SEEDED = { seed: 20261220, numRuns: 1000 };

test('the parser finds exactly the references that were planted, at their places', () => {
  const name = fc.stringMatching(/^[a-z][a-z.-]{0,6}\d$/);
  const piece = fc.oneof(
    fc.constantFrom(' ', '"', '{"a":', '}', '{ ', ', ', '{}').map((text) => ({ text: () => `${text}"`, names: [] })),
    name.map((one) => ({ text: (wrap) => wrap(one), names: [one] })),
    name.map((one) => ({ text: (wrap) => wrap(`${one}:a/b`), names: [one] })),
    fc.tuple(name, name).map(([a, b]) => ({ text: (wrap) => wrap(`f(${a},'}, )', 3,${b}:x)`), names: [a, b] })),
  );
  const delimiters = fc.constantFrom(
    { prefix: '{', suffix: '}' },
    { prefix: '@', suffix: '#' },
    { prefix: '%', suffix: '%' },
  );
  fc.assert(
    fc.property(fc.array(piece), delimiters, (pieces, { prefix, suffix }) => {
      const text = pieces.map((each) => each.text((inner) => prefix + inner + suffix)).join('');
      const read = parseTemplate(text, { prefix, suffix }).flatMap(variablesReadBy);
      expect(read.map(({ start, end }) => text.slice(start, end))).toEqual(pieces.flatMap(({ names }) => names));
    }),
    SEEDED,
  );
});
