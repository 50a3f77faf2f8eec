import type { Level } from '../../chip/signals/net.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import {
  ADDRESS,
  centreOf,
  decode,
  FAULTS,
  faultsOf,
  IDLE_BITS,
  recordFrame,
  SYNCH_FIELD,
} from '../serial/frames.js';
import { FrameReceiver } from '../serial/receiver.js';
import { measured } from './baud.js';
import { WORK, type ControlsOfA } from './controls.js';
import { IrdaDecoder } from './irda.js';
import { UCMODE } from './registers.js';
import type { Transmitter } from './transmitter.js';

/** tτ (19.3.6). */
const DEGLITCH_TIME = 150e-9;
/** The zeros that make a break before a synch field, and those that are too many (19.3.4). */
const BREAK_BITS = { least: 11, tooMany: 22 };
/** A synch field has five falling edges, eight bits apart. The counter holds 7FFFh for each of those bits. */
const SYNCH = { edges: 5, mostTicks: 8 * 0x7fff };

/** The receiver of USCI_A as a UART (19.3.3 to 19.3.8 of edition J). */
export class Receiver extends FrameReceiver<ControlsOfA> {
  private readonly decoder: IrdaDecoder;
  private readonly idleLine: Alarm;
  private readonly synchTimeOut: Alarm;
  private readonly own;

  constructor(
    controls: ControlsOfA,
    private readonly transmitter: Transmitter,
  ) {
    super(controls, transmitter.line, DEGLITCH_TIME);
    const { context, registers } = controls;
    this.own = context.state({
      /** An idle line, or a break and a synch field, has come before the next character. */
      announced: false,
      /** A break has ended, and the synch field comes next. */
      awaitsSynch: false,
      /** The falling edges of the synch field so far, and the tick of the first. */
      edges: 0,
      firstEdge: 0,
    });
    this.decoder = new IrdaDecoder(controls, DEGLITCH_TIME, (level) => {
      if (level !== this.state.level) this.hearLevel(level);
    });
    registers.IRTCTL.fields.UCIREN.onChange(() => this.catchUp());
    this.idleLine = context.alarm(() => {
      this.own.announced = true;
      registers.STAT.fields.UCADDR.set(1);
      controls.work(WORK.watching, false);
    });
    this.synchTimeOut = context.alarm(() => {
      registers.ABCTL.fields.UCSTOE.set(1);
      this.endSynch();
    });
  }

  get isEnabled(): boolean {
    return this.controls.isUart;
  }

  override get pulse(): Level | undefined {
    const { IRTCTL, IRRCTL } = this.controls.registers;
    if (!IRTCTL.fields.UCIREN.on) return undefined;
    return IRRCTL.fields.UCIRRXPL.on ? 0 : 1;
  }

  /** Whether a synch field sets the baud rate. */
  private get measures(): boolean {
    return this.controls.registers.ABCTL.fields.UCABDEN.on;
  }

  /** The line counts as idle before the first character. */
  restart(): void {
    const announced = this.controls.variant === UCMODE.idleLine;
    Object.assign(this.own, { announced, awaitsSynch: false, edges: 0 });
    for (const alarm of [this.idleLine, this.synchTimeOut]) alarm.cancel();
    this.decoder.restart();
    this.halt();
    this.selectInput();
  }

  protected override hearLine(level: number): void {
    const { pulse } = this;
    if (pulse === undefined) this.hearLevel(level);
    else this.decoder.hear(level === pulse);
  }

  protected override begin(origin: number | undefined): void {
    this.controls.work(WORK.receiving, true);
    this.idleLine.cancel();
    this.controls.work(WORK.watching, false);
    super.begin(origin);
  }

  protected override halt(): void {
    super.halt();
    this.controls.work(WORK.receiving, false);
  }

  protected finish(tick: number): void {
    const { state, controls, own } = this;
    const { format, levels, origin } = this.sampler.state;
    const allLow = levels === 0;
    controls.checkDivider();
    if (allLow && controls.variant === UCMODE.autoBaud && state.level === 0) {
      // Only the length of the low level tells a break from a zero with a framing error.
      state.phase = 'low';
      this.alarm.atTick(controls.brclk, origin + format.starts[BREAK_BITS.tooMany]);
      return;
    }
    if (own.awaitsSynch) this.takeSynch(decode(levels, format));
    else if (allLow && controls.variant !== UCMODE.autoBaud) this.takeBreak();
    else this.take(decode(levels, format), faultsOf(levels, format));
    if (state.level === 0 && ((levels >> format.last) & 1) === 0) {
      this.halt();
      state.phase = 'broken';
      return;
    }
    this.awaitIdleLine(origin + format.starts[format.length]);
    this.carryOn(this.sampler.end, tick);
  }

  protected stayedLow(): void {
    if (this.measures) this.controls.registers.ABCTL.fields.UCBTOE.set(1);
    this.controls.work(WORK.receiving, false);
  }

  protected recovered(): void {
    const { state, controls, own } = this;
    const { format, origin } = this.sampler.state;
    const { ticks } = controls.brclk;
    if (state.phase === 'broken') {
      this.awaitIdleLine(ticks);
    } else if (ticks - origin > centreOf(format, BREAK_BITS.least - 1)) {
      this.record(0, FAULTS.BRK);
      own.awaitsSynch = true;
      this.transmitter.pause(this.measures);
    } else {
      this.take(0, faultsOf(0, format));
    }
    this.halt();
  }

  private hearLevel(level: number): void {
    if (this.own.awaitsSynch && this.measures && this.state.phase === 'idle') this.measure(level);
    else super.hearLine(level);
  }

  private measure(level: number): void {
    const { controls, own, state } = this;
    state.level = level;
    if (level === 1) {
      if (own.edges === SYNCH.edges) this.takeSynch(SYNCH_FIELD);
      return;
    }
    controls.work(WORK.receiving, true);
    const { ticks } = controls.brclk;
    if (++own.edges === 1) {
      own.firstEdge = ticks;
      state.startedAt = controls.context.time.now;
      this.synchTimeOut.atTick(controls.brclk, ticks + SYNCH.mostTicks + 1);
    } else if (own.edges === SYNCH.edges) {
      this.synchTimeOut.cancel();
      this.setRate(ticks - own.firstEdge);
    }
  }

  private setRate(ticks: number): void {
    const { BR0, BR1, MCTL } = this.controls.registers;
    const { UCBR, UCBRS, UCBRF } = measured(ticks, MCTL.fields.UCOS16.on);
    BR0.set(UCBR & 0xff);
    BR1.set(UCBR >> 8);
    MCTL.fields.UCBRS.set(UCBRS);
    MCTL.fields.UCBRF.set(UCBRF);
  }

  private takeSynch(value: number): void {
    const { controls } = this;
    this.record(value, 0);
    this.own.announced = true;
    controls.registers.STAT.fields.UCBRK.set(1);
    if (controls.registers.CTL1.fields.UCBRKIE.on) controls.deliver(value);
    this.endSynch();
  }

  private endSynch(): void {
    this.own.awaitsSynch = false;
    this.own.edges = 0;
    this.transmitter.pause(false);
    if (this.state.phase === 'idle') this.halt();
  }

  private takeBreak(): void {
    const { controls } = this;
    const received = controls.registers.CTL1.fields.UCBRKIE.on;
    const overrun = received && controls.state.unread ? FAULTS.OE : 0;
    controls.registers.STAT.fields.UCBRK.set(1);
    this.flag(FAULTS.FE | overrun);
    if (received) controls.deliver(0);
    this.record(0, FAULTS.BRK | overrun);
  }

  private take(character: number, found: number): void {
    const { controls, own } = this;
    const { UCDORM, UCRXEIE } = controls.registers.CTL1.fields;
    const value = own.announced && controls.variant === UCMODE.idleLine ? character | ADDRESS : character;
    const isAddress = (value & ADDRESS) !== 0;
    const ignored = UCDORM.on && !isAddress && !own.announced;
    const rejected = ignored || (found !== 0 && !UCRXEIE.on);
    const faults = found | (rejected ? FAULTS.rejected : controls.state.unread ? FAULTS.OE : 0);
    own.announced = false;
    if (!ignored) this.flag(faults);
    this.record(value, faults);
    if (rejected) return;
    controls.registers.STAT.fields.UCADDR.set(isAddress);
    controls.deliver(value & 0xff);
  }

  private flag(faults: number): void {
    if ((faults & ~FAULTS.rejected) === 0) return;
    const { UCFE, UCPE, UCOE, UCRXERR } = this.controls.registers.STAT.fields;
    if (faults & FAULTS.FE) UCFE.set(1);
    if (faults & FAULTS.PE) UCPE.set(1);
    UCRXERR.set(1);
    if ((faults & FAULTS.OE) === 0) return;
    UCOE.set(1);
    this.controls.adviseOverrun();
  }

  private record(value: number, faults: number): void {
    recordFrame(this.frames, this.state.startedAt, this.controls.context.time.now, value, faults);
  }

  /** Ten ones after the stop bits, which end at `tick`, make an idle line. */
  private awaitIdleLine(tick: number): void {
    const { controls } = this;
    if (controls.variant !== UCMODE.idleLine) return;
    controls.work(WORK.watching, true);
    this.idleLine.atTick(controls.brclk, tick + centreOf(controls.state.format, IDLE_BITS - 1));
  }
}
