import type { Track } from '../../recording/track.js';
import type { Scheduler } from './scheduler.js';

/**
 * A clock's record. With `source` -1 it runs by itself: `rate` is its frequency and `origin` its position at
 * the record's time. Otherwise its position is origin + (position of clock number `source` - base) / rate.
 */
export const CLOCK_FIELDS = ['source', 'rate', 'origin', 'base'] as const;
export const CLOCK_STATE = [
  'source',
  'rate',
  'origin',
  'base',
  'epoch',
  'phase',
  'rootHz',
  'offset',
  'shift',
  'scale',
] as const;

/**
 * A count of rising edges that is worked out from the time; nothing ticks. The count only ever grows, through
 * every change of source and frequency, so a counter needs no more than the tick at which it started.
 * The clock is high for the first half of each period.
 */
export class Clock {
  /** Goes up with each change of it or of a source. Not state: it only tells whether a remembered tick still holds. */
  changes = 0;
  private source: Clock | undefined = undefined;
  /** The frequency of a clock that runs by itself; the divider of one that follows a source. */
  private rate = NaN;
  private origin = NaN;
  private base = NaN;
  /**
   * The chain of sources worked out once, since it is asked far more often than it changes. The oscillator at
   * its root was at position `phase` at time `epoch`, and this clock's tick n is the root's
   * shift + (n - offset) × scale.
   */
  private epoch = NaN;
  private phase = NaN;
  private rootHz = NaN;
  private offset = NaN;
  private shift = NaN;
  private scale = NaN;
  /** All that have ever followed it, so that restoring a snapshot has no list to mend. Not state: it only grows. */
  private readonly followers: Clock[] = [];
  /** One that has this clock among its followers. Not state: it only spares a search. */
  private followed: Clock | undefined = undefined;
  /** It has neither followers nor watchers, as MCLK mostly has not. Not state: it sums up those two lists. */
  private isAlone = true;
  /** Not state: subscriptions are never undone. */
  private readonly watchers: (() => void)[] = [];

  constructor(
    readonly name: string,
    readonly id: number,
    readonly track: Track,
    private readonly time: Scheduler,
  ) {
    // The numbers begin as NaN so that they are stored as fractions from the start; see docs/performance.md.
    this.base = 0;
    this.standAlone(0.5, 0);
  }

  /** 0 while it is stopped or stepped by hand. */
  get hz(): number {
    return this.rootHz / this.scale;
  }

  get ticks(): number {
    return this.ticksAt(this.time.now);
  }

  get level(): number {
    const half = this.edgesAt(this.time.now) / 2;
    return half === Math.floor(half) ? 1 : 0;
  }

  /** The number of the latest edge, on the scale of `Alarm.atTick`: whole if it rose, n + 0.5 if it fell. */
  get lastEdge(): number {
    return this.edgesAt(this.time.now) / 2;
  }

  /** When its level next changes, if the clock itself does not; Infinity if it is stopped. */
  get nextEdgeTime(): number {
    return this.timeOf(this.lastEdge + 0.5);
  }

  get nextTickTime(): number {
    return this.timeOf(this.ticks + 1);
  }

  /** The source's ticks since this clock's latest one: the content of the prescaler. */
  get prescaled(): number {
    return this.source === undefined ? 0 : (this.source.ticks - this.base) % this.rate;
  }

  /** Valid from the clock's latest change on. */
  ticksAt(time: number): number {
    return Math.floor(this.edgesAt(time) / 2);
  }

  /** Without an edge at that very time. */
  ticksBefore(time: number): number {
    return Math.floor(this.edgesAt(time, true) / 2);
  }

  /** When an edge comes if nothing changes; Infinity if it never does. */
  timeOf(tick: number): number {
    const ahead = this.shift + (tick - this.offset) * this.scale - this.phase;
    if (this.rootHz === 0) return ahead <= 0 ? this.epoch : Infinity;
    return this.epoch + ahead / this.rootHz;
  }

  /** Runs by itself, carrying on from its present phase. */
  run(hz: number): void {
    if (this.source === undefined && hz === this.rate) return;
    this.warn();
    this.standAlone(this.position(), hz);
  }

  /** Runs by itself from the start of a period, without counting an edge. */
  restart(hz: number): void {
    this.warn();
    this.standAlone(this.ticks, hz);
  }

  /** Stops low. */
  stop(): void {
    if (this.source === undefined && this.rate === 0 && this.level === 0) return;
    this.warn();
    this.standAlone(this.ticks + 0.5, 0);
  }

  /** Takes a level from outside, as a clock that comes from a pin does. */
  step(level: number): void {
    const edge = this.lastEdge;
    const moves = level !== this.level;
    if (!moves && this.source === undefined && this.rate === 0) return;
    this.warn();
    this.standAlone(moves ? edge + 0.5 : edge, 0);
  }

  /** Follows a source, or stops if there is none. Does nothing if it already follows it in this way. */
  follow(source: Clock | undefined, divider = 1): void {
    if (source === undefined) this.stop();
    else if (source !== this.source || divider !== this.rate) this.divide(source, divider, 0);
  }

  /** Follows a source afresh, with `prescaled` of its ticks already counted toward the next tick. */
  divide(source: Clock, divider: number, prescaled: number): void {
    this.warn();
    this.origin = this.ticks;
    this.base = source.ticks - prescaled;
    this.source = source;
    this.rate = divider;
    if (source !== this.followed) this.enlist(source);
    this.derive(source);
    this.record();
  }

  /** Calls `catchUp` before this clock, or one that it follows, changes. */
  beforeChange(catchUp: () => void): void {
    this.watchers.push(catchUp);
    this.isAlone = false;
  }

  /** Whether this clock is `other` or is derived from it. */
  follows(other: Clock): boolean {
    return this === other || (this.source !== undefined && this.source.follows(other));
  }

  /** Whether the other clock is this one or has ever followed it, directly or not. */
  hasFed(other: Clock): boolean {
    const fed = new Set<Clock>([this]);
    for (const clock of fed) for (const follower of clock.followers) fed.add(follower);
    return fed.has(other);
  }

  toJSON(): string {
    return this.name;
  }

  /** Rising and falling edges together. The exact inverse of `timeOf`, whatever the rounding. */
  private edgesAt(time: number, isBefore = false): number {
    const { epoch, phase, rootHz, scale } = this;
    // The time of the root's nearest edge tells whether that edge has come.
    let edges = Math.floor(2 * (phase + (time - epoch) * rootHz) + (rootHz === 0 ? 0 : 0.5));
    const nearest = rootHz === 0 ? -Infinity : epoch + (edges / 2 - phase) / rootHz;
    if (nearest > time || (nearest === time && isBefore)) edges--;
    edges -= 2 * this.shift;
    return 2 * this.offset + Math.floor(scale === 1 ? edges : edges / scale);
  }

  private enlist(source: Clock): void {
    if (!source.followers.includes(this)) source.followers.push(this);
    source.isAlone = false;
    this.followed = source;
  }

  private derive(source: Clock): void {
    this.epoch = source.epoch;
    this.phase = source.phase;
    this.rootHz = source.rootHz;
    this.offset = this.origin;
    this.shift = source.shift + (this.base - source.offset) * source.scale;
    this.scale = source.scale * this.rate;
    this.changed();
  }

  private changed(): void {
    this.changes = (this.changes + 1) & 0xfffffff;
    this.time.clockChanged(this);
    if (this.isAlone === false) this.tellFollowers();
  }

  private tellFollowers(): void {
    const { followers } = this;
    for (let n = 0; n < followers.length; n++) if (followers[n].source === this) followers[n].derive(this);
  }

  private position(): number {
    const edge = this.lastEdge;
    if (this.source !== undefined) return edge;
    const position = this.origin + (this.time.now - this.epoch) * this.rate;
    return position > edge && position < edge + 0.5 ? position : edge;
  }

  private standAlone(position: number, hz: number): void {
    this.source = undefined;
    this.origin = this.phase = position;
    this.rate = this.rootHz = hz;
    this.epoch = this.time.now;
    this.offset = this.shift = 0;
    this.scale = 1;
    this.changed();
    this.record();
  }

  private warn(): void {
    if (this.isAlone === false) this.warnWatchers();
  }

  private warnWatchers(): void {
    const { watchers, followers } = this;
    for (let n = 0; n < watchers.length; n++) watchers[n]();
    for (let n = 0; n < followers.length; n++) if (followers[n].source === this) followers[n].warn();
  }

  private record(): void {
    const at = this.track.append();
    const { data } = this.track;
    data[at] = this.source === undefined ? -1 : this.source.id;
    data[at + 1] = this.rate;
    data[at + 2] = this.origin;
    data[at + 3] = this.base;
  }
}
