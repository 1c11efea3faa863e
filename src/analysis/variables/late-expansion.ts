import type { Bundle } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import { variableScopeOf } from './scope';

/** Whether the bundle expands a template that is held in a variable, as `<Template ref="v"/>` does. */
export const mayBeExpandedLater = memoizeByObject((bundle: Bundle): boolean =>
  variableScopeOf(bundle).reads.some(
    ({ text }) => text?.attribute?.name === 'ref' && ['Template', 'Message'].includes(text.element.name),
  ),
);
