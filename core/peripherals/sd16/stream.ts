/**
 * A channel's bit stream. It is made in batches, whenever a conversion ends or something that it depends on
 * changes. The bits are not recorded; what it takes to make them again is.
 */
import { fill } from '../../analog/fill.js';
import type { Wave } from '../../analog/wave.js';
import type { ModuleContext } from '../../chip/module.js';
import { GROUND } from '../../chip/signals/node.js';
import type { Clock } from '../../chip/time/clock.js';
import type { Track } from '../../recording/track.js';
import type { Window } from '../../recording/window.js';
import { decimate, filterState, integrate } from './filter.js';
import { fullScale } from './format.js';
import { loading } from './inputs.js';
import { integrators, modulate, type Integrators } from './modulator.js';

/** What the modulator compares. */
export interface Drive {
  readonly input: Wave;
  readonly reference: Wave;
  readonly gain: number;
  /** The resistance of the source, as far as the input stage loads it. */
  readonly ohms: number;
}

/** Samples `first` and on of a grid of times, `origin + n × step`, during which the drive stays the same. */
interface Passage {
  drive: Drive;
  origin: number;
  step: number;
  first: number;
  count: number;
  /** The integrators before the first sample. */
  entry1: number;
  entry2: number;
}

export interface Bits {
  times: number[];
  bits: number[];
  /** The input as a share of full scale. */
  levels: number[];
}

const PASSAGE_FIELDS = ['origin', 'step', 'first', 'count', 'entry1', 'entry2'] as const;
/** A longer passage takes less to record and longer to replay. */
const LONGEST_PASSAGE = 32768;
/** With no reference any input is beyond full scale. */
const LEAST_REFERENCE = 1e-9;
/** The highest oversampling ratio. */
const LONGEST_BATCH = 1024;

/** `fill` takes its count from the buffer, so there is a view for each length. */
function scratch(): (length: number) => Float64Array {
  const buffer = new Float64Array(LONGEST_BATCH);
  const views = new Array<Float64Array | undefined>(LONGEST_BATCH + 1).fill(undefined);
  return (length) => (views[length] ??= buffer.subarray(0, length));
}
const inputScratch = scratch();
const referenceScratch = scratch();
const bitScratch = new Uint8Array(LONGEST_BATCH);

/** Fills `out`, and returns the factor that makes its samples shares of full scale. */
function sample({ drive, origin, step }: Passage, first: number, out: Float64Array): number {
  const { input, reference } = drive;
  const gain = drive.gain * loading(drive.ohms, drive.gain, step > 0 ? 1 / step : 0);
  fill(input, origin, step, out, first);
  if (reference.kind === 'constant') return 1 / fullScale(Math.max(LEAST_REFERENCE, reference.volts), gain);
  const volts = referenceScratch(out.length);
  fill(reference, origin, step, volts, first);
  for (let i = 0; i < out.length; i++) out[i] /= Math.max(LEAST_REFERENCE, volts[i]);
  return 1 / fullScale(1, gain);
}

function timeIn({ origin, step, first }: Passage, index: number): number {
  return origin + (first + index) * step;
}

/** How many of the passage's samples are taken by `time`. The grid's times and the clock's differ by rounding. */
function samplesBy(passage: Passage, time: number): number {
  const { step, count } = passage;
  const ahead = time - timeIn(passage, 0);
  if (step === 0) return ahead >= 0 ? count : 0;
  return Math.max(0, Math.min(count, Math.floor(ahead / step + 1e-3) + 1));
}

/** The passage's bits from number `start` to before `end`. */
function replay(passage: Passage, start: number, end: number): Bits {
  const state = integrators(passage.entry1, passage.entry2);
  const made: Bits = { times: [], bits: [], levels: [] };
  for (let done = 0; done < end && start < end; done += LONGEST_BATCH) {
    const samples = inputScratch(Math.min(LONGEST_BATCH, end - done));
    const scale = sample(passage, passage.first + done, samples);
    modulate(state, samples, scale, bitScratch);
    for (let i = Math.max(0, start - done); i < samples.length; i++) {
      made.times.push(timeIn(passage, done + i));
      made.bits.push(bitScratch[i]);
      made.levels.push(samples[i] * scale);
    }
  }
  return made;
}

export class Stream {
  private readonly passages: Track<Drive>;
  private readonly state: {
    /** The tick of the latest sample, or before the first. */
    tick: number;
    drive: Drive;
    passage: Passage | undefined;
    readonly modulator: Integrators;
    readonly filter: Int32Array;
  };

  constructor(
    context: ModuleContext,
    name: string,
    private readonly clock: Clock,
  ) {
    this.passages = context.track(name, PASSAGE_FIELDS);
    this.state = context.state({
      tick: 0,
      drive: { input: GROUND, reference: GROUND, gain: 1, ohms: 0 },
      passage: undefined,
      modulator: integrators(),
      filter: filterState(),
    });
  }

  /** Powers up from rest. The first sample is taken at the tick after `tick`. */
  start(tick: number): void {
    this.resumeAfter(tick);
    this.state.modulator.fill(0);
    this.state.filter.fill(0);
  }

  /** Leaves out the samples up to `tick`. */
  resumeAfter(tick: number): void {
    this.interrupt();
    this.state.tick = tick;
  }

  /** Takes the samples up to `tick`, which is within one conversion of the latest. */
  advance(tick: number): void {
    const { state } = this;
    const count = tick - state.tick;
    if (count <= 0) return;
    const passage = (state.passage ??= this.open());
    const samples = inputScratch(count);
    modulate(state.modulator, samples, sample(passage, passage.first + passage.count, samples), bitScratch);
    integrate(state.filter, bitScratch, count);
    state.tick = tick;
    passage.count += count;
    if (passage.count < LONGEST_PASSAGE) return;
    this.record(passage);
    passage.first += passage.count;
    passage.count = 0;
    [passage.entry1, passage.entry2] = state.modulator;
  }

  decimate(ratio: number): number {
    return decimate(this.state.filter, ratio);
  }

  /** For the samples that have not been taken yet. */
  setDrive(drive: Drive): void {
    this.interrupt();
    this.state.drive = Object.freeze(drive);
  }

  /** The next sample will not be on the grid of the earlier ones. */
  interrupt(): void {
    const { passage } = this.state;
    if (passage !== undefined && passage.count > 0) this.record(passage);
    this.state.passage = undefined;
  }

  /** The last `most` bits of a window, or fewer. Those up to `tick` count as made, but nothing is disturbed. */
  bitsIn({ from, to }: Window, most: number, tick = this.state.tick): Bits {
    let found: Bits = { times: [], bits: [], levels: [] };
    const { passages, state } = this;
    const open = state.passage ?? this.open();
    const latest = { ...open, count: open.count + Math.max(0, tick - state.tick) };
    for (let index = passages.indexAt(to) + 1; index >= 0 && found.times.length < most; index--) {
      const passage = index === passages.length ? latest : this.recorded(index);
      if (passage === undefined) continue;
      const [early, end] = [samplesBy(passage, from), samplesBy(passage, to)];
      const { times, bits, levels } = replay(
        passage,
        Math.max(early, end - (most - found.times.length)),
        end,
      );
      found = {
        times: [...times, ...found.times],
        bits: [...bits, ...found.bits],
        levels: [...levels, ...found.levels],
      };
      if (early > 0) break;
    }
    return found;
  }

  /** A clock from a pin has no frequency, but each of its edges interrupts the stream. */
  private open(): Passage {
    const { clock, state } = this;
    return {
      drive: state.drive,
      origin: clock.timeOf(state.tick + 1),
      step: clock.hz > 0 ? 1 / clock.hz : 0,
      first: 0,
      count: 0,
      entry1: state.modulator[0],
      entry2: state.modulator[1],
    };
  }

  private record(passage: Passage): void {
    const { passages } = this;
    const at = passages.appendAt(timeIn(passage, passage.count - 1));
    for (let i = 0; i < PASSAGE_FIELDS.length; i++) passages.data[at + i] = passage[PASSAGE_FIELDS[i]];
    passages.attach(passage.drive);
  }

  private recorded(index: number): Passage | undefined {
    const drive = this.passages.payload(index);
    const [origin, step, first, count, entry1, entry2] = PASSAGE_FIELDS.map((_, field) =>
      this.passages.field(index, field),
    );
    return drive && { drive, origin, step, first, count, entry1, entry2 };
  }
}
