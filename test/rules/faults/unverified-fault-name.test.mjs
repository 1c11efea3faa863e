import { named, testingFault } from '../../support/faults.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import { callout, policy, sharedFlow, step } from '../../support/xml.mjs';

describe('where faults are open-ended', () => {
  const OPEN = [
    policy('ExternalCallout', 'x'),
    policy('JavaCallout', 'x'),
    policy('ParsePayload', 'x'),
    policy('BrandNew', 'x'),
    callout('x', 'absent'),
  ];

  test.each(OPEN)('beside %s a new name is a warning, and a typo an error', async (open) => {
    expect(
      await briefs(testingFault('fault.name = "otp_rejected" or fault.name = "InvalidApiKy"', open), {
        off: ['missing-resource', 'unknown-policy-type', 'unused-policy'],
      }),
    ).toEqual(['unverified-fault-name: otp_rejected', 'unknown-fault-name: InvalidApiKy -> InvalidApiKey']);
  });

  test('a shared flow in the run is looked into', async () => {
    const files = (type) => ({
      ...testingFault('fault.name = "otp_rejected"', callout('x', 'otp')),
      ...sharedFlow('otp', [policy(type, 'y')], [step('y')]),
    });
    expect(await briefs(files('JavaCallout'), { off: ['missing-resource', 'unused-policy'] })).toEqual([
      'unverified-fault-name: otp_rejected',
    ]);
    expect(await briefs(files('Quota'), { off: ['unused-policy'] })).toEqual(['unknown-fault-name: otp_rejected']);
  });
});

const LIMIT = policy('Quota', 'Limit');

test("a shared flow's faults come from its callers", async () => {
  const findings = await lint(sharedFlow('errors', [LIMIT], [step('Limit', named('CardDeclined', 'QuotaVoilation'))]));
  expect(findings.map(({ rule: id }) => id)).toEqual(['unverified-fault-name', 'unknown-fault-name']);
  expect(findings[0].message).toMatch(/a proxy that calls/);
  expect(findings[0].message).not.toContain('QuotaViolation');
});
