import { briefs } from '../../support/lint.mjs';
import { proxyAt, proxyFiles, target } from '../../support/xml.mjs';

test.each([
  ['one name twice', proxyFiles(proxyAt('a', '/a'), proxyAt('a', '/b')), ['duplicate-endpoint: a']],
  ['one base path twice', proxyFiles(proxyAt('a', '/a'), proxyAt('b', '/a/')), ['duplicate-endpoint: /a/']],
  [
    'a base path in a target, which claims nothing',
    {
      ...proxyFiles(proxyAt('a', '/a')),
      'apiproxy/targets/t.xml': target('<HTTPProxyConnection><BasePath>/a</BasePath></HTTPProxyConnection>'),
    },
    ['ignored-element: HTTPProxyConnection'],
  ],
  ['one base path on two hosts', proxyFiles(proxyAt('a', '/a', 'default'), proxyAt('b', '/a', 'secure')), []],
])('%s', async (_name, input, expected) => {
  expect(await briefs(input, { off: ['unused-target'] })).toEqual(expected);
});
