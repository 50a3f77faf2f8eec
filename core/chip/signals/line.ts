import type { Track } from '../../recording/track.js';
import type { Clock } from '../time/clock.js';
import type { Alarm, Scheduler } from '../time/scheduler.js';
import type { StateStore } from '../state/store.js';

/** A line's record holds 0, 1, or this plus the number of the clock that it carries. */
export const FIRST_CARRIED_CLOCK = 2;

/** A listener to a line's edges, which can be switched off so that a carried clock costs nothing. */
export interface EdgeTap {
  enable(enabled: boolean): void;
}

/** A digital signal. It has a level or carries a clock, whose edges happen only if someone listens. */
export class Line {
  /**
   * What the line is, for users. Lines without one are internal, and no picture offers them.
   * Not state: it is set while the chip is built.
   */
  summary: string | undefined = undefined;
  clock: Clock | undefined = undefined;
  /** The level, or while a clock is carried the level that listeners last heard of. */
  private held = 0;
  /** The lines that are connected to it at present, and carry whatever it does. They hear before any listener. */
  copies: readonly Line[] = [];
  private openTaps = 0;
  /** Not state: subscriptions are never undone. */
  private readonly driveListeners: (() => void)[] = [];
  private readonly taps: { enabled: boolean; listener: (level: number) => void }[] = [];
  /** Not state: it is set while the chip is built. */
  private edgeAlarm: Alarm | undefined = undefined;

  constructor(
    readonly name: string,
    readonly track: Track,
    private readonly time: Scheduler,
    private readonly store: StateStore,
  ) {
    store.keep(this, ['clock', 'held', 'copies', 'openTaps']);
    // One that is made later has been low from the start.
    track.appendAt(0);
  }

  get level(): number {
    return this.clock === undefined ? this.held : this.clock.level;
  }

  get high(): boolean {
    return this.level === 1;
  }

  /** The time until which its level holds, unless it is driven anew. */
  get steadyUntil(): number {
    return this.clock === undefined ? Infinity : this.clock.nextEdgeTime;
  }

  set(value: number | boolean): void {
    this.turn(value ? 1 : 0);
  }

  /** `set` for what is known to be 0 or 1. */
  turn(level: number): void {
    if (this.clock !== undefined) {
      this.clock = undefined;
      this.edgeAlarm?.cancel();
    } else if (level === this.held) {
      return;
    }
    this.track.push(level);
    if ((this.copies.length | this.driveListeners.length | this.openTaps) === 0) this.held = level;
    else this.announce(level);
  }

  carry(clock: Clock): void {
    if (clock === this.clock) return;
    this.clock = clock;
    this.track.push(FIRST_CARRIED_CLOCK + clock.id);
    this.awaitEdge();
    this.announce(clock.level);
  }

  /** Takes another line's present level or clock. */
  copy(other: Line): void {
    if (other.clock === undefined) this.turn(other.held);
    else this.carry(other.clock);
  }

  /** Hears of each new level and each new clock, but not of a clock's edges. */
  onDrive(listener: () => void): void {
    this.driveListeners.push(listener);
  }

  /** Hears of every edge. Call it while the chip is built. */
  onEdge(listener: (level: number) => void): EdgeTap {
    const tap = { enabled: true, listener };
    this.taps.push(this.store.keep(tap, ['enabled']));
    this.openTaps++;
    this.edgeAlarm ??= this.time.alarm(() => {
      this.awaitEdge();
      const { level } = this;
      if (level === this.held) return;
      this.held = level;
      this.tellTaps(level);
    });
    this.awaitEdge();
    return {
      enable: (enabled) => {
        if (enabled === tap.enabled) return;
        if (this.clock !== undefined && !this.edgeAlarm?.armed) this.held = this.clock.level;
        tap.enabled = enabled;
        this.openTaps += enabled ? 1 : -1;
        if (!this.edgeAlarm?.due) this.awaitEdge();
      },
    };
  }

  toJSON(): string {
    return this.name;
  }

  private announce(level: number): void {
    const previous = this.held;
    this.held = level;
    const { copies, driveListeners: listeners } = this;
    for (let n = 0; n < copies.length; n++) copies[n].copy(this);
    for (let n = 0; n < listeners.length; n++) listeners[n]();
    if (level !== previous && this.openTaps !== 0) this.tellTaps(level);
  }

  private tellTaps(level: number): void {
    const { taps } = this;
    for (let n = 0; n < taps.length; n++) if (taps[n].enabled) taps[n].listener(level);
  }

  private awaitEdge(): void {
    if (this.clock === undefined || this.openTaps === 0) this.edgeAlarm?.cancel();
    else this.edgeAlarm?.atTick(this.clock, this.clock.lastEdge + 0.5);
  }
}

/** Makes `clock` tick on each rising edge of `line`, or on each falling edge if `inverted`. */
export function clockFromLine(clock: Clock, line: Line, inverted = false): void {
  const update = (): void => {
    const level = inverted ? 1 - line.level : line.level;
    clock.step(level);
    if (line.clock !== undefined) clock.divide(line.clock, 1, inverted ? 0.5 - level : 0);
  };
  line.onDrive(update);
  update();
}
