import type { Profile } from '../types';

/** What the configuration says of the world outside the bundle. */
export interface External {
  profile: Profile | undefined;
  hasPolicy: (name: string) => boolean;
  hasResource: (urlOrName: string) => boolean;
  hasVariable: (name: string) => boolean;
  hasValue: (value: string) => boolean;
}
