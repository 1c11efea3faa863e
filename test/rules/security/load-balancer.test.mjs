import { found } from '../../support/flows.mjs';
import { connecting } from '../../support/xml.mjs';

const HTTPS = '<URL>https://a.example.com</URL>';

test.each([
  ['load-balancer', '<LoadBalancer><MaxFailures>0</MaxFailures></LoadBalancer>', ['LoadBalancer']],
  [
    'load-balancer',
    '<LoadBalancer><Server name="a"><IsFallback>true</IsFallback></Server></LoadBalancer>',
    ['IsFallback'],
  ],
  ['load-balancer', `${HTTPS}<HealthMonitor><IsEnabled>true</IsEnabled></HealthMonitor>`, ['HealthMonitor']],
  [
    'load-balancer',
    '<LoadBalancer><Server name="a"/><MaxFailures>3</MaxFailures></LoadBalancer><HealthMonitor><IsEnabled>true</IsEnabled></HealthMonitor>',
    [],
  ],
])('%s in %s', async (id, settings, expected) => {
  expect(await found(id, connecting(settings))).toEqual(expected);
});
