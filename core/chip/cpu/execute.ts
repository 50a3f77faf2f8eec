import { Trap, type Memory } from '../memory/memory.js';
import type { Register as Peripheral } from '../registers/register.js';
import type { CodeCache, Slot } from './code-cache.js';
import type { DataPath } from './data-path.js';
import { noteLeap } from './trail.js';
import { Control, Op, Repeat } from './translate.js';

// The loop below runs a hundred million times a second, and literals are quicker there than imports.
const enum Register {
  PC,
  SP,
  SR,
}
const enum Flag {
  C = 0x001,
  Z = 0x002,
  N = 0x004,
  V = 0x100,
  ALL = C | Z | N | V,
}

/** What the instructions work on, and whom they call on for everything that is not plain. */
export interface Core {
  readonly registers: Int32Array;
  readonly code: Pick<CodeCache, 'at'>;
  readonly memory: Pick<Memory, 'bytes' | 'words'>;
  readonly traps: Uint16Array;
  readonly lastAddress: number;
  readonly flashBusy: boolean;
  /**
   * A push below `lowestSp` takes the slow way, and so does a RET from `returnGuard` or above, or to another
   * address than `calls` has. See `StackMonitor`.
   */
  readonly stack: {
    readonly lowestSp: number;
    readonly returnGuard: number;
    readonly calls: Int32Array;
    readonly stray?: { at: number };
  };
  /** The ring of `Trail`. */
  readonly leaps: Int32Array;
  instructions: number;
  /** An access that is not plain, with `budget` cycles unused. It gives the value's complement if that is now 0. */
  read(slot: Slot, address: number, budget: number): number;
  /** Returns the new budget, as `resume` does. */
  write(slot: Slot, address: number, value: number, budget: number): number;
  /** The same two for a register that the access fits, while nothing has set a guard. */
  readPeripheral(slot: Slot, register: Peripheral, budget: number): number;
  writePeripheral(slot: Slot, register: Peripheral, value: number, budget: number): number;
  /**
   * Brings the chip's time up to the end of an instruction. It must come before each use of `data` and of what
   * follows that, except for a transfer that is plain.
   */
  sync(slot: Slot, budget: number): void;
  /** Must come after each such use. Returns the new budget: the same, or 0 if the chip now needs looking after. */
  resume(budget: number): number;
  readonly data: Pick<DataPath, 'guard' | 'push' | 'isPlainTransfer' | 'transfer'>;
  guardedReturn(slot: Slot): number;
  /** Like `read` and `write`, it needs no `sync`. Returns what comes next. */
  returnFromInterrupt(slot: Slot, budget: number): Slot;
  setStatus(value: number): void;
  stackMoved(): void;
}

/** Digits above 9 are not defined by the guide; they are treated as other implementations treat them. */
function decimalSum(source: number, destination: number, carryIn: number, mask: number): number {
  let sum = 0;
  let carry = carryIn;
  let shift = 0;
  for (; mask >> shift !== 0; shift += 4) {
    const digit = ((source >> shift) & 15) + ((destination >> shift) & 15) + carry;
    carry = digit > 9 ? 1 : 0;
    sum |= ((digit + 6 * carry) & 15) << shift;
  }
  return sum | (carry << shift);
}

/** 20 bits in memory (figure 4-30 of edition J). */
function loadWide(words: Uint16Array, address: number): number {
  return words[address >> 1] | ((words[(address >> 1) + 1] & 15) << 16);
}

/** A change of PC other than by a jump instruction. */
function leap(core: Core, from: number, to: number): Slot {
  noteLeap(core.leaps, from, to);
  return core.code.at(to);
}

/**
 * Runs instructions (3.4, and 4.6 of edition J) for as long as they fit into `cycles`, and returns the cycles that
 * are left. Each takes effect at its end. This is the only definition of what they do, for both CPUs.
 */
export function execute(core: Core, cycles: number): number {
  const { registers: r, code, traps, stack } = core;
  const lastAddress = core.lastAddress | 0;
  const { calls } = stack;
  const lastCall = calls.length - 1;
  const { bytes, words } = core.memory;
  const busy = core.flashBusy ? Trap.IN_FLASH : 0;
  const guard = core.data.guard | 0;
  let budget = cycles | 0;
  // PC and the four flags change all the time, so `r` has them only when an instruction needs them there.
  let next = code.at(r[Register.PC]);
  let status = r[Register.SR] & Flag.ALL;
  let count = 0;
  /** The passes that a repeated instruction still has to make. The first has paid for all. */
  let passes = 0;

  for (;;) {
    const here = next;
    const cost = here.cycles;
    if (cost > budget && passes === 0) break;
    budget = (budget - cost) | 0;
    count = (count + 1) | 0;
    const { control } = here;
    next = here.next;

    if ((control & Control.UNUSUAL) !== 0) {
      const { op } = here;
      if (op === Op.JUMP) {
        const row = (status & 7) | ((status >> 5) & 8);
        if (((here.destination >> row) & 1) !== 0) next = here.target;
        continue;
      }
      if (op === Op.RET) {
        const { size } = here;
        const sp = r[Register.SP];
        const slot = (sp >> 1) & lastCall;
        const isPlain = sp < stack.returnGuard && (traps[sp] & (size | busy)) === 0;
        const at = sp + (traps[sp] & Trap.OFFSET);
        let pc = !isPlain ? 0 : size === 2 ? words[at >> 1] : loadWide(words, at);
        if (pc !== 0 && calls[slot] === (pc | (size >> 2)) && (pc & 1) === 0) {
          calls[slot] = 0;
          r[Register.SP] = (sp + size) & lastAddress;
          next = code.at(pc);
        } else {
          core.sync(here, budget);
          pc = core.guardedReturn(here);
          budget = core.resume(budget) | 0;
          next = core.stack.stray?.at === here.address ? leap(core, here.address, pc) : code.at(pc);
        }
        continue;
      }
      r[Register.SR] = (r[Register.SR] & ~Flag.ALL) | status;
      if (op === Op.RETI) {
        next = core.returnFromInterrupt(here, budget);
        budget = core.resume(budget) | 0;
      } else if (op === Op.SPIN) {
        count = (count + (budget >> 1)) | 0;
        budget &= 1;
        next = here;
      } else if (op >= Op.PUSHM) {
        const { source: highest, destination: registers } = here;
        const isPlain = core.data.isPlainTransfer(op === Op.PUSHM, highest, registers, here.width);
        if (!isPlain) core.sync(here, budget);
        r[Register.PC] = next.address;
        core.data.transfer(op === Op.PUSHM, highest, registers, here.width);
        next = code.at(r[Register.PC]);
        if (!isPlain) budget = core.resume(budget) | 0;
        if (op === Op.PUSHM) calls[(r[Register.SP] >> 1) & lastCall] = ~here.address;
      }
      status = r[Register.SR] & Flag.ALL;
      if (op >= Op.RET) continue;

      // An instruction that is repeated comes back here for each pass.
      if ((control & Control.REPEATED) !== 0) {
        const repeat = here.destination;
        if (passes !== 0) {
          budget = (budget + cost) | 0;
          count = (count - 1) | 0;
        } else if ((repeat & Repeat.IN_REGISTER) === 0) {
          passes = (repeat & 15) + 1;
        } else {
          r[Register.PC] = here.address;
          passes = (r[repeat & 15] & 15) + 1;
          const further = (passes - 1) * (cost - 1);
          if (further > budget) {
            budget = (budget + cost) | 0;
            count = (count - 1) | 0;
            next = here;
            break;
          }
          budget = (budget - further) | 0;
        }
        if (--passes !== 0) next = here;
        if ((repeat & Repeat.ZERO_CARRY) !== 0) status = (r[Register.SR] &= ~Flag.C) & Flag.ALL;
      }
      r[Register.PC] = next.address;
    }

    const base = r[here.from];
    let address = (base + here.source) | 0;
    let source = address & here.mask;
    if ((control & Control.SOURCE_IN_MEMORY) !== 0) {
      const { size } = here;
      address &= lastAddress;
      if ((control & Control.NEAR_SOURCE) !== 0 && base <= 0xffff) address &= 0xffff;
      r[here.from] = (base + here.increment) & lastAddress;
      const trap = traps[address];
      if ((trap & (size | busy)) === 0) {
        const at = address + (trap & Trap.OFFSET);
        source = size === 2 ? words[at >> 1] : size === 1 ? bytes[at] : loadWide(words, at);
      } else if ((source = core.read(here, address, budget) | 0) < 0) {
        source = ~source;
        budget = 0;
      }
    }

    const { to } = here;
    let destination = r[to];
    if ((control & Control.DESTINATION_IN_MEMORY) === 0) {
      // It is that register.
    } else if (here.peripheral !== undefined && guard === 0) {
      const { peripheral } = here;
      if (here.op === Op.MOV || peripheral.isPlain) {
        destination = peripheral.value;
      } else if ((destination = core.readPeripheral(here, peripheral, budget) | 0) < 0) {
        destination = ~destination;
        budget = 0;
      }
    } else {
      const { size } = here;
      address = (r[to] + here.destination) & lastAddress;
      if ((control & Control.NEAR_DESTINATION) !== 0 && r[to] <= 0xffff) address &= 0xffff;
      const trap = traps[address];
      if (here.op === Op.MOV) {
        // MOV does not read its destination.
      } else if ((trap & (size | busy)) === 0) {
        const at = address + (trap & Trap.OFFSET);
        destination = size === 2 ? words[at >> 1] : size === 1 ? bytes[at] : loadWide(words, at);
      } else if ((destination = core.read(here, address, budget) | 0) < 0) {
        destination = ~destination;
        budget = 0;
      }
    }

    const { op, mask, top } = here;
    destination &= mask;
    let result: number;
    /** C and V, or -1 where the status bits are not affected. */
    let flags = -1;
    switch (op) {
      case Op.MOV:
        result = source;
        break;
      case Op.ADD:
      case Op.ADDC:
      case Op.SUBC:
      case Op.SUB: {
        const addend = op >= Op.SUBC ? source ^ mask : source;
        const carry = op === Op.ADD ? 0 : op === Op.SUB ? 1 : status & Flag.C;
        const sum = destination + addend + carry;
        result = sum & mask;
        flags = (sum >> (top + 1)) | ((((addend ^ result) & (destination ^ result)) >> top) << 8);
        break;
      }
      case Op.DADD: {
        const sum = decimalSum(source, destination, status & Flag.C, mask);
        result = sum & mask;
        flags = sum >> (top + 1);
        break;
      }
      case Op.AND:
        result = source & destination;
        flags = -result >>> 31;
        break;
      case Op.BIC:
        result = destination & ~source;
        break;
      case Op.BIS:
        result = destination | source;
        break;
      case Op.XOR:
        result = source ^ destination;
        flags = (-result >>> 31) | (((source & destination) >> top) << 8);
        break;
      case Op.RRC:
        result = (source >> 1) | ((status & Flag.C) << top);
        flags = source & 1;
        break;
      case Op.RRA:
        result = (source >> 1) | (source & (1 << top));
        flags = source & 1;
        break;
      case Op.SWPB:
        result = (source & 0xf0000) | ((source & 0xff) << 8) | ((source >> 8) & 0xff);
        break;
      case Op.SXT:
        result = ((source << 24) >> 24) & mask;
        flags = -result >>> 31;
        break;
      default: {
        const { size } = here;
        const pushed = op === Op.CALL ? next.address & mask : source;
        const sp = (r[Register.SP] - size) & lastAddress;
        const trap = traps[sp];
        if (size !== 1 && sp >= stack.lowestSp && ((trap | guard) & (size << Trap.WRITE_SHIFT)) === 0) {
          const at = sp + (trap & Trap.OFFSET);
          r[Register.SP] = sp;
          words[at >> 1] = pushed;
          if (size === 4) words[(at >> 1) + 1] = pushed >> 16;
        } else {
          core.sync(here, budget);
          core.data.push(pushed, here.width);
          budget = core.resume(budget) | 0;
        }
        calls[(r[Register.SP] >> 1) & lastCall] = op === Op.CALL ? pushed | (size >> 2) : ~here.address;
        if (op === Op.CALL) next = leap(core, here.address, source & ~1);
        continue;
      }
    }

    if (flags >= 0) {
      const zero = ((result - 1) >>> 31) << 1;
      status = flags | zero | ((result >> top) << 2);
    }

    if ((control & Control.TO_REGISTER) !== 0) {
      r[to] = result;
    } else if ((control & Control.TO_MEMORY) !== 0) {
      if (here.peripheral !== undefined && guard === 0) {
        budget = core.writePeripheral(here, here.peripheral, result, budget) | 0;
        continue;
      }
      const { size } = here;
      const trap = traps[address];
      const at = address + (trap & Trap.OFFSET);
      if (((trap | guard) & (size << Trap.WRITE_SHIFT)) !== 0) {
        budget = core.write(here, address, result, budget) | 0;
      } else if (size === 1) {
        bytes[at] = result;
      } else {
        words[at >> 1] = result;
        if (size === 4) words[(at >> 1) + 1] = result >> 16;
      }
    } else if ((control & Control.TO_SPECIAL) === 0) {
      // CMP, BIT and writes to R3 keep only the status bits.
    } else if (to === 0) {
      next = leap(core, here.address, result & ~1);
    } else if (to === 1) {
      r[Register.SP] = result & ~1;
      if (here.op === Op.MOV || result > stack.returnGuard) {
        core.sync(here, budget);
        core.stackMoved();
        budget = core.resume(budget) | 0;
      }
    } else {
      status = result & Flag.ALL;
      if (((result ^ r[Register.SR]) & ~Flag.ALL) === 0) continue;
      core.sync(here, budget);
      core.setStatus(result);
      budget = core.resume(budget) | 0;
    }
  }

  r[Register.SR] = (r[Register.SR] & ~Flag.ALL) | status;
  r[Register.PC] = next.address;
  core.instructions += count;
  return budget;
}
