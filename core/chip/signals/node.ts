import { constant, valueAt, type Wave } from '../../analog/wave.js';
import type { Track } from '../../recording/track.js';
import type { StateStore } from '../state/store.js';
import type { Scheduler } from '../time/scheduler.js';
import type { Line } from './line.js';

export const GROUND = constant(0);

/** The voltage of a digital output: `high` while its line is, and otherwise 0 V. The line's record has the edges. */
export class Swing {
  constructor(
    readonly line: Line,
    readonly high: Wave,
  ) {}

  at(level: number): Wave {
    return level === 1 ? this.high : GROUND;
  }
}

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
  /** The level of its pin, if it is a pin's voltage. Not state: it is set while the chip is built. */
  line: Line | undefined = undefined;
  /** The resistance through which the node is driven. */
  ohms = 0;
  private driven: Wave = GROUND;
  /** While there is one, it takes the place of `driven`. */
  private swing: Swing | undefined = undefined;
  /** Not state: subscriptions are never undone. */
  private readonly listeners: (() => void)[] = [];
  /** Not state: it is true only during one call. */
  private announcing = false;

  constructor(
    readonly name: string,
    readonly track: Track<Wave | Swing>,
    private readonly time: Scheduler,
    store: StateStore,
  ) {
    store.keep(this, ['driven', 'swing', 'ohms']);
    track.appendAt(0);
    track.attach(GROUND);
  }

  get wave(): Wave {
    return this.swing === undefined ? this.driven : this.swing.at(this.swing.line.level);
  }

  /** Whether it keeps up with its pin's edges without being told of them. */
  get isSwinging(): boolean {
    return this.swing !== undefined && this.listeners.length === 0;
  }

  get value(): number {
    return valueAt(this.wave, this.time.now);
  }

  drive(wave: Wave, ohms = 0): void {
    if (wave === this.driven && ohms === this.ohms && this.swing === undefined) return;
    this.driven = wave;
    this.swing = undefined;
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

  /** Takes the level of a line that carries no clock, until it is driven anew. */
  follow(line: Line, high: Wave): void {
    if (this.listeners.length !== 0) return this.drive(line.level === 1 ? high : GROUND);
    if (this.swing?.high === high) return;
    this.swing = new Swing(line, high);
    this.ohms = 0;
    this.track.append();
    this.track.attach(this.swing);
  }

  /** Hears of each new wave, not of the voltage moving along one. */
  onDrive(listener: () => void): void {
    this.listeners.push(listener);
  }

  toJSON(): string {
    return this.name;
  }
}
