/** The sample timer and the four state diagrams of figures 20-6 to 20-9. */
import type { ModuleContext } from '../../chip/module.js';
import type { EdgeTap, Line } from '../../chip/signals/line.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import type { Track } from '../../recording/track.js';
import { ConversionClock } from './clock.js';
import type { Controls } from './controls.js';
import { CONVERSION_TICKS, REPEAT, SEQUENCE, TEMPERATURE_CHANNEL } from './design.js';
import type { FrontEnd } from './front-end.js';
import { CONVERSION_FIELDS, emptyConversion, FLAGS, record, type Conversion } from './log.js';

/** What a converter does with its results. */
export interface Results {
  /** Before a step's result is stored: fills in the conversion's memory, and flags what the result will destroy. */
  prepare(conversion: Conversion, step: number): void;
  /** `last` is whether it ends a pass. */
  store(step: number, code: number, last: boolean): void;
  /** Hears of a trigger that came too soon, and returns whether the firmware is told of it. */
  loseTrigger(): boolean;
}

interface State {
  phase: 'waiting' | 'sampling' | 'converting';
  /** Some of a sequence is done, so that the pointer, and not the registers, names the next step. */
  inSequence: boolean;
  pointer: number;
  /** A timer has started a single conversion or sequence, and ENC must be toggled before it can again. */
  spent: boolean;
  /** It was enabled for single conversions; from any other mode, clearing CONSEQx and ENC is a deliberate stop. */
  single: boolean;
  /** The value of SHSx whose line it listens to, or 0. */
  heard: number;
}

export class Sequencer {
  readonly track: Track;
  readonly clock: ConversionClock;
  readonly state: State;
  /** High while it samples or converts. */
  readonly working: Line;
  /** High while it samples the temperature sensor. */
  readonly sensing: Line;
  private readonly conversion: Conversion;
  private readonly sampcon: Line;
  private readonly taps: EdgeTap[];
  private readonly alarm: Alarm;

  constructor(
    private readonly context: ModuleContext,
    private readonly controls: Controls,
    private readonly frontEnd: FrontEnd,
    private readonly results: Results,
  ) {
    const { signals } = context;
    const { name, triggerLines } = controls.design;
    this.track = context.track(`${name} conversions`, CONVERSION_FIELDS);
    this.clock = new ConversionClock(context, controls, () => {
      if (this.state.phase !== 'converting' || this.alarm.due) return;
      this.conversion.flags |= FLAGS.clockStopped;
      this.adviseClockStopped();
    });
    this.state = context.state<State>({
      phase: 'waiting',
      inSequence: false,
      pointer: 0,
      spent: false,
      single: false,
      heard: -1,
    });
    this.conversion = context.state(emptyConversion());
    this.sampcon = signals.line('SAMPCON', `high while the ${name} samples its input`);
    this.working = signals.line(`${name}.WORKING`);
    this.sensing = signals.line(`${name}.SENSING`);
    this.alarm = context.alarm(() => {
      if (this.state.phase === 'sampling') this.convert(this.alarm.tick);
      else this.complete();
    });
    this.taps = triggerLines.map((line) =>
      signals.line(line).onEdge((level) => {
        this.sourceMoved(level);
      }),
    );
    this.listen();
    controls.fields.ENC.onChange(() => {
      if (controls.fields.ENC.on) this.state.single = controls.mode === 0;
    });
    controls.ctl0.onWrite((_, previous) => {
      this.applyStopRules();
      this.startBySoftware(previous);
    });
    controls.ctl1.onWrite(() => {
      this.applyStopRules();
    });
  }

  get active(): boolean {
    return this.state.phase !== 'waiting';
  }

  /** Without the sampling timer, sampling that software has begun lasts until software ends it. */
  get samplesByHand(): boolean {
    return this.state.phase === 'sampling' && !this.controls.fields.SHS.on && !this.controls.timed;
  }

  /** Ends whatever is under way, with no result. */
  stop(): void {
    const { state } = this;
    if (this.active) this.resetStartBit();
    state.inSequence = state.spent = false;
    this.alarm.cancel();
    this.sampcon.set(0);
    this.sensing.set(0);
    this.rest();
    this.listen();
  }

  adviseClockStopped(): void {
    const { sourceName } = this.clock;
    const { name, rules } = this.controls.design;
    const message =
      `${sourceName} is off while the ${name} needs it, so the conversion stands still and its result is not valid. ` +
      `Keep ${sourceName} running until ${name}BUSY is clear, or select ${name}OSC, which runs in every mode.`;
    this.context.advise(rules.clockStopped, message, this.controls.ctl1);
  }

  private get enabled(): boolean {
    const { ENC, ON } = this.controls.fields;
    return ON.on && (this.state.inSequence || (ENC.on && !this.state.spent));
  }

  private listen(): void {
    const { SHS } = this.controls.fields;
    const wanted = SHS.on && (this.enabled || this.active) ? SHS.value : 0;
    if (wanted === this.state.heard) return;
    this.state.heard = wanted;
    for (let n = 0; n < this.taps.length; n++) this.taps[n].enable(n + 1 === wanted);
  }

  /** "Stopping Conversions" in 20.2.7. What is not stopped here stops in `complete`. */
  private applyStopRules(): void {
    const { state, controls } = this;
    const { ENC, ON } = controls.fields;
    if (ON.on && ENC.on) return this.listen();
    if (!ENC.on) state.spent = false;
    const ends = controls.mode === 0 || ((controls.mode & SEQUENCE) === 0 && !this.active);
    if (ON.on && !ends) return this.listen();
    if (this.active && state.single) {
      const message = `ENC is cleared during a single conversion, which ends it with no usable result. Wait until ${controls.fields.BUSY.name} is clear.`;
      this.context.advise(controls.design.rules.cutShort, message);
    }
    this.stop();
  }

  private startBySoftware(previous: number): void {
    const { ctl0, fields, timed } = this.controls;
    const { SC, ENC, SHS, ISSH } = fields;
    if (SHS.on) return;
    if (SC.value !== SC.of(previous)) {
      this.sourceMoved(SC.value);
    } else if (SC.on && !ISSH.on) {
      // A write that finds the bit set asks for a conversion only if it enables one or has no other purpose.
      const asksAgain = ctl0.value === previous && timed;
      if (asksAgain || (ENC.value > ENC.of(previous) && !this.active)) this.trigger();
    }
  }

  private sourceMoved(level: number): void {
    if (level !== this.controls.fields.ISSH.value) this.trigger();
    else if (this.state.phase === 'sampling' && !this.alarm.armed) this.convert(this.clock.clock.ticks + 1);
  }

  /** A rising edge of SHI. */
  private trigger(): void {
    // A conversion that ends at this very instant is not in the way.
    if (this.state.phase === 'converting' && this.alarm.due) {
      this.alarm.cancel();
      this.complete();
    }
    if (this.active) {
      if (!this.controls.automatic) this.loseTrigger();
    } else if (this.enabled) {
      this.clock.need(true);
      this.working.set(1);
      this.controls.fields.BUSY.set(1);
      this.sample(this.clock.clock.ticks + 1);
    }
  }

  private loseTrigger(): void {
    const { design, ctl1, triggerName } = this.controls;
    this.conversion.flags |= FLAGS.lostTrigger;
    if (this.results.loseTrigger()) return;
    const message = (): string =>
      `${triggerName} asks for a conversion before the last has ended, and the request is lost. ` +
      `Trigger less often, shorten the sample time, or speed up ${design.name}CLK.`;
    this.context.advise(design.rules.tooSoon, message, ctl1);
  }

  /** `tick` is the edge of the clock with which the sample timer is in step. */
  private sample(tick: number): void {
    const { state, conversion, controls } = this;
    if (!state.inSequence) state.pointer = controls.first;
    state.phase = 'sampling';
    conversion.samplingFrom = this.context.time.now;
    conversion.flags = 0;
    if (controls.timed) this.alarm.atTick(this.clock.clock, tick + controls.sampleTicks(state.pointer));
    this.sensing.set(controls.channelOf(state.pointer) === TEMPERATURE_CHANNEL);
    this.sampcon.set(1);
  }

  private convert(tick: number): void {
    this.state.phase = 'converting';
    this.frontEnd.hold(this.conversion, this.state.pointer);
    this.alarm.atTick(this.clock.clock, tick + CONVERSION_TICKS);
    this.sensing.set(0);
    this.sampcon.set(0);
  }

  private complete(): void {
    const { state, conversion, controls, results } = this;
    const { mode } = controls;
    const step = state.pointer;
    const last = (mode & SEQUENCE) === 0 || controls.endsSequence(step);
    const repeats = (mode & REPEAT) !== 0;
    results.prepare(conversion, step);
    record(this.track, conversion);
    const { code } = conversion;

    state.inSequence = !last;
    state.pointer = controls.after(step);
    state.spent = last && !repeats && controls.fields.SHS.on && controls.fields.ENC.on;
    this.resetStartBit();
    const goesOn = this.enabled;
    if (goesOn && controls.automatic && (repeats || !last)) this.sample(this.alarm.tick);
    else this.rest();
    if (!goesOn) this.listen();
    results.store(step, code, last);
  }

  private rest(): void {
    this.state.phase = 'waiting';
    this.clock.need(false);
    this.working.set(0);
    this.controls.fields.BUSY.set(this.state.inSequence);
  }

  /** Without the sampling timer the bit is the sample pulse itself, and only software ends that. */
  private resetStartBit(): void {
    const { SC, ISSH } = this.controls.fields;
    if (this.controls.timed && !ISSH.on) SC.set(0);
  }
}
