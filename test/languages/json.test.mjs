import fc from 'fast-check';
import { firstJsonMistake } from '../../src/languages/json/first-mistake';

const SEEDED = { seed: 20261220, numRuns: 1000 };

test('the JSON check agrees with JSON.parse on damaged documents', () => {
  let broken = 0;
  fc.assert(
    fc.property(
      fc.json({ maxDepth: 3 }),
      fc.nat(),
      fc.nat(1),
      fc.constantFrom('', ...'",:{}[]\\0-e \n'),
      (json, place, cut, put) => {
        const at = place % json.length;
        const text = json.slice(0, at) + put + json.slice(at + cut);
        fc.pre(text.trim() !== '');
        let isJson = true;
        try {
          JSON.parse(text);
        } catch {
          isJson = false;
          broken++;
        }
        expect(firstJsonMistake(text) === undefined).toBe(isJson);
      },
    ),
    SEEDED,
  );
  expect(broken).toBeGreaterThan(200);
});
