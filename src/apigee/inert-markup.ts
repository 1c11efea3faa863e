// Markup that changes nothing for a caller, wherever it stands.
import type { Constraint } from './constraint';

/** Elements and attributes that are only for people to read, in lower case. */
export const LABELS: ReadonlySet<string> = new Set(['displayname', 'description', 'comment']);

/** Attributes of every policy, in lower case, with the value that they have anyway. */
export const DEFAULT_SETTINGS: ReadonlyMap<string, string> = new Map([
  ['enabled', 'true'],
  ['continueonerror', 'false'],
  ['async', 'false'],
]);

/** Google's old schemas allow these on many elements. */
export const TOLERATED_ATTRIBUTES: readonly string[] = ['isHybrid', 'version'];

/** Elements that, with these settings, ask for what happens without them. */
export const INERT_FORMS: ReadonlyMap<string, Pick<Constraint, 'when' | 'unless'>> = new Map([
  ['AssignTo', { when: { '.': '' }, unless: { '@createNew': 'true' } }],
]);

/** Apigee rewrites these files on import, and takes only their name from them. */
export const DESCRIPTOR_ROOTS: readonly string[] = ['APIProxy', 'SharedFlowBundle', 'Manifest'];
