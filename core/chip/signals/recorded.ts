import type { Track } from '../../recording/track.js';
import type { Register } from '../registers/register.js';
import type { Clock } from '../time/clock.js';

/**
 * A counter's record. From its time on, with p = (position + ticks of clock number `clock` - tick) mod
 * `modulus`, the counter holds p; or, if `folded` is 1 and p > modulus / 2, modulus - p. With `clock` -1 the
 * counter stands at `position`.
 */
export const COUNTER_FIELDS = ['clock', 'tick', 'position', 'modulus', 'folded'] as const;

/** A register that counts, or a counter that software cannot reach. */
export interface Counting {
  readonly name: string;
  readonly description: { readonly summary: string; readonly width: number };
}

/** The past of a register that counts, kept as segments. */
export class CounterTrace {
  constructor(
    readonly register: Counting,
    /** The levels that the count is compared with, which a picture draws across its ramp. */
    readonly compares: readonly Register[],
    readonly track: Track,
  ) {
    this.stands(0);
  }

  stands(value: number): void {
    this.record(-1, 0, value, 0x10000, 0);
  }

  /** From this tick of `clock` on it counts from `position`; up and down again if `folded`. */
  counts(clock: Clock, position: number, modulus: number, folded = false): void {
    this.record(clock.id, clock.ticks, position, modulus, folded ? 1 : 0);
  }

  private record(clock: number, tick: number, position: number, modulus: number, folded: number): void {
    const at = this.track.append();
    const { data } = this.track;
    data[at] = clock;
    data[at + 1] = tick;
    data[at + 2] = position;
    data[at + 3] = modulus;
    data[at + 4] = folded;
  }
}

/** A span's record is made at its end. */
export const SPAN_FIELDS = ['start', 'value', 'flags'] as const;

/** Labelled stretches of time, such as serial frames, that a timing diagram writes on a line's lane. */
export interface Spans {
  track: Track;
  /** The names of the lines that they belong on at present. */
  lanes(): readonly string[];
  label(value: number, flags: number): string;
}

/** A signal with too many steps to record, whose module works them out from a record of its own. */
export interface DerivedSignal {
  name: string;
  summary: string;
  /** Undefined for a digital level. */
  unit: 'V' | undefined;
  /** The time from which it is known. */
  readonly start: number;
  valueAt(time: number): number;
  /** Visits each change after `from` and up to `to`, in order, until `visit` returns false. */
  steps(from: number, to: number, visit: (time: number, value: number) => boolean): void;
}
