import type { Look } from '../../board/look.js';
import type { MuxedPin } from '../../chip/signals/pin.js';
import type { Device, DeviceContext, DeviceKind, Restart } from '../../board/device.js';
import type { Burst, Sender } from '../../chip/signals/burst.js';
import { SPAN_FIELDS } from '../../chip/signals/recorded.js';
import type { Clock } from '../../chip/time/clock.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import { MagicError } from '../../errors.js';
import {
  FAULTS,
  frameLabel,
  PLAIN_FORMAT,
  recordFrame,
  type Format,
} from '../../peripherals/serial/frames.js';
import type { UartPort } from '../../peripherals/serial/port.js';
import type { Track } from '../../recording/track.js';
import { WireDecoder } from './decoder.js';
import { Keyboard, type Message } from './keyboard.js';
import { Pads, portPinOf, serialModules } from './ports.js';
import { RULES, terminalAdvice } from './review.js';
import { Screen } from './screen.js';

/** Of its last line, on the board's picture. */
const SHOWN_CHARACTERS = 40;

/** A terminal's own settings. The pins are named from the chip's side, and are the port's where left out. */
export interface Attachment {
  readonly baud: number;
  readonly format?: Format;
  readonly tx?: string;
  readonly rx?: string;
}

/** A port with its pins. */
interface Link {
  readonly port: UartPort;
  readonly tx: Pads;
  readonly rx: Pads;
}

/** What a terminal is fitted with. */
interface Fitting {
  readonly number: number;
  readonly link: Link | undefined;
  /** The clock of its transmitter. */
  readonly clock: Clock;
  readonly burstOf: (sender: Sender) => Burst;
  readonly resets: { readonly count: number };
}

/**
 * A serial terminal. Left alone it is always set as its port is, and takes the characters that reach the pin.
 * Attached with a rate of its own, it reads whatever is on the wire.
 */
export class Terminal implements Device {
  readonly keyboard: Keyboard;
  readonly screen: Screen;
  /** What the chip has sent it. */
  readonly heard: Track;
  readonly port: UartPort | undefined;
  readonly label: string;
  private readonly portPads: Pads | undefined;
  private readonly decoder: WireDecoder;
  private readonly frameEnd: Alarm;
  private readonly state;

  constructor(
    private readonly context: DeviceContext,
    { number, link, clock, burstOf, resets }: Fitting,
  ) {
    this.port = link?.port;
    this.portPads = link?.tx;
    this.label = link?.port.label ?? String(number);
    this.keyboard = new Keyboard(context, this.label, clock, link, burstOf);
    this.screen = new Screen(context, resets);
    this.heard = context.track(`what terminal ${this.label} heard`, SPAN_FIELDS);
    context.spans({
      track: this.heard,
      lanes: () => (this.pad ? [this.pad.name] : []),
      label: frameLabel,
    });
    this.state = context.state({
      attachment: undefined as Attachment | undefined,
      pad: undefined as MuxedPin | undefined,
      sentAt: undefined as number | undefined,
    });
    this.decoder = new WireDecoder((initial) => context.state(initial), this.show.bind(this));
    this.frameEnd = context.alarm(() => {
      this.decoder.reach(context.time.now);
    });
    if (link) this.connect(link);
  }

  get attachment(): Attachment | undefined {
    return this.state.attachment;
  }

  /** The chip's sending pin. */
  get pad(): MuxedPin | undefined {
    return this.state.pad ?? this.portPads?.pin;
  }

  get hearsPort(): boolean {
    const { pad } = this;
    return pad !== undefined && this.portPads?.all.includes(pad) === true;
  }

  /** The format that it expects from the chip. */
  get format(): Format {
    const port = this.hearsPort ? this.port : undefined;
    return this.attachment?.format ?? (port?.running ? port.format : PLAIN_FORMAT);
  }

  get inUse(): boolean {
    const { attachment, port, heard, keyboard } = this;
    return (
      attachment !== undefined ||
      port?.running === true ||
      heard.count + keyboard.frames.count + keyboard.queued > 0
    );
  }

  attach(attachment: Attachment): void {
    const [tx, rx] = [attachment.tx, attachment.rx].map((name) =>
      name === undefined ? undefined : portPinOf(this.context, name),
    );
    const pad = tx ?? this.portPads?.pin;
    if (!pad && !rx) throw new MagicError('name the pins of the software UART with --tx and --rx');
    this.state.attachment = Object.freeze(attachment);
    this.state.pad = tx;
    this.keyboard.plugInto(rx);
    this.frameEnd.cancel();
    if (pad === undefined) return;
    for (const { line } of tx ? [tx] : (this.portPads?.all ?? [])) this.context.watch(line, this.hearEdge);
    this.decoder.tune(attachment.baud, this.format, pad.line.level);
  }

  /** Back to the port's pins and settings, with nothing queued and the receiving pin let go. */
  detach(): void {
    this.state.attachment = undefined;
    this.state.pad = undefined;
    this.frameEnd.cancel();
    this.keyboard.unplug();
  }

  send(message: Message): void {
    const { attachment, keyboard } = this;
    if (keyboard.pad === undefined)
      throw new MagicError(
        'the terminal has no pin to send on; give it one with %uart attach --rx PIN --baud RATE',
      );
    this.state.sentAt = message.baud;
    keyboard.send({
      ...message,
      baud: message.baud ?? attachment?.baud,
      format: message.format ?? attachment?.format,
    });
  }

  review(): void {
    const advice = terminalAdvice(this, this.state.sentAt);
    if (advice) this.context.advise(...advice);
  }

  look(): Look | undefined {
    const { pad, keyboard, attachment } = this;
    if (!attachment && this.heard.count + keyboard.frames.count + keyboard.queued === 0) return undefined;
    const line = this.screen.text.trimEnd().split('\n').at(-1) ?? '';
    const shown =
      [...line].length > SHOWN_CHARACTERS ? `…${[...line].slice(-SHOWN_CHARACTERS).join('')}` : line;
    const ends = [['RX', pad] as const, ['TX', keyboard.pad] as const];
    return {
      state: shown === '' ? 'nothing received' : `"${shown}"`,
      wires: ends.flatMap(([label, end]) => (end ? { label, pin: end.name } : [])),
    };
  }

  carryOver(previous: Terminal, reason: Restart): void {
    if (previous.attachment) this.attach(previous.attachment);
    if (reason !== 'program') return;
    this.keyboard.takeOver(previous.keyboard);
    this.state.sentAt = previous.keyboard.queued > 0 ? previous.state.sentAt : undefined;
  }

  private connect({ port, tx, rx }: Link): void {
    port.onSent((start, value, faults) => {
      this.hearCharacter(port, tx.pin, start, value, faults);
    });
    port.onSetUp(() => {
      if (this.attachment) this.decoder.expect(this.format);
    });
    // Frames may also come to the receiving pin from a source or a wire.
    const lanes = (): string[] => (rx.pin.mux.givenToModule && !port.looped ? [rx.pin.name] : []);
    this.context.spans({ track: port.received, lanes, label: frameLabel });
  }

  private readonly hearEdge = (): void => {
    const { decoder, frameEnd, pad } = this;
    if (this.attachment === undefined || pad === undefined) return;
    decoder.edge(this.context.time.now, pad.line.level);
    const { end } = decoder;
    if (end < Infinity && !(frameEnd.armed && frameEnd.time === end)) frameEnd.at(end);
  };

  private hearCharacter(port: UartPort, pad: MuxedPin, start: number, value: number, faults: number): void {
    const { now } = this.context.time;
    if (!pad.mux.givenToModule) {
      if (!port.looped)
        port.advisePin(() => `What ${port.name} sends never leaves the chip: ${pad.mux.obstacle}.`);
      if (this.hearsPort) recordFrame(this.heard, start, now, value, faults | FAULTS.lost);
    } else if (this.attachment === undefined) {
      this.show(start, now, value, faults);
    }
  }

  private show(start: number, end: number, value: number, faults: number): void {
    recordFrame(this.heard, start, end, value, faults);
    if ((faults & FAULTS.BRK) === 0) this.screen.add(value & 0xff);
  }
}

/** Two on every part, since a software UART needs no port. Each serves the port whose name ends with its number. */
export const TERMINAL: DeviceKind<Fitting, Terminal> = {
  name: 'terminal',
  summary: 'the serial terminal of `%uart`',
  rules: Object.values(RULES),
  fitted(chip) {
    const ports = serialModules(chip).flatMap(({ uartPort }) => uartPort ?? []);
    const fitting = (number: number): Fitting => {
      const port = ports.find(({ label }) => label.endsWith(String(number)));
      return {
        number,
        link: port && { port, tx: new Pads(chip, port.wires.TXD), rx: new Pads(chip, port.wires.RXD) },
        clock: chip.signals.clock(`BOARD.TERMINAL${number}`),
        burstOf: (sender) => chip.signals.burst(sender),
        resets: chip.resets.track,
      };
    };
    return Object.fromEntries([0, 1].map((number) => [`terminal ${number}`, fitting(number)]));
  },
  create: (context, fitting) => new Terminal(context, fitting),
};
