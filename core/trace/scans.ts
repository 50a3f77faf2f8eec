/** Reading each kind of track as pieces. */
import { constant, valueAt, type Wave } from '../analog/wave.js';
import type { Chip } from '../chip/chip.js';
import { FIRST_CARRIED_CLOCK, type Line } from '../chip/signals/line.js';
import { Swing } from '../chip/signals/node.js';
import type { DerivedSignal } from '../chip/signals/recorded.js';
import { MagicError } from '../errors.js';
import { counted } from '../units.js';
import type { WaveScan } from './history.js';
import { Beat, Piece, type Cycle, type Scan } from './piece.js';
import type { Track } from '../recording/track.js';
import { justBefore } from '../recording/window.js';

/** Every clock's track, by the clock's number. */
export type ClockTracks = readonly Track[];

export function clockTracks(chip: Chip): ClockTracks {
  return chip.signals.clocks.map((clock) => clock.track);
}

const MOST_WORKED_OUT = 2_000_000;
const CLOCK_CYCLE: Cycle = { top: 1, turns: false };

/**
 * Visits each record that is in force from `from` to `to`, with the part of that time in which it is. The
 * index is -1 before the track's start. Records that are replaced at once are visited only if `fleeting`.
 */
export function scanRecords(
  track: Track<unknown>,
  from: number,
  to: number,
  visit: (index: number, from: number, to: number) => boolean | void,
  fleeting = false,
): boolean {
  const { length } = track;
  for (let index = track.indexAt(from), start = from; start <= to; index++) {
    const end = index + 1 < length ? track.time(index + 1) : Infinity;
    const last = end > to ? to : Math.max(start, justBefore(end));
    if ((end > start || fleeting) && visit(index, start, last)) return true;
    start = end;
  }
  return false;
}

export function clockScan(clocks: ClockTracks, id: number): Scan<Beat> {
  const beat = new Beat();
  const scan = (
    clock: number,
    from: number,
    to: number,
    shift: number,
    divider: number,
    visit: () => boolean | void,
  ): boolean => {
    const track = clocks[clock];
    return scanRecords(track, from, to, (index, start, end) => {
      if (index >= 0 && track.field(index, 0) >= 0) {
        const rate = track.field(index, 1);
        const own = 2 * (track.field(index, 2) * rate - track.field(index, 3));
        return scan(track.field(index, 0), start, end, own + shift * rate, divider * rate, visit);
      }
      beat.from = start;
      beat.to = end;
      beat.shift = shift;
      beat.divider = divider;
      beat.rate = index < 0 ? NaN : track.field(index, 1);
      beat.origin = index < 0 ? 0 : track.field(index, 2);
      beat.epoch = index < 0 ? 0 : track.time(index);
      return visit();
    });
  };
  return (from, to, visit) => scan(id, from, to, 0, 1, () => visit(beat));
}

export function clockLevelScan(clocks: ClockTracks, id: number): Scan {
  const [beats, piece] = [clockScan(clocks, id), new Piece()];
  return (from, to, visit) => beats(from, to, (beat) => visit(piece.follow(beat, 1, 1, CLOCK_CYCLE)));
}

export function lineScan(track: Track, clocks: ClockTracks): Scan {
  const piece = new Piece();
  const carried: Scan[] = [];
  return (from, to, visit) =>
    scanRecords(track, from, to, (index, start, end) => {
      const value = index < 0 ? NaN : track.field(index);
      if (!(value >= FIRST_CARRIED_CLOCK)) return visit(piece.hold(start, end, value));
      return (carried[value] ??= clockLevelScan(clocks, value - FIRST_CARRIED_CLOCK))(start, end, visit);
    });
}

/** A flag that is set and served in the same instant still counts, so no record is passed over. */
export function valueScan(track: Track, mask = -1, low = 0, field = 0): Scan {
  const piece = new Piece();
  const read = (index: number): number => (index < 0 ? NaN : (track.field(index, field) & mask) >> low);
  return (from, to, visit) =>
    scanRecords(track, from, to, (index, start, end) => visit(piece.hold(start, end, read(index))), true);
}

export function everCarriedClock(track: Track): boolean {
  for (let i = track.length - 1; i >= 0; i--) if (track.field(i) >= FIRST_CARRIED_CLOCK) return true;
  return false;
}

/** A clock's frequency, as a level. */
export function frequencyScan(clocks: ClockTracks, id: number): Scan {
  const [beats, piece] = [clockScan(clocks, id), new Piece()];
  return (from, to, visit) => beats(from, to, (beat) => visit(piece.hold(beat.from, beat.to, beat.hz)));
}

/** The fields are those of COUNTER_FIELDS. */
export function counterScan(track: Track, clocks: ClockTracks): Scan {
  const piece = new Piece();
  const beats: Scan<Beat>[] = [];
  const cycle: Cycle = { top: 0, turns: false };
  return (from, to, visit) =>
    scanRecords(track, from, to, (index, start, end) => {
      if (index < 0) return visit(piece.hold(start, end, NaN));
      const clock = track.field(index, 0);
      const position = track.field(index, 2);
      if (clock < 0) return visit(piece.hold(start, end, position));
      const zero = track.field(index, 1) - position;
      cycle.turns = track.field(index, 4) === 1;
      cycle.top = cycle.turns ? Math.floor(track.field(index, 3) / 2) : track.field(index, 3) - 1;
      return (beats[clock] ??= clockScan(clocks, clock))(start, end, (beat) =>
        visit(piece.follow(beat, 2, zero, cycle)),
      );
    });
}

/** For a signal whose changes are worked out one by one, and so are not bounded by the recording's size. */
export function limited(name: string, scan: Scan, cure: string): Scan {
  return (from, to, visit) => {
    let pieces = 0;
    return scan(from, to, (piece) => {
      if (++pieces <= MOST_WORKED_OUT) return visit(piece);
      throw new MagicError(`${name} changes more than ${counted(MOST_WORKED_OUT, 'time')}; ${cure}`);
    });
  };
}

export function derivedScan(signal: DerivedSignal): Scan {
  const piece = new Piece();
  return (from, to, visit) => {
    let since = Math.max(from, signal.start);
    if (since > from && visit(piece.hold(from, Math.min(to, justBefore(since)), NaN))) return true;
    if (since > to) return false;
    let value = signal.valueAt(since);
    let ended = false;
    signal.steps(since, to, (time, next) => {
      ended = time > since && visit(piece.hold(since, justBefore(time), value)) === true;
      since = time;
      value = next;
      return !ended;
    });
    return ended || visit(piece.hold(since, to, value)) === true;
  };
}

export function waveScan(track: Track<Wave | Swing>): WaveScan {
  return (from, to, visit) =>
    scanRecords(track, from, to, (index, start, end) => {
      const wave = index < 0 ? undefined : track.payload(index);
      if (!(wave instanceof Swing)) return wave && visit(wave, start, end);
      const levels = wave.line.track;
      return scanRecords(
        levels,
        start,
        end,
        (edge, first, last) => edge >= 0 && visit(wave.at(levels.field(edge)), first, last),
      );
    });
}

/** The time from which a node's voltage is known. While it swung with a line, that line's record is needed too. */
export function wavesFrom(track: Track<Wave | Swing>, line: Line | undefined): number {
  const lost = line?.track.start ?? 0;
  for (let index = lost > track.start ? track.indexAt(lost) : -1; index >= 0; index--)
    if (track.payload(index) instanceof Swing)
      return index + 1 < track.length ? Math.min(lost, track.time(index + 1)) : lost;
  return track.start;
}

/** For waves that are all constant. */
export function wavesAsLevels(waves: WaveScan): Scan {
  const piece = new Piece();
  return (from, to, visit) =>
    waves(from, to, (wave, start, end) => visit(piece.hold(start, end, valueAt(wave, start))));
}

export function levelsAsWaves(scan: Scan): WaveScan {
  return (from, to, visit) =>
    scan(
      from,
      to,
      (piece) => !Number.isNaN(piece.value) && visit(constant(piece.value), piece.from, piece.to),
    );
}
