import { found } from '../../support/flows.mjs';
import { connecting } from '../../support/xml.mjs';

const HTTPS = '<URL>https://a.example.com</URL>';

test.each([
  [`${HTTPS}<SSLInfo><Enabled>false</Enabled></SSLInfo>`, ['Enabled']],
  [`${HTTPS}<SSLInfo><Enforce>false</Enforce></SSLInfo>`, ['Enforce']],
  [`${HTTPS}<SSLInfo><ClientAuthEnabled>true</ClientAuthEnabled></SSLInfo>`, ['SSLInfo']],
  [`${HTTPS}<SSLInfo><KeyStore>ref://k</KeyStore></SSLInfo>`, ['KeyStore']],
  [`${HTTPS}<SSLInfo><Enabled>{tls}</Enabled><KeyStore/></SSLInfo>`, []],
  [HTTPS, []],
])('%s', async (settings, expected) => {
  expect(await found('insecure-tls', connecting(settings))).toEqual(expected);
});
