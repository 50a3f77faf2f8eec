/** The supply current over time, worked out from the recording of the modes, MCLK, VCC and the modules' loads. */
import { valueAt, type Wave } from '../../analog/wave.js';
import type { Chip } from '../../chip/chip.js';
import { LOW_POWER_MODES, modeName } from '../../chip/cpu/status.js';
import { clockTracks } from '../../trace/scans.js';
import type { Window } from '../../recording/window.js';
import { Cursor, RateCursor } from './cursors.js';
import { modeCurrents } from './figures.js';
import { Loads, loadsOf, type Share } from './loads.js';

export interface Estimate {
  /** In amperes. */
  mean: number;
  modes: Share[];
  modules: Share[];
  /** What has run in the window and is missing from the mean, because there is no figure for it. */
  uncounted: string[];
  /** What a module is known to feed on the board. It is not in the mean, which is the chip's own. */
  onBoard: { name: string; mean: number }[];
}

/** Hears of each stretch with one current, in order. */
export type CurrentListener = (from: number, to: number, amperes: number) => void;

/** A supply that moves is taken in this many steps across the window. */
const SUPPLY_STEPS = 2000;

/** The time from which the recording has all that the estimate needs. */
export function estimateStart(chip: Chip): number {
  const { signals, cpu } = chip;
  const inputs = loadsOf(chip).flatMap((load) => load.inputs);
  const tracks = [cpu.modes.track, signals.node('VCC').track, ...inputs.map(({ track }) => track)];
  const mclk = signals.clock('MCLK');
  const clocks = signals.clocks.filter((clock) => clock.hasFed(mclk)).map(({ track }) => track);
  return Math.max(...[...tracks, ...clocks].map(({ start }) => start));
}

/** The currents of the modes at the supply voltage of the moment. */
class Supply {
  currents: Float64Array = new Float64Array();
  volts = 0;
  next = 0;
  private readonly cursor;

  constructor(
    private readonly chip: Chip,
    private readonly window: Window,
  ) {
    this.cursor = new Cursor(chip.signals.node('VCC').track, window.from);
  }

  reach(time: number): void {
    const { cursor, window } = this;
    cursor.reach(time);
    // Only a pin's voltage can be anything else.
    const wave = cursor.track.payload(cursor.index) as Wave | undefined;
    const stepped = time + (window.to - window.from) / SUPPLY_STEPS;
    const moves = wave?.kind !== 'constant' && stepped > time;
    this.next = Math.min(cursor.next, window.to, moves ? stepped : Infinity);
    this.volts = wave ? valueAt(wave, (time + this.next) / 2) : 0;
    this.currents = modeCurrents(this.chip.part.currents, this.volts);
  }
}

/** The window must lie after `estimateStart`. */
export function estimateCurrent(chip: Chip, window: Window, listener?: CurrentListener): Estimate {
  const { LPM0, LPM3, LPM4 } = LOW_POWER_MODES;
  const modes = new Cursor(chip.cpu.modes.track, window.from);
  const mclk = new RateCursor(clockTracks(chip), chip.signals.clock('MCLK').id);
  const [loads, supply] = [new Loads(chip, window.from), new Supply(chip, window)];
  const [seconds, charges] = [0, 1].map(() => new Float64Array(LPM4 + 1));
  const currentIn = (mode: 'active' | 'LPM0'): number =>
    mode === 'LPM0' ? supply.currents[LPM0] : Math.max(supply.currents[0] * mclk.hz, supply.currents[LPM3]);
  for (let time = window.from; time < window.to;) {
    modes.reach(time);
    if (time >= supply.next) supply.reach(time);
    loads.reach(time, supply.volts);
    const mode = modes.field();
    let end = Math.min(modes.next, loads.next, supply.next);
    if (mode === 0 || loads.needMclk) {
      mclk.reach(time);
      end = Math.min(end, mclk.next);
    }
    const amperes = mode === 0 ? currentIn('active') : supply.currents[mode];
    seconds[mode] += end - time;
    charges[mode] += amperes * (end - time);
    const added = loads.book(end - time, amperes, currentIn);
    listener?.(time, end, amperes + added);
    time = end;
  }
  const used = (shares: Share[]): Share[] => shares.filter((share) => share.seconds > 0);
  const byMode = [0, ...Object.values(LOW_POWER_MODES)].map((mode) => ({
    name: modeName(mode),
    seconds: seconds[mode],
    charge: charges[mode],
  }));
  const charge = [...byMode, ...loads.shares('chip')].reduce((sum, share) => sum + share.charge, 0);
  return {
    mean: charge / (window.to - window.from),
    modes: used(byMode),
    modules: used(loads.shares('chip')),
    onBoard: used(loads.shares('board')).map(({ name, charge }) => ({
      name,
      mean: charge / (window.to - window.from),
    })),
    uncounted: [...loads.unknown],
  };
}
