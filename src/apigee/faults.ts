import { groupBy } from '../collections';
import data from './faults.json' with { type: 'json' };

/** Fields are described in `schemas/fault-catalogue.schema.json`. */
export interface Fault {
  name: string;
  codes?: string[];
  status?: number;
  operations?: string[];
  endpoint?: string;
  targetStatus?: number;
  whenAnswering?: boolean;
  reachesNoRule?: boolean;
  flagUnsure?: boolean;
  passesReply?: boolean;
  unconfirmed?: boolean;
}

export interface PolicyType {
  source: string;
  openEnded?: boolean;
  answersWith?: string;
  continuesWith?: string;
  namePrefixes?: Record<string, string>;
  callsBackend?: boolean;
  failedVariables: string[];
  faults: Fault[];
  deploymentErrors: string[];
}

export interface Raiser {
  /** Undefined for the platform. */
  type: string | undefined;
  fault: Fault;
}

export const policyTypes: ReadonlyMap<string, PolicyType> = new Map(Object.entries(data.policies));
export const platformFaults: readonly Fault[] = data.platform.faults;

const raisers: Raiser[] = [
  ...[...policyTypes].flatMap(([type, { faults }]) => faults.map((fault) => ({ type, fault }))),
  ...platformFaults.map((fault) => ({ type: undefined, fault })),
];
const raisersByName = groupBy(raisers, ({ fault }) => fault.name);

export const faultNames: readonly string[] = [...raisersByName.keys()];

export function raisersOf(name: string): readonly Raiser[] {
  return raisersByName.get(name) ?? [];
}

export function faultsOf(type: string): readonly Fault[] {
  return policyTypes.get(type)?.faults ?? [];
}

export function isOpenEnded(type: string): boolean {
  const entry = policyTypes.get(type);
  return entry === undefined || entry.openEnded === true;
}

/** A type that the error is named after comes first. */
export function typesWithDeploymentError(name: string): string[] {
  return [...policyTypes.keys()]
    .filter((type) => policyTypes.get(type)?.deploymentErrors.includes(name))
    .sort((a, b) => Number(name.includes(b)) - Number(name.includes(a)) || a.length - b.length);
}

export function lastPart(code: string): string {
  return code.slice(code.lastIndexOf('.') + 1);
}

export function isFaultCode(text: string): boolean {
  return (
    raisersByName.get(lastPart(text))?.some(({ fault }) => text.startsWith('steps.') || fault.codes?.includes(text)) ??
    false
  );
}

export function failedVariablesOf(type: string, policyName: string): string[] {
  return (policyTypes.get(type)?.failedVariables ?? []).map((name) => name.replace('{policy}', () => policyName));
}
