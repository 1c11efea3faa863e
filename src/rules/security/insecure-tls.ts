import { element, proxy, routeTo, target } from '../examples';
import { reportDefects, type Example, type Rule } from '../rule';

const example = (ignores: boolean): Example => ({
  ...target(
    'orders',
    '<URL>https://orders.example.com</URL>',
    element('SSLInfo', '<Enabled>true</Enabled>', `<IgnoreValidationErrors>${ignores}</IgnoreValidationErrors>`),
  ),
  ...proxy(routeTo('orders')),
});

export const insecureTls: Rule = {
  id: 'insecure-tls',
  defaultLevel: 'warning',
  category: 'security',
  docs: {
    summary: 'TLS settings that switch validation off, or contradict the URL or each other.',
    why: 'Such a connection works, so nobody notices that it proves nothing about the backend. An https URL with no SSLInfo or no TrustStore is not reported.',
    wrong: example(true),
    right: example(false),
  },
  check(context) {
    reportDefects(this.id, context);
  },
};
