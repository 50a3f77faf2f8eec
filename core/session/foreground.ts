import type { Chip } from '../chip/chip.js';
import { MODE_BITS } from '../chip/cpu/status.js';
import { IDLE_ADDRESS } from '../chip/memory/map.js';
import { ERASED } from '../chip/cpu/faults.js';
import { RESET_VECTOR } from '../isa/address-space.js';
import { stackBytes } from '../isa/instruction.js';
import { PC, SP, SR } from '../isa/table.js';
import { Stopwatch } from './stopwatch.js';
import { Visit } from './visit.js';

interface Snippet {
  readonly ends: readonly number[];
  /** SP at its start. */
  readonly sp: number;
}

export type Activity = 'idle' | 'program' | 'snippet';

/** What the CPU does when it is not in a handler: a program, a snippet, a snippet visiting a program, or nothing. */
export class Foreground {
  readonly stopwatch: Stopwatch;
  private readonly visit: Visit;
  private readonly state;

  constructor(private readonly chip: Chip) {
    this.stopwatch = new Stopwatch(chip);
    this.visit = new Visit(chip.store);
    chip.cpu.linkage.relay = {
      stacked: (status) => (this.state.snippet && this.visiting ? this.visit.stacked(status) : status),
      restored: (popped) => (this.state.snippet && this.visiting ? this.visit.restored(popped) : popped),
    };
    this.state = chip.store.keep({
      program: false,
      snippet: undefined as Snippet | undefined,
      /** The CPU has met something that it cannot run, so its handlers will never return. */
      crashed: false,
      resets: 0,
    });
  }

  get activity(): Activity {
    this.followResets();
    return this.state.snippet ? 'snippet' : this.state.program ? 'program' : 'idle';
  }

  /** Whether the running snippet has a program to return to. */
  get visiting(): boolean {
    return this.activity === 'snippet' && this.visit.pc !== undefined;
  }

  get ends(): readonly number[] {
    return (this.activity === 'snippet' && this.state.snippet?.ends) || [];
  }

  get crashed(): boolean {
    this.followResets();
    return this.state.crashed;
  }

  get inHandler(): boolean {
    this.followResets();
    return this.chip.cpu.stack.handler !== undefined && !this.state.crashed;
  }

  /** During a visit: where the program is to go on, SP when the snippet began, and its SR while a handler runs. */
  get host(): { pc: number; sp: number; snippetStatus: number } | undefined {
    const snippet = this.visiting ? this.state.snippet : undefined;
    const { pc, snippetStatus } = this.visit;
    return snippet && pc !== undefined ? { pc, sp: snippet.sp, snippetStatus } : undefined;
  }

  /** Whether the snippet has run its last instruction, and will be finished as soon as the run goes on. */
  get isAtEnd(): boolean {
    const { cpu } = this.chip;
    return !cpu.begun && !cpu.held && !cpu.asleep && this.endsAt(cpu.pc);
  }

  /** Addresses that code must stay at, besides those in registers and memory. */
  get roots(): number[] {
    return this.visit.pc === undefined ? [] : [this.visit.pc];
  }

  wake(): void {
    const { cpu } = this.chip;
    cpu.setRegister(SR, cpu.status & ~MODE_BITS);
  }

  /** An unfinished snippet is abandoned. No handler may be in progress. */
  startSnippet(entry: number, ends: readonly number[]): void {
    const { cpu } = this.chip;
    if (this.activity === 'snippet') this.abandon();
    this.dropHandlers();
    if (this.state.program) this.visit.begin(cpu.pc, cpu.status);
    this.state.snippet = Object.freeze({ ends, sp: cpu.sp });
    this.wake();
    cpu.setRegister(PC, entry);
    cpu.stack.setFloor(cpu.sp);
    // However hard an interrupt presses, a snippet gets one instruction with which to stop it.
    cpu.deferInterrupts();
  }

  /** Whether the CPU, about to run the instruction at `address`, has come to the snippet's end. */
  endsAt(address: number): boolean {
    return this.ends.includes(address) && this.chip.cpu.stack.handler === undefined;
  }

  finishSnippet(): void {
    const { cpu } = this.chip;
    const { pc, programStatus } = this.visit;
    this.state.snippet = undefined;
    this.visit.end();
    cpu.stack.setFloor(undefined);
    cpu.setRegister(PC, pc ?? IDLE_ADDRESS);
    if (pc !== undefined) cpu.setRegister(SR, programStatus);
  }

  /** The CPU is left where it is, for the user to look at. */
  crash(): void {
    this.followResets();
    this.state.crashed = true;
  }

  /** Clears up after a crash, so that time can pass again. A program is left to fail again in the same place. */
  recover(): void {
    if (this.activity === 'program' || !this.state.crashed) return;
    this.abandon();
  }

  /** Ends the snippet and any handlers where they are. */
  abandon(): void {
    const { cpu } = this.chip;
    this.dropHandlers();
    const { snippet } = this.state;
    // What the snippet's unfinished calls have stacked would otherwise stay there for good.
    for (let slot = (snippet?.sp ?? 0) - 2; slot >= cpu.sp; slot -= 2) {
      const call = cpu.stack.callAt(slot);
      if (this.visit.pc !== undefined) cpu.setRegister(SP, slot + 2);
      else if (call) cpu.setRegister(SP, slot + stackBytes(call.width));
    }
    this.finishSnippet();
  }

  private dropHandlers(): void {
    const { cpu } = this.chip;
    const outermost = cpu.stack.frames.at(0);
    this.state.crashed = false;
    if (outermost === undefined) return;
    const { pc, status } = cpu.linkage.savedIn(outermost);
    cpu.setRegister(SR, this.visit.restored(status));
    cpu.setRegister(PC, pc);
    cpu.setRegister(SP, outermost.sp + 4);
    cpu.stack.unwind(Infinity);
  }

  /** A reset ends a snippet, and starts the program if there is one. */
  private followResets(): void {
    const { resets, memory } = this.chip;
    if (this.state.resets === resets.track.count) return;
    this.state.resets = resets.track.count;
    this.state.snippet = undefined;
    this.visit.end();
    this.state.crashed = false;
    this.state.program = memory.load(RESET_VECTOR, false) !== ERASED;
  }
}
