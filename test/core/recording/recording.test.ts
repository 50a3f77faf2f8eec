import { expect, test } from 'vitest';
import { Recording } from '../../../core/recording/recording.js';

const LIMIT = 100_000;
const time = { now: 0 };
const fill = (track, from, to) => {
  for (time.now = from; time.now < to; time.now++) track.push(2 * time.now);
};
const isWhole = (track) =>
  Array.from({ length: track.length }).every((_, i) => track.field(i) === 2 * (track.start + i));

test('a busy track loses its start and says so, and a quiet one keeps everything', () => {
  const recording = new Recording(time, LIMIT);
  const [busy, quiet] = [recording.track('busy'), recording.track('quiet')];
  fill(quiet, 0, 1500);
  fill(busy, 0, 50_000);
  expect([quiet.start, quiet.length, busy.count]).toEqual([0, 1500, 50_000]);
  expect(busy.length * 16).toBeLessThan(LIMIT + 2 * 1024 * 16);
  expect([busy.start, isWhole(busy)]).toEqual([50_000 - busy.length, true]);
});

test('a mark with the past brings back what has since been dropped, as often as asked', () => {
  const recording = new Recording(time, LIMIT);
  const track = recording.track('track');
  fill(track, 0, 3000);
  const mark = recording.mark(true);
  for (let round = 0; round < 2; round++) {
    fill(track, 3000, 50_000);
    recording.restore(mark);
    expect([track.start, track.length, isWhole(track)]).toEqual([0, 3000, true]);
  }
});

test('going back to before the dropped start keeps the value of that moment', () => {
  const recording = new Recording(time, LIMIT);
  const track = recording.track('track');
  fill(track, 0, 3000);
  const mark = recording.mark(false);
  fill(track, 3000, 50_000);
  recording.restore(mark);
  fill(track, 3000, 5000);
  expect([track.start, track.count, isWhole(track)]).toEqual([2999, 5000, true]);
});

test('a brief track keeps its latest records, and takes no room from the others', () => {
  const recording = new Recording(time, 2 ** 20);
  const [brief, whole] = [recording.track('brief'), recording.track('whole')];
  brief.isBrief = true;
  // At 16 bytes a record, one track fits the limit and two do not.
  for (let n = 0; n < 50_000; n++) for (const track of [brief, whole]) fill(track, n, n + 1);
  expect([whole.length, brief.count, brief.field(brief.length - 1)]).toEqual([50_000, 50_000, 2 * 49_999]);
  expect(brief.length).toBeLessThanOrEqual(2048);
});
