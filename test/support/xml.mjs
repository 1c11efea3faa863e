export const GOOD_TOKEN = '<AccessToken ref="request.queryparam.token"/>';
export const GOOD_ATTRIBUTES = '<Attributes><Attribute name="tier">gold</Attribute></Attributes>';

export const setInfo = (body = GOOD_TOKEN + GOOD_ATTRIBUTES, attributes = 'name="Tag"') =>
  `<SetOAuthV2Info ${attributes}>${body}</SetOAuthV2Info>`;
export const attribute = (name, value = 'x') => `<Attribute name="${name}">${value}</Attribute>`;
export const withAttributes = (attributes) => setInfo(`${GOOD_TOKEN}<Attributes>${attributes}</Attributes>`);
export const withToken = (token) => setInfo(token + GOOD_ATTRIBUTES);
export const RESERVED = withAttributes('<Attribute name="scope">x</Attribute>');

export const condition = (text) => (text === undefined ? '' : `<Condition>${text}</Condition>`);
export const step = (name, when) => `<Step><Name>${name}</Name>${condition(when)}</Step>`;
export const rule = (name, when, steps = '') => `<FaultRule name="${name}">${steps}${condition(when)}</FaultRule>`;
export const rules = (...list) => `<FaultRules>\n${list.join('\n')}\n</FaultRules>`;
export const preFlow = (...steps) => `<PreFlow><Request>${steps.join('')}</Request></PreFlow>`;
export const BASE_PATH = '<HTTPProxyConnection><BasePath>/a</BasePath></HTTPProxyConnection>';
export const BACKEND = '<HTTPTargetConnection><URL>https://example.com</URL></HTTPTargetConnection>';
export const proxy = (...parts) => `<ProxyEndpoint name="default">${parts.join('\n')}${BASE_PATH}</ProxyEndpoint>`;
export const target = (...parts) => `<TargetEndpoint name="default">${parts.join('\n')}${BACKEND}</TargetEndpoint>`;
export const routeRule = (name, when, to = '') => `<RouteRule name="${name}">${condition(when)}${to}</RouteRule>`;
export const connecting = (body) =>
  `<TargetEndpoint name="t"><HTTPTargetConnection>${body}</HTTPTargetConnection></TargetEndpoint>`;
export const proxyAt = (name, basePath, host) =>
  `<ProxyEndpoint name="${name}"><HTTPProxyConnection><BasePath>${basePath}</BasePath>${host ? `<VirtualHost>${host}</VirtualHost>` : ''}</HTTPProxyConnection></ProxyEndpoint>`;
export const proxyFiles = (...texts) =>
  Object.fromEntries(texts.map((text, index) => [`apiproxy/proxies/p${index}.xml`, text]));

/** The least that a policy of each type needs to be valid. */
const BODIES = {
  Quota: '<Interval>1</Interval><TimeUnit>day</TimeUnit><Distributed>true</Distributed>',
  SpikeArrest: '<Rate>1ps</Rate>',
  VerifyAPIKey: '<APIKey ref="request.header.key"/>',
  ServiceCallout: BACKEND,
  JavaCallout: '<ClassName>a.B</ClassName><ResourceURL>java://a.jar</ResourceURL>',
  ExternalCallout: '<GrpcConnection><Server name="a"/></GrpcConnection><TimeoutMs>1</TimeoutMs>',
  ParsePayload: '<PayloadType>JSON-RPC-2.0</PayloadType><Protocol>MCP</Protocol>',
  Script: '<ResourceURL>py://a.py</ResourceURL>',
  MessageLogging: '<Syslog><Message>a</Message></Syslog>',
};
export const policy = (type, name, attributes = '', body = BODIES[type] ?? '') =>
  `<${type} name="${name}" ${attributes}>${body}</${type}>`;
export const policyWith = (type, body, name = 'P') => policy(type, name, '', body);
export const verifying = (body) => policyWith('OAuthV2', `<Operation>VerifyAccessToken</Operation>${body}`);
export const settingPayload = (attributes, text) =>
  policyWith('AssignMessage', `<Set><Payload ${attributes}>${text}</Payload></Set>`);
export const callout = (name, flow, attributes) =>
  policy('FlowCallout', name, attributes, `<SharedFlowBundle>${flow}</SharedFlowBundle>`);

const policyFiles = (root, policies) =>
  policies.map((text) => [`${root}/policies/${/name="([^"]*)"/.exec(text)[1]}.xml`, text]);

export function bundle({ policies = [], proxy: proxyText, target: targetText, root = 'apiproxy' }) {
  const endpoints = [
    [`${root}/proxies/default.xml`, proxyText],
    [`${root}/targets/default.xml`, targetText],
  ];
  return Object.fromEntries([...policyFiles(root, policies), ...endpoints.filter(([, text]) => text)]);
}

export function sharedFlow(name, policies, steps, folder = name) {
  const root = `${folder}/sharedflowbundle`;
  return {
    ...Object.fromEntries(policyFiles(root, policies)),
    [`${root}/flow.xml`]: `<SharedFlowBundle name="${name}"/>`,
    [`${root}/sharedflows/default.xml`]: `<SharedFlow name="default">${steps.join('')}</SharedFlow>`,
  };
}
