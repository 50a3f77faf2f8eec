import type { Finding, Module, ModuleContext } from '../../chip/module.js';
import type { FieldDescription, RegisterDescription } from '../../chip/registers/description.js';
import type { Register } from '../../chip/registers/register.js';
import { counted } from '../../units.js';
import {
  doubledWord,
  hasOverflowed,
  limitWord,
  operate,
  sumExtension,
  type ResultWidth,
} from './arithmetic.js';
import { FIRST_RESULT, readySignal } from './ready.js';
import { MPY32CTL0, OP1, OP1_HIGH, OP1_LOW, OP2, OP2H, OP2L, RES, RESULTS, SIGNED } from './registers.js';
import { WIDE_RULES } from './rules.js';
import { SharingCheck } from './sharing.js';

/**
 * Table 9-1: the cycles of MCLK until RES0 to RES3 and MPYC are ready. `LATENCIES` count from the write to OP2 or
 * OP2L, by the number of 32-bit operands; `AFTER_HIGH` from that to OP2H, by whether the first operand has 32 bits.
 */
const LATENCIES = [
  [3, 3, 4, 4, 3],
  [3, 5, 6, 7, 7],
  [3, 8, 10, 11, 11],
];
const AFTER_HIGH = [
  [0, 3, 4, 4, 4],
  [0, 3, 5, 6, 6],
];
const CARRY = 4;
const { OP1_32, OP2_32, MPYM, MPYSAT, MPYFRAC, MPYC } = MPY32CTL0.fields;
/** No instruction is longer, so a result that has been ready for so many cycles was ready when it was read. */
const LONGEST_INSTRUCTION = 12;

/** The 32-bit multiplier (chapter 9 of edition J). A result is worked out at once, and shown when it is due. */
export class Multiplier32 implements Module {
  private readonly control: Register;
  private readonly firstLow: Register;
  private readonly firstHigh: Register;
  private readonly secondLow: Register;
  private readonly secondHigh: Register;
  /** RES0 to RES3, and SUMEXT. */
  private readonly results: Register[];
  private readonly sharing: SharingCheck;
  private readonly busyFor: (cycles: number) => void;
  private readonly state;

  constructor(private readonly context: ModuleContext) {
    this.control = context.register(MPY32CTL0);
    this.firstLow = context.register(OP1[0]);
    this.firstHigh = context.register(OP1_HIGH[0]);
    this.secondLow = context.register(OP2);
    this.secondHigh = context.register(OP2H);
    this.results = [...RES, RESULTS[2]].map((description) => context.register(description));
    this.sharing = new SharingCheck(context);
    this.busyFor = readySignal(context);
    this.state = context.state({
      words: new Uint16Array(CARRY),
      /** What the operation accumulates onto. */
      held: new Uint16Array(CARRY),
      /** What RES0 to RES3 and SUMEXT showed before it, and the ticks of MCLK at which they are ready. */
      before: new Uint16Array(CARRY + 1),
      readyAt: new Float64Array(CARRY + 1).fill(-Infinity),
      /** OP2L has been written at this tick, and OP2H not yet. */
      awaitedSince: undefined as number | undefined,
    });
    this.connectOperands();
    this.connectResults();
  }

  reset(): void {
    this.sharing.reset();
  }

  explain(): Finding[] {
    const modes = [...(this.has(MPYFRAC) ? ['fractional'] : []), ...(this.has(MPYSAT) ? ['saturated'] : [])];
    return modes.length === 0 ? [] : [{ subject: 'results', text: modes.join(' and ') }];
  }

  private has({ mask }: FieldDescription): boolean {
    return (this.control.value & mask) !== 0;
  }

  private get mode(): number {
    return (this.control.value & MPYM.mask) >> MPYM.low;
  }

  private get width(): ResultWidth {
    return (this.control.value & (OP1_32.mask | OP2_32.mask)) === 0 ? 32 : 64;
  }

  private get latencies(): number[] {
    return LATENCIES[this.width === 32 ? 0 : this.has(OP1_32) && this.has(OP2_32) ? 2 : 1];
  }

  private get isSaturated(): boolean {
    return this.has(MPYSAT) && hasOverflowed(this.state.words, this.has(MPYC), this.width, this.has(MPYFRAC));
  }

  private setControl(mask: number, bits: number): void {
    this.control.set((this.control.value & ~mask) | bits);
  }

  /** Several addresses lead to one latch. A byte is sign-extended in the signed modes (9.2.1). */
  private connect(
    names: readonly RegisterDescription[],
    latch: Register,
    written: (operand: number, name: number) => void,
  ): void {
    names.forEach((description, name) => {
      const register = this.context.register(description);
      if (register !== latch) register.standFor(latch);
      register.filterWrites((value, byte): undefined => {
        const isSigned = byte && ((latch === this.firstLow ? name : this.mode) & SIGNED) !== 0;
        latch.set(isSigned ? ((value << 24) >> 24) & 0xffff : value);
        written(latch.value, name);
      });
    });
  }

  private connectOperands(): void {
    this.connect([...OP1, ...OP1_LOW], this.firstLow, (operand, name) => {
      const mode = name % OP1.length;
      this.setControl(MPYM.mask | OP1_32.mask, mode << MPYM.low);
      this.sharing.firstWritten(mode, operand);
    });
    this.connect(OP1_HIGH, this.firstHigh, () => this.setControl(OP1_32.mask, OP1_32.mask));
    this.connect([OP2, OP2L], this.secondLow, (_, wide) => {
      this.setControl(OP2_32.mask, wide << OP2_32.low);
      this.start();
    });
    this.connect([OP2H], this.secondHigh, () => this.finish());
  }

  private connectResults(): void {
    this.results.forEach((latch, index) => {
      const twin = index < 2 ? this.context.register(RESULTS[index]) : undefined;
      twin?.standFor(latch);
      for (const register of twin ? [latch, twin] : [latch]) {
        register.computeWith(() => this.reading(register, index));
        register.onRead(() => this.checkRead(register, index));
        if (index === CARRY) continue;
        register.filterWrites((word): undefined => {
          this.state.words[index] = word;
          this.state.readyAt[index] = -Infinity;
          this.record();
        });
      }
    });
    this.control.onChange(0xff, () => this.record());
  }

  private start(): void {
    const { state, results, latencies } = this;
    const { before, readyAt, held, words } = state;
    const { tick } = this.context.cpu;
    const isSplit = this.has(OP2_32);
    this.sharing.secondWritten(this.mode, this.firstLow.value);
    state.awaitedSince = isSplit ? tick : undefined;
    for (let index = 0; index <= CARRY; index++) {
      before[index] = results[index].value;
      // Only RES0 can be worked out without the high word.
      readyAt[index] = index > 0 && isSplit ? Infinity : tick + latencies[index];
      if (index < CARRY) held[index] = words[index];
    }
    if (this.isSaturated)
      for (let index = 0; 16 * index < this.width; index++)
        held[index] = limitWord(this.has(MPYC), this.width, index);
    this.multiply();
    if (!isSplit) this.busyFor(FIRST_RESULT);
  }

  /** A write to OP2H that follows none to OP2L is ignored. */
  private finish(): void {
    const { state, latencies } = this;
    const since = state.awaitedSince;
    if (since === undefined) return;
    state.awaitedSince = undefined;
    const { tick } = this.context.cpu;
    AFTER_HIGH[Number(this.has(OP1_32))].forEach((cycles, index) => {
      state.readyAt[index] = Math.max(since + latencies[index], tick + cycles);
    });
    this.multiply();
    this.busyFor(FIRST_RESULT);
  }

  private multiply(): void {
    const first = this.operand(this.firstLow, this.firstHigh, this.has(OP1_32));
    const second = this.operand(this.secondLow, this.secondHigh, this.has(OP2_32));
    const carry = operate(this.mode, first, second, this.state.held, this.width, this.state.words);
    if (carry === this.has(MPYC)) this.record();
    else this.setControl(MPYC.mask, carry ? MPYC.mask : 0);
  }

  private operand(low: Register, high: Register, wide: boolean): number {
    const bits = wide ? (high.value << 16) | low.value : low.value;
    if ((this.mode & SIGNED) === 0) return bits >>> 0;
    return wide ? bits : (bits << 16) >> 16;
  }

  /** The modes change what is read, and not what is stored (9.2.4). */
  private shown(index: number, saturated: boolean): number {
    const { words } = this.state;
    if (index === CARRY) return sumExtension(this.mode, words, this.has(MPYC), this.width, this.has(MPYFRAC));
    if (saturated && 16 * index < this.width) return limitWord(this.has(MPYC), this.width, index);
    return this.has(MPYFRAC) ? doubledWord(words, index) : words[index];
  }

  /** It is called at each change of the words or the modes, so the registers always hold what is shown. */
  private record(): void {
    const { isSaturated, results } = this;
    const { words } = this.state;
    const isAsStored = !isSaturated && !this.has(MPYFRAC);
    for (let index = 0; index <= CARRY; index++)
      results[index].set(isAsStored && index < CARRY ? words[index] : this.shown(index, isSaturated));
  }

  /** A word is saturated only once the whole result is known. */
  private reading(register: Register, index: number): number {
    if (this.cyclesEarly(register, index) > 0) return this.state.before[index];
    const isUnsaturated = this.has(MPYSAT) && this.cyclesEarly(register, CARRY) > 0;
    return isUnsaturated ? this.shown(index, false) : this.results[index].value;
  }

  /**
   * By how many cycles the running instruction reads a register before a part of the result is ready. It reads an
   * indirect source in its second cycle, any other in its third, and a destination in its last but one.
   */
  private cyclesEarly({ description }: Register, index: number): number {
    const { instruction: address, byDma } = this.context.bus;
    const ahead = this.state.readyAt[index] - this.context.cpu.tick;
    // The DMA's trigger is timed so that it never reads too soon (9.2.8).
    if (address < 0 || byDma || ahead < -LONGEST_INSTRUCTION) return 0;
    const instruction = this.context.cpu.accessing;
    if (instruction?.format !== 'two' && instruction?.format !== 'one') return ahead;
    const source = instruction.format === 'two' ? instruction.source : instruction.operand;
    const isDestination =
      instruction.format === 'two' &&
      'address' in instruction.destination &&
      instruction.destination.address === description.address;
    if (isDestination || source.mode === 'register' || source.mode === 'immediate') return ahead + 1;
    const cycle = source.mode === 'indirect' || source.mode === 'autoincrement' ? 2 : 3;
    return ahead + Math.max(0, instruction.cycles - cycle - Number(instruction.form === 'extended'));
  }

  private checkRead(register: Register, index: number): void {
    const own = this.cyclesEarly(register, index);
    const early = this.has(MPYSAT) ? Math.max(own, this.cyclesEarly(register, CARRY)) : own;
    if (early <= 0) return;
    const effect = own > 0 ? 'gives the previous result' : 'is not saturated yet';
    this.context.advise(
      WIDE_RULES.notReady,
      early === Infinity
        ? `${register.name} is read after OP2L was written but before OP2H, and ${effect}. Write OP2H, or use OP2 for 16 bits.`
        : `${register.name} is read ${counted(early, 'cycle')} too soon, and ${effect}. Put ${counted(early, 'NOP')} before this instruction.`,
    );
  }
}
