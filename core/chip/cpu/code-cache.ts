import type { Architecture } from '../../isa/architecture.js';
import { repeatedCycles } from '../../isa/cycles.js';
import type { Instruction, Width } from '../../isa/instruction.js';
import { CG } from '../../isa/table.js';
import type { Bus } from '../memory/bus.js';
import type { Register } from '../registers/register.js';
import { Control, Op, Repeat, sizeOf, translate, type Translation } from './translate.js';

/** More cycles than any budget has. */
const NOT_DECODED = 0x3fffffff;
/** An extension word, an opcode and two operands. */
const LONGEST_BYTES = 8;

/** An address that the CPU may come to, and once it is decoded the instruction there. Not state: a cache. */
export class Slot implements Translation {
  cycles = NOT_DECODED;
  op = Op.MOV;
  control = 0;
  width: Width = 16;
  from = 0;
  to = 0;
  increment = 0;
  source = 0;
  destination = 0;
  /** The data's bits, the number of its top bit, and the bytes that it takes in memory. */
  mask = 0;
  top = 0;
  size = 0;
  /** What follows it, and where it leads if it is a jump. */
  next: Slot = this;
  target: Slot = this;
  instruction: Instruction | undefined = undefined;
  /** The register that is its destination, if it names one by an address that fits. */
  peripheral: Register | undefined = undefined;
  /** The cycles of a turn of the waiting loop that was last found from here, or 0. */
  turn = 0;

  constructor(readonly address: number) {}

  get isDecoded(): boolean {
    return this.cycles !== NOT_DECODED;
  }

  /** Whether it is a BIT of memory, with the mask in a register or a constant. */
  get isBitTest(): boolean {
    return (
      this.op === Op.AND &&
      this.width !== 20 &&
      (this.control & ~Control.NEAR_DESTINATION) === Control.DESTINATION_IN_MEMORY
    );
  }

  /** Its cycles depend on a register if that holds its repeat count. */
  cyclesWith(registers: Int32Array): number {
    const { cycles, control, destination: repeat } = this;
    if ((control & Control.REPEATED) === 0 || (repeat & Repeat.IN_REGISTER) === 0) return cycles;
    return repeatedCycles(cycles, (registers[repeat & 15] & 15) + 1);
  }
}

/**
 * Instructions are decoded once. An address keeps its slot for good, so that slots can point to each other.
 * Not state: a restore empties it.
 */
export class CodeCache {
  private readonly slots: (Slot | undefined)[];
  /** So that a restore need not go through all of memory. */
  private readonly decoded = new Set<number>();

  /** Code can lie below `size` only. */
  constructor(
    size: number,
    private readonly cpu: Architecture,
    private readonly bus: Pick<Bus, 'fitting'>,
  ) {
    this.slots = new Array<Slot | undefined>(size / 2).fill(undefined);
  }

  /** The address is even. */
  at(address: number): Slot {
    return this.slots[address >> 1] ?? this.create(address);
  }

  store(address: number, instruction: Instruction): void {
    const slot = Object.assign(this.at(address), translate(instruction, address, this.cpu));
    slot.instruction = instruction;
    slot.cycles = instruction.cycles;
    slot.mask = (1 << slot.width) - 1;
    slot.top = slot.width - 1;
    slot.size = sizeOf(slot.width);
    const isAbsolute = slot.to === CG && (slot.control & Control.DESTINATION_IN_MEMORY) !== 0;
    slot.peripheral = isAbsolute
      ? this.bus.fitting(slot.destination & this.cpu.lastAddress, slot.size)
      : undefined;
    slot.next = this.at((address + 2 * instruction.words) & this.cpu.lastAddress);
    if (slot.op === Op.JUMP) slot.target = this.at(slot.source);
    this.decoded.add(address);
  }

  /** Only the cycles go, since the instruction that is running may overwrite itself. */
  drop(address: number): void {
    if (this.decoded.delete(address)) this.at(address).cycles = NOT_DECODED;
  }

  /** Forgets every instruction that has a byte in the range. */
  invalidate(start: number, end: number): void {
    const first = (start & ~1) + 2 - LONGEST_BYTES;
    if (end - first < this.decoded.size)
      for (let address = first; address < end; address += 2) this.drop(address);
    else for (const address of this.decoded) if (address >= first && address < end) this.drop(address);
  }

  private create(address: number): Slot {
    const slot = new Slot(address);
    if (address >> 1 < this.slots.length) this.slots[address >> 1] = slot;
    return slot;
  }
}
