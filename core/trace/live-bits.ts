/**
 * PxIN and CCI show the level of a line, and their past is read from the line's. CCI has records of its own too,
 * which are right unless the line carries a clock.
 */
import type { Track } from '../recording/track.js';
import type { Chip } from '../chip/chip.js';
import type { Register } from '../chip/registers/register.js';
import type { LiveBit } from '../chip/routes.js';
import { Piece, type Scan } from './piece.js';
import { clockTracks, everCarriedClock, limited, lineScan, valueScan } from './scans.js';
import { justBefore } from '../recording/window.js';

interface ScannedBit {
  mask: number;
  scan: Scan;
}

function tracksOf({ sources }: LiveBit): Track[] {
  return sources.flatMap((source) => (typeof source === 'object' ? source.track : []));
}

const isClocked = (bit: LiveBit): boolean => tracksOf(bit).some(everCarriedClock);
const recordsOf = (bit: LiveBit): number => tracksOf(bit).reduce((sum, { length }) => sum + length, 0);

/** The bits within `mask` that the register's own track does not have, the quietest first. */
function unrecorded(chip: Chip, register: Register, mask: number): LiveBit[] {
  return chip
    .liveBits(register)
    .filter((bit) => bit.mask & mask && (bit.selector === undefined || isClocked(bit)))
    .sort((a, b) => recordsOf(a) - recordsOf(b));
}

function bitScan(chip: Chip, { sources, selector }: LiveBit): Scan {
  const piece = new Piece();
  const scans = sources.map((source): Scan =>
    typeof source === 'object'
      ? lineScan(source.track, clockTracks(chip))
      : (from, to, visit) => visit(piece.hold(from, to, source)) === true,
  );
  if (selector === undefined) return scans[0];
  const selections = valueScan(selector.register.track, selector.mask, selector.description.low);
  return (from, to, visit) =>
    selections(from, to, (choice) => scans[choice.value](choice.from, choice.to, visit));
}

/** A value with one bit replaced. This takes the clock apart edge by edge. */
function overlaid(values: Scan, { mask, scan }: ScannedBit): Scan {
  const piece = new Piece();
  return (from, to, visit) =>
    values(from, to, (rest) =>
      scan(rest.from, rest.to, (bit) => {
        for (let step = 0; step <= bit.steps; step++) {
          const level = step === 0 ? bit.value : bit.valueOf(step);
          const value = Number.isNaN(rest.value + level) ? NaN : (rest.value & ~mask) | (level * mask);
          const end = step < bit.steps ? justBefore(bit.timeOf(step + 1)) : bit.to;
          if (visit(piece.hold(bit.timeOf(step), end, value))) return true;
        }
        return false;
      }),
    );
}

/** The bits of `mask` in a register, shifted down by `low`, as software would have read them. */
export function registerPast(
  chip: Chip,
  register: Register,
  mask = -1,
  low = 0,
): { start: number; scan: Scan } {
  const bits = unrecorded(chip, register, mask);
  const start = Math.max(register.track.start, ...bits.flatMap(tracksOf).map((track) => track.start));
  if (bits[0]?.mask === mask) return { start, scan: bitScan(chip, bits[0]) };
  const whole = bits.reduce(
    (scan, bit) => overlaid(scan, { mask: bit.mask >> low, scan: bitScan(chip, bit) }),
    valueScan(register.track, mask, low),
  );
  const cure = 'name a single bit or pin, or choose a shorter time';
  return { start, scan: bits.some(isClocked) ? limited(register.name, whole, cure) : whole };
}
