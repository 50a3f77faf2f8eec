import { constant, valueAt, type Wave } from '../../analog/wave.js';
import type { Track } from '../../recording/track.js';
import type { StateStore } from '../state/store.js';
import type { Scheduler } from '../time/scheduler.js';

export const GROUND = constant(0);

/** An analog signal: a function of time that is replaced whenever its driver changes. */
export class AnalogNode {
  /**
   * What the node is, for users. Nodes without one are internal, and no picture offers them.
   * Not state: it is set while the chip is built.
   */
  summary: string | undefined = undefined;
  /** Not state: it is set while the chip is built. */
  unit = 'V';
  /**
   * For a setting that is no quantity: the words that stand for the values 0, 1 and so on.
   * Not state: it is set while the chip is built.
   */
  choices: readonly string[] | undefined = undefined;
  /**
   * For what a device on the board senses: its value while it has no source.
   * Not state: it is set when the node is made.
   */
  resting: number | undefined = undefined;
  /**
   * For a whole number that a device holds: its width.
   * Not state: it is set when the node is made.
   */
  bits: number | undefined = undefined;
  wave: Wave = GROUND;
  /** The resistance through which the node is driven. */
  ohms = 0;
  /** Not state: subscriptions are never undone. */
  private readonly listeners: (() => void)[] = [];
  /** Not state: it is true only during one call. */
  private announcing = false;

  constructor(
    readonly name: string,
    readonly track: Track<Wave>,
    private readonly time: Scheduler,
    store: StateStore,
  ) {
    store.keep(this, ['wave', 'ohms']);
    track.appendAt(0);
    track.attach(GROUND);
  }

  get value(): number {
    return valueAt(this.wave, this.time.now);
  }

  drive(wave: Wave, ohms = 0): void {
    if (wave === this.wave && ohms === this.ohms) return;
    this.wave = wave;
    this.ohms = ohms;
    this.track.append();
    this.track.attach(wave);
    // A node that is wired back to its own driver would otherwise be driven without end.
    if (this.listeners.length === 0 || this.announcing) return;
    this.announcing = true;
    try {
      for (const listener of this.listeners) listener();
    } finally {
      this.announcing = false;
    }
  }

  /** Hears of each new wave, not of the voltage moving along one. */
  onDrive(listener: () => void): void {
    this.listeners.push(listener);
  }

  toJSON(): string {
    return this.name;
  }
}
