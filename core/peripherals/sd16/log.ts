/** The record of a channel's conversions: one for each result that reaches SD16MEMx. */
import type { Track } from '../../recording/track.js';
import type { Window } from '../../recording/window.js';
import type { Format } from './format.js';

/** The settings that a conversion was made with. */
export interface Setting {
  pair: number;
  gain: number;
  ratio: number;
  format: Format;
}

/** What is special about a conversion. */
export const Remark = {
  /** The filter still holds bits from before a start or a change of input, gain or ratio. */
  UNSETTLED: 1,
  /** SD16INTDLYx kept it from setting SD16IFG. */
  WITHHELD: 2,
  /** It replaced a result that had not been read. */
  OVERFLOW: 4,
} as const;

/** `detail` packs the setting and the remarks, so that a million conversions fit into the recording. */
export const CONVERSION_FIELDS = ['input', 'word', 'detail'] as const;
const REMARK_BITS = 3;

export interface Conversions {
  /** The place of the first in the record. */
  first: number;
  times: Float64Array;
  /** The differential voltage ahead of the amplifier as each ends. */
  inputs: Float64Array;
  /** SD16MEMx with SD16LSBACC clear. */
  words: Uint16Array;
  remarks: Uint8Array;
  /** For `unpackSetting`; equal where the settings are. */
  settings: Int32Array;
}

export function packSetting({ pair, gain, ratio, format }: Setting): number {
  return pair | (format << 3) | (gain << 5) | (ratio << 11);
}

export function unpackSetting(packed: number): Setting {
  return {
    pair: packed & 7,
    format: ((packed >> 3) & 3) as Format,
    gain: (packed >> 5) & 63,
    ratio: packed >> 11,
  };
}

export function logConversion(
  track: Track,
  input: number,
  word: number,
  setting: Setting,
  remarks: number,
): void {
  const at = track.append();
  const { data } = track;
  data[at] = input;
  data[at + 1] = word;
  data[at + 2] = (packSetting(setting) << REMARK_BITS) | remarks;
}

export function conversionsIn(track: Track, { from, to }: Window): Conversions {
  const first = track.indexAt(from) + 1;
  const length = Math.max(0, track.indexAt(to) + 1 - first);
  const found = {
    first,
    times: new Float64Array(length),
    inputs: new Float64Array(length),
    words: new Uint16Array(length),
    remarks: new Uint8Array(length),
    settings: new Int32Array(length),
  };
  for (let i = 0; i < length; i++) {
    const detail = track.field(first + i, 2);
    found.times[i] = track.time(first + i);
    found.inputs[i] = track.field(first + i, 0);
    found.words[i] = track.field(first + i, 1);
    found.remarks[i] = detail & ((1 << REMARK_BITS) - 1);
    found.settings[i] = detail >> REMARK_BITS;
  }
  return found;
}
