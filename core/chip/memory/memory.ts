import { contains, unmirrored, type AddressRange } from '../../isa/address-space.js';
import { BOOT_ROM, IDLE_ADDRESS, JUMP_TO_SELF, regionOf, twinOf, type MemoryMap } from './map.js';
import type { StateStore } from '../state/store.js';

/**
 * An access that has its bit in `traps` set takes the bus; any other goes straight to the array. A read's bit is
 * the number of bytes that it takes, and 20 bits take four.
 */
export const enum Trap {
  READ_BYTE = 1,
  READ_WORD = 2,
  READ_WIDE = 4,
  READS = READ_BYTE | READ_WORD | READ_WIDE,
  /** From a read's bit to the write's. */
  WRITE_SHIFT = 3,
  WRITE_BYTE = READ_BYTE << WRITE_SHIFT,
  WRITE_WORD = READ_WORD << WRITE_SHIFT,
  WRITES = READS << WRITE_SHIFT,
  ALL = READS | WRITES,
  BYTES = READ_BYTE | WRITE_BYTE,
  WORDS = READ_WORD | WRITE_WORD,
  /** Set throughout flash, and looked at only while the flash controller is busy. */
  IN_FLASH = 64,
  /** In a mirror, how much further on the arrays have the data. It is a multiple of 256. */
  OFFSET = 0xff00,
}

/** Why a byte of RAM needs attention. */
const UNWRITTEN = 1;
const WATCHED = 2;
const HOLDS_CODE = 4;

/**
 * RAM, ROM and flash as plain storage, and the map of the addresses at which an access is not plain.
 * The arrays have nothing at the addresses of a mirror: the methods see through it, and `traps` points past it.
 */
export class Memory {
  /** Up to the end of flash. */
  readonly bytes: Uint8Array;
  readonly words: Uint16Array;
  /** For every address of the CPU. */
  readonly traps: Uint16Array;
  /** Hears of changes to addresses that may hold instructions. Not state: it is set while the chip is built. */
  onCodeChange: (start: number, end: number) => void = () => undefined;
  private readonly unwritten: Uint8Array;
  /** Not state: watches belong to whoever debugs the chip. */
  private readonly marks: Uint8Array;

  constructor(
    readonly map: MemoryMap,
    store: StateStore,
  ) {
    this.bytes = new Uint8Array(map.flash.end);
    this.words = new Uint16Array(this.bytes.buffer);
    this.traps = new Uint16Array(map.cpu.lastAddress + 1).fill(Trap.ALL);
    this.unwritten = new Uint8Array(map.ram.end).fill(UNWRITTEN);
    this.marks = new Uint8Array(map.ram.end);
    for (const { start, end } of [BOOT_ROM, map.info, map.flash]) {
      this.bytes.fill(0xff, start, end);
      this.traps.fill(Trap.WRITES | (start === BOOT_ROM.start ? 0 : Trap.IN_FLASH), start, end);
      for (let odd = start + 1; odd < end; odd += 2) this.traps[odd] |= Trap.READ_WORD | Trap.READ_WIDE;
      this.traps[end - 2] |= Trap.READ_WIDE;
    }
    this.words[IDLE_ADDRESS >> 1] = JUMP_TO_SELF;
    this.refreshRam();
    store.keep(this, ['bytes', 'unwritten']);
    store.onRestore(() => {
      this.refreshRam();
      this.onCodeChange(0, this.bytes.length);
    });
  }

  /** Whether this is a word of RAM that can be read and written without the bus. */
  isPlainWord(address: number): boolean {
    return (this.traps[address] & Trap.WORDS) === 0;
  }

  /** The same for two words. */
  isPlainWide(address: number): boolean {
    return (this.traps[address] & (Trap.WORDS << 1)) === 0;
  }

  /** Where `words` has the word at this address. */
  indexOf(address: number): number {
    return (address + (this.traps[address] & Trap.OFFSET)) >> 1;
  }

  /** Where there is no memory, 0. */
  load(address: number, byte: boolean): number {
    const at = unmirrored(this.map, address);
    return at >= this.bytes.length ? 0 : byte ? this.bytes[at] : this.words[at >> 1];
  }

  /** A view of the bytes from an address on, which changes with them. */
  view(address: number, size: number): Uint8Array {
    const at = unmirrored(this.map, address);
    return this.bytes.subarray(at, at + size);
  }

  /** Stores into RAM or flash with no rule applied. A word's address must be even. */
  store(address: number, value: number, byte: boolean): void {
    const at = unmirrored(this.map, address);
    if (byte) this.bytes[at] = value;
    else this.words[at >> 1] = value;
    this.stored(at, at + (byte ? 1 : 2));
  }

  /** Stores as a programming tool does. */
  program(address: number, bytes: Uint8Array): void {
    const at = unmirrored(this.map, address);
    this.bytes.set(bytes, at);
    this.stored(at, at + bytes.length);
  }

  erase({ start, end }: AddressRange): void {
    this.bytes.fill(0xff, start, end);
    this.onCodeChange(start, end);
  }

  /** Whether nothing has written this RAM since power-up. Half a word is enough: PUSH.B leaves such words. */
  isUnwritten(address: number, byte: boolean): boolean {
    const at = unmirrored(this.map, address);
    return this.unwritten[at] === UNWRITTEN && (byte || this.unwritten[at + 1] === UNWRITTEN);
  }

  /** Makes writes to a byte take the bus. Only RAM needs it. */
  watch(address: number, watched: boolean): void {
    this.mark(address, WATCHED, watched);
  }

  /** The CPU has decoded these bytes, and must hear if they change. */
  holdsCode(start: number, end: number): void {
    for (let address = start; address < end; address++) this.mark(address, HOLDS_CODE, true);
  }

  private mark(given: number, mark: number, set: boolean): void {
    const address = unmirrored(this.map, given);
    if (!contains(this.map.ram, address)) return;
    this.marks[address] = set ? this.marks[address] | mark : this.marks[address] & ~mark;
    this.refreshWord(address & ~1);
  }

  private stored(start: number, end: number): void {
    let code = regionOf(this.map, start) !== 'ram';
    for (let address = start; address < Math.min(end, this.map.ram.end); address++) {
      code ||= (this.marks[address] & HOLDS_CODE) !== 0;
      this.unwritten[address] = 0;
      this.mark(address, HOLDS_CODE, false);
    }
    if (!code) return;
    this.onCodeChange(start, end);
    const twin = twinOf(this.map, start);
    if (twin !== undefined) this.onCodeChange(twin, twin + end - start);
  }

  private refreshRam(): void {
    for (let address = this.map.ram.start; address < this.map.ram.end; address += 2)
      this.refreshWord(address);
  }

  private refreshWord(even: number): void {
    const byteTraps = (address: number): number =>
      this.unwritten[address] === UNWRITTEN ? Trap.BYTES : this.marks[address] === 0 ? 0 : Trap.WRITE_BYTE;
    const low = byteTraps(even);
    const high = byteTraps(even + 1);
    this.traps[even] =
      low |
      (low & high & Trap.READ_BYTE ? Trap.READ_WORD : 0) |
      ((low | high) & Trap.WRITE_BYTE ? Trap.WRITE_WORD : 0);
    this.traps[even + 1] = high | (Trap.ALL & ~Trap.BYTES);
    this.refreshWide(even);
    if (even > this.map.ram.start) this.refreshWide(even - 2);
  }

  /** 20 bits are plain where both their words are. A word in the mirror is as plain as its twin. */
  private refreshWide(even: number): void {
    const { traps } = this;
    const words = (traps[even] | (even + 2 < this.map.ram.end ? traps[even + 2] : Trap.ALL)) & Trap.WORDS;
    traps[even] = (traps[even] & (Trap.BYTES | Trap.WORDS)) | (words << 1);
    const twin = twinOf(this.map, even);
    if (twin === undefined) return;
    const endsMirror = twin + 2 === this.map.mirror?.end;
    traps[twin] = traps[even] | (even - twin) | (endsMirror ? Trap.WORDS << 1 : 0);
    traps[twin + 1] = traps[even + 1] | (even - twin);
  }
}
