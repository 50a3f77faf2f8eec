/** The record of the conversions of an ADC12 or ADC10. Each is made as its result is stored. */
import type { Track } from '../../recording/track.js';

/** `packed` holds the whole numbers, so that the recording has room for more conversions. */
export const CONVERSION_FIELDS = ['samplingFrom', 'sampledAt', 'input', 'low', 'high', 'packed'] as const;
/** In `packed`, the memory lies above the 26 bits of the others. */
const MEMORY_UNIT = 2 ** 26;

export const FLAGS = {
  /** The input was an op amp's output, and not the channel's pin. */
  fromOpAmp: 1,
  shortSample: 2,
  badReference: 4,
  clockStopped: 8,
  /** It replaced a result that was still wanted: the ADC12OV condition. */
  overwrote: 16,
  /** A trigger came during it: the ADC12TOV condition. */
  lostTrigger: 32,
  /** The ADC10 stored it in two's complement. */
  signed: 64,
};

export interface Conversion {
  samplingFrom: number;
  sampledAt: number;
  /** The source's voltage as sampling ended. */
  input: number;
  /** VR- and VR+. The internal reference counts as what it is set to, whether or not it has got there. */
  low: number;
  high: number;
  /** In straight binary. */
  code: number;
  /** Where the result went: the number of an ADC12MEMx, or for the ADC10 an address. */
  memory: number;
  channel: number;
  /** SREFx */
  references: number;
  flags: number;
}

export function emptyConversion(): Conversion {
  return {
    samplingFrom: NaN,
    sampledAt: NaN,
    input: NaN,
    low: NaN,
    high: NaN,
    code: 0,
    memory: 0,
    channel: 0,
    references: 0,
    flags: 0,
  };
}

/** The formula of 20.2.1, before it is rounded. */
export function idealCode(volts: number, low: number, high: number, fullScale: number): number {
  if (volts <= low) return 0;
  return volts >= high ? fullScale : (fullScale * (volts - low)) / (high - low);
}

export function record(track: Track, conversion: Conversion): void {
  const { code, memory, channel, references, flags } = conversion;
  const at = track.append();
  const { data } = track;
  data[at] = conversion.samplingFrom;
  data[at + 1] = conversion.sampledAt;
  data[at + 2] = conversion.input;
  data[at + 3] = conversion.low;
  data[at + 4] = conversion.high;
  data[at + 5] = (code | (channel << 12) | (references << 16) | (flags << 19)) + memory * MEMORY_UNIT;
}

/** Fills in `conversion` from a record, and returns it. */
export function readConversion(track: Track, index: number, conversion: Conversion): Conversion {
  conversion.samplingFrom = track.field(index, 0);
  conversion.sampledAt = track.field(index, 1);
  conversion.input = track.field(index, 2);
  conversion.low = track.field(index, 3);
  conversion.high = track.field(index, 4);
  const whole = track.field(index, 5);
  const packed = whole & (MEMORY_UNIT - 1);
  conversion.code = packed & 0xfff;
  conversion.memory = (whole - packed) / MEMORY_UNIT;
  conversion.channel = (packed >> 12) & 15;
  conversion.references = (packed >> 16) & 7;
  conversion.flags = packed >> 19;
  return conversion;
}

/** Visits the conversions that ended after `from` and up to `to`. The one object is used for all of them. */
export function eachConversion(
  track: Track,
  { from, to }: { from: number; to: number },
  visit: (conversion: Readonly<Conversion>) => void,
): void {
  const conversion = emptyConversion();
  const last = track.indexAt(to);
  for (let index = track.indexAt(from) + 1; index <= last; index++)
    visit(readConversion(track, index, conversion));
}
