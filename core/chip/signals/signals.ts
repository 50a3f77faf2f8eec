import type { Wave } from '../../analog/wave.js';
import type { Recording } from '../../recording/recording.js';
import type { Register } from '../registers/register.js';
import type { StateStore } from '../state/store.js';
import { Clock, CLOCK_FIELDS, CLOCK_STATE } from '../time/clock.js';
import type { Scheduler } from '../time/scheduler.js';
import { Burst, BURST_STATE, type Sender } from './burst.js';
import { Line } from './line.js';
import { AnalogNode, type Swing } from './node.js';
import type { Level } from './net.js';
import { Pin } from './pin.js';
import { COUNTER_FIELDS, CounterTrace, type Counting, type DerivedSignal, type Spans } from './recorded.js';

/**
 * Every named signal of a chip. A signal is made when its name is first asked for, so modules can be built
 * in any order. A wire makes two names one signal.
 */
export class Signals {
  /** By every name that each has. */
  readonly lines = new Map<string, Line>();
  readonly nodes = new Map<string, AnalogNode>();
  readonly pins = new Map<string, Pin>();
  /** In the order of their numbers. */
  readonly clocks: Clock[] = [];
  /** What the clocks that users may name are. */
  readonly clockSummaries = new Map<string, string>();
  /** By the name of their register. */
  readonly counters = new Map<string, CounterTrace>();
  readonly derived = new Map<string, DerivedSignal>();
  /** Not state: the board brings it up to date after a restore. */
  spans: Spans[] = [];
  /** Goes up whenever the board's signals change. Not state: it only tells whether a list of the names still holds. */
  version = 0;
  /** Not state: the board brings it up to date after a restore. */
  private board: { signals: readonly (Line | AnalogNode)[]; spans: readonly Spans[] } = {
    signals: [],
    spans: [],
  };
  private readonly bursts: Burst[] = [];
  private readonly rewiringListeners: (() => void)[] = [];

  constructor(
    /** For each input's name, the signal that feeds it. */
    private readonly wires: Readonly<Record<string, string | undefined>>,
    private readonly time: Scheduler,
    private readonly store: StateStore,
    private readonly recording: Recording,
  ) {}

  line(name: string, summary?: string): Line {
    const line = this.named(this.lines, name, (own) => this.newLine(own));
    line.summary ??= summary;
    return line;
  }

  node(name: string, summary?: string): AnalogNode {
    const node = this.named(this.nodes, name, (own) => this.newNode(own));
    node.summary ??= summary;
    return node;
  }

  /** One that is not yet known by its name. */
  newLine(name: string): Line {
    return new Line(name, this.recording.track(name), this.time, this.store);
  }

  newNode(name: string): AnalogNode {
    return new AnalogNode(name, this.recording.track<Wave | Swing>(name, []), this.time, this.store);
  }

  has(name: string): boolean {
    const { lines, nodes, pins, clockSummaries, counters, derived } = this;
    return [lines, nodes, pins, clockSummaries, counters, derived].some((known) => known.has(name));
  }

  /** Replaces the signals and labels that belong to the devices on the board. */
  setBoardSignals(signals: readonly (Line | AnalogNode)[], spans: readonly Spans[]): void {
    const before = this.board;
    this.board = { signals, spans };
    this.spans = [...this.spans.filter((each) => !before.spans.includes(each)), ...spans];
    if (signals.length === before.signals.length && signals.every((each, n) => each === before.signals[n]))
      return;
    for (const signal of before.signals)
      (signal instanceof Line ? this.lines : this.nodes).delete(signal.name);
    for (const signal of signals) {
      if (signal instanceof Line) this.lines.set(signal.name, signal);
      else this.nodes.set(signal.name, signal);
    }
    this.version++;
  }

  /** Hears when a device has come or gone, which may close or open a loop without changing any voltage yet. */
  onRewired(listener: () => void): void {
    this.rewiringListeners.push(listener);
  }

  rewired(): void {
    for (const listener of this.rewiringListeners) listener();
  }

  clock(name: string, summary?: string): Clock {
    if (summary !== undefined) this.clockSummaries.set(name, summary);
    const known = this.clocks.find((clock) => clock.name === name);
    if (known !== undefined) return known;
    const track = this.recording.track(name, CLOCK_FIELDS);
    const clock = new Clock(name, this.clocks.length, track, this.time);
    this.clocks.push(this.store.keep(clock, CLOCK_STATE));
    return clock;
  }

  burst(sender: Sender): Burst {
    const burst = this.store.keep(new Burst(sender, this.time), BURST_STATE);
    this.bursts.push(burst);
    return burst;
  }

  /** Makes all edges that have been put off. */
  catchUp(): void {
    for (const burst of this.bursts) burst.catchUp();
  }

  /** A pad by its own name or that of an analog function. */
  pin(name: string): Pin {
    const pin = this.pins.get(name);
    if (pin === undefined) throw new Error(`the part's data lacks the pin ${name}`);
    return pin;
  }

  /** `analogNames` become further names of the pin and of its voltage. */
  addPin(name: string, summary: string, analogNames: readonly string[], resting: Level): void {
    const node = analogNames.length === 0 ? undefined : this.node(analogNames[0], `the voltage on ${name}`);
    const pin = new Pin(
      name,
      this.line(name, summary),
      node,
      resting,
      this.node('VCC'),
      this.time,
      this.store,
    );
    for (const alias of [name, ...analogNames]) this.pins.set(alias, pin);
    if (node === undefined) return;
    node.line = pin.line;
    for (const alias of analogNames) this.nodes.set(alias, node);
  }

  counter(register: Counting, compares: readonly Register[] = []): CounterTrace {
    const track = this.recording.track(register.name, COUNTER_FIELDS);
    const counter = new CounterTrace(register, compares, track);
    this.counters.set(register.name, counter);
    return counter;
  }

  private named<Signal>(known: Map<string, Signal>, name: string, create: (name: string) => Signal): Signal {
    let signal = known.get(name);
    if (signal === undefined) {
      const source = this.wires[name];
      signal = source === undefined ? create(name) : this.named(known, source, create);
      known.set(name, signal);
    }
    return signal;
  }
}
