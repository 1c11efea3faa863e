import { createHash } from 'node:crypto';
import type { Diagnostic } from '../findings/diagnostic';
import { relativePath } from '../sources/paths';
import type { Finding } from '../types';

export interface Identified {
  finding: Finding;
  /** Relative to the repository's root. */
  path: string;
  /** Unique within a run, and the same after lines move. */
  fingerprint: string;
}

export function identify(diagnostics: readonly Diagnostic[], root: string): Identified[] {
  const occurrences = new Map<string, number>();
  return diagnostics.map(({ finding, path: absolute, anchor }) => {
    const path = relativePath(root, absolute);
    const key = [path, finding.rule, anchor].join('\0');
    const occurrence = (occurrences.get(key) ?? 0) + 1;
    occurrences.set(key, occurrence);
    const fingerprint = createHash('sha256').update(`${key}\0${occurrence}`).digest('hex').slice(0, 32);
    return { finding, path, fingerprint };
  });
}
