import { stackBytes, type Width } from '../../isa/instruction.js';
import { PC, SP, SR } from '../../isa/table.js';
import type { Bus } from '../memory/bus.js';
import { IDLE_ADDRESS, ramAround } from '../memory/map.js';
import type { DataPath } from './data-path.js';
import { CpuFault } from './faults.js';
import { HandlerLog } from './handlers.js';
import type { Vector } from './interrupts.js';
import type { CpuParts } from './parts.js';
import type { HandlerFrame, StackMonitor } from './stack.js';
import { ALL_STATUS_BITS, GIE, SCG0 } from './status.js';
import type { Trail } from './trail.js';

/** Stands between SR and the stack for a handler that has interrupted no other handler. */
export interface StatusRelay {
  /** What is to be stacked in place of SR. */
  stacked(status: number): number;
  /** What SR is to become when RETI has taken this from the stack. */
  restored(popped: number): number;
}

/** What the linkage needs of the CPU. */
export interface Linked {
  readonly registers: Int32Array;
  readonly lastAddress: number;
  readonly data: DataPath;
  readonly trail: Trail;
  changeStatus(value: number): void;
  fail(fault: CpuFault): void;
}

/** What happens on the stack at an interrupt's entry, at RETI, and at a RET that may not match its call. */
export class Linkage {
  /** Not state: it is set once, by whoever runs code on the chip. */
  relay: StatusRelay | undefined = undefined;
  /** Hears of each RETI. Not state: it is set while the chip is built. */
  onReturn: (() => void) | undefined = undefined;
  readonly handlers: HandlerLog;
  private readonly bus: Bus;
  private readonly stack: StackMonitor;

  constructor(
    private readonly cpu: Linked,
    { bus, stack, interrupts, store }: CpuParts,
  ) {
    this.bus = bus;
    this.stack = stack;
    this.handlers = new HandlerLog(cpu.registers, interrupts, store);
  }

  /** What a handler's frame on the stack holds now: where RETI would go on, and with which SR. */
  savedIn({ sp }: HandlerFrame): { pc: number; status: number } {
    const { memory } = this.bus;
    const status = memory.load(sp, false);
    return {
      pc: this.savedPc(status, memory.load((sp + 2) & this.cpu.lastAddress, false)),
      status: status & ALL_STATUS_BITS,
    };
  }

  /** 2.2.3. An interrupt saves bits 19-16 of PC in the top of the word that holds SR (figure 4-2 of edition J). */
  enter(vector: Vector, handler: number): void {
    const { cpu, stack, relay } = this;
    const { registers } = cpu;
    const status = registers[SR];
    const resumes = registers[PC];
    const isOutermost = stack.handler === undefined;
    const saved = relay !== undefined && isOutermost ? relay.stacked(status) : status;
    cpu.data.pushFrame(resumes, ((resumes >> 16) << 12) | saved);
    cpu.changeStatus(status & SCG0);
    registers[PC] = handler & 0xfffe;
    const compared = this.handlers.entering(vector.address, handler, isOutermost);
    stack.enter(vector, handler, registers[SP], resumes, compared);
    cpu.trail.interrupted(vector.address, handler & 0xfffe);
  }

  /** Returns the new PC. */
  returnFromInterrupt(): number {
    const { cpu, stack } = this;
    const { registers, data } = cpu;
    const sp = registers[SP];
    const at = this.bus.instruction;
    if (stack.isAtFloor(sp)) return this.returnToNothing('RETI', 'handler');
    const frame = stack.handler !== undefined && stack.handler.sp === sp ? stack.handler : undefined;
    if (frame === undefined) stack.returningAstray(sp, at);
    const status = data.popWord();
    const target = this.savedPc(status, data.popWord());
    if (frame === undefined || frame.resumes !== target) stack.check(sp, target & ~1, 'RETI', at);
    else if (!stack.switched) this.handlers.returning(frame, at, status & GIE);
    stack.unwind(registers[SP]);
    const relay = frame !== undefined && frame.outer === undefined ? this.relay : undefined;
    cpu.changeStatus(relay === undefined ? status : relay.restored(status & ALL_STATUS_BITS));
    this.onReturn?.();
    return target & ~1;
  }

  /** RET, or with a width of 20 RETA. Returns the new PC. */
  guardedReturn(width: Width): number {
    const { stack } = this;
    const { registers, data } = this.cpu;
    const { memory, instruction } = this.bus;
    const sp = registers[SP];
    const mnemonic = width === 20 ? 'RETA' : 'RET';
    const upper = width === 20 ? (memory.load(sp + 2, false) & 15) << 16 : 0;
    const target = (memory.load(sp, false) | upper) & ~1;
    if (!stack.callAt(sp)) stack.check(sp, target, mnemonic, instruction);
    if (stack.isAtFloor(sp)) return this.returnToNothing(mnemonic, 'routine');
    stack.returning(sp, width, instruction);
    // To read beyond the top of RAM is no further mistake.
    if (ramAround(memory.map, sp) || !ramAround(memory.map, sp - 2)) data.pop(width);
    else registers[SP] += stackBytes(width);
    stack.unwind(registers[SP]);
    return target;
  }

  private returnToNothing(mnemonic: string, code: string): number {
    const cure = `To load a ${code} without running it, start its cell with %%define.`;
    this.cpu.fail(new CpuFault(`This ${mnemonic} has nothing to return to. ${cure}`, this.bus.instruction));
    return IDLE_ADDRESS;
  }

  private savedPc(statusWord: number, pcWord: number): number {
    return (((statusWord >> 12) << 16) | pcWord) & this.cpu.lastAddress;
  }
}
