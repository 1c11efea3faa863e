import { Editor, FULL_CLIENT } from '../../scripts/lsp-client.mjs';
import { project } from './project.mjs';
import { callout, policy, sharedFlow, step, target } from './xml.mjs';

const running = [];
afterEach(() => Promise.all(running.splice(0).map((editor) => editor.stop())));

export async function editorOn(files, options) {
  const editor = await Editor.start(project(files), options);
  running.push(editor);
  return editor;
}

export const withExtras = (policyLint) => ({ capabilities: { ...FULL_CLIENT, experimental: { policyLint } } });

export const PROXY = 'shop/apiproxy/proxies/default.xml';
export const SCRIPT = 'shop/apiproxy/resources/jsc/price.js';
export const policyFile = (name) => `shop/apiproxy/policies/${name}.xml`;

/** A proxy with no finding, and the shared flow that it calls. */
export const SHOP = {
  'shop/apiproxy/shop.xml':
    '<APIProxy name="shop"><Policies><Policy>Key</Policy></Policies><TargetEndpoints><TargetEndpoint>default</TargetEndpoint></TargetEndpoints></APIProxy>',
  [PROXY]: `<ProxyEndpoint name="default">
  <FaultRules>
    <FaultRule name="bad-key">
      ${step('Reply')}
      <Condition>fault.name = "InvalidApiKey" and oauthV2.Key.failed = true</Condition>
    </FaultRule>
  </FaultRules>
  <PreFlow>
    <Request>
      ${step('Key')}
      ${step('Audit')}
      ${step('Pick')}
      ${step('Price', 'order.size != null')}
    </Request>
  </PreFlow>
  <PostFlow><Response>${step('Reply')}</Response></PostFlow>
  <HTTPProxyConnection><BasePath>/shop</BasePath></HTTPProxyConnection>
  <RouteRule name="main"><TargetEndpoint>default</TargetEndpoint></RouteRule>
</ProxyEndpoint>`,
  'shop/apiproxy/targets/default.xml': target(),
  [policyFile('Key')]: policy(
    'VerifyAPIKey',
    'Key',
    '',
    '<DisplayName>Key</DisplayName><APIKey ref="request.header.x-api-key"/>',
  ),
  [policyFile('Audit')]: callout('Audit', 'audit'),
  [policyFile('Pick')]: policy(
    'ExtractVariables',
    'Pick',
    '',
    '<VariablePrefix>order</VariablePrefix><QueryParam name="size"><Pattern>{size}</Pattern></QueryParam>',
  ),
  [policyFile('Price')]: policy('Javascript', 'Price', '', '<ResourceURL>jsc://price.js</ResourceURL>'),
  [policyFile('Reply')]: policy(
    'AssignMessage',
    'Reply',
    '',
    '<Set><Headers><Header name="x-a">{total} {verifyapikey.Key.client_id} {trail}</Header></Headers></Set><IgnoreUnresolvedVariables>true</IgnoreUnresolvedVariables>',
  ),
  [SCRIPT]: `var prefix = "verifyapikey.Key.";\ncontext.setVariable("total", context.getVariable("order.size") + context.getVariable(prefix + "rate"));\n`,
  ...sharedFlow(
    'audit',
    [
      policy(
        'AssignMessage',
        'Note',
        '',
        '<AssignVariable><Name>trail</Name><Ref>verifyapikey.Key.client_id</Ref></AssignVariable>',
      ),
    ],
    [step('Note')],
  ),
};

export const changed = (name, from, to) => ({ ...SHOP, [name]: SHOP[name].replace(from, to) });
export const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);

/** Places as `file: covered text`. */
export const placesOf = (editor, locations) =>
  locations
    .map(({ uri, range }) => `${uri.split('/').at(-1)}: ${editor.documentOf(editor.nameOf(uri)).getText(range)}`)
    .sort();
