/**
 * The edges of a serial frame are known when it begins, and mostly nothing needs to hear of them as they come. Then
 * they are no events. They are made together, each with its own time, when the frame is over, or as soon as
 * anything looks at one of the lines that they pass or changes their way. Nothing can tell the difference.
 */
import type { Clock } from '../time/clock.js';
import type { Alarm, Scheduler } from '../time/scheduler.js';
import type { Line } from './line.js';

/** A frame on its way out. Bit n is bit n of `levels`, and begins at the tick `origin + format.starts[n]`. */
export interface Frame {
  readonly origin: number;
  readonly format: { readonly starts: readonly number[] };
  readonly levels: number;
  readonly length: number;
  /** The next bit that changes the level, or `length`. */
  bit: number;
}

export interface Sender {
  readonly frame: Frame;
  readonly clock: Clock;
  /** Waits for the frame's `bit`, or during a burst for its end. It must begin by catching up. */
  readonly alarm: Alarm;
  /** Whether the edges can be put off on all of their way; see `Line.join`. */
  join(burst: Burst): boolean;
  /** The edges have been made up to the present, and have left this level. */
  caughtUp?(level: number): void;
}

/** A listener that only takes notes for a while, and so may hear of edges late. */
export interface LateListener {
  canHearLate(burst: Burst): boolean;
  /** Meanwhile the chip's time is that of the edge. */
  hearLate(level: number): void;
}

/** The first bit after `bit` whose level differs, or `length` if there is none. */
export function nextChange(levels: number, bit: number, length: number): number {
  const later = (levels ^ (levels >> 1)) >> bit;
  return later === 0 ? length : Math.min(length, bit + 32 - Math.clz32(later & -later));
}

export const BURST_STATE = ['first', 'listener'];

export class Burst {
  /** The lines that wait for its edges, as a chain. */
  first: Line | undefined = undefined;
  /** The level that lines must have in order to join. Not state: it is set before they are asked. */
  level = 0;
  private listener: LateListener | undefined = undefined;

  constructor(
    private readonly sender: Sender,
    private readonly time: Scheduler,
  ) {
    sender.clock.beforeChange(() => {
      this.catchUp();
    });
  }

  get nextEdgeTime(): number {
    return this.timeOf(this.sender.frame.bit);
  }

  get lastEdgeTime(): number {
    const { levels, length } = this.sender.frame;
    return this.timeOf(32 - Math.clz32((levels ^ (levels >> 1)) & ((1 << (length - 1)) - 1)));
  }

  /** Sets the sender's alarm, now that `bit` is on the line. After a start bit it tries to put the others off. */
  follow(bit: number): void {
    const { sender } = this;
    const { frame } = sender;
    this.level = (frame.levels >> bit) & 1;
    frame.bit = nextChange(frame.levels, bit, frame.length);
    const isPutOff =
      bit === 0 && frame.bit < frame.length && this.time.isWatched === false && sender.join(this);
    if (!isPutOff) this.release(this.level);
    this.awaitBit(isPutOff ? frame.length : frame.bit);
  }

  /** Whether a listener on the way can wait. There is room for one. */
  takes(listener: LateListener | undefined): boolean {
    if (listener === undefined || this.listener !== undefined) return false;
    this.listener = listener;
    return listener.canHearLate(this);
  }

  /** Makes the edges that have come so far. The rest of the frame's are events again. */
  catchUp(): void {
    if (this.first !== undefined) this.makeEdges();
  }

  private makeEdges(): void {
    const { time, sender, listener } = this;
    const { frame, clock, alarm } = sender;
    const { origin, levels, length } = frame;
    const { starts } = frame.format;
    const { now } = time;
    let { bit } = frame;
    let level = (levels >> (bit - 1)) & 1;
    for (; bit < length; bit = nextChange(levels, bit, length)) {
      const at = clock.timeOf(origin + starts[bit]);
      // An edge of this very instant has come if its alarm would have rung by now.
      if (at > now || (at === now && time.turn <= alarm.order)) break;
      time.now = at;
      level ^= 1;
      for (let line = this.first; line !== undefined; line = line.nextInBurst) line.records.push(level);
      listener?.hearLate(level);
    }
    time.now = now;
    frame.bit = bit;
    this.release(level);
    if (bit < length) this.awaitBit(bit);
    sender.caughtUp?.(level);
  }

  private awaitBit(bit: number): void {
    const { frame, clock, alarm } = this.sender;
    alarm.atTick(clock, frame.origin + frame.format.starts[bit]);
  }

  private release(level: number): void {
    while (this.first !== undefined) this.first = this.first.leave(level);
    this.listener = undefined;
  }

  private timeOf(bit: number): number {
    const { frame, clock } = this.sender;
    return clock.timeOf(frame.origin + frame.format.starts[bit]);
  }
}
