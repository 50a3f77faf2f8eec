/**
 *    aaa       The digits share the segment lines, and each has a common line that selects it.
 *   f   b      With a common cathode a high level lights a segment and a low one selects a digit;
 *    ggg       with a common anode it is the other way round.
 *   e   c
 *    ddd  dp
 */
import { attachable, type Device, type DeviceContext } from '../../board/device.js';
import type { Look } from '../../board/look.js';
import { choice, flag, optional, pins, upTo } from '../../board/options.js';
import type { Pin } from '../../chip/signals/pin.js';
import type { Track } from '../../recording/track.js';
import { engineering } from '../../units.js';
import { characterOf } from '../glass/glass.js';
import { canLight, PERSISTENCE, watchLight } from './light.js';
import { RULES } from './rules.js';
import { LINES_FIELDS, median, turnsOf, type Turn } from './turns.js';

const SEGMENTS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'dp'];
const POINT = 0x80;
const LEAST_REFRESH_HZ = 50;
/** The share of a digit's time in which other segments may be lit without being noticed. Assumed. */
const FAINTEST_GHOST = 0.01;
/** Beside a digit's other turns, one that is this much shorter is only a step from one digit to the next. */
const GLIMPSE = 0.1;
/** How many of a digit's turns are looked at for its pattern, and for advice. */
const TURNS = { seen: 5, reviewed: 20 };
const LEAST_TURNS = 4;

interface Settings {
  segments: readonly string[];
  digits: readonly string[] | undefined;
  anode: boolean;
  select: 'high' | 'low' | undefined;
}

/** A bit for each pin that has the level. One that carries a clock has it half of the time, and so only dims the light. */
function bitsAt(level: boolean, pins: readonly Pin[]): number {
  let bits = 0;
  for (let bit = 0; bit < pins.length; bit++) {
    const pin = pins[bit];
    if (canLight(pin) && (pin.line.clock !== undefined || pin.line.high === level)) bits |= 1 << bit;
  }
  return bits;
}

function textOf(patterns: readonly number[]): string {
  const bars = (pattern: number): string =>
    SEGMENTS.filter((_, bit) => pattern & ~POINT & (1 << bit)).join('');
  return patterns
    .map((pattern) => characterOf(bars(pattern)) + (pattern & POINT ? '.' : ''))
    .join('')
    .trim();
}

const lengthOf = ({ from, to }: Turn): number => to - from;

function withoutGlimpses(turns: Turn[]): Turn[] {
  const longest = Math.max(...turns.map((turn) => Math.min(PERSISTENCE, lengthOf(turn))));
  return turns.filter((turn) => lengthOf(turn) >= GLIMPSE * longest);
}

class SevenSegment implements Device {
  private readonly lines: Track;
  private readonly count: number;
  private readonly state: { segments: number; digits: number };

  constructor(
    private readonly context: DeviceContext,
    settings: Settings,
  ) {
    const segments = settings.segments.map((name) => context.pin(name));
    const digits = settings.digits?.map((name) => context.pin(name));
    const selects = settings.select ? settings.select === 'high' : settings.anode;
    const state = (this.state = context.state({ segments: -1, digits: 0 }));
    const lines = (this.lines = context.track(`the lines of ${context.name}`, LINES_FIELDS));
    this.count = digits?.length ?? 1;
    const record = (): void => {
      const lit = bitsAt(!settings.anode, segments);
      const selected = digits ? bitsAt(selects, digits) : 1;
      if (lit === state.segments && selected === state.digits) return;
      const at = lines.append();
      lines.data[at] = state.segments = lit;
      lines.data[at + 1] = state.digits = selected;
    };
    for (const pin of [...segments, ...(digits ?? [])]) watchLight(context, pin, record);
    record();
  }

  /** From the left. */
  get patterns(): number[] {
    return Array.from({ length: this.count }, (_, digit) => this.patternOf(digit));
  }

  text(): string {
    return textOf(this.patterns);
  }

  look(): Look {
    const { patterns } = this;
    const text = textOf(patterns);
    return { state: text === '' ? 'dark' : `"${text}"`, face: { kind: 'digits', patterns } };
  }

  review(): void {
    const { context } = this;
    const { now } = context.time;
    const digits = Array.from({ length: this.count }, (_, digit) =>
      withoutGlimpses(turnsOf(this.lines, digit, now, TURNS.reviewed).filter(({ isOpen }) => !isOpen)),
    ).filter((turns) => turns.length >= LEAST_TURNS);
    // Digits that are only ever selected together blink, and are not multiplexed.
    if (new Set(digits.map(([latest]) => latest.from)).size < 2) return;
    const period = Math.min(
      ...digits.map((turns) => median(turns.slice(1).map(({ from }, n) => turns[n].from - from))),
    );
    if (period * LEAST_REFRESH_HZ > 1.01) {
      context.advise(
        RULES.flicker,
        `${context.name} lights each digit at ${engineering(1 / period, 'Hz', 3)}, so it flickers. ` +
          `Go round all the digits in ${engineering(1 / LEAST_REFRESH_HZ, 's')} or less.`,
      );
    }
    const ghost = Math.max(
      ...digits.map((turns) => median(turns.map((turn) => turn.stray / lengthOf(turn)))),
    );
    if (ghost > FAINTEST_GHOST) {
      context.advise(
        RULES.ghosting,
        `A digit of ${context.name} shows the segments of another for ${Number((100 * ghost).toPrecision(2))} % of ` +
          'its time, which leaves a ghost. Turn the digit off, then change the segments, then turn the next digit on.',
      );
    }
  }

  /** A digit shows what it had in its last whole turn, until the eye has lost that. */
  private patternOf(digit: number): number {
    const { now } = this.context.time;
    const present = (this.state.digits >> digit) & 1 ? this.state.segments : 0;
    if (this.count === 1 && present !== 0) return present;
    const turns = turnsOf(this.lines, digit, now, TURNS.seen, now - PERSISTENCE).filter(
      ({ to }) => now - to <= PERSISTENCE,
    );
    const whole = withoutGlimpses(turns).find(({ isOpen }) => !isOpen);
    const open = turns.find(({ isOpen }) => isOpen);
    return whole && !(open && lengthOf(open) > 2 * lengthOf(whole)) ? whole.pattern : present;
  }
}

export const SEVEN_SEGMENT = attachable({
  name: 'seven-segment',
  summary: 'A display of LED digits, direct or multiplexed. `text(NAME)` is what an eye would read.',
  details: [
    'With a common cathode a high level lights a segment, and a low one selects a digit. A digit stays visible for 40 ms after its turn. Blank digits at either end are left out of the text, and a pattern that is no character is `?`.',
  ],
  example: [
    '%attach seven-segment --segments P2.0-P2.6',
    '        mov.b #0x5B, &P2OUT',
    '        mov.b #0x7F, &P2DIR',
    '%print text(DISPLAY1)',
  ].join('\n'),
  prefix: 'DISPLAY',
  guesses: ['7seg', '7-seg', '7segment', '7-segment', 'sevenseg', 'seven', 'display', 'segments'],
  options: {
    segments: pins('a to g, and then the point if it is wired', [7, 8], () => SEGMENTS),
    digits: optional(
      pins(
        'the common lines, from the left; without them there is one digit, which is always on',
        upTo(8),
        (count) => upTo(count).map((n) => `D${n}`),
      ),
    ),
    anode: flag('a common anode: a low level lights a segment, and a high one selects a digit'),
    select: optional(choice(['high', 'low'], 'the level that selects a digit, where transistors invert it')),
  },
  rules: [RULES.flicker, RULES.ghosting],
  create: (context, settings) => new SevenSegment(context, settings),
});
