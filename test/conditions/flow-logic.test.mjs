import fc from 'fast-check';
import { found } from '../support/flows.mjs';
import { lint } from '../support/lint.mjs';
import { bundle, condition, policy, preFlow, proxy, step } from '../support/xml.mjs';

const flows = (conditions) =>
  proxy(
    `<Flows>${conditions.map((when, index) => `<Flow name="${index}"><Request>${step('S')}</Request>${condition(when)}</Flow>`).join('\n')}</Flows>`,
  );
const deadIn = async (conditions) => (await lint(flows(conditions))).filter(({ rule }) => rule === 'shadowed-flow');
const indexesOf = (findings) => findings.map(({ text }) => Number(/\d+/.exec(text)[0]));
const route = (path, verb) => `proxy.pathsuffix MatchesPath "${path}" and request.verb = "${verb}"`;
const stepWith = (when) => bundle({ policies: [policy('AssignMessage', 'S')], proxy: proxy(preFlow(step('S', when))) });

test.each([
  [[route('/pets/*', 'GET'), route('/pets/search', 'GET')], [1]],
  [[route('/pets/{id}', 'GET'), route('/pets/{name}', 'GET')], [1]],
  [[route('/pets/*', 'GET'), route('/pets/search', 'POST')], []],
  [[route('/pets/search', 'GET'), route('/pets/*', 'GET')], []],
  [[route('/pets/*', 'GET'), route('/pets/*/toys', 'GET')], []],
  [[undefined, 'a = 1'], [1]],
  [['a = 1', 'a != 1', undefined], [2]],
  [['a > 1', 'a > 2'], []],
])('of %j, %j are dead', async (conditions, dead) => {
  expect(indexesOf(await deadIn(conditions))).toEqual(dead);
});

test('a proof that rests on a wildcard inside a segment is only a warning', async () => {
  expect(await deadIn([route('/pet*', 'GET'), route('/pets', 'GET')])).toMatchObject([{ severity: 'warning' }]);
});

test('shadowed-flow and constant-condition agree with brute force', async () => {
  const calls = ['/a', '/a/b', '/a/c', '/a/b/c', '/z', null].flatMap((path) =>
    ['GET', 'PUT', 'x', null].map((verb) => ({ path, verb })),
  );
  const ATOMS = [
    ['p MatchesPath "/a"', ({ path }) => path === '/a'],
    ['p = "/a/b"', ({ path }) => path === '/a/b'],
    ['p MatchesPath "/a/*"', ({ path }) => /^\/a\/[^/]*$/.test(path)],
    ['p MatchesPath "/a/**"', ({ path }) => /^\/a\//.test(path)],
    ['p = null', ({ path }) => path === null],
    ['v = "GET"', ({ verb }) => verb === 'GET'],
    ['v != "PUT"', ({ verb }) => verb !== 'PUT'],
    ['v != null', ({ verb }) => verb !== null],
  ];
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...ATOMS),
      tie('term').map(([text, holds]) => [`!(${text})`, (call) => !holds(call)]),
      fc.tuple(tie('term'), tie('term')).map(([[a, f], [b, g]]) => [`(${a} and ${b})`, (call) => f(call) && g(call)]),
      fc.tuple(tie('term'), tie('term')).map(([[a, f], [b, g]]) => [`(${a} or ${b})`, (call) => f(call) || g(call)]),
    ),
  }));
  let deadFlows = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(term, { minLength: 2, maxLength: 5 }), async (terms) => {
      const chosen = new Set(calls.map((call) => terms.findIndex(([, holds]) => holds(call))));
      const dead = terms.flatMap(([, holds], index) => (calls.some(holds) && !chosen.has(index) ? index : []));
      deadFlows += dead.length;
      const findings = await lint(flows(terms.map(([text]) => text)));
      expect(indexesOf(findings.filter(({ rule }) => rule === 'shadowed-flow'))).toEqual(dead);
      const constantLines = findings.filter(({ rule }) => rule === 'constant-condition').map(({ line }) => line - 1);
      const constant = terms.flatMap(([, holds], index) => (calls.every(holds) || !calls.some(holds) ? index : []));
      expect(constantLines).toEqual(expect.arrayContaining(constant));
    }),
    { seed: 20261220, numRuns: 300 },
  );
  expect(deadFlows).toBeGreaterThan(100);
});

test.each([
  ['request.verb = "GET" and request.verb = "PUT"', 1],
  ['a = 1 and a = null', 1],
  ['a != 1 or a != 2', 1],
  ['request.header.A = "1" and request.header.a = "2"', 1],
  ['a = 1 and b = 2', 0],
  ['a != null and a != ""', 0],
])('constant-condition in a Step with %s', async (when, amount) => {
  expect(await found('constant-condition', stepWith(when))).toHaveLength(amount);
});

test.each([
  ['request.verb = GET', ['GET -> "GET"']],
  ['request.verb = request.header.verb', []],
  ['a = 1 or b = 2 or a == 1', ['a == 1']],
  ['proxy.pathsuffix MatchesPath "/a/{id"', ['/a/{id']],
  ['proxy.pathsuffix MatchesPath "/a?page=1"', ['/a?page=1']],
  ['proxy.pathsuffix = "/a/*"', ['/a/*']],
  ['request.uri Matches "*?page=1"', []],
  ['a = 1 and\n b = 2', []],
  ['a = 1\n and b = 2', []],
])('sloppy-condition in %j', async (when, expected) => {
  expect(await found('sloppy-condition', stepWith(when))).toEqual(expected);
});
