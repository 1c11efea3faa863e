import causes from './fault-causes.json' with { type: 'json' };

const CAUSES: ReadonlyMap<string, string> = new Map(Object.entries(causes));

/** Only the common faults have one. */
export function causeOfFault(name: string): string | undefined {
  return CAUSES.get(name);
}
