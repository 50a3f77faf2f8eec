import { RESET_VECTOR } from '../../isa/address-space.js';
import type { Architecture } from '../../isa/architecture.js';
import type { Instruction } from '../../isa/instruction.js';
import { CG, PC, SP, SR } from '../../isa/table.js';
import type { Bus } from '../memory/bus.js';
import { IDLE_ADDRESS, JUMP_TO_SELF, regionOf } from '../memory/map.js';
import type { Memory } from '../memory/memory.js';
import type { Clock } from '../time/clock.js';
import type { Alarm } from '../time/scheduler.js';
import type { CodeCache, Slot } from './code-cache.js';
import type { CpuControl } from './control.js';
import {
  CpuFault,
  emptyVector,
  ERASED,
  fetchInstruction,
  resetsOnFetch,
  reviewUpperCode,
  strayFetch,
  type Cause,
} from './faults.js';
import type { HandlerLog } from './handlers.js';
import { isRequested, NMI_VECTOR, type Interrupts, type Vector } from './interrupts.js';
import type { Linkage } from './linkage.js';
import type { ModeListener, Modes } from './modes.js';
import type { CpuParts } from './parts.js';
import type { StackMonitor } from './stack.js';
import { CPUOFF, GIE } from './status.js';
import { Stretch } from './stretch.js';
import type { Trail } from './trail.js';

const enum Call {
  FETCH_ALARM = 1,
  EMPTY_RESET_VECTOR = 2,
}

const STATE = [
  'begun',
  'stall',
  'stallCounts',
  'entering',
  'holds',
  'heldAt',
  'fetchAlarm',
  'calls',
  'stopPassed',
];

/**
 * The CPU in time. An instruction begins at an edge of MCLK and takes effect at the edge on which it ends,
 * so events, clock changes and the end of a run may all fall inside one. Between instructions, at a boundary,
 * the CPU accepts interrupts and sleeps.
 */
export class Cpu implements CpuControl {
  readonly architecture: Architecture;
  readonly registers: Int32Array;
  readonly lastAddress: number;
  /** Whether the boundary before the next instruction or stall has been passed. */
  begun = false;
  /** Whether a stop at the next instruction has been dealt with. */
  stopPassed = false;
  /** Not state: the addresses before which a run looks up. */
  stops: ReadonlySet<number> = new Set();
  /** Not state: each run sets it, since it takes the source to say how the CPU has come to where there is no code. */
  whyLost: (() => Cause | undefined) | undefined = undefined;
  /** Someone looks at the chip after each access that takes the bus. Not state: each run sets it. */
  watched = false;
  /** The instructions that have run for the first time since the last review. Not state: it only spares the review the others. */
  readonly fresh = new Set<number>();
  readonly stretch: Stretch;
  readonly code: CodeCache;
  readonly memory: Memory;
  readonly stack: StackMonitor;
  readonly trail: Trail;
  readonly linkage: Linkage;
  readonly handlers: HandlerLog;
  readonly modes: Modes;

  /** Cycles that pass before the next boundary with no instruction: an interrupt's entry or a reset. */
  private stall = 0;
  private stallCounts = false;
  /** The vector whose entry is the stall, if it is one. */
  private entering: Vector | undefined = undefined;
  private holds = 0;
  private heldAt = 0;
  private fetchAlarm: Alarm | undefined = undefined;
  /** What else than an interrupt waits for the next boundary. */
  private calls = 0;
  /** Not state: it is set while the chip is built. */
  private holders = 0;
  private readonly mclk: Clock;
  private readonly bus: Bus;
  private readonly interrupts: Interrupts;

  constructor(private readonly parts: CpuParts) {
    const stretch = (this.stretch = new Stretch(parts));
    this.architecture = parts.architecture;
    this.mclk = parts.mclk;
    this.bus = parts.bus;
    this.interrupts = parts.interrupts;
    this.stack = parts.stack;
    this.registers = stretch.registers;
    this.lastAddress = stretch.lastAddress;
    this.code = stretch.code;
    this.memory = stretch.memory;
    this.trail = stretch.trail;
    this.linkage = stretch.linkage;
    this.handlers = stretch.linkage.handlers;
    this.modes = stretch.modes;
    parts.store.keep(this, STATE);
  }

  get cycles(): number {
    return this.stretch.cycles;
  }

  get instructions(): number {
    return this.stretch.instructions;
  }

  get tick(): number {
    return this.stretch.tick;
  }

  get pc(): number {
    return this.registers[PC];
  }

  get sp(): number {
    return this.registers[SP];
  }

  get status(): number {
    return this.registers[SR];
  }

  get asleep(): boolean {
    return (this.registers[SR] & CPUOFF) !== 0;
  }

  get nmiRequested(): boolean {
    return this.interrupts.nmiRequested;
  }

  get interruptDue(): boolean {
    return this.interrupts.requests !== 0 && (this.registers[SR] & GIE) !== 0;
  }

  get accessing(): Instruction | undefined {
    const { byDma, instruction: address } = this.bus;
    return byDma || address < 0 ? undefined : this.code.at(address).instruction;
  }

  get held(): boolean {
    return this.holds !== 0;
  }

  /** Whether the next instruction is `jmp $`. */
  get spinning(): boolean {
    return this.memory.load(this.pc, false) === JUMP_TO_SELF;
  }

  onMode(bits: number, listener: ModeListener): void {
    this.modes.onChange(bits, listener);
  }

  onReturn(listener: () => void): void {
    this.linkage.onReturn = listener;
  }

  holder(): (held: boolean) => void {
    const bit = 1 << this.holders++;
    return (held) => {
      const before = this.holds;
      this.holds = held ? before | bit : before & ~bit;
      if (held) this.stretch.cut();
      if (before === 0 && held) this.heldAt = this.mclk.ticks;
      else if (before !== 0 && this.holds === 0) this.stretch.start += this.mclk.ticks - this.heldAt;
    };
  }

  atNextFetch(alarm: Alarm): void {
    this.fetchAlarm = alarm;
    this.calls |= Call.FETCH_ALARM;
    this.stretch.cut();
  }

  setStops(addresses: ReadonlySet<number>): void {
    this.stops = addresses;
    for (const address of addresses) this.code.drop(address);
  }

  /** Changes a register from outside, as a debugger does. */
  setRegister(register: number, value: number): void {
    const wasAsleep = this.asleep;
    if (register === SR) this.stretch.changeStatus(value);
    else if (register !== CG) this.registers[register] = value & this.lastAddress & (register > SP ? ~0 : ~1);
    if (register === SP) this.stack.loaded(this.sp);
    if (register === PC) {
      this.trail.clear();
      this.calls &= ~Call.EMPTY_RESET_VECTOR;
      this.stopPassed = false;
    }
    if (register === PC || wasAsleep !== this.asleep) this.startAfresh(0, false);
  }

  /** Lets one instruction run before a maskable interrupt can be accepted, as EINT does. */
  deferInterrupts(): void {
    this.stretch.afterEint = true;
  }

  /** 2.1.2. The other registers keep their contents. */
  reset(): void {
    const entry = this.memory.load(RESET_VECTOR, false);
    this.stretch.changeStatus(0);
    this.stack.reset();
    this.trail.clear();
    this.calls = entry === ERASED ? Call.EMPTY_RESET_VECTOR : 0;
    this.registers[PC] = entry === ERASED ? IDLE_ADDRESS : entry & 0xfffe;
    this.stretch.afterEint = this.stopPassed = false;
    this.fetchAlarm = undefined;
    this.startAfresh(this.architecture.timing.reset, false);
  }

  /** Whether anything waits for the next boundary between instructions. */
  get isCalled(): boolean {
    return (this.interrupts.requests | this.calls) !== 0;
  }

  /** Does what falls between two instructions. Returns false if it has made an alarm due. */
  passBoundary(): boolean {
    if (this.fetchAlarm !== undefined) {
      this.fetchAlarm.after(0);
      this.fetchAlarm = undefined;
      this.calls &= ~Call.FETCH_ALARM;
      return false;
    }
    if (this.calls !== 0) {
      this.calls = 0;
      throw new CpuFault(
        `The chip has had ${this.parts.latestReset()}, and the reset vector is empty: there is no program to start.`,
      );
    }
    // Interrupts wait while flash is written or erased (5.3.2, 5.3.3).
    if (this.interrupts.requests === 0 || this.bus.flashBusy) return true;
    // The instruction after EINT always runs (3.4, EINT), unless the CPU went to sleep in the same breath.
    const enabled = (this.registers[SR] & GIE) !== 0 && (!this.stretch.afterEint || this.asleep);
    if (!enabled && !this.interrupts.nmiRequested) return true;
    this.accept(this.interrupts.next);
    return false;
  }

  /**
   * Runs what ends within `room` cycles, at most `most` cycles of it but at least one instruction.
   * Returns the cycles of real work, or -1 if nothing ends by then.
   */
  runWithin(room: number, most: number): number {
    if (this.stall !== 0) return room < this.stall ? -1 : this.endStall();
    const slot = this.code.at(this.pc);
    if (!slot.isDecoded || this.bus.flashBusy) return this.runWithCare(slot, room, most);
    return this.runFrom(slot, room, most);
  }

  private runFrom(slot: Slot, room: number, most: number): number {
    const { stretch } = this;
    const cost = slot.cyclesWith(this.registers);
    if (cost > room) return -1;
    // A boundary that has something waiting for it must come after this one instruction.
    const alone = this.isCalled && (this.begun || stretch.afterEint);
    this.begun = this.stopPassed = false;
    return stretch.run(slot, cost, alone ? cost : Math.max(cost, Math.min(room, most)), this.watched);
  }

  /** For an instruction that is new, or a stop, and while flash is busy. */
  private runWithCare(slot: Slot, room: number, most: number): number {
    const { pc, bus } = this;
    if (bus.flashBusy && regionOf(this.memory.map, pc) === 'flash') return this.fetchFromBusyFlash();
    const isStop = !slot.isDecoded && this.stops.has(pc);
    if (!slot.isDecoded) {
      if (resetsOnFetch(this.memory, pc)) return this.resetForStrayFetch();
      this.decodeAt(pc);
    }
    const work = this.runFrom(slot, room, isStop || bus.flashBusy ? 0 : most);
    if (isStop) this.code.drop(pc);
    return work;
  }

  private endStall(): number {
    const { stretch } = this;
    stretch.start += this.stall;
    if (this.stallCounts === true) stretch.cycles += this.stall;
    this.stall = 0;
    this.begun = false;
    stretch.reachStart();
    this.entering?.accept();
    this.entering = undefined;
    return 0;
  }

  /** Busy flash reads as `jmp $` (5.3.5). */
  private fetchFromBusyFlash(): number {
    this.bus.instruction = this.pc;
    this.bus.flash?.fetch(this.pc);
    this.bus.instruction = -1;
    this.stall = 2;
    this.stallCounts = this.begun = true;
    return 0;
  }

  private resetForStrayFetch(): number {
    this.parts.requestPuc(strayFetch(this.pc, this.parts.advisor, this.whyLost?.()));
    this.stall = 1;
    this.stallCounts = this.begun = true;
    return 0;
  }

  private decodeAt(address: number): void {
    const instruction = fetchInstruction(this.memory, address, this.architecture);
    reviewUpperCode(instruction, address, this.parts.advisor);
    this.code.store(address, instruction);
    this.fresh.add(address);
    this.memory.holdsCode(address, address + 2 * instruction.words);
  }

  /** Begins at this edge of MCLK if there is one now, or else at the next. */
  private startAfresh(stall: number, counts: boolean): void {
    const tick = this.mclk.ticks;
    this.stretch.start = this.mclk.timeOf(tick) === this.parts.time.now ? tick : tick + 1;
    this.heldAt = tick;
    this.stall = stall;
    this.stallCounts = counts;
    this.entering = undefined;
    this.begun = stall !== 0;
  }

  /** 2.2.3. The stack and SR change at once, and flags clear themselves when the entry's cycles are over. */
  private accept(vector: Vector): void {
    const handler = this.memory.words[vector.address >> 1];
    if (handler === ERASED) this.refuse(vector);
    const { status } = this;
    this.linkage.enter(vector, handler);
    this.stretch.afterEint = this.stopPassed = false;
    if ((status & CPUOFF) !== 0) {
      this.startAfresh(this.architecture.timing.interrupt, true);
    } else {
      this.stall = this.architecture.timing.interrupt;
      this.stallCounts = this.begun = true;
    }
    this.entering = vector;
  }

  /** Masks the request, or every later run would fail on it before it could do anything. */
  private refuse(vector: Vector): never {
    const { vectorName, advisor } = this.parts;
    const { address, sources } = vector;
    const source = sources.find(isRequested);
    if (address === NMI_VECTOR) vector.accept();
    else this.registers[SR] &= ~GIE;
    throw emptyVector(address, vectorName(address), source, advisor);
  }
}
