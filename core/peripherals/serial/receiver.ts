import type { Burst, LateListener } from '../../chip/signals/burst.js';
import type { EdgeTap, Line } from '../../chip/signals/line.js';
import type { Level } from '../../chip/signals/net.js';
import { SPAN_FIELDS } from '../../chip/signals/recorded.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import type { Track } from '../../recording/track.js';
import type { SerialControls } from './controls.js';
import { frameLabel } from './frames.js';
import { Sampler } from './sampler.js';

/** `low`: the stop bit was missing, and the line has not risen since. `broken`: that has become a break. */
type Phase = 'idle' | 'collecting' | 'low' | 'broken';

/** A UART's receiver. It hears the edges of its line, and has one event of its own for a frame. */
export abstract class FrameReceiver<
  Controls extends SerialControls = SerialControls,
> implements LateListener {
  readonly frames: Track;
  readonly pin: Line;
  protected readonly sampler: Sampler;
  protected readonly alarm: Alarm;
  protected readonly state;
  private readonly inputs: { line: Line; tap: EdgeTap }[];

  /** `deglitchTime` is tτ: a shorter low level starts nothing. */
  constructor(
    protected readonly controls: Controls,
    loopback: Line,
    protected readonly deglitchTime: number,
  ) {
    const { context, wires } = controls;
    this.pin = context.signals.line(wires.RXD, `what reaches ${controls.name} as a UART`);
    this.frames = context.track(`the frames on ${wires.RXD}`, SPAN_FIELDS);
    context.signals.spans.push({ track: this.frames, lanes: () => [wires.RXD], label: frameLabel });
    this.sampler = new Sampler((initial) => context.state(initial), controls.state.format);
    this.state = context.state({
      phase: 'idle' as Phase,
      input: this.pin,
      level: 0,
      /** The latest falling edge, and the one that began the frame. */
      fellAt: -Infinity,
      startedAt: NaN,
    });
    this.alarm = context.alarm(() => {
      this.catchUp();
      if (this.state.phase === 'low') this.stayedLow();
      else this.sample(this.alarm.tick);
    });
    this.inputs = [this.pin, loopback].map((line) => ({
      line,
      tap: line.onEdge((level) => {
        this.hearLine(level);
      }, this),
    }));
    controls.brclk.beforeChange(() => this.catchUp());
  }

  abstract get isEnabled(): boolean;
  /** All the votes of a frame have been taken. */
  protected abstract finish(tick: number): void;
  /** The alarm that `finish` has set rings, and the line is still low. */
  protected abstract stayedLow(): void;
  /** The line rises at last after a missing stop bit. */
  protected abstract recovered(): void;

  get busy(): boolean {
    return this.state.phase === 'collecting';
  }

  /** With IrDA, the level that stands for a pulse of light. */
  get pulse(): Level | undefined {
    return undefined;
  }

  /** Listens to the pin or to the transmitter, as the loopback bit says. The switch is no edge. */
  selectInput(): void {
    const { controls, inputs, state } = this;
    const chosen = inputs[controls.bits.LISTEN.value];
    this.catchUp();
    if (this.busy) this.sample(controls.brclk.lastEdge);
    for (const input of inputs) input.tap.enable(controls.isUart && input === chosen);
    state.input = chosen.line;
    state.level = this.pulse === undefined ? chosen.line.level : 1;
    if (state.level === 1 && !this.busy) this.halt();
  }

  /** Between a start bit that is sure of its vote and the last vote of the frame, an edge only decides votes. */
  canHearLate(burst: Burst): boolean {
    const { state, sampler } = this;
    if (!this.busy || this.pulse !== undefined || burst.lastEdgeTime >= this.alarm.time) return false;
    const first = burst.nextEdgeTime;
    if (first <= state.fellAt + this.deglitchTime) return false;
    const { bit, ones, origin, format } = sampler.state;
    return (
      bit > 0 || (state.level + ones === 0 && this.controls.brclk.timeOf(origin + format.votes[2]) <= first)
    );
  }

  hearLate(level: number): void {
    const { state, controls } = this;
    this.sampler.advance(controls.brclk.lastEdge, state.level);
    state.level = level;
    if (level === 0) state.fellAt = controls.context.time.now;
  }

  protected catchUp(): void {
    this.state.input.catchUp();
  }

  protected hearLine(level: number): void {
    const { state, controls } = this;
    const { now } = controls.context.time;
    if (this.busy) this.sample(controls.brclk.lastEdge);
    state.level = level;
    if (level === 0) {
      state.fellAt = now;
      if (state.phase === 'idle') this.begin(undefined);
    } else if (this.busy) {
      if (now < state.startedAt + this.deglitchTime) this.halt();
    } else if (state.phase !== 'idle') {
      this.recovered();
    }
  }

  /** Without `origin`, at the nearest rising edge of BRCLK: the synchronization error is half a period either way. */
  protected begin(origin: number | undefined): void {
    const { controls, state, sampler } = this;
    if (!this.isEnabled) return;
    state.phase = 'collecting';
    state.startedAt = state.fellAt;
    sampler.begin(origin ?? Math.ceil(controls.brclk.lastEdge), controls.state.format);
    this.alarm.atTick(controls.brclk, sampler.end);
  }

  protected halt(): void {
    this.catchUp();
    this.state.phase = 'idle';
    this.alarm.cancel();
  }

  /** A low level that began while the last vote was being taken is the next start bit. */
  protected carryOn(voted: number, tick: number): void {
    this.halt();
    if (this.state.level === 1) return;
    this.begin(voted);
    if (this.busy) this.sample(tick);
  }

  private sample(tick: number): void {
    const { sampler, state } = this;
    sampler.advance(tick, state.level);
    if (sampler.falseStart) this.carryOn(sampler.state.origin + sampler.state.format.votes[2], tick);
    else if (sampler.complete) this.finish(tick);
  }
}
