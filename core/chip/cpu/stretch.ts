import { PC, SP, SR } from '../../isa/table.js';
import type { Bus } from '../memory/bus.js';
import type { Memory } from '../memory/memory.js';
import type { Register } from '../registers/register.js';
import type { Clock } from '../time/clock.js';
import type { Scheduler } from '../time/scheduler.js';
import { CodeCache, type Slot } from './code-cache.js';
import { DataPath } from './data-path.js';
import { execute, type Core } from './execute.js';
import type { CpuFault } from './faults.js';
import type { Interrupts } from './interrupts.js';
import { Linkage, type Linked } from './linkage.js';
import { Modes } from './modes.js';
import type { CpuParts } from './parts.js';
import type { StackMonitor } from './stack.js';
import { ALL_STATUS_BITS, CPUOFF, GIE, MODE_BITS } from './status.js';
import { noteLeap, Trail } from './trail.js';
import { Op } from './translate.js';
import { WaitFinder, type Stepper } from './waits.js';

/**
 * The most cycles of one stretch; `jmp $` skips any number. JavaScript engines compile a function better that is
 * called often than one that they find in a long loop.
 */
const LONGEST = 0x1000;

/**
 * Runs instructions back to back, up to the next alarm. The chip's time stands still meanwhile, and is brought up
 * to date only for an instruction that reaches beyond plain memory. That ends the stretch only if it leaves
 * something to attend to.
 */
export class Stretch implements Core, Stepper, Linked {
  readonly registers = new Int32Array(16);
  readonly lastAddress: number;
  /** Cycles of instructions and interrupt entries. */
  cycles = 0;
  instructions = 0;
  /** The tick of MCLK at which the next instruction begins. */
  start = 0;
  /** The latest instruction has set GIE. */
  afterEint = false;
  fault: CpuFault | undefined = undefined;
  readonly code: CodeCache;
  readonly memory: Memory;
  readonly traps: Uint16Array;
  readonly stack: StackMonitor;
  readonly trail: Trail;
  readonly leaps: Int32Array;
  readonly data: DataPath;
  readonly modes: Modes;
  readonly linkage: Linkage;
  /** The stretch is to end with the next access. Not state: each stretch sets it. */
  private isCut = false;
  /** The tick at which the budget of cycles ends. Not state: each stretch sets it. */
  private limit = 0;
  /** The part of it that the latest access has left. Not state: each access sets it. */
  private unused = 0;
  /** The time of the alarm that the budget was worked out for. Not state: each stretch sets it. */
  private deadline = Infinity;
  /** `Clock.changes` at that moment. Not state: each stretch sets it. */
  private mclkChanges = 0;
  /** When GIE was set. Not state: it matters only within a stretch. */
  private enabledAt = NaN;
  private readonly waits: WaitFinder;
  private readonly time: Scheduler;
  private readonly mclk: Clock;
  private readonly bus: Bus;
  private readonly interrupts: Interrupts;

  constructor(parts: CpuParts) {
    this.lastAddress = parts.architecture.lastAddress;
    this.time = parts.time;
    this.mclk = parts.mclk;
    this.bus = parts.bus;
    this.interrupts = parts.interrupts;
    this.stack = parts.stack;
    this.memory = parts.bus.memory;
    this.traps = this.memory.traps;
    this.trail = new Trail(parts.store);
    this.leaps = this.trail.ring;
    this.data = new DataPath(this.registers, this.bus, this.stack, (value) => this.setStatus(value));
    this.code = new CodeCache(this.memory.bytes.length, parts.architecture, this.bus);
    this.modes = new Modes(parts.modeTrack);
    this.linkage = new Linkage(this, parts);
    this.waits = new WaitFinder(this, this.bus, this.mclk);
    this.memory.onCodeChange = (start, end) => {
      this.waits.spoil();
      this.code.invalidate(start, end);
    };
    parts.store.keep(this, ['registers', 'cycles', 'instructions', 'start', 'afterEint', 'fault']);
  }

  get flashBusy(): boolean {
    return this.bus.flashBusy;
  }

  /** MCLK's present tick, which during an instruction's access is known without asking the clock. */
  get tick(): number {
    return this.bus.instruction < 0 || this.bus.byDma === true ? this.mclk.ticks : this.limit - this.unused;
  }

  get needsAttention(): boolean {
    const { interrupts } = this;
    return (
      this.isCut ||
      this.time.mayRingBefore(this.deadline) ||
      (interrupts.requests !== 0 && ((this.registers[SR] & GIE) !== 0 || interrupts.nmiRequested)) ||
      this.mclk.changes !== this.mclkChanges ||
      this.bus.flashBusy
    );
  }

  /**
   * Runs the instruction in `slot`, which takes `cost` cycles, and what else fits into `room`. Returns the cycles of
   * real work. While it is `watched`, each access that takes the bus ends the stretch.
   */
  run(slot: Slot, cost: number, room: number, watched: boolean): number {
    const { waits } = this;
    this.isCut = this.time.hasNews = watched === true;
    this.deadline = this.time.next.time;
    this.mclkChanges = this.mclk.changes;
    if (slot.op === Op.SPIN) {
      this.runFor(room);
      return 0;
    }
    if (watched || room === cost) return this.runFor(Math.min(room, LONGEST));
    const work = waits.isDue(room) ? waits.search(room) : 0;
    if (work !== 0) return work;
    return waits.worked(this.runFor(Math.max(cost, Math.min(waits.bound(room), LONGEST))));
  }

  /** Something has happened that must be dealt with before the next instruction. */
  cut(): void {
    this.isCut = this.time.hasNews = true;
  }

  fail(fault: CpuFault): void {
    this.fault = fault;
    this.cut();
  }

  step(room: number, cycles: number): number {
    const slot = this.code.at(this.registers[PC]);
    if (!slot.isDecoded || slot.op === Op.SPIN) return 0;
    const budget = Math.max(cycles, slot.cyclesWith(this.registers));
    return budget > room || (this.time.hasNews && this.needsAttention) ? 0 : this.runFor(budget);
  }

  skip(cycles: number, instructions: number): void {
    this.cycles += cycles;
    this.instructions += instructions;
    this.start += cycles;
    this.reachStart();
  }

  /** Brings the chip's time up to `start`. */
  reachStart(): void {
    this.reach(this.start);
  }

  read(slot: Slot, address: number, budget: number): number {
    const register = this.bus.fitting(address, slot.size);
    if (register !== undefined && register.isPlain) return register.value;
    if (register !== undefined && this.data.observer === undefined)
      return this.readPeripheral(slot, register, budget);
    this.sync(slot, budget);
    const value = this.data.read(address, slot.width);
    return this.resume(budget) === budget ? value : ~value;
  }

  readPeripheral(slot: Slot, register: Register, budget: number): number {
    this.sync(slot, budget);
    const value = this.bus.readRegister(register);
    return this.resume(budget) === budget ? value : ~value;
  }

  write(slot: Slot, address: number, value: number, budget: number): number {
    this.sync(slot, budget);
    this.data.write(address, value, slot.width);
    return this.resume(budget);
  }

  writePeripheral(slot: Slot, register: Register, value: number, budget: number): number {
    this.sync(slot, budget);
    this.bus.writeRegister(register, value);
    return this.time.hasNews === true ? this.resume(this.shorten(budget)) : this.resume(budget);
  }

  sync(slot: Slot, budget: number): void {
    this.bus.instruction = slot.address;
    this.unused = budget;
    this.reach(this.limit - budget);
  }

  resume(budget: number): number {
    return this.time.hasNews === true || this.bus.flashBusy === true ? this.reconsider(budget) : budget;
  }

  /** A write to SR by an instruction. */
  setStatus(value: number): void {
    const before = this.registers[SR];
    if ((before & ~value & GIE) !== 0 && this.bus.instruction >= 0)
      this.linkage.handlers.disabling(this.bus.instruction);
    this.afterEint = (value & ~before & GIE) !== 0;
    this.enabledAt = this.time.now;
    this.changeStatus(value);
  }

  changeStatus(value: number): void {
    const before = this.registers[SR];
    this.registers[SR] = value & ALL_STATUS_BITS;
    this.time.hasNews = true;
    if (((before ^ value) & MODE_BITS) === 0) return;
    this.waits.spoil();
    if ((value & CPUOFF) !== 0) this.cut();
    this.modes.changed(before, value);
  }

  returnFromInterrupt(slot: Slot, budget: number): Slot {
    this.sync(slot, budget);
    this.waits.spoil();
    const pc = this.linkage.returnFromInterrupt();
    noteLeap(this.leaps, slot.address, pc);
    return this.code.at(pc);
  }

  guardedReturn({ width }: Slot): number {
    return this.linkage.guardedReturn(width);
  }

  stackMoved(): void {
    this.stack.loaded(this.registers[SP]);
  }

  private reach(tick: number): void {
    const time = this.mclk.timeOf(tick);
    if (time > this.time.now) this.time.now = time;
  }

  /** An alarm that a write has brought forward takes no more from the budget than it must. */
  private shorten(budget: number): number {
    const deadline = this.time.next.time;
    if (deadline >= this.deadline || deadline <= this.time.now) return budget;
    this.deadline = deadline;
    const excess = this.limit - this.mclk.ticksBefore(deadline);
    if (excess <= 0) return budget;
    this.unused = Math.max(0, budget - excess) | 0;
    this.limit -= budget - this.unused;
    return this.unused;
  }

  private reconsider(budget: number): number {
    if (!this.needsAttention) {
      this.time.hasNews = false;
      return budget;
    }
    this.limit -= budget;
    this.unused = 0;
    return 0;
  }

  private runFor(budget: number): number {
    this.afterEint = false;
    this.limit = this.start + budget;
    const left = execute(this, budget);
    const end = this.limit - left;
    const cycles = (end - this.start) | 0;
    this.cycles += cycles;
    this.start = end;
    this.bus.instruction = -1;
    this.reachStart();
    if (this.afterEint) this.afterEint = this.time.now === this.enabledAt;
    return cycles;
  }
}
