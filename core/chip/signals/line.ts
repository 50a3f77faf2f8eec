import type { Track } from '../../recording/track.js';
import type { Clock } from '../time/clock.js';
import type { Alarm, Scheduler } from '../time/scheduler.js';
import type { StateStore } from '../state/store.js';
import type { Burst, LateListener } from './burst.js';

/** A line's record holds 0, 1, or this plus the number of the clock that it carries. */
export const FIRST_CARRIED_CLOCK = 2;

/** A listener to a line's edges, which can be switched off so that a carried clock costs nothing. */
export interface EdgeTap {
  enable(enabled: boolean): void;
  /** An idle listener may be spared edges. Those of a carried clock remain events, which a watch needs. */
  idle(isIdle: boolean): void;
}

/** Whether a listener, as things stand, does nothing with edges but pass them on to lines that can join a burst. */
export type Relay = (burst: Burst) => boolean;

interface Tap {
  enabled: boolean;
  isIdle: boolean;
  readonly listener: (level: number) => void;
  readonly late: LateListener | undefined;
}

/** In place of a level that has to be worked out. */
const UNSTEADY = -1;
const STATE = ['clock', 'held', 'steady', 'copies', 'openTaps', 'burst', 'nextInBurst'];

/** A digital signal. It has a level or carries a clock, whose edges happen only if someone listens. */
export class Line {
  /**
   * What the line is, for users. Lines without one are internal, and no picture offers them.
   * Not state: it is set while the chip is built.
   */
  summary: string | undefined = undefined;
  clock: Clock | undefined = undefined;
  nextInBurst: Line | undefined = undefined;
  /** The burst whose edges it waits for. */
  private burst: Burst | undefined = undefined;
  /** The level that listeners last heard of. */
  private held = 0;
  /** The same, unless it carries a clock or waits for a burst. */
  private steady = 0;
  private copies: readonly Line[] = [];
  /** The taps that are enabled and not idle. */
  private openTaps = 0;
  /** Not state: subscriptions are never undone. */
  private readonly driveListeners: { listener: () => void; relay: Relay | undefined }[] = [];
  private readonly taps: Tap[] = [];
  /** Not state: it is set while the chip is built. */
  private edgeAlarm: Alarm | undefined = undefined;

  /** `records` may lack the latest edges of a burst; `track` has them. */
  constructor(
    readonly name: string,
    readonly records: Track,
    private readonly time: Scheduler,
    private readonly store: StateStore,
  ) {
    store.keep(this, STATE);
    // One that is made later has been low from the start.
    records.appendAt(0);
  }

  get track(): Track {
    this.catchUp();
    return this.records;
  }

  /** The lines that copy it. */
  get fed(): readonly Line[] {
    return this.copies;
  }

  get level(): number {
    return this.steady === UNSTEADY ? this.workOutLevel() : this.steady;
  }

  get high(): boolean {
    return this.level === 1;
  }

  /** The time until which its level holds, unless it is driven anew. */
  get steadyUntil(): number {
    this.catchUp();
    return this.clock === undefined ? Infinity : this.clock.nextEdgeTime;
  }

  set(value: number | boolean): void {
    this.turn(value ? 1 : 0);
  }

  /** `set` for what is known to be 0 or 1. */
  turn(level: number): void {
    if (level !== this.steady) this.change(level);
  }

  carry(clock: Clock): void {
    if (clock === this.clock) return;
    this.catchUp();
    this.clock = clock;
    this.steady = UNSTEADY;
    this.records.push(FIRST_CARRIED_CLOCK + clock.id);
    this.awaitEdge();
    this.announce(clock.level);
  }

  /** Takes another line's present level or clock. */
  copy(other: Line): void {
    if (other.clock === undefined) this.turn(other.level);
    else this.carry(other.clock);
  }

  /** From its next change on these lines copy it, and no others. They do so before any listener hears. */
  feed(copies: readonly Line[]): void {
    this.catchUp();
    this.copies = copies;
  }

  /** Hears of each new level and each new clock, but not of a clock's edges. */
  onDrive(listener: () => void, relay?: Relay): void {
    this.catchUp();
    this.driveListeners.push({ listener, relay });
  }

  /** Hears of every edge. Call it while the chip is built. */
  onEdge(listener: (level: number) => void, late?: LateListener): EdgeTap {
    const tap = { enabled: true, isIdle: false, listener, late };
    this.taps.push(this.store.keep(tap, ['enabled', 'isIdle']));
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
        this.catchUp();
        if (this.clock !== undefined && !this.edgeAlarm?.armed) this.held = this.clock.level;
        tap.enabled = enabled;
        if (!tap.isIdle) this.openTaps += enabled ? 1 : -1;
        if (!this.edgeAlarm?.due) this.awaitEdge();
      },
      idle: (isIdle) => {
        if (isIdle === tap.isIdle) return;
        this.catchUp();
        tap.isIdle = isIdle;
        if (tap.enabled) this.openTaps += isIdle ? -1 : 1;
      },
    };
  }

  /** Joins a burst with all that follows from it. Returns false if anything must hear of its edges at once. */
  join(burst: Burst): boolean {
    if (this.steady !== burst.level) return false;
    this.steady = UNSTEADY;
    this.burst = burst;
    this.nextInBurst = burst.first;
    burst.first = this;
    const { copies, driveListeners, taps } = this;
    for (let n = 0; n < copies.length; n++) if (!copies[n].join(burst)) return false;
    for (let n = 0; n < driveListeners.length; n++)
      if (driveListeners[n].relay?.(burst) !== true) return false;
    if (this.openTaps === 0) return true;
    for (let n = 0; n < taps.length; n++) if (taps[n].enabled && !burst.takes(taps[n].late)) return false;
    return true;
  }

  /** Leaves its burst at this level, and returns the burst's next line. */
  leave(level: number): Line | undefined {
    const next = this.nextInBurst;
    this.burst = this.nextInBurst = undefined;
    this.steady = this.held = level;
    return next;
  }

  /** Comes before anything that depends on its edges so far, or that changes what they would do. */
  catchUp(): void {
    this.burst?.catchUp();
  }

  toJSON(): string {
    return this.name;
  }

  private workOutLevel(): number {
    this.catchUp();
    return this.clock === undefined ? this.held : this.clock.level;
  }

  private change(level: number): void {
    if (this.steady === UNSTEADY && this.settlesAt(level)) return;
    this.steady = level;
    this.records.push(level);
    if ((this.copies.length | this.driveListeners.length | this.openTaps) === 0) this.held = level;
    else this.announce(level);
  }

  /** Lets go of a clock or a burst. Returns whether the line's record then has this level already. */
  private settlesAt(level: number): boolean {
    this.catchUp();
    if (this.clock !== undefined) this.edgeAlarm?.cancel();
    this.clock = undefined;
    return this.steady === level;
  }

  private announce(level: number): void {
    const previous = this.held;
    this.held = level;
    const { copies, driveListeners: listeners } = this;
    for (let n = 0; n < copies.length; n++) copies[n].copy(this);
    for (let n = 0; n < listeners.length; n++) listeners[n].listener();
    if (level !== previous && this.openTaps !== 0) this.tellTaps(level);
  }

  private tellTaps(level: number): void {
    const { taps } = this;
    for (let n = 0; n < taps.length; n++) if (taps[n].enabled === true) taps[n].listener(level);
  }

  private awaitEdge(): void {
    if (this.clock === undefined || !this.taps.some((tap) => tap.enabled)) this.edgeAlarm?.cancel();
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
