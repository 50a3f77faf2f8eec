import type { Cpu } from './cpu/cpu.js';
import type { Clock } from './time/clock.js';
import type { Scheduler } from './time/scheduler.js';

/** Where a run ends. Counts and times are absolute, so a run can be taken up again with the same limits. */
export interface RunLimits {
  time: number;
  /** The run ends at the first boundary between instructions at which the count has been reached. */
  cycles?: number;
  instructions?: number;
  /** Asked before each instruction at one of the CPU's stops; true ends the run. */
  stopAt?: (address: number) => boolean;
  /** The same, but asked before an interrupt can be accepted there, and each time. */
  endAt?: (address: number) => boolean;
  /** Asked whenever anything may have changed; true ends the run. */
  until?: () => boolean;
  /** Runs one instruction at a time. Without it `until` is not asked after changes to registers and RAM. */
  singly?: boolean;
}

/** `work`: the run was cut into a slice, and has more to do. */
export type RunEnd = 'time' | 'cycles' | 'instructions' | 'stop' | 'end' | 'until' | 'work';

/** A unit of work is one event, or 2 to the power of this many cycles. */
const UNIT_SHIFT = 5;
/** The CPU counts a stretch of cycles in a small integer. */
const MOST_CYCLES = 0x20000000;

/** Lets the CPU run to the next deadline, rings that alarm, and so on. A sleeping CPU jumps there. */
export function run(cpu: Cpu, mclk: Clock, time: Scheduler, limits: RunLimits, workLimit: number): RunEnd {
  const { stopAt, endAt, until, singly = false } = limits;
  const { stretch } = cpu;
  cpu.watched = until !== undefined;
  // The plus signs keep these as plain doubles in the loop, which otherwise allocates at every turn.
  const end = +limits.time;
  const cycles = +(limits.cycles ?? Infinity);
  const instructions = +(limits.instructions ?? Infinity);
  const counts = cycles < Infinity || instructions < Infinity;
  const isLimited = counts || until !== undefined || endAt !== undefined;
  // The last tick of MCLK that the CPU may use, and the deadline and the MCLK that it was worked out for.
  let last = 0;
  let lastFor = NaN;
  let lastAt = 0;
  for (let work = +workLimit; work > 0; work--) {
    const deadline = time.next.time;
    if (deadline <= time.now) {
      time.ringNext();
      continue;
    }
    time.endTurns();
    if (stretch.fault !== undefined) {
      const { fault } = stretch;
      stretch.fault = undefined;
      throw fault;
    }
    if (isLimited) {
      if (until?.()) return 'until';
      if (!cpu.begun) {
        if (endAt !== undefined && !cpu.held && !cpu.asleep && cpu.stops.has(cpu.pc) && endAt(cpu.pc))
          return 'end';
        if (cpu.instructions >= instructions) return 'instructions';
        if (cpu.cycles >= cycles) return 'cycles';
      }
    }
    if (cpu.isCalled && !cpu.begun && !cpu.held && !cpu.passBoundary()) continue;

    if (!cpu.held && !cpu.asleep) {
      if (stopAt !== undefined && !cpu.begun && !cpu.stopPassed && cpu.stops.has(cpu.pc)) {
        cpu.stopPassed = true;
        if (stopAt(cpu.pc)) return 'stop';
      }
      if (deadline !== lastFor || mclk.changes !== lastAt) {
        // An event comes before an instruction that ends on the same edge, as a counter's value does.
        last = deadline <= end ? mclk.ticksBefore(deadline) : mclk.ticksAt(end);
        lastFor = deadline;
        lastAt = mclk.changes;
      }
      const room = (last - stretch.start < MOST_CYCLES ? last - stretch.start : MOST_CYCLES) | 0;
      const wanted = counts ? Math.min(cycles - cpu.cycles, instructions - cpu.instructions, room) | 0 : room;
      const done = cpu.runWithin(room, singly && !cpu.spinning ? 0 : wanted);
      if (done >= 0) {
        work -= done >> UNIT_SHIFT;
        continue;
      }
      if (time.now < end) cpu.begun = true;
    }

    if (time.now >= end) return 'time';
    if (deadline <= end) time.ringNext();
    else time.now = end;
  }
  return 'work';
}
