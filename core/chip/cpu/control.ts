import type { Architecture } from '../../isa/architecture.js';
import type { Instruction } from '../../isa/instruction.js';
import type { Alarm } from '../time/scheduler.js';
import type { ModeListener } from './modes.js';

/** What a module may know of the CPU and do to it. */
export interface CpuControl {
  readonly architecture: Architecture;
  readonly status: number;
  /** The present tick of MCLK. */
  readonly tick: number;
  readonly nmiRequested: boolean;
  /** GIE is set and an interrupt is requested. */
  readonly interruptDue: boolean;
  /** `handler` is the innermost handler in progress, with SP as its entry left it. */
  readonly stack: { readonly handler: { readonly sp: number } | undefined };
  /** The instruction that is making the present access; undefined if the DMA or nothing is. */
  readonly accessing: Instruction | undefined;
  /** Hears of each RETI. There can be only one listener. */
  onReturn(listener: () => void): void;
  /** Hears of each change to these bits of the operating mode. */
  onMode(bits: number, listener: ModeListener): void;
  /** A switch that halts the CPU, in mid-instruction if need be, while MCLK runs on. */
  holder(): (held: boolean) => void;
  /** Rings an alarm when the present instruction is over, or at once if the CPU sleeps. */
  atNextFetch(alarm: Alarm): void;
}
