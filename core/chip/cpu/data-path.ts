import { stackBytes, type Width } from '../../isa/instruction.js';
import { CG, SP, SR } from '../../isa/table.js';
import type { Bus } from '../memory/bus.js';
import { Trap, type Memory } from '../memory/memory.js';
import type { StackMonitor } from './stack.js';

export interface Observer {
  reading(address: number, byte: boolean): void;
  writing(address: number, value: number, byte: boolean): void;
}

/** How the CPU moves data over the bus, and to and from the stack. `execute` does the plain cases by itself. */
export class DataPath {
  /** Hears of each access before it is made. Not state: it is set only while a turn of a loop is watched. */
  observer: Observer | undefined = undefined;
  private readonly memory: Memory;
  private readonly lastAddress: number;

  constructor(
    private readonly registers: Int32Array,
    private readonly bus: Bus,
    private readonly stack: StackMonitor,
    private readonly setStatus: (value: number) => void,
  ) {
    this.memory = bus.memory;
    this.lastAddress = bus.memory.map.cpu.lastAddress;
  }

  /** Further traps for every address: an observer must see the writes to plain RAM too. */
  get guard(): number {
    return this.observer === undefined ? 0 : Trap.WRITES;
  }

  /** 20 bits are two accesses, the low word first (figure 4-30 of edition J). */
  read(address: number, width: Width): number {
    this.observer?.reading(address, width === 8);
    const low = this.bus.read(address, width === 8);
    return width === 20 ? low | ((this.read(this.secondWord(address), 16) & 15) << 16) : low;
  }

  write(address: number, value: number, width: Width): void {
    this.observer?.writing(address, value & 0xffff, width === 8);
    if (width !== 8 && this.memory.isPlainWord(address))
      this.memory.words[this.memory.indexOf(address)] = value;
    else this.bus.write(address, value & 0xffff, width === 8);
    if (width === 20) this.write(this.secondWord(address), value >> 16, 16);
  }

  push(value: number, width: Width): void {
    if (width === 20) this.push(value >> 16, 16);
    const sp = (this.registers[SP] - 2) & this.lastAddress;
    this.registers[SP] = sp;
    if (width === 8 || sp < this.stack.lowestSp || !this.memory.isPlainWord(sp))
      this.stack.pushed(sp, this.bus.instruction);
    this.write(sp, value, width === 8 ? 8 : 16);
  }

  /** An interrupt's two words. */
  pushFrame(pc: number, status: number): void {
    const { memory, registers } = this;
    const sp = registers[SP] - 4;
    if (sp >= this.stack.lowestSp && memory.isPlainWide(sp)) {
      const at = memory.indexOf(sp);
      memory.words[at] = status;
      memory.words[at + 1] = pc;
      registers[SP] = sp;
    } else {
      this.push(pc, 16);
      this.push(status, 16);
    }
  }

  /** Whether PUSHM or POPM can do without the bus. */
  isPlainTransfer(pushes: boolean, highest: number, count: number, width: Width): boolean {
    const size = count * stackBytes(width);
    const start = pushes ? this.registers[SP] - size : this.registers[SP];
    if (pushes ? start < this.stack.lowestSp : highest - count < CG) return false;
    for (let at = start; at < start + size; at += 2) if (!this.memory.isPlainWord(at)) return false;
    return true;
  }

  /** PUSHM and POPM. Below R0 the registers go on with R15. */
  transfer(pushes: boolean, highest: number, count: number, width: Width): void {
    const { registers } = this;
    for (let n = 0; n < count; n++) {
      const register = (pushes ? highest - n : highest - count + 1 + n) & 15;
      if (pushes) this.push(registers[register], width);
      else if (register === SR) this.setStatus(this.pop(width));
      else if (register === CG) this.pop(width);
      else registers[register] = this.pop(width) & (register > SP ? ~0 : ~1);
      if (!pushes && register === SP) this.stack.loaded(registers[SP]);
    }
  }

  pop(width: Width): number {
    const low = this.popWord();
    return width === 20 ? low | ((this.popWord() & 15) << 16) : low;
  }

  popWord(): number {
    const { memory, registers } = this;
    const sp = registers[SP];
    registers[SP] = (sp + 2) & this.lastAddress;
    return memory.isPlainWord(sp) ? memory.words[memory.indexOf(sp)] : this.read(sp, 16);
  }

  private secondWord(address: number): number {
    return ((address & ~1) + 2) & this.lastAddress;
  }
}
