import type { StateStore } from '../state/store.js';

/** A call, a return, a branch or an interrupt. For an interrupt, `from` is its vector. */
export interface Leap {
  from: number;
  to: number;
  isInterrupt: boolean;
}

const enum Ring {
  /** Two numbers for each of eight leaps. After them comes the count of numbers so far, which wraps round. */
  SIZE = 16,
  EMPTY = -1,
}

/**
 * The CPU's loop calls this. What cannot go astray leaves no trace, which saves time: the jump instructions, whose
 * targets are fixed, and a RET to the address that its call has left.
 */
export function noteLeap(ring: Int32Array, from: number, to: number): void {
  const count = ring[Ring.SIZE];
  const at = count & (Ring.SIZE - 1);
  ring[at] = from;
  ring[at + 1] = to;
  ring[Ring.SIZE] = (count + 2) | 0;
}

/** Room for a ring's numbers, the newest first. */
const newest = new Int32Array(Ring.SIZE);

/** How the CPU came to be where it is, for the report of a crash. */
export class Trail {
  readonly ring = new Int32Array(Ring.SIZE + 1);

  constructor(store: StateStore) {
    store.keep(this, ['ring']);
    this.clear();
  }

  /** The newest first. */
  get leaps(): Leap[] {
    const { ring } = this;
    return Array.from({ length: Ring.SIZE / 2 }, (_, n) => (ring[Ring.SIZE] - 2 * (n + 1)) & (Ring.SIZE - 1))
      .filter((at) => ring[at] !== Ring.EMPTY)
      .map((at) => ({ from: ring[at] & ~1, to: ring[at + 1], isInterrupt: (ring[at] & 1) === 1 }));
  }

  /** Marks the present for `repeat`. */
  get mark(): number {
    return this.ring[Ring.SIZE];
  }

  /** The leaps since a mark have been made so many more times. */
  repeat(mark: number, times: number): void {
    const { ring } = this;
    const end = this.mark;
    const length = (end - mark) | 0;
    if (length === 0) return;
    const added = times * length;
    // What is added is the newest `length` numbers over and over, and of those only the last SIZE stay.
    const kept = Math.min(added, Ring.SIZE);
    const period = Math.min(length, Ring.SIZE);
    for (let back = 0; back < period; back++) newest[back] = ring[(end - 1 - back) & (Ring.SIZE - 1)];
    for (let back = 0, from = 0; back < kept; back++, from = from + 1 === period ? 0 : from + 1)
      ring[(end + added - 1 - back) & (Ring.SIZE - 1)] = newest[from];
    ring[Ring.SIZE] = end + added;
  }

  interrupted(vector: number, handler: number): void {
    noteLeap(this.ring, vector | 1, handler);
  }

  clear(): void {
    this.ring.fill(Ring.EMPTY);
    this.ring[Ring.SIZE] = 0;
  }
}
