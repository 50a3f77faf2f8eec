import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trackActivity } from '../../../core/trace/activity.js';
import { Recording } from '../../../core/recording/recording.js';
import { readableStretch } from '../../../core/trace/stretch.js';

function activity(times) {
  const track = new Recording({ now: 0 }).track('events');
  for (const time of times) track.appendAt(time);
  return trackActivity(track, 'events', 100, 10);
}
const every = (step, count, start = step) => Array.from({ length: count }, (_, i) => start + i * step);
const inside = (times, { from, to }) => times.filter((time) => time > from && time <= to);
const RUN = { from: 0, to: 1 };

test('a run that can be read is shown whole', () => {
  expect(readableStretch([activity(every(0.02, 49))], RUN)).toEqual({ ...RUN, notes: [] });
});

test('a dense run is narrowed to its end, and says so', () => {
  const times = every(0.001, 1000);
  const stretch = readableStretch([activity(times)], RUN);
  expect(stretch.to).toBe(1);
  expect(inside(times, stretch).length).toBeGreaterThan(5);
  expect(inside(times, stretch).length).toBeLessThanOrEqual(10);
  expect(stretch.notes[0]).toMatch(/^Narrowed to the last \d+ ms of a run of 1 s/);
});

test('a burst in a long run fills the picture, whole', () => {
  const times = every(1e-4, 60, 0.3);
  const stretch = readableStretch([activity(times)], RUN);
  expect(inside(times, stretch)).toEqual(times);
  expect(stretch.to - stretch.from).toBeLessThan(2 * 60e-4);
});

test('of several bursts the last is shown, whole', () => {
  const last = every(1e-4, 60, 0.8);
  const times = [...every(1e-4, 60, 0.2), ...every(1e-4, 60, 0.5), ...last];
  expect(inside(times, readableStretch([activity(times)], RUN))).toEqual(last);
});

test('a narrowed stretch lies where a slow signal moves too', () => {
  const slow = [0.3, 0.6];
  expect(inside(slow, readableStretch([activity(every(0.001, 1000)), activity(slow)], RUN))).toEqual([0.6]);
});

test('what is only background does not narrow the rest', () => {
  const clock = { ...activity(every(0.001, 1000)), background: true };
  expect(readableStretch([clock, activity([0.3, 0.6])], RUN)).toMatchObject(RUN);
  expect(readableStretch([clock, activity([])], RUN).from).toBeGreaterThan(0.9);
});

test('an empty run reaches back to the last activity, and says so', () => {
  const times = every(0.01, 5);
  const stretch = readableStretch([activity(times)], { from: 5, to: 6 });
  expect(inside(times, stretch)).toEqual(times);
  expect(stretch.to).toBeLessThan(0.1);
  expect(stretch.notes).toEqual([expect.stringMatching(/Nothing happened in the latest run \(5 s to 6 s\)/)]);
});

test('whatever happens in a run, the stretch lies in it and shows some of it, but not too much', () => {
  const burst = fc.tuple(
    fc.integer({ min: 1, max: 900 }),
    fc.constantFrom(1e-7, 1e-5, 1e-4),
    fc.integer({ min: 1, max: 300 }),
  );
  fc.assert(
    fc.property(fc.array(burst, { minLength: 1, maxLength: 5 }), (bursts) => {
      const all = bursts.flatMap(([start, step, count]) => every(step, count, start / 1000));
      const times = all.sort((a, b) => a - b);
      const stretch = readableStretch([activity(times)], RUN);
      expect(stretch.from >= 0 && stretch.to <= 1).toBe(true);
      expect(inside(times, stretch).length).toBeGreaterThan(0);
      expect(inside(times, stretch).length).toBeLessThanOrEqual(100);
    }),
  );
});
