import { waitingOn, type Reason } from '../../chip/advice/reason.js';
import type { Register } from '../../chip/registers/register.js';
import type { Level } from '../../chip/signals/net.js';
import type { EdgeTap, Line } from '../../chip/signals/line.js';
import { SPAN_FIELDS, type Spans } from '../../chip/signals/recorded.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import type { Track } from '../../recording/track.js';
import { hex } from '../../units.js';
import type { SerialControls } from './controls.js';
import { faultNames, FAULTS, recordFrame } from './frames.js';
import { Shifter, type SpiFormat } from './shifter.js';

/** In a transfer's record, the byte on SIMO is the low one and that on SOMI the high one. */
export function transferValue(simo: number, somi: number): number {
  return simo | (somi << 8);
}

export function byteOn(wire: 'SIMO' | 'SOMI', value: number): number {
  return wire === 'SIMO' ? value & 0xff : value >> 8;
}

export function transferSpans(track: Track, wire: 'SIMO' | 'SOMI', lanes: () => string[]): Spans {
  return {
    track,
    lanes,
    label: (value, faults) => [hex(byteOn(wire, value), 2), ...faultNames(faults)].join(' '),
  };
}

/** A pin that the port may drive or read, with the signal that shows whichever it does. */
export class TwoWay {
  readonly input: Line;
  readonly output: Line;
  readonly direction: Line;

  constructor({ context: { signals }, name }: SerialControls, wire: string, summary: string) {
    const shown = signals.line(wire, `${summary} of ${name}`);
    this.input = signals.line(`${wire}.IN`);
    this.output = signals.line(`${wire}.OUT`);
    this.direction = signals.line(`${wire}.DIR`);
    const [neither, onlyShown] = [[], [shown]];
    const show = (): void => {
      this.input.feed(this.direction.high ? neither : onlyShown);
      shown.copy(this.direction.high ? this.output : this.input);
    };
    for (const line of [this.output, this.direction]) line.onDrive(show);
    show();
  }
}

/** A port in SPI mode, as master or slave. */
export abstract class SpiShifting<Controls extends SerialControls = SerialControls> {
  readonly transfers: Track;
  readonly simo: TwoWay;
  readonly somi: TwoWay;
  protected readonly ste: Line;
  protected readonly shifter: Shifter;
  protected readonly state;
  private readonly uclk: TwoWay;
  private readonly clockTap: EdgeTap;
  private readonly steTap: EdgeTap;
  private readonly alarm: Alarm;
  private readonly listeners: (() => void)[] = [];

  constructor(protected readonly controls: Controls) {
    const { context, name, wires } = controls;
    this.simo = new TwoWay(controls, wires.SIMO, 'SPI data from the master');
    this.somi = new TwoWay(controls, wires.SOMI, 'SPI data from the slave');
    this.uclk = new TwoWay(controls, wires.CLK, 'the clock pin');
    this.ste = context.signals.line(wires.STE, `the SPI transmit enable of ${name}`);
    this.transfers = context.track(`the transfers of ${name}`, SPAN_FIELDS);
    for (const wire of ['SIMO', 'SOMI'] as const)
      context.signals.spans.push(transferSpans(this.transfers, wire, () => [wires[wire]]));
    this.shifter = new Shifter((initial) => context.state(initial));
    /** `loaded`: the shift register has taken a character from the buffer, and has not sent all of it. */
    this.state = context.state({ loaded: false, ckpl: 0, startedAt: 0, faults: 0 });
    this.alarm = context.alarm(() => {
      this.stepMaster();
    });
    this.clockTap = this.uclk.input.onEdge((level) => {
      this.stepSlave(level);
    });
    this.steTap = this.ste.onEdge(() => {
      this.steChanged();
      this.setPins();
    });
  }

  /** The registers that hold the mode and the format. */
  abstract get settings(): Register[];
  abstract get format(): SpiFormat;
  /** In 4-pin mode, the level of STE that selects a slave and keeps a master off the bus. */
  abstract get selectedBy(): Level | undefined;
  /** What it is set to, when that is not SPI. */
  abstract otherMode(): Reason;
  /** Whether a character may begin. */
  protected abstract get isEnabled(): boolean;
  protected abstract get ownsPins(): boolean;
  /** The setting that selects 3-pin mode. */
  protected abstract get threePins(): string;
  /** The bits of the transmit buffer that are sent, moved to the low end. */
  protected abstract justified(character: number, bits: number): number;
  /** A character begins, and has ended. */
  protected abstract began(): void;
  protected abstract ended(): void;
  protected abstract steChanged(): void;
  /** Sets the status bit for one of FAULTS. */
  protected abstract flag(mask: number): void;

  /** A master has a character under way. */
  get busy(): boolean {
    return this.alarm.armed;
  }

  get hasBus(): boolean {
    const { selectedBy } = this;
    return selectedBy === undefined || (this.ste.level === selectedBy) === this.controls.isSlave;
  }

  offBus(): Reason | undefined {
    if (this.hasBus) return undefined;
    const effect = this.controls.isSlave
      ? 'which pauses a 4-pin slave'
      : `so the 4-pin master drives no pin; ${this.threePins} selects 3 pins`;
    return waitingOn('board', `${this.ste.name} is ${this.ste.high ? 'high' : 'low'}, ${effect}`);
  }

  /** Hears of each whole transfer. */
  onTransfer(listener: () => void): void {
    this.listeners.push(listener);
  }

  restart(): void {
    this.alarm.cancel();
    this.state.loaded = false;
    this.state.faults = 0;
    this.shifter.state.edges = 0;
    this.setPins();
    this.start();
  }

  setPins(): void {
    const { setToSpi, isSpi, isSlave } = this.controls;
    const driving = this.ownsPins && this.hasBus;
    this.state.ckpl = this.format.ckpl;
    this.clockTap.enable(isSpi && isSlave);
    this.steTap.enable(setToSpi && this.selectedBy !== undefined);
    if (!this.busy) this.uclk.output.set(this.state.ckpl);
    this.uclk.direction.set(driving && !isSlave);
    this.simo.direction.set(driving && !isSlave);
    this.somi.direction.set(driving && isSlave);
  }

  /** Moves a waiting character to the shift register if that is free; a master's moves on the next BRCLK. */
  start(): void {
    const { controls, state, shifter } = this;
    if (!controls.isSpi || state.loaded || shifter.state.edges > 0) return;
    const waiting = controls.state.full && this.isEnabled;
    if (controls.isSlave) this.load(waiting);
    else if (waiting && !this.busy) this.alarm.afterTicks(controls.brclk, 1);
  }

  /** A slave that has been given nothing new sends what its buffer still holds. */
  private load(fresh: boolean): void {
    const { controls, shifter } = this;
    const { bits, ckph, lsbFirst } = this.format;
    this.state.loaded = fresh;
    const character = fresh ? controls.take() : controls.bits.TXBUF.value;
    shifter.load(this.justified(character, bits), bits, ckph, lsbFirst);
    (controls.isSlave ? this.somi : this.simo).output.set(shifter.state.output);
  }

  /** A master's events are half a bit apart. With CKPH = 1 the clock runs half a bit behind the data. */
  private stepMaster(): void {
    const { controls, state, shifter } = this;
    const { tick } = this.alarm;
    if (state.loaded && !shifter.complete) {
      this.masterEdge();
      if (shifter.complete && shifter.state.ckph === 1) this.finish();
    } else if (state.loaded) {
      this.finish();
    }
    if (!state.loaded) {
      if (!controls.state.full || !this.isEnabled) return;
      this.beginMaster();
    }
    this.alarm.atTick(controls.brclk, tick + controls.state.format.divider / 2);
  }

  private beginMaster(): void {
    const { controls } = this;
    this.began();
    this.state.startedAt = controls.context.time.now;
    this.load(true);
    if (this.shifter.state.ckph === 0) this.masterEdge();
  }

  /** The input is read before the clock moves and the output changes after it, as on a real bus. */
  private masterEdge(): void {
    const { shifter } = this;
    const level = this.state.ckpl ^ Number(shifter.leading);
    this.shift(this.somi);
    this.uclk.output.set(level);
    this.simo.output.set(shifter.state.output);
  }

  private stepSlave(level: number): void {
    const { controls, shifter } = this;
    if (!this.hasBus || shifter.leading === (level === this.state.ckpl)) return;
    if (shifter.state.edges === 0) {
      if (!this.isEnabled) return;
      this.state.startedAt = controls.context.time.now;
      this.began();
    }
    this.shift(this.simo);
    this.somi.output.set(shifter.state.output);
    if (!shifter.complete) return;
    this.finish();
    this.start();
  }

  private shift(from: TwoWay): void {
    const { controls, shifter } = this;
    shifter.clock(controls.bits.LISTEN.on ? shifter.state.output : from.input.level);
    if (!shifter.justReceived) return;
    if (controls.state.unread) this.fault(FAULTS.OE);
    controls.deliver(shifter.state.received);
  }

  private finish(): void {
    const { controls, state } = this;
    const { sent, received } = this.shifter.state;
    const value = controls.isSlave ? transferValue(received, sent) : transferValue(sent, received);
    recordFrame(this.transfers, state.startedAt, controls.context.time.now, value, state.faults);
    state.loaded = false;
    state.faults = this.shifter.state.edges = 0;
    this.ended();
    for (const listener of this.listeners) listener();
  }

  protected fault(mask: number): void {
    if (this.shifter.state.edges > 0) this.state.faults |= mask;
    this.flag(mask);
  }
}
