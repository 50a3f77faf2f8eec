import type { Burst } from '../../chip/signals/burst.js';
import type { Line } from '../../chip/signals/line.js';
import { SPAN_FIELDS } from '../../chip/signals/recorded.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import type { Track } from '../../recording/track.js';
import type { SerialControls } from './controls.js';
import { frameLabel, recordFrame } from './frames.js';

/** In place of a character: levels that come before one, such as an idle period. */
export const PREAMBLE = -1;

/** A UART's transmitter. Its only events are the end of a frame, and the changes of its line if anything needs them. */
export abstract class FrameTransmitter<Controls extends SerialControls = SerialControls> {
  readonly line: Line;
  readonly frames: Track;
  protected readonly alarm: Alarm;
  protected readonly state;
  private readonly burst: Burst;
  private readonly listeners: ((start: number, value: number, faults: number) => void)[] = [];

  constructor(protected readonly controls: Controls) {
    const { context } = controls;
    const name = controls.wires.TXD;
    this.line = context.signals.line(name, `what ${controls.name} sends as a UART`);
    this.line.set(1);
    this.frames = context.track(`the frames on ${name}`, SPAN_FIELDS);
    context.signals.spans.push({ track: this.frames, lanes: () => [name], label: frameLabel });
    this.state = context.state({
      shifting: false,
      /** The character in the buffer goes as soon as the shift register is free. */
      committed: false,
      format: controls.state.format,
      /** The tick at which the frame began; between frames, one from which BITCLK is counted. */
      origin: 0,
      levels: 0,
      length: 0,
      bit: 0,
      value: 0,
      faults: 0,
      startedAt: NaN,
    });
    this.alarm = context.alarm(() => {
      this.step();
    });
    const { state: frame, alarm, line } = this;
    this.burst = context.signals.burst({
      frame,
      alarm,
      clock: controls.brclk,
      join: (burst) => line.join(burst),
    });
  }

  /** Gives the frame that begins its `value`, `levels` and `length`. */
  protected abstract compose(): void;
  /** The shift register has become free. */
  protected abstract emptied(): void;

  get busy(): boolean {
    return this.state.shifting || this.state.committed;
  }

  /** Hears of each character once its last stop bit is over. */
  onSent(listener: (start: number, value: number, faults: number) => void): void {
    this.listeners.push(listener);
  }

  restart(idleLevel = 1): void {
    this.burst.catchUp();
    this.alarm.cancel();
    this.state.shifting = this.state.committed = false;
    this.state.value = 0;
    this.state.origin = this.controls.brclk.ticks;
    this.line.set(idleLevel);
  }

  protected load(origin: number): void {
    const { state } = this;
    state.format = this.controls.state.format;
    state.origin = origin;
    state.bit = state.faults = 0;
    state.shifting = true;
    state.committed = false;
    this.compose();
  }

  /** Puts a bit on the line, and waits for the next that differs. */
  protected send(bit: number): void {
    this.line.turn((this.state.levels >> bit) & 1);
    this.burst.follow(bit);
  }

  protected awaitBit(bit: number): void {
    const { state } = this;
    state.bit = bit;
    this.alarm.atTick(this.controls.brclk, state.origin + state.format.starts[bit]);
  }

  private step(): void {
    const { state, controls } = this;
    const { tick } = this.alarm;
    this.burst.catchUp();
    if (state.shifting && state.bit === state.length) this.finish(tick);
    if (!state.shifting) {
      if (!state.committed) return;
      this.load(tick);
    }
    if (state.bit === 0) {
      state.startedAt = controls.context.time.now;
      controls.checkDivider();
    }
    this.send(state.bit);
  }

  private finish(tick: number): void {
    const { state, controls } = this;
    state.shifting = false;
    state.origin = tick;
    this.emptied();
    if (state.value === PREAMBLE) return;
    recordFrame(this.frames, state.startedAt, controls.context.time.now, state.value, state.faults);
    for (const listener of this.listeners) listener(state.startedAt, state.value, state.faults);
  }
}
