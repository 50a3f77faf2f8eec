/**
 * Loops that only wait. If one turn of a loop leaves the registers and RAM as they were, changes no peripheral
 * and reads only what holds until the next alarm, then every turn up to that alarm does the same, and is skipped.
 * Such a turn is found by running it, so it may hold any instructions.
 */
import { PC } from '../../isa/table.js';
import { justBefore } from '../../recording/window.js';
import type { Bus } from '../memory/bus.js';
import { RAM_START, ramAround, WORD_PERIPHERALS } from '../memory/map.js';
import type { Clock } from '../time/clock.js';
import type { CodeCache } from './code-cache.js';
import type { DataPath, Observer } from './data-path.js';
import type { Trail } from './trail.js';

/** What the search needs of the CPU. */
export interface Stepper {
  readonly registers: Int32Array;
  /** The tick of MCLK at which the next instruction begins. */
  readonly start: number;
  readonly instructions: number;
  readonly data: DataPath;
  readonly trail: Trail;
  readonly code: CodeCache;
  /** Something has happened that must be dealt with before the next instruction. */
  readonly needsAttention: boolean;
  /** Runs one instruction, or as many as fit into `cycles`, and returns their cycles; 0 if they exceed `room`. */
  step(room: number, cycles: number): number;
  /** Counts instructions as run. */
  skip(cycles: number, instructions: number): void;
}

/** Skipping fewer cycles than this takes longer than running them. */
const WORTHWHILE = 24;
/** A search gives up after so many instructions, which finds any turn of up to half as many. */
const MOST_STEPS = 128;
const REGISTERS = 16;
const MOST_WRITES = 32;
/** The cycles from a search that has failed to the next double from the least to the most. */
const LEAST_PATIENCE = 16;
const MOST_PATIENCE = 0x80000;

/** Not state: when it looks changes how long a run takes, and never its result. */
export class WaitFinder implements Observer {
  private patience = 0;
  /** The cycles until the next search. */
  private countdown = 0;
  /** The CPU as the present turn began. */
  private readonly registers = new Int32Array(REGISTERS);
  private start = 0;
  private instructions = 0;
  private leaps = 0;
  /** The first time at which something that the turn has read may change; 0 if the turn has changed something. */
  private steadyUntil = Infinity;
  /** The words of RAM that the turn has written, as places in `Memory.words`, and what they held before. */
  private readonly places = new Int32Array(MOST_WRITES);
  private readonly words = new Uint16Array(MOST_WRITES);
  private writes = 0;

  constructor(
    private readonly cpu: Stepper,
    private readonly bus: Bus,
    private readonly mclk: Clock,
  ) {}

  /** Whether to search, with so many cycles to go until the next alarm. */
  isDue(room: number): boolean {
    return this.countdown <= 0 && room > WORTHWHILE && !this.cpu.needsAttention;
  }

  /** How many of these cycles may run before the next search. */
  bound(room: number): number {
    return Math.min(room, Math.max(this.countdown, WORTHWHILE));
  }

  worked(cycles: number): number {
    if (this.countdown > 0) this.countdown -= cycles;
    return cycles;
  }

  /** Runs some instructions, and skips what it can of `room` cycles. Returns the cycles that it has run. */
  search(room: number): number {
    const { cpu } = this;
    const { start } = cpu;
    cpu.data.observer = this;
    // Right after a skip, either the same turn comes again or the wait is over.
    const isFound =
      this.tryKnownTurn(room) || (this.patience !== 0 && this.findTurn(room - (cpu.start - start)));
    const work = (cpu.start - start) | 0;
    const skipped = isFound ? this.skipTurns(room - work) : 0;
    cpu.data.observer = undefined;
    const longer = Math.min(Math.max(2 * this.patience, LEAST_PATIENCE), MOST_PATIENCE);
    this.countdown = this.patience = skipped > 0 ? 0 : longer;
    return work;
  }

  /** The turn has done something that it cannot be counted on to do again. */
  spoil(): void {
    this.steadyUntil = 0;
  }

  reading(address: number, byte: boolean): void {
    if (address >= RAM_START) return;
    const { bus } = this;
    const fitting = bus.fitting(address, byte ? 1 : 2);
    if (fitting !== undefined) return this.holdsUntil(fitting.steadyUntil(this.testedBits));
    const low = bus.registerAt(byte ? address : address & ~1);
    const high = !byte && address < WORD_PERIPHERALS ? bus.registerAt(address | 1) : undefined;
    for (const register of [low, high]) if (register) this.holdsUntil(register.steadyUntil(0xffff));
  }

  writing(address: number, value: number, byte: boolean): void {
    const { memory } = this.bus;
    if (address < RAM_START) {
      if (!this.bus.fitting(address, byte ? 1 : 2)?.ignores(value)) this.spoil();
    } else if (ramAround(memory.map, address) === undefined || this.writes === MOST_WRITES) {
      this.spoil();
    } else {
      const place = memory.indexOf(address);
      for (let n = 0; n < this.writes; n++) if (this.places[n] === place) return;
      this.places[this.writes] = place;
      this.words[this.writes++] = memory.words[place];
    }
  }

  /** While a BIT instruction runs, the bits that it tests; otherwise all. */
  private get testedBits(): number {
    const slot = this.cpu.code.at(this.bus.instruction);
    return slot.isBitTest ? this.cpu.registers[slot.from] + slot.source : 0xffff;
  }

  /** A loop that has been found before is run a turn at a time. Its first turn may still bring the registers round. */
  private tryKnownTurn(room: number): boolean {
    const { cpu } = this;
    const { turn } = cpu.code.at(cpu.registers[PC]);
    for (let turns = 0; turn !== 0 && turns < 2; turns++) {
      this.beginTurn();
      if (cpu.step(room - turns * turn, turn) !== turn || cpu.registers[PC] !== this.registers[PC]) break;
      if (this.isTurnOver()) return true;
    }
    return false;
  }

  /** The CPU may not have reached the loop yet, so the turn is begun afresh at doubling distances (Brent's method). */
  private findTurn(room: number): boolean {
    const { cpu } = this;
    const first = cpu.code.at(cpu.registers[PC]);
    for (let steps = 0, left = room | 0, longest = 2, length = 0; steps < MOST_STEPS; steps++) {
      if (length === 0) this.beginTurn();
      const cycles = cpu.step(left, 0);
      if (cycles === 0) break;
      left -= cycles;
      if (this.isTurnOver()) {
        first.turn = cpu.code.at(cpu.registers[PC]).turn = (cpu.start - this.start) | 0;
        return true;
      }
      if (this.steadyUntil === 0) {
        length = 0;
      } else if (++length === longest) {
        longest *= 2;
        length = 0;
      }
    }
    return false;
  }

  private holdsUntil(time: number): void {
    if (time < this.steadyUntil) this.steadyUntil = time;
  }

  private beginTurn(): void {
    const { cpu, registers } = this;
    registers.set(cpu.registers);
    this.start = cpu.start;
    this.instructions = cpu.instructions;
    this.leaps = cpu.trail.mark;
    this.steadyUntil = Infinity;
    this.writes = 0;
  }

  private isTurnOver(): boolean {
    const { registers } = this.cpu;
    const { words } = this.bus.memory;
    const before = this.registers;
    if (this.steadyUntil === 0) return false;
    for (let n = 0; n < REGISTERS; n++) if (registers[n] !== before[n]) return false;
    for (let n = 0; n < this.writes; n++) if (words[this.places[n]] !== this.words[n]) return false;
    return true;
  }

  /** Returns the cycles that it has skipped. */
  private skipTurns(room: number): number {
    const { cpu, mclk, steadyUntil } = this;
    if (cpu.needsAttention) return 0;
    // An instruction that ends at the very time of a change reads the new value.
    const steady = steadyUntil === Infinity ? room : mclk.ticksAt(justBefore(steadyUntil)) - cpu.start;
    const cycles = cpu.start - this.start;
    const turns = Math.floor(Math.min(room, steady) / cycles);
    if (turns <= 0) return 0;
    cpu.trail.repeat(this.leaps, turns);
    cpu.skip(turns * cycles, turns * (cpu.instructions - this.instructions));
    return turns * cycles;
  }
}
