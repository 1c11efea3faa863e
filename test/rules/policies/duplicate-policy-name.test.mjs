import { lint } from '../../support/lint.mjs';
import { policy } from '../../support/xml.mjs';

test('a duplicate is blamed on the copy, or on whichever file was named', async () => {
  const files = {
    'apiproxy/policies/Copy.xml': policy('Quota', 'Q'),
    'apiproxy/policies/Q.xml': policy('Quota', 'Q'),
  };
  expect(await lint(files)).toMatchObject([{ rule: 'duplicate-policy-name', file: 'apiproxy/policies/Copy.xml' }]);
  expect(await lint(files, { paths: ['apiproxy/policies/Q.xml'] })).toMatchObject([
    { file: 'apiproxy/policies/Q.xml' },
  ]);
});
