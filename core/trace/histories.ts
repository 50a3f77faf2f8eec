/** The history of each kind of thing that a chip records. */
import type { Chip } from '../chip/chip.js';
import { modeName } from '../chip/cpu/status.js';
import { vectorName } from '../chip/part.js';
import { meaningOf, type FieldDescription } from '../chip/registers/description.js';
import type { Register } from '../chip/registers/register.js';
import type { Line } from '../chip/signals/line.js';
import type { AnalogNode } from '../chip/signals/node.js';
import type { CounterTrace, DerivedSignal, Spans } from '../chip/signals/recorded.js';
import type { Clock } from '../chip/time/clock.js';
import { hex } from '../units.js';
import type { AnalogHistory, Compare, DiscreteHistory, LabelledSpan, History } from './history.js';
import { registerPast } from './live-bits.js';
import type { Scan } from './piece.js';
import * as scans from './scans.js';
import type { Track } from '../recording/track.js';
import type { Window } from '../recording/window.js';

/** The user's label for an address of code. */
export type NameOf = (address: number) => string | undefined;

/** A signal is also lost for as long as it followed a clock whose record has been dropped. */
export function wholeFrom(chip: Chip, track: Track, scan: Scan, follows = (): boolean => true): number {
  const doubtful = Math.max(...scans.clockTracks(chip).map(({ start }) => start));
  let start = track.start;
  let lost = false;
  if (doubtful <= start || !follows()) return start;
  scan(start, doubtful, (piece) => {
    if (lost) start = piece.from;
    lost = Number.isNaN(piece.value);
  });
  return start;
}

/** A label's character in quotes, or else its first word. */
export function shortLabel(label: string): string | undefined {
  return /^'.+?'|^\S+/.exec(label)?.[0];
}

function framesOf(
  { track, ...spans }: Pick<Spans, 'track' | 'label'>,
  { from, to }: Window,
  limit: number,
): LabelledSpan[] {
  const frames: LabelledSpan[] = [];
  for (
    let i = track.indexAt(from) + 1;
    i < track.length && track.field(i, 0) < to && frames.length <= limit;
    i++
  ) {
    const label = spans.label(track.field(i, 1), track.field(i, 2));
    frames.push({
      from: track.field(i, 0),
      to: track.time(i),
      label,
      short: shortLabel(label),
      flagged: track.field(i, 2) !== 0,
    });
  }
  return frames;
}

export function lineHistory(chip: Chip, name: string, line: Line): DiscreteHistory {
  const scan = scans.lineScan(line.track, scans.clockTracks(chip));
  const spans = chip.signals.spans.filter((each) =>
    each.lanes().some((lane) => chip.signals.lines.get(lane) === line),
  );
  const frames = (window: Window, limit: number): LabelledSpan[] | undefined => {
    // A lane has room for one list, and a receiver's complaints say more than a sender's intentions.
    const lists = spans.map((each) =>
      framesOf({ track: each.track, label: each.label.bind(each) }, window, limit),
    );
    const found =
      lists.find((list) => list.some(({ flagged }) => flagged)) ??
      lists.find((list) => list.length > 0) ??
      [];
    return found.length > limit ? undefined : found;
  };
  const start = wholeFrom(chip, line.track, scan, () => scans.everCarriedClock(line.track));
  return {
    kind: 'line',
    name,
    summary: line.summary ?? name,
    bits: 1,
    start,
    scan,
    label: String,
    ...(spans.length > 0 && { frames }),
  };
}

export function clockHistory(chip: Chip, { name, id, track }: Clock): DiscreteHistory {
  const scan = scans.clockLevelScan(scans.clockTracks(chip), id);
  const summary = chip.signals.clockSummaries.get(name) ?? name;
  return { kind: 'clock', name, summary, bits: 1, start: wholeFrom(chip, track, scan), scan, label: String };
}

export function nodeHistory(name: string, { track, line, unit, summary = name }: AnalogNode): AnalogHistory {
  return {
    kind: 'analog',
    name,
    summary,
    unit,
    start: scans.wavesFrom(track, line),
    waves: scans.waveScan(track),
  };
}

/** Of a node that holds a whole number, as a row of switches does. */
export function numberHistory(
  name: string,
  { track, summary = name }: AnalogNode,
  bits: number,
): DiscreteHistory {
  const brief = (value: number): string => value.toString(2).padStart(bits, '0');
  const scan = scans.wavesAsLevels(scans.waveScan(track));
  return {
    kind: 'bus',
    name,
    summary,
    bits,
    start: track.start,
    scan,
    label: (value) => `0b${brief(value)}`,
    brief,
  };
}

export function derivedHistory(signal: DerivedSignal): History {
  const { name, summary, unit, start } = signal;
  const scan = scans.limited(name, scans.derivedScan(signal), 'choose a shorter time');
  if (unit) return { kind: 'analog', name, summary, unit, start, waves: scans.levelsAsWaves(scan) };
  return { kind: 'line', name, summary, bits: 1, start, scan, label: String };
}

export function registerHistory(chip: Chip, register: Register): DiscreteHistory {
  const { name, description } = register;
  const { summary, width } = description;
  const label = (value: number): string => hex(value, width / 4);
  const brief = (value: number): string => label(value).slice(2);
  return {
    kind: 'bus',
    name,
    summary,
    bits: width,
    ...registerPast(chip, register),
    label,
    brief,
  };
}

export function fieldHistory(
  chip: Chip,
  name: string,
  register: Register,
  field: FieldDescription,
): DiscreteHistory {
  const bits = field.high - field.low + 1;
  const label = (value: number): string => {
    const meaning = bits > 1 ? meaningOf(field, value) : undefined;
    return meaning ? `${value}: ${meaning}` : String(value);
  };
  return {
    kind: bits === 1 ? 'line' : 'bus',
    name,
    summary: field.summary,
    bits,
    ...registerPast(chip, register, field.mask, field.low),
    label,
    brief: String,
  };
}

/** TACCR1 and TBCL1 raise EQU1, unless CAP is set in TACCTL1 or TBCCTL1. */
function compareOf(chip: Chip, register: Register): Compare {
  const control = `${register.name.replace(/CCR|CL/, 'CCTL')}.CAP`;
  const cap = chip.field(control);
  return {
    value: registerHistory(chip, register),
    event: `EQU${register.name.at(-1)}`,
    captures: cap && fieldHistory(chip, control, cap.register, cap.description),
  };
}

export function counterHistory(chip: Chip, { register, track, compares }: CounterTrace): DiscreteHistory {
  const { name, description } = register;
  const scan = scans.counterScan(track, scans.clockTracks(chip));
  return {
    kind: 'counter',
    name,
    summary: description.summary,
    bits: description.width,
    start: wholeFrom(chip, track, scan),
    scan,
    label: String,
    compares: compares.map((compare) => compareOf(chip, compare)),
    overflow: compares.length > 0 ? `${name.slice(0, 2)}IFG` : undefined,
  };
}

export function modeHistory({ cpu }: Chip): DiscreteHistory {
  const modeTrack = cpu.modes.track;
  const scan = scans.valueScan(modeTrack);
  return {
    kind: 'mode',
    name: 'mode',
    summary: 'the operating mode',
    bits: 8,
    start: modeTrack.start,
    scan,
    label: modeName,
  };
}

/** Its value is the handler's address, or 0 outside handlers. A handler without a label goes by its vector. */
export function handlerHistory({ cpu, part }: Chip, nameOf: NameOf): DiscreteHistory {
  const { track } = cpu.stack;
  const names = new Map([[0, 'none']]);
  const vectorOf = (handler: number): string => {
    for (let i = track.length - 1; i >= 0; i--)
      if (track.field(i, 1) === handler) return vectorName(part, track.field(i, 0));
    return hex(handler);
  };
  const label = (handler: number): string => {
    const name = names.get(handler) ?? nameOf(handler) ?? vectorOf(handler);
    names.set(handler, name);
    return name;
  };
  const scan = scans.valueScan(track, -1, 0, 1);
  return {
    kind: 'isr',
    name: 'isr',
    summary: 'the running interrupt handler',
    bits: 16,
    start: track.start,
    scan,
    label,
  };
}
