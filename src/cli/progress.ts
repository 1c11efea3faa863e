import { count } from '../text/words';
import { mayBeTerminal, STDERR } from './terminal';

const QUIET_MS = 1000;
const REDRAW_MS = 100;

/** Shows progress on a terminal once a run has lasted a second. */
export class Progress {
  private readonly mayBeSeen = mayBeTerminal(STDERR);
  private nextDraw = Date.now() + QUIET_MS;
  private drawn = false;

  readonly update = (done: number, total: number): void => {
    if (!this.mayBeSeen || Date.now() < this.nextDraw || !process.stderr.isTTY) return;
    this.nextDraw = Date.now() + REDRAW_MS;
    this.drawn = true;
    const state = total === 0 ? 'finding files' : `${done} of ${count(total, 'file')}`;
    process.stderr.write(`\rpolicy-lint: ${state}\x1b[K`);
  };

  clear(): void {
    if (this.drawn) process.stderr.write('\r\x1b[K');
  }
}
