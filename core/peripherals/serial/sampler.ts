import type { Framing } from './frames.js';

/** Makes an object part of every snapshot, as `ModuleContext.state` does. */
export type Keep = <State extends object>(initial: State) => State;

/**
 * The majority votes of one frame (figure 14-8). No sample is an event: told how far the clock has come each
 * time the line changes, it takes all the samples that fell on the old level at once.
 */
export class Sampler {
  readonly state;

  constructor(keep: Keep, format: Framing) {
    this.state = keep({ format, origin: 0, bit: 0, taken: 0, ones: 0, levels: 0 });
  }

  /** The tick of the last sample of the frame. */
  get end(): number {
    const { origin, format } = this.state;
    return origin + format.votes[3 * format.last + 2];
  }

  get complete(): boolean {
    return this.state.bit > this.state.format.last;
  }

  /** The vote on the start bit has found a one. */
  get falseStart(): boolean {
    return (this.state.levels & 1) === 1;
  }

  begin(origin: number, format: Framing): void {
    const { state } = this;
    state.format = format;
    state.origin = origin;
    state.bit = state.taken = state.ones = state.levels = 0;
  }

  /** The line has been at `level` for all the samples still to be taken up to and including `tick`. */
  advance(tick: number, level: number): void {
    const { state } = this;
    const { votes, last } = state.format;
    const passed = tick - state.origin;
    let { bit, taken, ones, levels } = state;
    for (; bit <= last && passed >= votes[3 * bit + 2]; bit++) {
      if (ones + level * (3 - taken) >= 2) levels |= 1 << bit;
      taken = ones = 0;
    }
    const due = bit > last || passed < votes[3 * bit] ? 0 : passed < votes[3 * bit + 1] ? 1 : 2;
    state.bit = bit;
    state.levels = levels;
    state.ones = due > taken ? ones + level * (due - taken) : ones;
    state.taken = due > taken ? due : taken;
  }
}
