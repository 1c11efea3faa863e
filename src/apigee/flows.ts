// Where Steps may stand, and which policies may run there.

/** The flows that take only some policy types. */
export const RESTRICTED_FLOWS = {
  'post-client': {
    element: 'PostClientFlow',
    types: ['MessageLogging', 'ServiceCallout', 'FlowCallout'],
    undocumented: ['ConnectorCallout'],
  },
  event: {
    element: 'EventFlow',
    types: [
      'DataCapture',
      'Javascript',
      'LLMTokenQuota',
      'MessageLogging',
      'PublishMessage',
      'RaiseFault',
      'SanitizeModelResponse',
    ],
    undocumented: [],
  },
} satisfies Record<string, { element: string; types: string[]; undocumented: string[] }>;

export const MAX_EVENT_STEPS = 4;

/** The elements that decide what runs. One that stands where Apigee does not look never takes effect. */
export const CONTROL_ELEMENTS: ReadonlySet<string> = new Set(
  'Step Condition Flow Flows PreFlow PostFlow PostClientFlow EventFlow Request Response FaultRule FaultRules DefaultFaultRule RouteRule'.split(
    ' ',
  ),
);

export const BARRED_FROM_SHARED_FLOWS: readonly string[] = ['ResponseCache'];

/** These count only in an endpoint, though the schemas tolerate them in a Step and in a policy. */
export const FAULT_HANDLING: ReadonlySet<string> = new Set(['FaultRules', 'FaultRule', 'DefaultFaultRule']);
