import { expect, test } from 'vitest';
import { sum } from '../../core/analog/combine.js';
import { sine } from '../../core/analog/shapes.js';
import { constant } from '../../core/analog/wave.js';
import { inTimeOrder } from '../../core/formats/csv/write.js';
import { Recording } from '../../core/recording/recording.js';
import { bytesOf } from '../../kernel/magics/exports/bytes.js';
import { notebook } from '../support/notebook.js';

const CLOCK_ON_A_PIN = 'bis.b #BIT5, &P1SEL\nbis.b #BIT5, &P1DIR';

test('the recording keeps fewer large waves than small ones, and counts a shared one once', () => {
  const kept = (wave) => {
    const track = new Recording({ now: 0 }, 2 ** 20).track('A0', []);
    for (let n = 0; n < 30_000; n++) {
      track.appendAt(n);
      track.attach(wave(n));
    }
    return track.length;
  };
  const chord = (n) => sum(...[1, 2, 3].map((order) => sine(order * (n + 0.5), 0.1)));
  const shared = chord(0);
  expect(kept(chord)).toBeLessThan(kept((n) => constant(n + 0.5)) / 3);
  expect(kept(() => shared)).toBe(30_000);
});

test('a long export has every line once, in order', async () => {
  const book = notebook();
  await book.run(`${CLOCK_ON_A_PIN}\n%run 1s\n%export f.csv P1.5 --from 500ms --to 625ms`);
  const times = book.text('f.csv').trim().split('\n').slice(1).map(parseFloat);
  expect(times).toEqual(Array.from({ length: 8193 }, (_, n) => expect.closeTo(0.5 + n / 65536, 12)));
});

test('an interrupt ends a long export, and no file is written', async () => {
  const book = notebook();
  await book.run(`${CLOCK_ON_A_PIN}\n%run 10s`);
  const controller = new AbortController();
  const io = { signal: controller.signal, breathe: async () => controller.abort() };
  expect((await book.fail('%export f.csv P1.5', io)).name).toBe('KeyboardInterrupt');
  expect(book.files.size).toBe(0);
});

test('an export that would not fit into memory is refused', async () => {
  const lines = Array(100_000).fill('0'.repeat(999));
  await expect(bytesOf(lines, { breathe: async () => {} })).rejects.toThrow(/larger than 80 MB.*--last/);
});

test('the rows of several channels are merged by time', () => {
  const rows = (name, ...times) => times.map((time) => [time, name]);
  const merged = [...inTimeOrder([rows('a', 2, 3), [], rows('b', 1, 2, 4)])];
  expect(merged.map((row) => row.join(''))).toEqual(['1b', '2a', '2b', '3a', '4b']);
});
