import type { DeviceContext } from '../../board/device.js';
import type { Burst, Sender } from '../../chip/signals/burst.js';
import type { Driver, Level } from '../../chip/signals/net.js';
import type { MuxedPin } from '../../chip/signals/pin.js';
import { SPAN_FIELDS } from '../../chip/signals/recorded.js';
import type { Clock } from '../../chip/time/clock.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import {
  ADDRESS,
  carried,
  encode,
  FAULTS,
  frameLabel,
  framing,
  PLAIN_FORMAT,
  recordFrame,
  timed,
  WAKE_BITS,
  type Format,
  type Framing,
} from '../../peripherals/serial/frames.js';
import type { UartPort } from '../../peripherals/serial/port.js';
import type { Track } from '../../recording/track.js';
import { portOption, type Pads } from './ports.js';

/** In place of a character: the line is held low for longer than any frame and the ten bits after it. */
export const BREAK = -1;
/** In place of a character: the break of a LIN bus, which a synch field follows. */
export const SYNCH_BREAK = -2;
const BREAK_LENGTHS: Record<number, number | undefined> = { [BREAK]: 24, [SYNCH_BREAK]: 13 };
/** The part of a bit that an IrDA pulse lasts. */
const PULSE = 3 / 16;
/** The time that a new program is given to set a software UART up, and its FLL to settle. */
export const START_UP_TIME = 0.1;

/** What one `%uart send` queues. What it leaves out is taken from the port as each frame begins. */
export interface Message {
  /** Bytes, with ADDRESS where they are addresses, or a break. */
  readonly characters: readonly number[];
  readonly baud?: number;
  readonly format?: Format;
  /** Seconds of idle line before the first frame, and between frames. */
  readonly after?: number;
  readonly gap?: number;
}

type Phase = 'idle' | 'waiting' | 'pausing' | 'sending';

/**
 * The sending half of a terminal. At the port's own rate it has the port's bit lengths and a clock that keeps
 * to BRCLK's frequency, but that runs on while BRCLK is stopped.
 */
export class Keyboard {
  readonly frames: Track;
  private readonly driver: Driver;
  private readonly alarm: Alarm;
  private readonly burst: Burst;
  private readonly portChanged: Alarm;
  private readonly pulseEnd: Alarm;
  private readonly state;

  constructor(
    private readonly context: DeviceContext,
    label: string,
    private readonly clock: Clock,
    private readonly own: { port: UartPort; rx: Pads } | undefined,
    burstOf: (sender: Sender) => Burst,
  ) {
    this.driver = context.driver(undefined, {
      label: 'the terminal',
      removal: `take the terminal off (%uart detach${portOption(label)})`,
    });
    this.frames = context.track(`what terminal ${label} sent`, SPAN_FIELDS);
    context.spans({
      track: this.frames,
      lanes: () => (this.pad ? [this.pad.name] : []),
      label: frameLabel,
    });
    this.state = context.state({
      /** Undefined for the port's own. */
      pad: undefined as MuxedPin | undefined,
      queue: [] as readonly Message[],
      /** The character of the first message that is being sent, or is next. */
      index: 0,
      phase: 'idle' as Phase,
      /** The queue was filled before the program's first instruction. */
      early: false,
      portHz: 0,
      /** The port's format when `format` was worked out. */
      basis: undefined as Framing | undefined,
      format: framing(PLAIN_FORMAT, 1),
      origin: 0,
      levels: 0,
      length: 0,
      bit: 0,
      value: 0,
      faults: 0,
      startedAt: NaN,
    });
    this.alarm = context.alarm(() => {
      this.burst.catchUp();
      if (this.state.phase === 'sending') this.step();
      else this.beginFrame(undefined);
    });
    const { state: frame, alarm, driver } = this;
    this.burst = burstOf({
      frame,
      alarm,
      clock,
      join: (burst) => driver.join(burst),
      caughtUp: (level) => {
        driver.signal = level as Level;
      },
    });
    this.portChanged = context.alarm(() => {
      this.followPort();
    });
    this.pulseEnd = context.alarm(() => {
      this.driver.drive(this.idleLevel);
    });
    const notice = (): void => {
      this.burst.catchUp();
      if (this.state.phase !== 'idle') this.portChanged.after(0);
    };
    own?.port.onClock(notice);
    own?.port.onSetUp(notice);
  }

  /** The chip's receiving pin. */
  get pad(): MuxedPin | undefined {
    return this.state.pad ?? this.own?.rx.pin;
  }

  /** The number of characters that have not been sent in full. */
  get queued(): number {
    const { queue, index } = this.state;
    return queue.reduce((sum, { characters }) => sum + characters.length, -index);
  }

  /** The queue is held up until the port has been set up. */
  get waiting(): boolean {
    return this.state.phase === 'waiting';
  }

  /** The port at the other end of the wire, if there is one. */
  get port(): UartPort | undefined {
    const { pad } = this.state;
    return pad === undefined || this.own?.rx.all.includes(pad) ? this.own?.port : undefined;
  }

  private get idleLevel(): Level {
    return this.port?.pulse === 1 ? 0 : 1;
  }

  /** Holds a pin at the idle level; without one, the port's. What was queued for another pin is dropped. */
  plugInto(pad?: MuxedPin): void {
    if ((pad ?? this.own?.rx.pin) !== this.pad) this.unplug();
    this.state.pad = pad;
    if (this.state.phase !== 'sending') this.holdIdle();
  }

  unplug(): void {
    this.burst.catchUp();
    this.alarm.cancel();
    this.pulseEnd.cancel();
    this.driver.release();
    Object.assign(this.state, { pad: undefined, queue: [], index: 0, phase: 'idle' });
  }

  send(message: Message): void {
    const { state } = this;
    if (message.characters.length > 0) state.queue = [...state.queue, Object.freeze(message)];
    if (state.phase !== 'idle') return;
    this.holdIdle();
    state.early &&= this.context.time.now === 0;
    if (state.queue.length > 0) this.pause(1);
  }

  /** A new program has been loaded, and gets whatever was still to be sent. */
  takeOver(previous: Keyboard): void {
    const { queue, index } = previous.state;
    this.state.early = true;
    if (previous.driver.signal !== undefined) this.holdIdle();
    queue.forEach((message, position) => {
      this.send({ ...message, characters: message.characters.slice(position === 0 ? index : 0) });
    });
  }

  private holdIdle(): void {
    this.driver.plug(this.pad);
    this.driver.drive(this.idleLevel);
  }

  private followPort(): void {
    const { state, port } = this;
    if (port === undefined) return;
    const { hz } = port;
    const settling = state.early && hz !== state.portHz && this.context.time.now < START_UP_TIME;
    if (state.phase === 'waiting' || (state.phase === 'pausing' && settling)) this.pause(WAKE_BITS);
    else if (state.phase === 'sending' && state.queue[0].baud === undefined && hz > 0) this.clock.run(hz);
  }

  private mustWait({ baud }: Message): boolean {
    const { port, state } = this;
    if (port === undefined) return false;
    if (state.early && !port.listening) return true;
    return baud === undefined && !(port.running && port.lacksRate() === undefined);
  }

  /** Leaves the line idle before the next frame: for `bits` at least, and as long as its message asks. */
  private pause(bits: number): void {
    const { state, port } = this;
    const [message] = state.queue;
    state.phase = this.mustWait(message) ? 'waiting' : 'pausing';
    this.alarm.cancel();
    if (state.phase === 'waiting') return;
    // The program may since have chosen another of the port's pins, or IrDA.
    this.holdIdle();
    state.portHz = port?.hz ?? 0;
    const idleBits = this.needsIdleLine(message) ? WAKE_BITS : bits;
    const asked = (state.index === 0 ? message.after : message.gap) ?? 0;
    const startUp = state.early && !port && message.after === undefined ? START_UP_TIME : 0;
    this.alarm.after(Math.max(idleBits / (message.baud ?? port?.baud ?? Infinity), asked, startUp));
  }

  private needsIdleLine(message: Message): boolean {
    const character = message.characters[this.state.index];
    return character >= ADDRESS && !this.formatOf(message).addressBit;
  }

  private formatOf(message: Message): Format {
    const { port } = this;
    return message.format ?? (port?.running ? port.format : PLAIN_FORMAT);
  }

  /** `tick` is where the frame before ended, if this one follows without a gap. */
  private beginFrame(tick: number | undefined): void {
    const { state, port, clock } = this;
    const message = state.queue[0];
    if (this.mustWait(message)) {
      state.phase = 'waiting';
      return;
    }
    if (state.index === 0 || state.basis !== port?.format) this.chooseFormat(message);
    const hz = message.baud ?? port?.hz ?? 0;
    const runsOn = tick !== undefined && clock.hz === hz;
    if (!runsOn) clock.restart(hz);
    state.origin = runsOn ? tick : clock.ticks;
    state.phase = 'sending';
    state.early = false;
    state.bit = 0;
    state.startedAt = this.context.time.now;
    this.load(message.characters[state.index]);
    if (port && !this.isHeard(port)) state.faults |= FAULTS.lost;
    this.step();
  }

  private chooseFormat(message: Message): void {
    const { state } = this;
    state.basis = this.port?.format;
    const timing = message.baud === undefined ? state.basis : undefined;
    state.format = timing ? timed(this.formatOf(message), timing) : framing(this.formatOf(message), 1);
  }

  private load(character: number): void {
    const { state } = this;
    const low = character < 0 ? BREAK_LENGTHS[character] : undefined;
    state.value = low ? 0 : carried(character, state.format);
    state.faults = low ? FAULTS.BRK : 0;
    state.levels = low ? -1 << low : encode(character, state.format);
    state.length = low ? low + 1 : state.format.length;
  }

  private isHeard(port: UartPort): boolean {
    const { pad } = this;
    if (!port.listening || port.looped) return false;
    if (pad === undefined || pad.mux.givenToModule) return true;
    port.advisePin(() => `${port.name} does not hear what the terminal sends: ${pad.mux.obstacle}.`);
    return false;
  }

  private step(): void {
    const { state } = this;
    const { bit, levels } = state;
    if (bit === state.length) {
      this.endFrame();
      return;
    }
    const level = (levels >> bit) & 1 ? 1 : 0;
    const pulse = this.port?.pulse;
    if (pulse === undefined) {
      this.driver.drive(level);
      this.burst.follow(bit);
      return;
    }
    const { starts, divider } = state.format;
    this.alarm.atTick(this.clock, state.origin + starts[++state.bit]);
    if (level === 1) return;
    this.pulseEnd.atTick(this.clock, state.origin + starts[bit] + PULSE * divider);
    this.driver.drive(pulse);
  }

  private endFrame(): void {
    const { state } = this;
    recordFrame(this.frames, state.startedAt, this.context.time.now, state.value, state.faults);
    if (++state.index === state.queue[0].characters.length) {
      state.queue = state.queue.slice(1);
      state.index = 0;
    }
    const message = state.queue.at(0);
    if (message === undefined) state.phase = 'idle';
    else if ((state.index === 0 ? message.after : message.gap) || this.needsIdleLine(message)) this.pause(0);
    else this.beginFrame(this.alarm.tick);
  }
}
