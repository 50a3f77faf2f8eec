import type { ModuleContext } from '../../chip/module.js';
import type { Register } from '../../chip/registers/register.js';
import type { Track } from '../../recording/track.js';
import { engineering } from '../../units.js';
import { lockWhile } from '../adc/lock.js';
import { Output, type Control } from './output.js';
import { AMPLIFIERS, LOAD, LOCKED, type DacRegisters, type Variant } from './registers.js';
import { RULES } from './rules.js';

/**
 * The record of each load of the latch. `code` is signed in two's complement, `volts` is what table 23-1 makes
 * of it, and `early` is 1 if the output had not yet settled on the code before.
 */
export const UPDATE_FIELDS = ['code', 'volts', 'early'] as const;

/** The record of what gives the codes their meaning: the place of the reference, DAC12IR's factor, the range, and whether the amplifiers are on. */
export const SCALE_FIELDS = ['reference', 'gain', 'lowestCode', 'codes', 'on'] as const;

/** One DAC12: its registers, its latch and its output. */
export class Dac {
  readonly name: string;
  readonly control: Control;
  readonly data: Register;
  readonly output: Output;
  readonly updates: Track;
  readonly scales: Track;
  /** `written`: the data register has been written since the latch was loaded. */
  readonly state: { latch: number; written: boolean };

  constructor(
    private readonly context: ModuleContext,
    variant: Variant,
    number: number,
    registers: DacRegisters,
  ) {
    this.name = `DAC12_${number}`;
    this.control = context.register(registers.control);
    this.data = context.register(registers.data);
    this.output = new Output(context, variant, number, this.control);
    this.updates = context.track(`${this.name} updates`, UPDATE_FIELDS);
    this.scales = context.track(`${this.name} scales`, SCALE_FIELDS);
    this.state = context.state({ latch: 0, written: false });
    lockWhile(context, this.control.fields.DAC12ENC, this.control, LOCKED, RULES.locked);
    this.control.onChange(LOCKED, () => {
      this.configure();
    });
  }

  /** DAC12LSELx */
  get loading(): number {
    return this.control.fields.DAC12LSEL.value;
  }

  get enabled(): boolean {
    return this.control.fields.DAC12ENC.on;
  }

  /** The number of codes. */
  get codes(): number {
    return this.control.fields.DAC12RES.on ? 256 : 4096;
  }

  /** The code that gives 0 V (23.2.4). */
  get lowestCode(): number {
    return this.control.fields.DAC12DF.on ? -this.codes / 2 : 0;
  }

  /** The latch as a number. */
  get code(): number {
    return this.steps + this.lowestCode;
  }

  reset(): void {
    Object.assign(this.state, { latch: 0, written: false });
    this.output.reset();
    this.configure();
  }

  /** `paced`: by the DMA or a timer, and not by the CPU. */
  load(paced: boolean): void {
    const { state, output } = this;
    const early = output.moving && state.latch !== this.data.value;
    state.latch = this.data.value;
    state.written = false;
    output.put(this.steps / this.codes);
    this.record(early);
    if (early && paced) this.adviseTooFast();
    if (this.loading !== LOAD.transparent) this.control.fields.DAC12IFG.set(1);
  }

  /** `loads` says when the latch takes new data. */
  describe(loads: string): string {
    const { output, codes } = this;
    const { DAC12AMP, DAC12DF } = this.control.fields;
    const pin = output.pinName === undefined ? 'on no pin' : `on ${output.pinName}`;
    if (!output.on) return `${AMPLIFIERS[DAC12AMP.value]}, ${pin}`;
    const fullScale = output.gain * output.reference.value;
    return (
      `${Math.log2(codes)} bits, ${DAC12DF.on ? "two's complement" : 'straight binary'}, ${pin}; ` +
      `full scale is ${output.gain} × ${output.referenceName}, now ${engineering(fullScale, 'V')} ` +
      `(${engineering(fullScale / codes, 'V')} a code); code ${this.code} gives ${engineering(output.idealVolts, 'V')}; ` +
      `updates ${loads}; settles in ${engineering(output.speed.fullScale, 's')}`
    );
  }

  /** The latch as steps above 0 V. */
  private get steps(): number {
    return (this.state.latch - this.lowestCode) & (this.codes - 1);
  }

  private configure(): void {
    const { updates, output } = this;
    if (this.loading === LOAD.transparent) this.state.latch = this.data.value;
    output.configure(this.steps / this.codes);
    this.recordScale();
    if (this.code !== (updates.length === 0 ? 0 : updates.field(updates.length - 1))) this.record(false);
  }

  private recordScale(): void {
    const { scales, output } = this;
    const at = scales.append();
    scales.data.set(
      [output.referenceNumber, output.gain, this.lowestCode, this.codes, Number(output.on)],
      at,
    );
  }

  private record(early: boolean): void {
    const { updates } = this;
    const at = updates.append();
    updates.data[at] = this.code;
    updates.data[at + 1] = this.output.idealVolts;
    updates.data[at + 2] = early ? 1 : 0;
  }

  private adviseTooFast(): void {
    const message = (): string =>
      `${this.name} gets a new code before its output has settled, which takes up to ` +
      `${engineering(this.output.speed.fullScale, 's')}. Update it less often, or choose faster amplifiers with DAC12AMPx.`;
    this.context.advise(RULES.tooFast, message, this.control);
  }
}
