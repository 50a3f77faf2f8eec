/** The character format of figure 14-2, for the USART, the USCI and for the terminal at the other end of the wire. */
import type { Track } from '../../recording/track.js';
import { hex } from '../../units.js';

export interface Format {
  readonly dataBits: 7 | 8;
  readonly addressBit: boolean;
  readonly parity: 'none' | 'odd' | 'even';
  readonly stopBits: 1 | 2;
  readonly msbFirst?: boolean;
}

export const PLAIN_FORMAT: Format = Object.freeze({
  dataBits: 8,
  addressBit: false,
  parity: 'none',
  stopBits: 1,
});

/** The lengths of the bits, and the moments at which they are read, in ticks of some clock from the start edge. */
export interface Timing {
  /** The length of a bit that is not modulated. */
  readonly divider: number;
  /** Where each bit begins. */
  readonly starts: readonly number[];
  /** Three samples for each bit (figure 14-9). */
  readonly votes: readonly number[];
}

export interface Framing extends Format, Timing {
  /** The number of the first stop bit. The start bit is 0. */
  readonly stop: number;
  /** The number of the last bit that a receiver reads. */
  readonly last: number;
  /** The number of bits in a frame. */
  readonly length: number;
}

/** A character's value has this bit if it is an address. */
export const ADDRESS = 0x100;
/** What can be wrong with a frame. The first four are the bits of the USART's UxRCTL. */
export const FAULTS = { FE: 0x80, PE: 0x40, OE: 0x20, BRK: 0x10, rejected: 0x02, lost: 0x01 };

/** The marks that make a line idle, and the spaces after a missing stop bit that make a break (14.2.3). */
export const IDLE_BITS = 10;
export const BREAK_BITS = 10;
/** The idle period that announces an address. */
export const WAKE_BITS = 11;
/** The character whose edges automatic baud rate detection measures. */
export const SYNCH_FIELD = 0x55;
/** Enough for the longest frame and a break after it. */
const TIMED_BITS = 26;

/** `bitAt` gives a bit's length, and its three samples from its own beginning. */
export function timing(
  divider: number,
  bitAt: (bit: number) => readonly [number, number, number, number],
): Timing {
  const [starts, votes] = [[0], [] as number[]];
  for (let bit = 0; bit < TIMED_BITS; bit++) {
    const [length, ...samples] = bitAt(bit);
    for (const sample of samples) votes.push(starts[bit] + sample);
    starts.push(starts[bit] + length);
  }
  return { divider, starts, votes };
}

/** Bit n of `modulation` makes bits n and n + 8 a tick longer. The samples are `spread` ticks apart. */
export function modulated(divider: number, modulation: number, spread: number): Timing {
  return timing(divider, (bit) => {
    const extra = (modulation >> (bit % 8)) & 1;
    const centre = (divider >> 1) + extra;
    return [divider + extra, centre - spread, centre, centre + spread];
  });
}

/** A second stop bit is read only with `allStops`. */
export function timed(format: Format, { divider, starts, votes }: Timing, allStops = false): Framing {
  const { dataBits, addressBit, parity, stopBits, msbFirst } = format;
  const stop = 1 + dataBits + Number(addressBit) + Number(parity !== 'none');
  const length = stop + stopBits;
  const last = allStops ? length - 1 : stop;
  return Object.freeze({
    dataBits,
    addressBit,
    parity,
    stopBits,
    msbFirst,
    divider,
    starts,
    votes,
    stop,
    last,
    length,
  });
}

export function framing(format: Format, divider: number, modulation = 0): Framing {
  return timed(format, modulated(divider, modulation, 1));
}

/** The tick of the second of a bit's three samples. */
export function centreOf({ votes }: Timing, bit: number): number {
  return votes[3 * bit + 1];
}

/** The low `count` bits in the opposite order. */
export function reversed(bits: number, count: number): number {
  let result = 0;
  for (let bit = 0; bit < count; bit++) result = (result << 1) | ((bits >> bit) & 1);
  return result;
}

function inWireOrder(value: number, { dataBits, msbFirst }: Format): number {
  return msbFirst ? reversed(value, dataBits) : value & ((1 << dataBits) - 1);
}

function parityBit(bits: number, format: Format): number {
  let parity = format.parity === 'odd' ? 1 : 0;
  for (let rest = bits; rest !== 0; rest >>= 1) parity ^= rest & 1;
  return parity;
}

/** The part of a character that a frame can carry. */
export function carried(value: number, format: Format): number {
  return value & (((1 << format.dataBits) - 1) | ADDRESS);
}

/** A frame's levels, the start bit in bit 0, with ones from the stop bit up. */
export function encode(value: number, format: Framing): number {
  let bits = inWireOrder(value, format);
  if (format.addressBit && value & ADDRESS) bits |= 1 << format.dataBits;
  if (format.parity !== 'none') bits |= parityBit(bits, format) << (format.stop - 2);
  return (bits << 1) | (-1 << format.stop);
}

export function decode(levels: number, format: Framing): number {
  const data = inWireOrder(levels >> 1, format);
  return format.addressBit && (levels >> (1 + format.dataBits)) & 1 ? data | ADDRESS : data;
}

/** FE and PE. */
export function faultsOf(levels: number, format: Framing): number {
  const framingError = (levels >> format.stop) & (levels >> format.last) & 1 ? 0 : FAULTS.FE;
  if (format.parity === 'none') return framingError;
  return framingError | (parityBit(levels & ((1 << format.stop) - 1), format) ? FAULTS.PE : 0);
}

/** `8N1`; an `A` after it stands for the address bit, and an `M` for the top bit first. */
export function formatName({ dataBits, parity, stopBits, addressBit, msbFirst }: Format): string {
  return `${dataBits}${parity[0].toUpperCase()}${stopBits}${addressBit ? 'A' : ''}${msbFirst ? 'M' : ''}`;
}

export function parseFormat(name: string): Format | undefined {
  const match = /^([78])([NOE])([12])(A?)(M?)$/.exec(name.toUpperCase());
  if (!match) return undefined;
  return Object.freeze({
    dataBits: match[1] === '7' ? 7 : 8,
    parity: match[2] === 'N' ? 'none' : match[2] === 'O' ? 'odd' : 'even',
    stopBits: match[3] === '1' ? 1 : 2,
    addressBit: match[4] === 'A',
    msbFirst: match[5] === 'M',
  });
}

const ESCAPED: Record<string, string | undefined> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\\': '\\\\',
  '"': '\\"',
};

/** A byte as it would be written between the quotes of a magic. */
export function byteText(byte: number): string {
  const char = String.fromCharCode(byte);
  return ESCAPED[char] ?? (byte >= 0x20 && byte < 0x7f ? char : `\\x${hex(byte, 2).slice(2)}`);
}

export function faultNames(faults: number): string[] {
  return Object.entries(FAULTS).flatMap(([name, mask]) => (faults & mask ? name : []));
}

/** `'A' 0x41 PE` */
export function frameLabel(value: number, faults: number): string {
  if (faults & FAULTS.BRK) return 'break';
  const byte = value & 0xff;
  const text = byte === 0x22 ? '"' : byteText(byte);
  const shown = text.startsWith('\\x') ? [] : [`'${text}'`];
  return [...shown, hex(byte, 2), ...(value & ADDRESS ? ['address'] : []), ...faultNames(faults)].join(' ');
}

/** Adds a record to a track with SPAN_FIELDS. */
export function recordFrame(track: Track, start: number, end: number, value: number, faults: number): void {
  const at = track.appendAt(end);
  const { data } = track;
  data[at] = start;
  data[at + 1] = value;
  data[at + 2] = faults;
}
