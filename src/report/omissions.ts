import type { LintRun } from '../run/lint';

/** What a run did not check, for the formats that have only findings to say it with. */
export interface Omission {
  /** Relative to the working directory; "." for the run as a whole. */
  file: string;
  id: 'incomplete-run' | 'unchecked';
  message: string;
}

export function omissionsOf({ problems, unchecked }: LintRun): Omission[] {
  return [
    ...problems.map((problem): Omission => ({
      file: '.',
      id: 'incomplete-run',
      message: `The run is incomplete: ${problem}`,
    })),
    ...unchecked.map(({ file, reason }): Omission => ({
      file,
      id: 'unchecked',
      message: `Not checked, as ${reason}.`,
    })),
  ];
}
