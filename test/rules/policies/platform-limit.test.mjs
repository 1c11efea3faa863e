import { briefs } from '../../support/lint.mjs';
import { proxy, proxyAt, proxyFiles } from '../../support/xml.mjs';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const endpoints = (amount) => proxyFiles(...times(amount, (index) => proxyAt(`p${index}`, `/p${index}`)));
const flows = (amount) =>
  proxyFiles(
    proxy(
      `<Flows>${times(amount, (index) => `<Flow name="f${index}"><Condition>request.header.a = "v${index}"</Condition></Flow>`).join('')}</Flows>`,
    ),
  );

test.each([
  ['ten endpoints', endpoints(10), []],
  ['eleven endpoints', endpoints(11), ['platform-limit: ProxyEndpoint']],
  ['200 Flows', flows(200), []],
  ['201 Flows', flows(201), ['platform-limit: Flow']],
])('%s', async (_name, input, expected) => {
  expect(await briefs(input)).toEqual(expected);
});

test("Apigee X's limits do not hold on Edge", async () => {
  expect(await briefs(endpoints(11), { profile: 'edge' })).toEqual([]);
});
