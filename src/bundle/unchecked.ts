// An analysis that gives up for want of budget says so here, and the run lists the bundle as unchecked.

import { memoizeByObject } from '../collections';
import type { Bundle } from './model';

/** Each reason follows "Not checked, as". */
export const uncheckedReasonsOf = memoizeByObject<Bundle, Set<string>>(() => new Set());

export function noteUnchecked(bundle: Bundle, reason: string): void {
  uncheckedReasonsOf(bundle).add(reason);
}
