import type { Alarm } from '../../chip/time/scheduler.js';
import { ADDRESS, carried, encode, FAULTS, WAKE_BITS } from '../serial/frames.js';
import { FrameTransmitter, PREAMBLE } from '../serial/transmitter.js';
import { sixteenths } from './baud.js';
import { WORK, type ControlsOfA } from './controls.js';
import { UCMODE } from './registers.js';

/** The break before a synch field (19.3.4). */
const BREAK_LENGTH = 13;

/** The transmitter of USCI_A as a UART (19.3.9 of edition J), with the IrDA encoder. */
export class Transmitter extends FrameTransmitter<ControlsOfA> {
  private readonly pulseEnd: Alarm;
  private readonly own;

  constructor(controls: ControlsOfA) {
    super(controls);
    /** `announced`: the character in the buffer has had its idle line or break. `paused`: a synch field is being measured. */
    this.own = controls.context.state({ announced: false, paused: false });
    this.pulseEnd = controls.context.alarm(() => {
      this.line.set(0);
    });
    controls.registers.IRTCTL.fields.UCIREN.onChange(() => this.line.catchUp());
  }

  private get infrared(): boolean {
    return this.controls.registers.IRTCTL.fields.UCIREN.on;
  }

  override restart(): void {
    this.pulseEnd.cancel();
    this.own.announced = this.own.paused = false;
    super.restart(this.infrared ? 0 : 1);
  }

  /** The baud rate generator is off while there is nothing to send, so a write starts a frame with the next tick. */
  written(): void {
    const { state, controls } = this;
    controls.work(WORK.sending, true);
    if (state.committed || this.own.paused) return;
    state.committed = true;
    if (!state.shifting) this.alarm.afterTicks(controls.brclk, 1);
  }

  /** The transmitter's generator measures the synch field, and cannot send meanwhile (19.3.4). */
  pause(paused: boolean): void {
    this.own.paused = paused;
    if (!paused && this.controls.state.full) this.written();
  }

  protected compose(): void {
    const { state, controls, own } = this;
    const { format } = state;
    const { UCTXADDR, UCTXBRK } = controls.registers.CTL1.fields;
    const { variant } = controls;
    if (!own.announced && variant === UCMODE.autoBaud && UCTXBRK.on) {
      this.announce(BREAK_LENGTH, controls.registers.ABCTL.fields.UCDELIM.value + 1);
      return;
    }
    if (!own.announced && variant === UCMODE.idleLine && UCTXADDR.on) {
      this.announce(0, WAKE_BITS);
      return;
    }
    const isAddress = UCTXADDR.on && (variant === UCMODE.idleLine || variant === UCMODE.addressBit);
    const isBreak = UCTXBRK.on && variant !== UCMODE.autoBaud;
    own.announced = false;
    UCTXADDR.set(0);
    UCTXBRK.set(0);
    const character = controls.take();
    state.value = isBreak ? 0 : carried(isAddress ? character | ADDRESS : character, format);
    state.faults = isBreak ? FAULTS.BRK : 0;
    // A break is a whole frame of zeros. A mark follows it, so that the next start bit has an edge.
    state.levels = isBreak ? -1 << format.length : encode(state.value, format);
    state.length = format.length + Number(isBreak);
  }

  protected emptied(): void {
    this.controls.work(WORK.sending, this.controls.state.full);
  }

  /** With IrDA, each zero begins with a pulse (figure 19-7). */
  protected override send(bit: number): void {
    if (!this.infrared) {
      super.send(bit);
      return;
    }
    const { state, controls } = this;
    this.awaitBit(bit + 1);
    if ((state.levels >> bit) & 1) return;
    const { UCIRTXPL, UCIRTXCLK } = controls.registers.IRTCTL.fields;
    const settings = controls.baudSettings;
    const periods = (UCIRTXPL.value + 1) / 2;
    const ticks = UCIRTXCLK.on && settings.UCOS16 ? sixteenths(settings, periods) : periods;
    this.pulseEnd.atTick(controls.brclk, state.origin + state.format.starts[bit] + ticks);
    this.line.set(1);
  }

  private announce(zeros: number, ones: number): void {
    Object.assign(this.state, {
      value: PREAMBLE,
      levels: -1 << zeros,
      length: zeros + ones,
      committed: true,
    });
    this.own.announced = true;
  }
}
