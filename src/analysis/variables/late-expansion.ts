import type { Bundle } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import { variableScopeOf } from './scope';

/** `<Template ref="v"/>` expands what `v` holds, and so may code or a caller. */
export const mayBeExpandedLater = memoizeByObject((bundle: Bundle): boolean =>
  variableScopeOf(bundle).reads.some(
    ({ text }) => text?.attribute?.name === 'ref' && ['Template', 'Message'].includes(text.element.name),
  ),
);
