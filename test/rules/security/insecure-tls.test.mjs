import { found } from '../../support/flows.mjs';
import { connecting } from '../../support/xml.mjs';

const HTTPS = '<URL>https://a.example.com</URL>';

test.each([
  ['insecure-tls', `${HTTPS}<SSLInfo><Enabled>false</Enabled></SSLInfo>`, ['Enabled']],
  ['insecure-tls', `${HTTPS}<SSLInfo><Enforce>false</Enforce></SSLInfo>`, ['Enforce']],
  ['insecure-tls', `${HTTPS}<SSLInfo><ClientAuthEnabled>true</ClientAuthEnabled></SSLInfo>`, ['SSLInfo']],
  ['insecure-tls', `${HTTPS}<SSLInfo><KeyStore>ref://k</KeyStore></SSLInfo>`, ['KeyStore']],
  ['insecure-tls', `${HTTPS}<SSLInfo><Enabled>{tls}</Enabled><KeyStore/></SSLInfo>`, []],
  ['insecure-tls', HTTPS, []],
])('%s in %s', async (id, settings, expected) => {
  expect(await found(id, connecting(settings))).toEqual(expected);
});
