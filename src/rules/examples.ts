import type { Example } from './rule';

/** Builders for the rules' examples, so that each example shows only what matters to it. */

export function element(tag: string, ...children: string[]): string {
  const name = tag.split(' ', 1).join('');
  return [`<${tag}>`, ...children.map((child) => child.replace(/^/gm, '  ')), `</${name}>`].join('\n');
}

const TOKEN = '<AccessToken ref="request.queryparam.token"/>';
export const TIER = '<Attribute name="tier">gold</Attribute>';

export function tagToken({ attributes = [TIER], token = TOKEN } = {}): Example {
  return {
    'policies/Tag-Token.xml': element('SetOAuthV2Info name="Tag-Token"', token, element('Attributes', ...attributes)),
  };
}

export function tagTokenWith(...attributes: string[]): Example {
  return tagToken({ attributes });
}

export function policy(type: string, name: string, extra = ''): Example {
  return { [`policies/${name}.xml`]: `<${type} name="${name}"${extra}/>` };
}

export function proxy(...children: string[]): Example {
  return { 'proxies/default.xml': element('ProxyEndpoint name="default"', ...children) };
}

export function step(name: string, condition?: string): string {
  if (condition === undefined) return `<Step><Name>${name}</Name></Step>`;
  return element('Step', `<Name>${name}</Name>`, `<Condition>${condition}</Condition>`);
}

export function preFlow(...steps: string[]): string {
  return element('PreFlow', element('Request', ...steps));
}

export function faultRules(conditionsByName: Record<string, string>): string {
  const rules = Object.entries(conditionsByName).map(([name, condition]) =>
    element(`FaultRule name="${name}"`, step('Send-Error'), `<Condition>${condition}</Condition>`),
  );
  return element('FaultRules', ...rules);
}

export function proxyHandling(condition: string): Example {
  return proxy(faultRules({ handler: condition }));
}

export const SEND_ERROR = policy('AssignMessage', 'Send-Error');
