import type { Wave } from '../../analog/wave.js';
import type { ModuleContext } from '../../chip/module.js';
import type { Track } from '../../recording/track.js';

/** In place of a state's index, between sequences. */
export const IDLE = -1;

/** The numbers of the fields in each of the module's records. */
export const STATE_RECORD = { index: 0, word: 1, testing: 2 };
export const MEASUREMENT_RECORD = {
  start: 0,
  output: 1,
  input: 2,
  threshold: 3,
  inverted: 4,
  result: 5,
  powered: 6,
};
export const COMPARED_RECORD = { input: 0 };
export const STEP_RECORD = { state: 0, entry: 1 };

/** A stretch of SIFRSON(tsm) on one output bit. */
export interface Measurement {
  start: number;
  /** An index into `Controls.outputs`. */
  output: number;
  /** An index into `INPUTS`. */
  input: number;
  threshold: number;
  inverted: boolean;
  result: boolean;
  /** Whether the comparator was on in it. */
  powered: boolean;
}

/** What the module has done, for its picture. */
export class Log {
  readonly states: Track;
  /** Each is recorded at its end. */
  readonly measurements: Track;
  readonly steps: Track;
  /** The voltage that the comparator is given, from each time on at which it is on. */
  readonly compared: Track<Wave>;

  constructor(context: ModuleContext) {
    this.states = context.track('timing states', Object.keys(STATE_RECORD));
    this.measurements = context.track('measurements', Object.keys(MEASUREMENT_RECORD));
    this.steps = context.track('PSM states', Object.keys(STEP_RECORD));
    this.compared = context.track<Wave>("the comparator's input", Object.keys(COMPARED_RECORD));
  }

  state(index: number, word: number, testing: boolean): void {
    const at = this.states.append();
    const { data } = this.states;
    data[at + STATE_RECORD.index] = index;
    data[at + STATE_RECORD.word] = word;
    data[at + STATE_RECORD.testing] = Number(testing);
  }

  measurement({ start, output, input, threshold, inverted, result, powered }: Measurement): void {
    const at = this.measurements.append();
    const { data } = this.measurements;
    data[at + MEASUREMENT_RECORD.start] = start;
    data[at + MEASUREMENT_RECORD.output] = output;
    data[at + MEASUREMENT_RECORD.input] = input;
    data[at + MEASUREMENT_RECORD.threshold] = threshold;
    data[at + MEASUREMENT_RECORD.inverted] = Number(inverted);
    data[at + MEASUREMENT_RECORD.result] = Number(result);
    data[at + MEASUREMENT_RECORD.powered] = Number(powered);
  }

  step(state: number, entry: number): void {
    const at = this.steps.append();
    this.steps.data[at + STEP_RECORD.state] = state;
    this.steps.data[at + STEP_RECORD.entry] = entry;
  }

  /** `input` is an index into `INPUTS`. */
  input(wave: Wave, input: number): void {
    const at = this.compared.append();
    this.compared.data[at + COMPARED_RECORD.input] = input;
    this.compared.attach(wave);
  }
}
