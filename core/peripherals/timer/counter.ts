import type { ModuleContext } from '../../chip/module.js';
import type { CounterTrace } from '../../chip/signals/recorded.js';
import type { Clock } from '../../chip/time/clock.js';

/** The values of MCx. */
export const enum Mode {
  STOP,
  UP,
  CONTINUOUS,
  UP_DOWN,
}

/** More ticks than any cycle has. */
export const NEVER = 2 ** 20;

/**
 * TAR, worked out from its clock. Counting is a walk round a cycle of `modulus` positions: position 0 is the
 * count 0, and in up/down mode the second half of the cycle is the way down.
 */
export class Counter {
  private readonly state;

  constructor(
    context: ModuleContext,
    private readonly clock: Clock,
    private readonly trace: CounterTrace,
  ) {
    this.state = context.state({
      mode: Mode.STOP,
      top: 0,
      max: 0xffff,
      /** The tick at which `count`, `down` and `position` held. */
      base: 0,
      count: 0,
      down: false,
      position: 0,
      modulus: 0x10000,
      running: false,
    });
  }

  /** The mode in effect: a period beyond the counter's length makes it continuous (13.2.3). */
  get mode(): Mode {
    return this.state.mode;
  }

  get running(): boolean {
    return this.state.running === true;
  }

  /** A period of 0 stops the timer (12.2.2). */
  get halted(): boolean {
    return this.state.top === 0 && this.hasPeriod;
  }

  get hasPeriod(): boolean {
    return this.state.mode === Mode.UP || this.state.mode === Mode.UP_DOWN;
  }

  /** The highest count of a whole cycle. */
  get highest(): number {
    return this.hasPeriod ? this.state.top : this.state.max;
  }

  /** The ticks of a whole cycle. */
  get period(): number {
    return this.state.mode === Mode.UP_DOWN ? 2 * this.state.top : this.highest + 1;
  }

  /** The count was above a new period, so this one cycle is longer and ends with `resume`. */
  get overshot(): boolean {
    return this.running && this.state.modulus !== this.period;
  }

  /** Where the outputs see EQU0: in up mode on rolling to zero, and otherwise on counting to `top` (12.2.5). */
  equ0Position(top: number): number {
    return this.state.mode === Mode.UP ? 0 : top;
  }

  get count(): number {
    return this.state.running ? this.countAt(this.positionAt(this.clock.ticks)) : this.state.count;
  }

  positionAt(tick: number): number {
    const { position, base, modulus } = this.state;
    const walked = position + (tick - base);
    return (walked - Math.floor(walked / modulus) * modulus) | 0;
  }

  countAt(position: number): number {
    const { mode, modulus } = this.state;
    return mode === Mode.UP_DOWN && 2 * position > modulus ? modulus - position : position;
  }

  /** The ticks from one position until the timer next counts to another; NEVER if it never does. */
  ticksToPosition(from: number, position: number): number {
    const { modulus } = this.state;
    if (position >= modulus) return NEVER;
    return position > from ? position - from : position - from + modulus;
  }

  /** The same for a count, which up/down mode passes twice. */
  ticksToCount(from: number, count: number): number {
    const { mode, modulus } = this.state;
    if (mode !== Mode.UP_DOWN) return this.ticksToPosition(from, count);
    if (2 * count > modulus) return NEVER;
    return Math.min(this.ticksToPosition(from, count), this.ticksToPosition(from, modulus - count));
  }

  configure(selected: Mode, period: number, max: number): void {
    const { state } = this;
    const mode = selected !== Mode.STOP && period > max ? Mode.CONTINUOUS : selected;
    const top = mode === Mode.UP || mode === Mode.UP_DOWN ? period : 0;
    if (mode === state.mode && top === state.top && max === state.max) return;
    this.settle();
    const wasHalted = this.halted;
    state.mode = mode;
    state.top = top;
    state.max = max;
    state.count &= max;
    if (this.hasPeriod && wasHalted !== this.halted) this.zero();
    if (mode === Mode.UP || mode === Mode.CONTINUOUS) state.down = false;
    this.start();
  }

  load(count: number): void {
    this.settle();
    this.state.count = count & this.state.max;
    this.start();
  }

  clear(): void {
    this.zero();
    this.start();
  }

  resume(): void {
    this.settle();
    this.start();
  }

  private zero(): void {
    this.state.count = 0;
    this.state.down = false;
  }

  private settle(): void {
    const { state } = this;
    const { ticks } = this.clock;
    if (!state.running || ticks === state.base) return;
    const position = this.positionAt(ticks);
    state.count = this.countAt(position);
    state.down = state.mode === Mode.UP_DOWN && 2 * position >= state.modulus;
  }

  private start(): void {
    const { state } = this;
    const { mode, count } = state;
    state.base = this.clock.ticks;
    state.running = mode !== Mode.STOP && !this.halted;
    if (!state.running) {
      this.trace.stands(count);
      return;
    }
    const folded = mode === Mode.UP_DOWN;
    const peak = Math.max(this.highest, count);
    state.modulus = folded ? 2 * peak : peak + 1;
    state.position = state.down && count > 0 ? state.modulus - count : count;
    this.trace.counts(this.clock, state.position, state.modulus, folded);
  }
}
