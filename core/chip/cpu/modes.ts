import type { Track } from '../../recording/track.js';
import { MODE_BITS, operatingMode } from './status.js';

/** Is told which of CPUOFF, OSCOFF, SCG0 and SCG1 have changed, and the new SR. */
export type ModeListener = (changed: number, status: number) => void;

/** Records the operating mode (2.3), and tells the modules of its changes. */
export class Modes {
  private readonly listeners: { bits: number; listener: ModeListener }[] = [];

  /** The track has the mode as `operatingMode` gives it. */
  constructor(readonly track: Track) {
    track.push(0);
  }

  onChange(bits: number, listener: ModeListener): void {
    this.listeners.push({ bits, listener });
  }

  /** SR has gone from one value to another. */
  changed(before: number, status: number): void {
    const changed = (before ^ status) & MODE_BITS;
    const mode = operatingMode(status);
    if (mode !== operatingMode(before)) this.track.push(mode);
    const { listeners } = this;
    for (let n = 0; n < listeners.length; n++)
      if ((changed & listeners[n].bits) !== 0) listeners[n].listener(changed, status);
  }
}
