import { allowingOrigin, found, running } from '../../support/flows.mjs';

test('open CORS is reported once', async () => {
  const echo = '{request.header.origin}';
  expect(await found('open-cors', running(allowingOrigin('A', echo), allowingOrigin('B', echo)))).toEqual([echo]);
});
