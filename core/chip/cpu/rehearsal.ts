/** Trying out what the CPU is about to do, on copies, to learn whether it is caught in a loop and what would free it. */
import { stackBytes, type Width } from '../../isa/instruction.js';
import { PC, SP, SR } from '../../isa/table.js';
import type { Bus } from '../memory/bus.js';
import { JUMP_TO_SELF } from '../memory/map.js';
import { Trap } from '../memory/memory.js';
import type { Register } from '../registers/register.js';
import type { Slot } from './code-cache.js';
import type { Cpu } from './cpu.js';
import { execute, type Core } from './execute.js';
import { CPUOFF } from './status.js';

/** Bits that are taken to be the opposite of what they are: of a byte in memory, or of a register of the CPU. */
export type Supposition = { address: number; bits: number } | { register: number; bits: number };

/** Instructions that repeat for as long as nothing outside the CPU changes. */
export interface Loop {
  /** In the order in which they run. */
  instructions: number[];
  /** For each byte that is read, an instruction that reads it. */
  reads: Map<number, number>;
  /** The bytes that are written in it or on the way into it, apart from pushes. No module has seen those writes. */
  writes: Set<number>;
  /** Each turn writes below the stack, as to a variable. */
  stores: boolean;
}

const MOST_STEPS = 96;

let allTraps = new Uint16Array();

/** A table of traps with which no access is plain. */
function everyTrap(lastAddress: number): Uint16Array {
  if (allTraps.length <= lastAddress) allTraps = new Uint16Array(lastAddress + 1).fill(Trap.ALL);
  return allTraps;
}

class Rehearsal implements Core {
  readonly registers: Int32Array;
  readonly reads = new Map<number, number>();
  readonly writes = new Set<number>();
  readonly written = new Map<number, number>();
  stores = false;
  readonly code;
  readonly lastAddress;
  readonly memory;
  readonly traps;
  readonly leaps;
  readonly flashBusy = false;
  readonly stack = { lowestSp: 0, returnGuard: 0, calls: new Int32Array(1) };
  readonly data: Core['data'] = {
    guard: Trap.WRITES,
    push: (value, width) => this.store((this.registers[SP] -= stackBytes(width)), value, width, false),
    isPlainTransfer: () => true,
    transfer: () => this.giveUp(),
  };
  instructions = 0;
  /** It has met something that it cannot follow. */
  private isOver = false;
  private here = 0;

  constructor(
    private readonly cpu: Cpu,
    private readonly bus: Bus,
    private readonly supposed?: Supposition,
  ) {
    this.registers = cpu.registers.slice();
    if (supposed && 'register' in supposed) this.registers[supposed.register] ^= supposed.bits;
    this.code = cpu.code;
    this.lastAddress = cpu.lastAddress;
    this.memory = cpu.memory;
    this.traps = everyTrap(cpu.lastAddress);
    this.leaps = cpu.trail.ring.slice();
  }

  /** Runs one instruction, and returns its address. It follows only code that the CPU has run before. */
  step(): number | undefined {
    const here = (this.here = this.registers[PC]);
    const { cycles, isDecoded } = this.cpu.code.at(here);
    if (!isDecoded || this.cpu.memory.load(here, false) === JUMP_TO_SELF) return undefined;
    execute(this, cycles);
    return this.isOver ? undefined : here;
  }

  read({ width }: Slot, address: number): number {
    return this.load(address, width, true);
  }

  write({ width }: Slot, address: number, value: number): number {
    this.store(address, value, width, true);
    return 0;
  }

  readPeripheral(slot: Slot, { address }: Register): number {
    return this.read(slot, address);
  }

  writePeripheral(slot: Slot, { address }: Register, value: number): number {
    return this.write(slot, address, value);
  }

  guardedReturn({ width }: Slot): number {
    return this.load((this.registers[SP] += stackBytes(width)) - stackBytes(width), width, false);
  }

  returnFromInterrupt(slot: Slot): Slot {
    this.giveUp();
    return slot;
  }

  setStatus(value: number): void {
    if (value & CPUOFF) this.giveUp();
    else this.registers[SR] = value;
  }

  resume(): number {
    return 0;
  }

  // No time passes here, and nobody watches the stack.
  sync(): void {}
  stackMoved(): void {}

  private giveUp(): void {
    this.isOver = true;
  }

  private bytesOf(address: number, width: Width): number[] {
    return width === 8 ? [address] : Array.from({ length: stackBytes(width) }, (_, n) => (address & ~1) + n);
  }

  private load(address: number, width: Width, isData: boolean): number {
    const { supposed } = this;
    const value = this.bytesOf(address, width).reduce((sum, at, n) => {
      if (isData) this.reads.set(at, this.here);
      const flipped = supposed && 'address' in supposed && supposed.address === at ? supposed.bits : 0;
      return sum | ((this.written.get(at) ?? this.bus.peek(at, true) ^ flipped) << (8 * n));
    }, 0);
    return value & (2 ** width - 1);
  }

  private store(address: number, value: number, width: Width, isData: boolean): void {
    this.bytesOf(address, width).forEach((at, n) => {
      if (isData) this.writes.add(at);
      this.stores ||= isData && at < this.registers[SP];
      this.written.set(at, (value >> (8 * n)) & 0xff);
    });
  }
}

/** The loop that the CPU will stay in unless something else changes what it reads. `jmp $` is none. */
export function steadyLoop(cpu: Cpu, bus: Bus): Loop | undefined {
  if (cpu.asleep) return undefined;
  const rehearsal = new Rehearsal(cpu, bus);
  const seen = new Map<string, number>();
  const path: number[] = [];
  while (path.length < MOST_STEPS) {
    const state = `${rehearsal.registers.join()} ${[...rehearsal.written].join()}`;
    const first = seen.get(state);
    if (first !== undefined) {
      // One more turn leaves out what was read on the way into the loop.
      const { reads, writes } = rehearsal;
      reads.clear();
      rehearsal.stores = false;
      for (let n = first; n < path.length; n++) rehearsal.step();
      return { instructions: path.slice(first), reads, writes, stores: rehearsal.stores };
    }
    seen.set(state, path.length);
    const address = rehearsal.step();
    if (address === undefined) return undefined;
    path.push(address);
  }
  return undefined;
}

/** Whether the CPU would go another way than round this loop. */
export function wouldLeave(cpu: Cpu, bus: Bus, { instructions }: Loop, supposed: Supposition): boolean {
  const [actual, other] = [new Rehearsal(cpu, bus), new Rehearsal(cpu, bus, supposed)];
  for (let n = 0; n < 3 * instructions.length; n++) if (actual.step() !== other.step()) return true;
  return false;
}
