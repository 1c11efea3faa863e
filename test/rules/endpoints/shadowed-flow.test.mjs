import fc from 'fast-check';
import { lint } from '../../support/lint.mjs';
import { condition, proxy, routeRule, step } from '../../support/xml.mjs';

const flows = (conditions) =>
  proxy(
    `<Flows>${conditions.map((when, index) => `<Flow name="${index}"><Request>${step('S')}</Request>${condition(when)}</Flow>`).join('\n')}</Flows>`,
  );
const deadIn = async (conditions) => (await lint(flows(conditions))).filter(({ rule }) => rule === 'shadowed-flow');
const indexesOf = (findings) => findings.map(({ text }) => Number(/\d+/.exec(text)[0]));
const on = (path, verb) => `proxy.pathsuffix MatchesPath "${path}" and request.verb = "${verb}"`;

test.each([
  [[on('/pets/*', 'GET'), on('/pets/search', 'GET')], [1]],
  [[on('/pets/{id}', 'GET'), on('/pets/{name}', 'GET')], [1]],
  [[on('/pets/*', 'GET'), on('/pets/search', 'POST')], []],
  [[on('/pets/search', 'GET'), on('/pets/*', 'GET')], []],
  [[on('/pets/*', 'GET'), on('/pets/*/toys', 'GET')], []],
  [[undefined, 'a = 1'], [1]],
  [['a = 1', 'a != 1', undefined], [2]],
  [['a > 1', 'a > 2'], []],
])('of %j, %j are dead', async (conditions, dead) => {
  expect(indexesOf(await deadIn(conditions))).toEqual(dead);
});

test('a proof that rests on a wildcard inside a segment is only a warning', async () => {
  expect(await deadIn([on('/pet*', 'GET'), on('/pets', 'GET')])).toMatchObject([{ severity: 'warning' }]);
});

test('shadowed-flow and constant-condition agree with brute force', async () => {
  const requests = ['/a', '/a/b', '/a/c', '/a/b/c', '/z', null].flatMap((path) =>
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
      tie('term').map(([text, holds]) => [`!(${text})`, (request) => !holds(request)]),
      fc
        .tuple(tie('term'), tie('term'))
        .map(([[a, f], [b, g]]) => [`(${a} and ${b})`, (request) => f(request) && g(request)]),
      fc
        .tuple(tie('term'), tie('term'))
        .map(([[a, f], [b, g]]) => [`(${a} or ${b})`, (request) => f(request) || g(request)]),
    ),
  }));
  let deadFlows = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(term, { minLength: 2, maxLength: 5 }), async (terms) => {
      const chosen = new Set(requests.map((request) => terms.findIndex(([, holds]) => holds(request))));
      const dead = terms.flatMap(([, holds], index) => (requests.some(holds) && !chosen.has(index) ? index : []));
      deadFlows += dead.length;
      const findings = await lint(flows(terms.map(([text]) => text)));
      expect(indexesOf(findings.filter(({ rule }) => rule === 'shadowed-flow'))).toEqual(dead);
      const constantLines = findings.filter(({ rule }) => rule === 'constant-condition').map(({ line }) => line - 1);
      const constant = terms.flatMap(([, holds], index) =>
        requests.every(holds) || !requests.some(holds) ? index : [],
      );
      expect(constantLines).toEqual(expect.arrayContaining(constant));
    }),
    { seed: 20261220, numRuns: 300 },
  );
  expect(deadFlows).toBeGreaterThan(100);
});

test('a choice below a Condition that is always true is told to fix that', async () => {
  const always = 'request.verb != "GET" or request.verb != "PUT"';
  const findings = await lint(proxy(routeRule('a', always, '<URL>https://example.com</URL>'), routeRule('b')));
  expect(findings.find((each) => each.rule === 'shadowed-flow').message).toMatch(/with "and", not "or"\.$/);
});

const flow = (name, when, steps = step('a')) =>
  `<Flow name="${name}"><Request>${steps}</Request>${condition(when)}</Flow>`;

test.each([
  [proxy(`<Flows>${flow('a')}${flow('b', undefined, step('b'))}</Flows>`), 'warning shadowed-flow'],
  [proxy(routeRule('a', 'a = 1'), routeRule('b', 'a = 1'), routeRule('c')), 'warning shadowed-flow'],
  [proxy(routeRule('a'), routeRule('b', 'a = 1', '<URL>https://example.com</URL>')), 'error shadowed-flow'],
])('%s gives %s', async (xml, expected) => {
  expect((await lint(xml)).map(({ severity, rule: id }) => `${severity} ${id}`)).toEqual([expected]);
});
