import { weightedSum } from '../../analog/combine.js';
import { sameWave } from '../../analog/wave.js';
import type { Register } from '../../chip/registers/register.js';
import type { Line } from '../../chip/signals/line.js';
import { GROUND, type AnalogNode } from '../../chip/signals/node.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import type { Track } from '../../recording/track.js';
import type { Window } from '../../recording/window.js';
import type { ControlBlock } from './control.js';
import { SETTLING } from './filter.js';
import { Format } from './format.js';
import { inputPairs, type InputPair } from './inputs.js';
import { CONVERSION_FIELDS, logConversion, Remark, type Setting } from './log.js';
import { EXTENDED_RATIOS, GAINS, ORDINALS, RATIOS, type ChannelRegisters } from './registers.js';
import { Result } from './result.js';
import { Stream, type Bits } from './stream.js';

/** One converter: multiplexer, amplifier, modulator and filter. Starting and stopping is the group logic's. */
export class Channel {
  readonly control;
  readonly inputControl;
  readonly preload: Register | undefined;
  readonly result: Result;
  readonly pairs: readonly InputPair[];
  /** What the multiplexer passes on. */
  readonly input: AnalogNode;
  readonly conversions: Track;
  /** High while it converts. It powers itself down at other times (21.2.4). */
  readonly powered: Line;
  private readonly stream: Stream;
  private readonly end: Alarm;
  private readonly state;

  /** `decimated` hears of the end of each conversion, and whether it set SD16IFG; it must `proceed` or `stop`. */
  constructor(
    readonly block: ControlBlock,
    readonly number: number,
    registers: ChannelRegisters,
    private readonly decimated: (channel: Channel, delivered: boolean) => void,
  ) {
    const { context, clock, variant } = block;
    this.control = context.register(registers.CCTL);
    this.inputControl = context.register(registers.INCTL);
    this.preload = registers.PRE && context.register(registers.PRE);
    this.result = new Result(block, registers);
    this.pairs = inputPairs(context.signals, variant, number, block.analogEnables);
    this.input = context.signals.node(`SD16.IN${number}`);
    this.powered = context.signals.line(`SD16.POWERED${number}`);
    this.stream = new Stream(context, `SD16.BITS${number}`, clock);
    this.conversions = context.track(`SD16 channel ${number}`, CONVERSION_FIELDS);
    this.end = context.alarm(() => {
      this.finish();
    });
    this.state = context.state({
      converting: false,
      /** Of the conversion in progress. */
      setting: this.wanted,
      /** Conversions to come that are unsettled, and that set no flag. */
      unsettled: 0,
      withheld: 0,
      preloadDue: false,
      /** The conversion in progress is the one that a write to SD16PREx has delayed. */
      preloading: false,
    });
    this.listen();
  }

  get converting(): boolean {
    return this.state.converting;
  }

  get single(): boolean {
    return this.control.fields.SD16SNGL.on;
  }

  get grouped(): boolean {
    return !this.block.variant.buffered && this.control.fields.SD16GRP.on;
  }

  /** The speed of the SD16_A's buffer; 0 without one. */
  get buffer(): number {
    return this.block.variant.buffered ? this.control.fields.SD16BUF.value : 0;
  }

  /** Which conversion is the first to set SD16IFG, from 1 to 4. */
  get firstFlagged(): number {
    return ORDINALS.length - this.inputControl.fields.SD16INTDLY.value;
  }

  /** What the registers ask for. A conversion in progress keeps what it began with (21.2.5). */
  get wanted(): Setting {
    return { pair: this.pair, gain: this.gain, ratio: this.ratio, format: this.format };
  }

  /** The source resistance that the input stage works against; the buffer hides it. */
  get sourceOhms(): number {
    return this.buffer > 0 ? 0 : this.selected.ohms;
  }

  /** The pair of the conversion in progress. */
  get selected(): InputPair {
    return this.pairs[this.state.setting.pair];
  }

  /** Powers up, or begins afresh. The modulator clock must be running. */
  start(): void {
    const { state } = this;
    state.converting = true;
    this.powered.set(1);
    state.unsettled = SETTLING - 1;
    state.withheld = this.firstFlagged - 1;
    state.preloadDue = state.preloading = false;
    this.result.expect();
    const tick = this.block.clock.ticks + (this.preload?.value ?? 0);
    this.stream.start(tick);
    this.adopt();
    this.end.atTick(this.block.clock, tick + this.ratio);
  }

  /** Begins the next conversion as one ends. */
  proceed(): void {
    const { state } = this;
    const { setting } = state;
    let { tick } = this.end;
    if (setting.pair !== this.pair || setting.gain !== this.gain || setting.ratio !== this.ratio) {
      state.unsettled = SETTLING - 1;
      this.adopt();
    }
    state.preloading = state.preloadDue;
    state.preloadDue = false;
    // Modulator and filter both wait, for the delay must have no effect on the result of a DC input (21.2.9).
    if (state.preloading) this.stream.resumeAfter((tick += this.preload?.value ?? 0));
    this.end.atTick(this.block.clock, tick + this.ratio);
  }

  stop(): void {
    this.catchUp();
    this.state.converting = false;
    this.powered.set(0);
    this.end.cancel();
  }

  /** The last `most` bits that the modulator has made in a window. */
  bitsIn(window: Window, most: number): Bits {
    return this.stream.bitsIn(window, most, this.converting ? this.block.clock.ticks : undefined);
  }

  private get pair(): number {
    return this.inputControl.fields.SD16INCH.value;
  }

  private get gain(): number {
    return GAINS[Math.min(this.inputControl.fields.SD16GAIN.value, GAINS.length - 1)];
  }

  private get ratio(): number {
    const { SD16OSR, SD16XOSR } = this.control.fields;
    const ratios = this.block.variant.extended && SD16XOSR.on ? EXTENDED_RATIOS : RATIOS;
    return ratios[SD16OSR.value % ratios.length];
  }

  private get format(): Format {
    const { SD16DF, SD16UNI } = this.control.fields;
    if (this.block.variant.extended && SD16UNI.on) return Format.UNIPOLAR;
    return SD16DF.on ? Format.TWOS_COMPLEMENT : Format.OFFSET_BINARY;
  }

  private listen(): void {
    const { block, state } = this;
    const reconnect = (): void => {
      this.catchUp();
      this.connect();
    };
    block.clock.beforeChange(() => {
      this.catchUp();
    });
    for (const node of [block.reference, block.offset, block.gains]) node.onDrive(reconnect);
    if (block.variant.buffered) this.control.fields.SD16BUF.onChange(reconnect);
    for (const bit of block.analogEnables) bit.onChange(reconnect);
    for (const pair of this.pairs) {
      for (const { node } of pair.contributions) {
        node.onDrive(() => {
          if (pair === this.selected) reconnect();
        });
      }
    }
    const { SD16INCH, SD16GAIN } = this.inputControl.fields;
    this.inputControl.onChange(SD16INCH.mask | SD16GAIN.mask, () => {
      state.withheld = this.firstFlagged - 1;
    });
    this.preload?.onWrite(() => {
      this.requestPreload();
    });
  }

  private requestPreload(): void {
    const { state, block } = this;
    if (!state.converting) return;
    if (state.preloadDue || state.preloading) {
      block.context.advise(
        block.rules.preload,
        `SD16PRE${this.number} is written again before the conversion that its last value delays has ended, ` +
          'which can spoil results on a chip. Wait for that conversion first.',
      );
    }
    state.preloadDue = true;
  }

  private adopt(): void {
    this.state.setting = this.wanted;
    this.connect();
  }

  private connect(): void {
    const { input, block } = this;
    const { wave } = this.selected;
    if (!sameWave(wave, input.wave)) input.drive(wave);
    const terms = [input, block.offset].map((node) => ({ wave: node.wave, weight: 1 }));
    this.stream.setDrive({
      input: block.offset.wave === GROUND ? input.wave : weightedSum(terms, 0),
      reference: block.reference.wave,
      gain: block.trueGain(this.state.setting.gain),
      ohms: this.sourceOhms,
    });
  }

  private catchUp(): void {
    if (!this.state.converting) return;
    this.stream.advance(Math.min(this.block.clock.ticks, this.end.tick));
    this.stream.interrupt();
  }

  private finish(): void {
    const { state, stream, result } = this;
    const { setting } = state;
    stream.advance(this.end.tick);
    setting.format = this.format;
    const word = result.store(stream.decimate(setting.ratio), setting);
    const delivered = state.withheld === 0;
    let remarks: number = state.unsettled > 0 ? Remark.UNSETTLED : 0;
    if (!delivered) remarks |= Remark.WITHHELD;
    else if (result.announce()) remarks |= Remark.OVERFLOW;
    logConversion(this.conversions, this.input.value, word, setting, remarks);
    if (state.unsettled > 0) state.unsettled--;
    if (state.withheld > 0) state.withheld--;
    this.decimated(this, delivered);
  }
}
