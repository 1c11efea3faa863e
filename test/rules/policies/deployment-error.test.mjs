// Each case changes the valid fixture of its type, or gives a body of its own, so that Apigee would refuse it.
import fs from 'node:fs';
import path from 'node:path';
import { lintPaths } from '../../../src/index';
import { found } from '../../support/flows.mjs';
import { briefs, levels, lint } from '../../support/lint.mjs';
import { project, read, ROOT } from '../../support/project.mjs';
import { bundle, policy, policyWith, preFlow, proxy, step, target } from '../../support/xml.mjs';

test.each(
  [
    [policy('ServiceCallout', 'P').replace('https://example.com', '{stock.url}/items'), 'deployment-error: URL'],
    [policy('ServiceCallout', 'P').replace('example.com', '{stock.host}')],
  ].map(([xml, ...expected]) => [xml, expected]),
)('%s gives %j', async (xml, expected) => {
  expect(await briefs(xml)).toEqual(expected);
});

const UNSURE = 'warning';
const without = (name) => [new RegExp(`<${name}(?: [^>]*)?(?:/>|>[^]*?</${name}>)`), ''];
const text = (name, value) => [new RegExp(`(<${name}(?: [^>]*)?>)[^<]*`), (_, tag) => tag + value];
const adding = (xml) => [/(?=<\/\w+>\s*$)/, xml];
const body = (xml) => [/(?<=^<[^>]*>)[^]*(?=<\/\w+>\s*$)/, () => xml];
const claim = (list, attributes) => adding(`<Additional${list}><Claim ${attributes}>a</Claim></Additional${list}>`);
const key = (name, value = '<Value ref="private.k"/>') => `<${name}>${value}</${name}>`;
const signed = (algorithm, keys = '') => body(`<Algorithm>${algorithm}</Algorithm>${keys}`);
const operation = (name, rest = '') => body(`<Operation>${name}</Operation>${rest}`);
const jwtToken = (verb, algorithm, keys = '') =>
  operation(`${verb}JWTAccessToken`, `<Algorithm>${algorithm}</Algorithm>${keys}`);
const xml = (inner, namespaces = '') => body(`<XMLPayload><Namespaces>${namespaces}</Namespaces>${inner}</XMLPayload>`);
const extracting = (xpath, type = 'string') => `<Variable name="a" type="${type}"><XPath>${xpath}</XPath></Variable>`;
const guarding = (xpath, rest = '<Pattern>a</Pattern>') => `<XPath><Expression>${xpath}</Expression>${rest}</XPath>`;
const PSC = '<PrivateServiceConnect><GrpcEndpoint>grpc://h:1</GrpcEndpoint></PrivateServiceConnect>';
const SEARCH_URL = /<URL>https:\/\/index[^<]*<\/URL>/;
const EMBEDDINGS_URL = /<URL>https:\/\/embed[^<]*<\/URL>/;

const CASES = {
  AccessControl: [['InvalidIPAddress', text('SourceAddress', '10.0.0.256'), UNSURE]],
  AccessEntity: [
    ['InvalidEntityType', ['"app"', '"application"']],
    ['InvalidEntityType', ['"app"', '"App"'], UNSURE],
  ],
  AssertCondition: [['InvalidCondition', text('Condition', 'a === 1')]],
  AssignMessage: [
    ['InvalidVariableName', body('<AssignVariable><Name/></AssignVariable>')],
    ['InvalidIndex', body('<Remove><Headers><Header name="id.0"/></Headers></Remove>')],
    ['', body('<AssignTo transport="https"/>')],
  ],
  RaiseFault: [['InvalidVariableName', body('<FaultResponse><AssignVariable/></FaultResponse>'), UNSURE]],
  BasicAuthentication: [
    ['UserNameRequired', without('User')],
    ['PasswordRequired', [/<Password[^>]*>/, '<Password/>']],
    ['AssignToRequired', without('AssignTo')],
    ['SourceRequired', text('Operation', 'Decode')],
  ],
  CORS: [
    ['MissingAllowOrigins', text('AllowOrigins', ''), UNSURE],
    ['MissingAllowOrigins', without('AllowOrigins')],
    ['InvalidMaxAge', text('MaxAge', '1h')],
    ['InvalidHTTPMethods', text('AllowMethods', 'GET, Fetch')],
    ['InvalidHTTPMethods', text('AllowMethods', 'get'), UNSURE],
  ],
  ConnectorCallout: [
    ['InvalidConnectorInstance', text('Connector', ''), UNSURE],
    ['InvalidAction', without('Action'), UNSURE],
  ],
  DataCapture: [
    ['XPathCompilationFailed', [/<Collect[^>]*>/, '<Collect><XMLPayload><XPath>/s:a</XPath></XMLPayload></Collect>']],
  ],
  DecodeJWT: [['InvalidEmptyElement', text('Source', '')]],
  ExtractVariables: [
    ['NothingToExtract', body('')],
    ['NoJSONPathsToEvaluate', body('<JSONPayload/>'), UNSURE],
    ['NoXPathsToEvaluate', xml(''), UNSURE],
    ['PatternWithoutVariable', body('<URIPath><Pattern/></URIPath>'), UNSURE],
    ['CannotBeConvertedToNodeset', xml(extracting('count(/a)', 'nodeset'))],
    ['MissingName', body('<Header><Pattern>{a}</Pattern></Header>')],
    ['MissingName', body('<JSONPayload><Variable><JSONPath>$.a</JSONPath></Variable></JSONPayload>')],
    ['MissingName', body('<Header/>'), UNSURE],
    ['PatternWithoutVariable', body('<URIPath><Pattern>/a</Pattern></URIPath>')],
    ['NoJSONPathsToEvaluate', without('JSONPath')],
    ['EmptyJSONPathExpression', text('JSONPath', '')],
    ['JSONPathCompilationFailed', text('JSONPath', '$.a[0')],
    ['NoXPathsToEvaluate', xml('<Variable name="a"/>')],
    ['EmptyXPathExpression', xml(extracting(''))],
    ['DuplicatePrefix', xml(extracting('/s:a'), '<Namespace prefix="s">u</Namespace>'.repeat(2))],
    ['NONEmptyPrefixMappedToEmptyURI', xml(extracting('/s:a'), '<Namespace prefix="s"/>')],
    ['XPathCompilationFailed', xml(extracting("/child::a[@b='c:d']/s:a"))],
    ['CannotBeConvertedToNodeset', xml(extracting('12', 'nodeset'))],
    ['', xml(extracting('/a', 'String'))],
  ],
  GenerateJWS: [['InvalidAlgorithm', text('Algorithm', 'HS128')]],
  VerifyJWS: [['InvalidAlgorithm', text('Algorithm', 'RS256, none')]],
  GenerateJWT: [
    ['InvalidNameForAdditionalClaim', claim('Claims', 'name="exp"')],
    ['MissingNameForAdditionalClaim', claim('Claims', '')],
    ['InvalidTypeForAdditionalClaim', claim('Claims', 'name="a" type="int"')],
    ['InvalidValueOfArrayAttribute', claim('Claims', 'name="a" array="yes"')],
    ['InvalidNameForAdditionalHeader', claim('Headers', 'name="alg"'), UNSURE],
    ['InvalidTypeForAdditionalHeader', claim('Headers', 'name="a" type="int"')],
    ['InvalidValueForElement', text('Algorithm', 'HS128')],
    ['MissingConfigurationElement', signed('HS256')],
    ['MissingConfigurationElement', signed('RS256')],
    ['MissingConfigurationElement', signed('ES256'), UNSURE],
    ['InvalidConfigurationForActionAndAlgorithm', signed('HS256', key('PrivateKey'))],
    ['InvalidConfigurationForActionAndAlgorithm', signed('RS256', key('SecretKey'))],
    ['InvalidKeyConfiguration', signed('HS256', key('SecretKey', ''))],
    ['EmptyElementForKeyConfiguration', ['private.key', '']],
    ['InvalidVariableNameForSecret', ['private.key', 'key']],
    ['InvalidSecretInConfig', signed('HS256', key('SecretKey', '<Value>abc</Value>'))],
    ['InvalidTimeFormat', adding('<NotBefore>tomorrow</NotBefore>')],
    ['', signed('RS256', key('PrivateKey', '<Value ref="private.k"/><Password>abc</Password>'))],
    ['', adding('<Subject><Value ref="a"/></Subject>')],
  ],
  VerifyJWT: [
    ['MissingConfigurationElement', signed('HS256, HS512')],
    ['InvalidConfigurationForActionAndAlgorithm', signed('ES256', key('SecretKey')), UNSURE],
    ['MissingNameForAdditionalHeader', claim('Headers', ''), UNSURE],
    ...['dir', 'A128KW', 'PBES2-HS256+A128KW', 'ECDH-ES'].map((name) => [
      'MissingConfigurationElement',
      body(`<Algorithms><Key>${name}</Key></Algorithms>`),
      UNSURE,
    ]),
    ['InvalidValueForElement', text('Algorithm', 'RS256,RS1')],
    ['InvalidEmptyElement', adding('<Source/>')],
    ['InvalidConfigurationForVerify', signed('HS256', key('SecretKey', '<Value ref="private.k"/><Id>a</Id>'))],
    ['InvalidPublicKeyValue', signed('RS256', key('PublicKey', '<JWKS>https://example.com/keys</JWKS>'))],
    ['MissingConfigurationElement', signed('RS256'), UNSURE],
  ],
  GenerateSAMLAssertion: [
    ['NullIssuer', without('Issuer')],
    ['NullKeyStore', without('KeyStore')],
    ['NullKeyStoreAlias', text('Alias', '')],
  ],
  ValidateSAMLAssertion: [
    ['SourceNotConfigured', without('Namespaces')],
    ['SourceNotConfigured', without('AssertionXPath')],
    ['TrustStoreNotConfigured', text('TrustStore', '')],
  ],
  HMAC: [
    ...['Algorithm', 'Message', 'SecretKey'].map((name) => ['MissingConfigurationElement', without(name)]),
    ['MissingConfigurationElement', [' ref="private.key"', '']],
    ['InvalidValueForElement', text('Algorithm', 'sha-2')],
    ['InvalidSecretInConfig', [/<SecretKey[^>]*>/, '<SecretKey>abc</SecretKey>']],
    ['InvalidVariableName', ['private.key', 'key']],
  ],
  HTTPModifier: [['InvalidIndex', body('<Remove><QueryParams><QueryParam name="id.-1"/></QueryParams></Remove>')]],
  Javascript: [
    ['NoResourceURLOrSource', body('')],
    ['NoResourceURLOrSource', adding('<IncludeURL/>')],
    ['InvalidResourceUrlFormat', ['jsc://', 'jsc:']],
    ['WrongResourceType', ['jsc://', 'py://']],
  ],
  Script: [['InvalidResourceUrlFormat', ['py://', '']]],
  KeyValueMapOperations: [
    [
      '',
      [
        /^[^]*$/,
        '<KeyValueMapOperations name="a"><MapName>m</MapName><InitialEntries><Entry><Key><Parameter>a</Parameter></Key><Value>b</Value></Entry></InitialEntries></KeyValueMapOperations>',
      ],
      UNSURE,
    ],
    ['InvalidIndex', ['<Get ', '<Get index="0" ']],
    ['KeyIsMissing', adding('<InitialEntries><Entry><Value>a</Value></Entry></InitialEntries>')],
    ['ValueIsMissing', adding('<InitialEntries><Entry><Key><Parameter>a</Parameter></Key></Entry></InitialEntries>')],
    [
      '',
      adding('<InitialEntries><Entry><Key><Parameter>{a}</Parameter></Key><Value>a</Value></Entry></InitialEntries>'),
    ],
    [
      '',
      [
        / mapIdentifier="\w+">/,
        '><MapName ref="a"/><InitialEntries><Entry><Key><Parameter>a</Parameter></Key><Value>a</Value></Entry></InitialEntries>',
      ],
    ],
  ],
  Quota: [
    ['InvalidQuotaInterval', text('Interval', '0.1')],
    ['InvalidQuotaTimeUnit', text('TimeUnit', 'days')],
    ['InvalidQuotaType', ['<Quota ', '<Quota type="rolling" ']],
    ['InvalidStartTime', adding('<StartTime>7-16-2030 12:00:00</StartTime>')],
    ['InvalidTimeUnitForDistributedQuota', text('TimeUnit', 'second')],
    [
      'InvalidSynchronizeIntervalForAsyncConfiguration',
      adding(
        '<AsynchronousConfiguration><SyncIntervalInSeconds>-1</SyncIntervalInSeconds></AsynchronousConfiguration>',
      ),
    ],
    ['StartTimeNotSupported', ['">', '" type="flexi"><StartTime>2030-7-1 12:00:00</StartTime>'], UNSURE],
    [
      'InvalidAsynchronizeConfigurationForSynchronousQuota',
      adding(
        '<Synchronous>true</Synchronous><AsynchronousConfiguration><SyncMessageCount>5</SyncMessageCount></AsynchronousConfiguration>',
      ),
      UNSURE,
    ],
  ],
  LLMTokenQuota: [
    [
      'InvalidConfiguration',
      body(
        '<CountOnly>false</CountOnly><EnforceOnly>false</EnforceOnly><Interval>1</Interval><TimeUnit>day</TimeUnit>',
      ),
      UNSURE,
    ],
    ['MessageWeightNotSupported', adding('<MessageWeight ref="a"/>')],
    ['InvalidConfiguration', adding('<CountOnly>true</CountOnly>')],
    ['InvalidConfiguration', without('EnforceOnly'), UNSURE],
  ],
  PromptTokenLimit: [['MessageWeightNotSupported', adding('<MessageWeight/>')]],
  ResetQuota: [
    ['InvalidCount', text('Allow', 'many')],
    ['InvalidCount', [/<Allow>.*<\/Allow>/, '<Class name="a"><Allow>1.5</Allow></Class>']],
  ],
  SpikeArrest: [
    ['InvalidAllowedRate', text('Rate', '30')],
    ['InvalidAllowedRate', text('Rate', '0ps'), UNSURE],
  ],
  LookupCache: [['InvalidTimeout', adding('<CacheLookupTimeoutInSeconds>-1</CacheLookupTimeoutInSeconds>')]],
  ResponseCache: [['InvalidMessagePatternForErrorCode', adding('<SkipCachePopulation>a === 1</SkipCachePopulation>')]],
  MessageLogging: [
    [
      'InvalidProtocol',
      body('<Syslog><Message>a</Message><Protocol>UDP</Protocol><SSLInfo><Enabled>true</Enabled></SSLInfo></Syslog>'),
    ],
    ['InvalidProtocol', text('Protocol', 'HTTP')],
    ['InvalidProtocol', text('Protocol', 'tcp'), UNSURE],
    ['InvalidPort', text('Port', '{port}')],
    ['InvalidPort', text('Port', '')],
  ],
  MessageValidation: [
    ['InvalidResourceType', ['xsd://', 'xsl://']],
    ['RootElementNameUnspecified', adding('<Element/>')],
    ['InvalidRootElementName', adding('<Element>a b</Element>')],
  ],
  OASValidation: [
    ['BadResourceURL', ['oas://', '']],
    ['BadResourceURL', ['.yaml', '.txt'], UNSURE],
  ],
  OAuthV2: [
    ['MissingKeyConfiguration', jwtToken('Refresh', 'RS256')],
    ['InvalidOperation', operation('VerifyToken')],
    ...[['token'], ['refresh_token', UNSURE]].map(([grant, severity]) => [
      'InvalidGrantType',
      operation('GenerateAccessToken', `<SupportedGrantTypes><GrantType>${grant}</GrantType></SupportedGrantTypes>`),
      severity,
    ]),
    ...['ExpiresIn', 'RefreshTokenExpiresIn'].flatMap((name) => [
      [`InvalidValueFor${name}`, operation('GenerateAccessToken', `<${name}>0</${name}>`)],
      [`${name}NotApplicableForOperation`, operation('VerifyAccessToken', `<${name}>1</${name}>`)],
      [
        `${name}NotApplicableForOperation`,
        operation('VerifyJWTAccessToken', `<Algorithm>HS256</Algorithm>${key('SecretKey')}<${name}>1</${name}>`),
        UNSURE,
      ],
    ]),
    ['TokenValueRequired', operation('InvalidateToken')],
    ['TokenValueRequired', operation('ValidateToken', '<Tokens><Token type="accesstoken"/></Tokens>')],
    ['InvalidValueForAlgorithm', operation('VerifyJWTAccessToken')],
    ['InvalidValueForAlgorithm', jwtToken('Verify', 'ES256')],
    ...[
      ['Verify', 'HS256'],
      ['Verify', 'RS256'],
      ['Generate', 'RS256'],
    ].map((pair) => ['MissingKeyConfiguration', jwtToken(...pair)]),
    ['InvalidKeyConfiguration', jwtToken('Verify', 'HS256', key('PublicKey'))],
    ['InvalidKeyConfiguration', jwtToken('Verify', 'RS256', key('SecretKey'))],
    ['EmptyValueElementForKeyConfiguration', jwtToken('Verify', 'HS256', key('SecretKey', ''))],
    ['EmptyRefAttributeForKeyconfiguration', jwtToken('Verify', 'HS256', key('SecretKey', '<Value ref=""/>'))],
    ['InvalidVariableNameForKey', jwtToken('Generate', 'RS256', key('PrivateKey', '<Value ref="k"/>'))],
  ],
  ParseDialogflowRequest: [['UnsupportedOperation', text('DialogflowVersion', 'ES')]],
  ReadPropertySet: [
    ['EmptyReads', body('')],
    ...['Name', 'Key', 'AssignTo'].map((name) => ['FieldUnset', text(name, '')]),
  ],
  RegularExpressionProtection: [
    ['NoPatternsToEnforce', body('<Variable name="request.content"/>'), UNSURE],
    ['NothingToEnforce', body('')],
    ['NoPatternsToEnforce', without('Pattern')],
    ['NoPatternsToEnforce', xml(guarding('/a', ''))],
    ['InvalidRegularExpression', text('Pattern', '(a')],
    ['InvalidRegularExpression', xml(guarding('/a', '<Pattern>*a</Pattern>'))],
    ['EmptyXPathExpression', xml(guarding(''))],
    [
      'EmptyJSONPathExpression',
      body('<JSONPayload><JSONPath><Expression/><Pattern>a</Pattern></JSONPath></JSONPayload>'),
    ],
    ['XPathCompilationFailed', xml(guarding('/s:a')), UNSURE],
    ['CannotBeConvertedToNodeset', xml(guarding('1', '<Type>nodeset</Type><Pattern>a</Pattern>')), UNSURE],
  ],
  SanitizeUserPrompt: [['', text('TemplateName', '')]],
  SemanticCacheLookup: [
    ['', [/<Embeddings>[^]*<\/Embeddings>/, '<Embeddings/>']],
    ['', [EMBEDDINGS_URL, PSC]],
    ['', [EMBEDDINGS_URL, '<URL/>']],
    ['', [SEARCH_URL, `$&${PSC}`]],
    ['', [SEARCH_URL, '']],
    ['', [SEARCH_URL, '<URL>ftp://a</URL>']],
    ['', [SEARCH_URL, PSC.replace('grpc:', 'grpcs:')]],
    ['', [SEARCH_URL, '$&<Threshold>NaN</Threshold>']],
    ['', [SEARCH_URL, '$&<DistanceMeasureType>L2</DistanceMeasureType>']],
    ['', text('DeployedIndexID', '')],
    ['', text('DeployedIndexID', 'a b')],
  ],
  SemanticCachePopulate: [
    ['', [SEARCH_URL, PSC]],
    ['', text('URL', '')],
    ['', text('URL', 'a.example.com')],
    ['', text('TTLInSeconds', '-1')],
    ['', text('TTLInSeconds', '0'), UNSURE],
  ],
  ServiceCallout: [
    ['ConnectionInfoMissing', without('HTTPTargetConnection')],
    ['URLMissing', text('URL', '')],
    ['InvalidTimeoutValue', adding('<Timeout>0</Timeout>')],
  ],
  StatisticsCollector: [
    ['UnsupportedDatatype', ['"string"', '"char"']],
    ['DatatypeMissing', [' type="string"', ''], UNSURE],
    ['InvalidName', ['name="shop"', 'name="environment"'], UNSURE],
  ],
  VerifyAPIKey: [
    ['SpecifyValueOrRefApiKey', body('<APIKey/>')],
    ['SpecifyValueOrRefApiKey', body('')],
  ],
  XMLToJSON: [
    ['EitherOptionOrFormat', body('')],
    ['EitherOptionOrFormat', adding('<Options><StripLevels>1</StripLevels></Options>'), UNSURE],
    ['UnknownFormat', text('Format', 'plain')],
  ],
  XSL: [
    ['XSLEmptyResourceUrl', text('ResourceURL', '')],
    ['XSLInvalidResourceType', ['xsl://', 'jsc://']],
  ],
};

const valid = (type) => read(ROOT, `fixtures/schemas/valid/${type}.xml`);
const cases = Object.entries(CASES).flatMap(([type, list]) =>
  list.map(([error, change, severity = 'error'], index) => ({
    type,
    error,
    severity,
    file: `${type}-${index}.xml`,
    xml: valid(type).replace(...change),
  })),
);

let findings;

beforeAll(async () => {
  const cwd = project(Object.fromEntries(cases.map(({ file, xml: content }) => [file, content])));
  // That X lacks two of the types is not what these cases are about.
  findings = (await lintPaths('.', { cwd, profile: 'x' })).findings.filter(
    ({ message }) => !message.startsWith('Apigee X has no'),
  );
});

test.each(cases)('$file is refused: $error', ({ file, error, severity }) => {
  expect(findings.filter((finding) => finding.file === file)).toMatchObject([
    { severity, message: expect.stringContaining(`to deploy this${error && ` (${error})`}.`) },
  ]);
});

test('every named error has a case', () => {
  const folder = path.join(ROOT, 'schemas/constraints');
  const names = fs
    .readdirSync(folder)
    .flatMap((file) => JSON.parse(read(folder, file)).constraints.map(({ error }) => error));
  expect(names.filter((name) => typeof name === 'string' && !cases.some(({ error }) => error === name))).toEqual([]);
});

test('StartTime on a flexi quota is an error on Edge', async () => {
  const { xml: content } = cases.find(({ error }) => error === 'StartTimeNotSupported');
  expect(await lint(content, { profile: 'edge' })).toMatchObject([{ rule: 'deployment-error', severity: 'error' }]);
});

describe('a ResponseCache', () => {
  const CACHE = step('Sample');
  const responding = `<PostFlow><Response>${CACHE}</Response></PostFlow>`;
  const flow = (name) => `<Flow name="${name}"><Request>${CACHE}</Request><Condition>a = "${name}"</Condition></Flow>`;

  test.each([
    ['once on each path', proxy(preFlow(CACHE)), target(responding), []],
    ['twice on the request path', proxy(preFlow(CACHE)), target(preFlow(CACHE)), ['error NotAllowedReq']],
    ['twice on the response path', proxy(responding), target(responding), ['error NotAllowedResp']],
    [
      'in two Flows that exclude each other',
      proxy(`<Flows>${flow('a')}${flow('b')}</Flows>`),
      target(),
      ['warning NotAllowedReq'],
    ],
  ])('%s', async (_name, proxyText, targetText, expected) => {
    const found = await lint(bundle({ policies: [valid('ResponseCache')], proxy: proxyText, target: targetText }), {
      off: ['unused-target'],
    });
    expect(found.map(({ severity, message }) => `${severity} ${/NotAllowed\w+/.exec(message)}`)).toEqual(expected);
  });
});

const URL = '<URL>https://example.com</URL>';

test.each([
  [policyWith('VerifyAPIKey', '<APIKy ref="a"/>'), 'deployment-error', 'APIKy', 'Did you mean "APIKey"'],
  [policyWith('VerifyAPIKey', '<APIKey rf="a"/>'), 'deployment-error', 'rf', 'Did you mean "ref"'],
  [
    policyWith('ServiceCallout', `${URL}<HTTPTargetConnection/>`),
    'deployment-error',
    'URL',
    'Move it into <HTTPTargetConnection>',
  ],
])('%s is one finding', async (xml, rule, text, words) => {
  expect(await lint(xml)).toMatchObject([{ rule, text, message: expect.stringContaining(words) }]);
});

test('an empty Algorithm', async () => {
  expect(
    await found(
      'deployment-error',
      policyWith('GenerateJWT', '<Algorithm/><SecretKey><Value ref="private.k"/></SecretKey>', 'a'),
    ),
  ).toEqual(['Algorithm']);
});

test('an Operation in lower case is a warning', async () => {
  const xml = policyWith('OAuthV2', '<operation>VerifyAccessToken</operation>');
  expect(await levels(xml)).toEqual(['warning deployment-error']);
});

test('of two values, only the last is judged', async () => {
  const rated = (...rates) =>
    `<SpikeArrest name="a">${rates.map((rate) => `<Rate>${rate}</Rate>`).join('')}</SpikeArrest>`;
  const rulesIn = async (xml) =>
    (await lintPaths('.', { cwd: project({ 'a.xml': xml }) })).findings.map(({ rule }) => rule);
  expect(await rulesIn(rated('ten', '10ps'))).toEqual(['ignored-element']);
  expect(await rulesIn(rated('10ps', 'ten'))).toEqual(['deployment-error']);
});
