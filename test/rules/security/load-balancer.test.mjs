import { found } from '../../support/flows.mjs';
import { connecting } from '../../support/xml.mjs';

const HTTPS = '<URL>https://a.example.com</URL>';

test.each([
  ['<LoadBalancer><MaxFailures>0</MaxFailures></LoadBalancer>', ['LoadBalancer']],
  ['<LoadBalancer><Server name="a"><IsFallback>true</IsFallback></Server></LoadBalancer>', ['IsFallback']],
  [`${HTTPS}<HealthMonitor><IsEnabled>true</IsEnabled></HealthMonitor>`, ['HealthMonitor']],
  [
    '<LoadBalancer><Server name="a"/><MaxFailures>3</MaxFailures></LoadBalancer><HealthMonitor><IsEnabled>true</IsEnabled></HealthMonitor>',
    [],
  ],
])('%s', async (settings, expected) => {
  expect(await found('load-balancer', connecting(settings))).toEqual(expected);
});
