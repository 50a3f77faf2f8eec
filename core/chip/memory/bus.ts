import { hex } from '../../units.js';
import type { Advisor, Rule } from '../advice/advice.js';
import { RAM_START, regionOf, WORD_PERIPHERALS } from './map.js';
import type { Memory } from './memory.js';
import { maskOf } from '../registers/description.js';
import type { Register } from '../registers/register.js';
import { SYSTEM_RULES } from '../advice/rules.js';
import type { StateStore } from '../state/store.js';

/** What the flash controller decides (chapter 5). Addresses of words are even. */
export interface FlashPort {
  write(address: number, value: number, byte: boolean): void;
  /** A read while `flashBusy` is set. */
  read(address: number, byte: boolean): number;
  /** An instruction fetch while `flashBusy` is set. The CPU is given `jmp $`. */
  fetch(address: number): void;
}

const MOST_EARLY_READS = 32;

/** The address space of 1.4, as the CPU and the DMA controller see it. */
export class Bus {
  /** The instruction on whose behalf the bus works, or -1. Not state: it is -1 between accesses. */
  instruction = -1;
  /** Whether the DMA controller is making the access. Not state: it is true only during one call. */
  byDma = false;
  flashBusy = false;
  /** The instructions that have read a register while it was blank. The review looks whether they use the value. */
  earlyReads: readonly { readonly at: number; readonly register: Register }[] = [];
  /** Not state: it is set while the chip is built. */
  flash: FlashPort | undefined = undefined;
  /**
   * Hears of every write that takes the bus, after it has landed; see `Memory.watch`.
   * Not state: it belongs to a watch.
   */
  onWrite: ((address: number, value: number, byte: boolean) => void) | undefined = undefined;
  /**
   * The present access has had its advice; what follows from its odd address needs none.
   * Not state: each access sets it.
   */
  private misaligned = false;
  private readonly registers = new Array<Register | undefined>(RAM_START).fill(undefined);
  /** The even addresses of byte registers that form a word with the next. */
  private readonly joined = new Set<number>();

  constructor(
    readonly memory: Memory,
    private readonly advisor: Advisor,
    store: StateStore,
  ) {
    store.keep(this, ['flashBusy', 'earlyReads']);
  }

  attach(register: Register): void {
    this.registers[register.description.address] = register;
  }

  /** Lets a word access reach the byte registers at this address and the next. */
  join(address: number): void {
    this.joined.add(address);
  }

  isJoined(address: number): boolean {
    return this.joined.has(address);
  }

  /** The register that covers an address. */
  registerAt(address: number): Register | undefined {
    return this.registers[address < WORD_PERIPHERALS ? address : address & ~1];
  }

  /** The register that an access of so many bytes fits, with the right address and width. */
  fitting(address: number, size: number): Register | undefined {
    return address < RAM_START && size === (address < WORD_PERIPHERALS ? 1 : 2)
      ? this.registers[address]
      : undefined;
  }

  read(address: number, byte: boolean): number {
    const register = this.fitting(address, byte ? 1 : 2);
    return register === undefined ? this.readWithCare(address, byte) : this.readRegister(register);
  }

  /** A read that fits. */
  readRegister(register: Register): number {
    if (register.blank === true) this.noteEarlyRead(register);
    return register.read();
  }

  write(address: number, value: number, byte: boolean): void {
    const register = this.fitting(address, byte ? 1 : 2);
    if (register === undefined) this.writeWithCare(address, value, byte);
    else this.writeRegister(register, byte ? value & 0xff : value);
  }

  /** A write that fits. */
  writeRegister(register: Register, value: number): void {
    const { address } = register;
    const byte = address < WORD_PERIPHERALS;
    if (register.writable === false) return this.writeWithCare(address, value, byte);
    register.writtenAt = this.instruction;
    register.write(value, byte);
    this.onWrite?.(address, value, byte);
  }

  /** What is at an address, with no side effect and no rule of access width. */
  peek(address: number, byte = false): number {
    if (!byte) return this.peek(address & ~1, true) | (this.peek(address | 1, true) << 8);
    if (address >= RAM_START) return this.memory.load(address, true);
    const register = this.registerAt(address);
    return register === undefined
      ? 0
      : (register.peek() >> (8 * (address - register.description.address))) & 0xff;
  }

  private readWithCare(requested: number, byte: boolean): number {
    const address = this.align(requested, byte);
    if (address < RAM_START) return this.readRegisterWithCare(address, byte);
    const region = regionOf(this.memory.map, address);
    if (region === 'flash' && this.flashBusy && this.flash) return this.flash.read(address, byte);
    if (region === 'absent') this.adviseAbsent(address, 'reads');
    if (region === 'ram' && this.memory.isUnwritten(address, byte)) {
      this.advise(
        SYSTEM_RULES.unwrittenRam,
        () =>
          `RAM at ${hex(address)} is read before anything has written it. It is 0 here, but on a real chip ` +
          'it holds whatever power-up left; give it a value first.',
      );
    }
    return this.memory.load(address, byte);
  }

  private writeWithCare(requested: number, value: number, byte: boolean): void {
    const address = this.align(requested, byte);
    const region = regionOf(this.memory.map, address);
    if (region === 'peripheral') this.writeRegisterWithCare(address, value, byte);
    else if (region === 'ram') this.memory.store(address, value, byte);
    else if (region === 'flash') this.flash?.write(address, value, byte);
    else if (region === 'rom') this.adviseReadOnly(`The boot ROM at ${hex(address)}`);
    else this.adviseAbsent(address, 'writes');
    this.onWrite?.(address, value, byte);
  }

  private align(address: number, byte: boolean): number {
    this.misaligned = false;
    if (byte || (address & 1) === 0) return address;
    const even = address - 1;
    this.advise(SYSTEM_RULES.oddAddress, () => {
      const register = address < WORD_PERIPHERALS ? this.registers[address] : undefined;
      const cure = register
        ? `${register.name} is a byte register; add .B.`
        : 'Align the data, or use .B for a byte.';
      return `A word is accessed at the odd address ${hex(address)}, so the one at ${hex(even)} is used. ${cure}`;
    });
    this.misaligned = even < WORD_PERIPHERALS;
    return even;
  }

  private readRegisterWithCare(address: number, byte: boolean): number {
    const register = this.registerAt(address);
    if (register === undefined) {
      this.adviseAbsent(address, 'reads');
      return 0;
    }
    if (register.blank) this.noteEarlyRead(register);
    if (address < WORD_PERIPHERALS) {
      if (byte) return register.read();
      if (this.joined.has(address))
        return register.read() | (this.readRegisterWithCare(address + 1, true) << 8);
      this.adviseWidth(register, 'the high byte of a word read is unpredictable');
      return register.read();
    }
    if (!byte) return register.read();
    if ((address & 1) === 0) return register.read() & 0xff;
    this.adviseWidth(register, 'its high byte cannot be read alone');
    return register.read() >> 8;
  }

  private noteEarlyRead(register: Register): void {
    const { earlyReads, instruction: at } = this;
    if (at < 0 || this.byDma || earlyReads.length === MOST_EARLY_READS) return;
    for (const read of earlyReads) if (read.at === at) return;
    this.earlyReads = [...earlyReads, Object.freeze({ at, register })];
  }

  private writeRegisterWithCare(address: number, value: number, byte: boolean): void {
    const register = this.registerAt(address);
    if (register === undefined) {
      this.adviseAbsent(address, 'writes');
      return;
    }
    const wide = address >= WORD_PERIPHERALS;
    if (wide && (address & 1) === 1) {
      this.adviseWidth(register, 'its high byte cannot be written alone');
      return;
    }
    if (!wide && !byte && this.joined.has(address)) {
      this.writeRegisterWithCare(address, value & 0xff, true);
      this.writeRegisterWithCare(address + 1, value >> 8, true);
      return;
    }
    if (!wide && !byte) this.adviseWidth(register, 'only the low byte of a word is written');
    if (wide && byte && (register.value & settingsOf(register)) > 0xff) {
      this.adviseWidth(register, 'a byte write clears its high byte');
    }
    if (!register.writable) this.adviseReadOnly(register.name);
    register.writtenAt = this.instruction;
    register.write(wide ? value : value & 0xff, byte);
  }

  private adviseWidth({ name, description }: Register, effect: string): void {
    this.advise(SYSTEM_RULES.accessWidth, () =>
      description.width === 8
        ? `${name} is a byte register, and ${effect}. Add .B to the instruction.`
        : `${name} is a word register, and ${effect}. Use a word instruction.`,
    );
  }

  private adviseReadOnly(what: string): void {
    this.advise(
      SYSTEM_RULES.readOnly,
      `${what} can only be read, so the write is lost. Check the destination.`,
    );
  }

  private adviseAbsent(address: number, verb: string): void {
    this.advise(
      SYSTEM_RULES.absentAddress,
      () =>
        `This ${verb} ${hex(address)}, where the part has nothing. Check the address, and for a missing #.`,
    );
  }

  private advise(rule: Rule, message: string | (() => string)): void {
    if (!this.misaligned) this.advisor.advise(rule, message, this.instruction);
  }
}

function settingsOf(register: Register): number {
  return maskOf(register.description, (field) => field.role === 'setting');
}
