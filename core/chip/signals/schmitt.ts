import { weightedSum } from '../../analog/combine.js';
import { crossingBefore } from '../../analog/crossing.js';
import type { Wave } from '../../analog/wave.js';

/** The Schmitt trigger's thresholds as parts of VCC: 1.8 V and 1.2 V at 3 V. */
const INPUT_THRESHOLDS = { rising: 0.6, falling: 0.4 };

/** The level that an input reads now, and when to look at it again. The wave is likely to be replaced by `horizon`. */
export function sensed(
  wave: Wave,
  vcc: Wave,
  wasHigh: boolean,
  now: number,
  horizon: number,
): { high: boolean; next: number } {
  const leaving = (high: boolean): number => {
    const threshold = high ? INPUT_THRESHOLDS.falling : INPUT_THRESHOLDS.rising;
    const terms = [
      { wave, weight: 1 },
      { wave: vcc, weight: -threshold },
    ];
    return crossingBefore(weightedSum(terms), 0, now, high, horizon).time;
  };
  const next = leaving(wasHigh);
  return next > now ? { high: wasHigh, next } : { high: !wasHigh, next: leaving(!wasHigh) };
}
