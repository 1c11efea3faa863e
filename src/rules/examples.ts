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

/** The least that a policy of each type needs. */
const BODIES: Record<string, string[]> = {
  JavaCallout: ['<ClassName>com.example.Otp</ClassName>', '<ResourceURL>java://otp.jar</ResourceURL>'],
  MessageLogging: ['<Syslog><Message>done</Message></Syslog>'],
  SpikeArrest: ['<Rate>30ps</Rate>'],
  VerifyAPIKey: ['<APIKey ref="request.header.x-api-key"/>'],
};

export function policy(type: string, name: string, extra = ''): Example {
  const tag = `${type} name="${name}"${extra}`;
  const body = BODIES[type];
  return { [`policies/${name}.xml`]: body ? element(tag, ...body) : `<${tag}/>` };
}

export function policyWith(type: string, name: string, ...children: string[]): Example {
  return { [`policies/${name}.xml`]: element(`${type} name="${name}"`, ...children) };
}

export function script(url: string, ...children: string[]): Example {
  return policyWith('Javascript', 'Add-Tax', ...children, `<ResourceURL>${url}</ResourceURL>`);
}

export function proxy(...children: string[]): Example {
  const connection = '<HTTPProxyConnection><BasePath>/orders</BasePath></HTTPProxyConnection>';
  return { 'proxies/default.xml': element('ProxyEndpoint name="default"', connection, ...children) };
}

export function target(name: string, ...settings: string[]): Example {
  const connection = element(
    'HTTPTargetConnection',
    ...(settings.length > 0 ? settings : ['<URL>https://orders.example.com</URL>']),
  );
  return { [`targets/${name}.xml`]: element(`TargetEndpoint name="${name}"`, connection) };
}

export function routeTo(name: string): string {
  return `<RouteRule name="main"><TargetEndpoint>${name}</TargetEndpoint></RouteRule>`;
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

/** A proxy whose fault rules run Send-Error, with a key check to raise the faults. */
export function proxyWithRules(rules: string): Example {
  return { ...SEND_ERROR, ...policy('VerifyAPIKey', 'Verify-Key'), ...proxy(preFlow(step('Verify-Key')), rules) };
}

export function proxyHandling(condition: string): Example {
  return proxyWithRules(faultRules({ handler: condition }));
}

export const SEND_ERROR = policy('AssignMessage', 'Send-Error');

export function assignVariable(policyName: string, variable: string): Example {
  return policyWith(
    'AssignMessage',
    policyName,
    `<AssignVariable><Name>${variable}</Name><Value>gold</Value></AssignVariable>`,
  );
}

export function jsonReply(payload: string): Example {
  return policyWith(
    'AssignMessage',
    'Reply',
    element('Set', `<Payload contentType="application/json">${payload}</Payload>`),
  );
}

export function conditionalFlows(conditionsByName: Record<string, string>): string {
  const flows = Object.entries(conditionsByName).map(([name, condition]) =>
    element(`Flow name="${name}"`, `<Condition>${condition}</Condition>`, `<Request>${step('Send-Error')}</Request>`),
  );
  return element('Flows', ...flows);
}

export function scriptWith(code: string): Example {
  return { ...script('jsc://tax.js'), 'resources/jsc/tax.js': code };
}

export function configured(id: string, options: object): Example {
  return { '../policy-lint.config.json': `{ "rules": { "${id}": ["error", ${JSON.stringify(options)}] } }` };
}
