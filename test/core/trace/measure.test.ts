import { describe, expect, test } from 'vitest';
import { sum } from '../../../core/analog/combine.js';
import { noise, sine, square } from '../../../core/analog/shapes.js';
import { constant } from '../../../core/analog/wave.js';
import { nodeHistory } from '../../../core/trace/histories.js';
import { duty, edges, frequency, period, valueAtTime } from '../../../core/trace/measure.js';
import { findHistory, historyOf, signalNames } from '../../../core/trace/resolve.js';
import { ACLK, MCLK, ms, rig } from '../../support/chip.js';

/** A signal and all the time so far, as the measurements take them. */
const whole = ({ chip }, name) => [historyOf(chip, name), { from: 0, to: chip.time.now }];

/** Writes each value to P1OUT after so many milliseconds. */
function written(...steps) {
  const board = rig();
  board.write({ P1DIR: 0xff });
  for (const [wait, value] of steps) {
    board.run(ms(wait));
    board.write({ P1OUT: value });
  }
  board.run(ms(1));
  return board;
}

describe('a pin', () => {
  test('shows in PxIN, which changes once when several pins change together', () => {
    const board = written([1, 0x0f], [1, 0xf0], [1, 0xf1]);
    expect(edges(...whole(board, 'P1IN'))).toBe(3);
    const values = [0.5, 1.5, 2.5, 3.5].map((time) => valueAtTime(historyOf(board.chip, 'P1IN'), ms(time)));
    expect(values).toEqual([0, 0x0f, 0xf0, 0xf1]);
  });

  test('that is an output has 0 V or VCC on its analog input, at each time', () => {
    const board = rig();
    board.write({ P6DIR: 1 });
    for (const step of [
      () => board.write({ P6OUT: 1 }),
      () => board.chip.signals.node('VCC').drive(constant(2.5)),
      () => board.write({ P6OUT: 0 }),
      () => board.write({ P6OUT: 1 }),
      () => board.write({ P6DIR: 0 }),
      () => board.input('A0', constant(1)),
    ]) {
      board.run(ms(1));
      step();
    }
    board.run(ms(1));
    const voltage = nodeHistory('A0', board.chip.signals.node('A0'));
    const volts = Array.from({ length: 7 }, (_, n) => valueAtTime(voltage, ms(n + 0.5)));
    expect(volts).toEqual([0, 3, 2.5, 0, 2.5, 0, 1]);
  });

  test('takes the start of PxIN and of its voltage with it when its own is dropped', () => {
    const board = rig();
    board.write({ P6DIR: 1 });
    for (let n = 1; n <= 1500; n++) {
      board.run(ms(1));
      board.write({ P6OUT: n & 1 });
    }
    board.chip.signals.line('P6.0').track.dropOldest();
    const histories = [historyOf(board.chip, 'P6IN'), nodeHistory('A0', board.chip.signals.node('A0'))];
    // A chunk has 1,024 records, of which the first is the level at power-up.
    for (const { start } of histories) expect(start).toBeCloseTo(ms(1024), 9);
  });

  test('is measured over whole periods, whatever is left over at the ends', () => {
    const board = rig();
    board.input('P1.0', square(1000, { duty: 0.25, delay: ms(3.3), low: 0, high: 3 }));
    board.run(ms(10.4));
    expect(frequency(...whole(board, 'P1.0'))).toBeCloseTo(1000, 6);
    expect(period(...whole(board, 'P1.0'))).toBeCloseTo(ms(1), 12);
    expect(duty(...whole(board, 'P1.0'))).toBeCloseTo(0.25, 9);
    expect(edges(...whole(board, 'P1.0'))).toBe(8 + 7);
  });

  test('has a period between two falling edges when it rises only once', () => {
    const board = written([0, 1], [1, 0], [3, 1], [1, 0]);
    const [history] = whole(board, 'P1.0');
    expect(period(history, { from: ms(0.5), to: ms(6) })).toBeCloseTo(ms(4), 12);
    expect(duty(history, { from: ms(0.5), to: ms(6) })).toBeCloseTo(0.25, 12);
  });

  test('without a whole period is an error that says what it did', () => {
    const board = written([1, 1], [1, 0]);
    expect(() => frequency(...whole(board, 'P1.0'))).toThrow(
      /P1.0 has no whole period in the 3 ms .*changes 2 times/,
    );
    expect(() => duty(...whole(board, 'P1.1'))).toThrow(/stays at 0/);
  });

  test('counts an edge in just one of two windows that meet at it', () => {
    const [history] = whole(written([1, 1]), 'P1.0');
    expect([edges(history, { from: 0, to: ms(1) }), edges(history, { from: ms(1), to: ms(2) })]).toEqual([
      1, 0,
    ]);
  });
});

describe('clocks', () => {
  test('are measured over a day by arithmetic, on a pin too', () => {
    const board = rig();
    board.write({ P1DIR: 'BIT5', P1SEL: 'BIT5', FLL_CTL1: 'XT2OFF+FLL_DIV_4' });
    board.run(86400);
    expect(frequency(...whole(board, 'SMCLK'))).toBe(MCLK);
    expect(edges(...whole(board, 'ACLK'))).toBe(2 * ACLK * 86400);
    expect(frequency(...whole(board, 'P1.5'))).toBeCloseTo(ACLK / 4, 3);
    expect(duty(...whole(board, 'P1.5'))).toBeCloseTo(0.5, 6);
  });

  test('show in the registers that read their pin', () => {
    const board = rig();
    const clock = board.chip.signals.clock('ACLK');
    board.write({ P1SEL: 'BIT2', TACCTL1: 'CCIS_3' });
    board.input('P1.2', clock);
    board.input('P1.7', 1);
    board.run(0.5);
    board.write({ TACCTL1: 'CCIS_0' });
    for (let i = 0; i < 8; i++) {
      board.run(1.1e-5);
      for (const name of ['P1IN', 'TACCTL1']) {
        expect(valueAtTime(historyOf(board.chip, name), board.chip.time.now)).toBe(board.peek(name));
      }
    }
    board.run(1 - board.chip.time.now);
    expect(edges(...whole(board, 'P1IN'))).toBe(2 * ACLK);
    expect(edges(...whole(board, 'TACCTL1.CCI'))).toBe(ACLK);
    board.run(3600);
    expect(frequency(...whole(board, 'P1IN.2'))).toBeCloseTo(ACLK, 3);
    expect(() => edges(...whole(board, 'P1IN'))).toThrow(/name a single bit or pin/);
  });

  test('give their mean frequency when they were stopped for a while', () => {
    const board = rig();
    for (const FLL_CTL1 of ['XT2OFF', 'XT2OFF+SMCLKOFF', 'XT2OFF', 'XT2OFF']) {
      board.write({ FLL_CTL1 });
      board.run(0.25);
    }
    expect(frequency(...whole(board, 'SMCLK')) / MCLK).toBeCloseTo(0.75, 5);
    expect(duty(...whole(board, 'SMCLK'))).toBeCloseTo(0.375, 5);
  });
});

describe('a register', () => {
  test('with two values has a frequency and a duty, and so has each bit', () => {
    const board = written([1, 6], [1, 2], [3, 6], [1, 2], [3, 6], [1, 2]);
    const window = { from: ms(1.5), to: ms(11) };
    for (const name of ['P1OUT', 'P1OUT.2', 'P1OUT.PINS']) {
      expect(frequency(historyOf(board.chip, name), window)).toBeCloseTo(250, 6);
      expect(duty(historyOf(board.chip, name), window)).toBeCloseTo(0.25, 9);
    }
  });

  test('that goes round many values has a frequency but no duty', () => {
    const board = written(...Array.from({ length: 12 }, (_, i) => [1, (i + 1) % 4]));
    expect(frequency(...whole(board, 'P1OUT'))).toBeCloseTo(250, 6);
    expect(edges(...whole(board, 'P1OUT'))).toBe(12);
    expect(() => duty(...whole(board, 'P1OUT'))).toThrow(/more than two values/);
  });

  test('that does not repeat has no frequency', () => {
    const board = written([1, 5], [1, 0], [1, 3], [1, 0], [9, 7], [1, 0]);
    expect(() => frequency(...whole(board, 'P1OUT'))).toThrow(/does not repeat evenly/);
  });

  test('counts a flag that is set and cleared in one instant', () => {
    const board = rig();
    board.run(ms(1));
    board.write({ P1IFG: 1 });
    board.write({ P1IFG: 0 });
    expect(edges(...whole(board, 'P1IFG.0'))).toBe(2);
  });
});

test.each([
  ['MC_1', 100 + 1],
  ['MC_2', 0x10000],
  ['MC_3', 2 * 100],
])('a counter in %s has a period of %i counts, and an edge for each (12.2.3)', (mode, counts) => {
  const board = rig();
  board.write({ TACCR0: 100, TACTL: `TASSEL_1+${mode}` });
  board.run(3600);
  expect(period(...whole(board, 'TAR')) * ACLK).toBeCloseTo(counts, 6);
  expect(edges(...whole(board, 'TAR'))).toBe(3600 * ACLK);
  expect(() => duty(...whole(board, 'TAR'))).toThrow(/no duty/);
});

test('a noisy voltage is measured at the middle of its range', () => {
  const board = rig();
  board.input('A0', sum(sine(50, 1, 1.5), noise(0.005, 1)));
  board.run(0.205);
  expect(frequency(...whole(board, 'A0'))).toBeCloseTo(50, 1);
  expect(duty(...whole(board, 'A0'))).toBeCloseTo(0.5, 1);
  expect(valueAtTime(historyOf(board.chip, 'A0'), ms(5))).toBeCloseTo(2.5, 1);
});

test('a signal that its module works out is measured like a recorded one, up to a limit', () => {
  const board = rig();
  const valueAt = (time) => 3 * (Math.floor(time * 64) % 2);
  const steps = (from, to, visit) => {
    for (let n = Math.floor(from * 64) + 1; n / 64 <= to && visit(n / 64, valueAt(n / 64)); n++);
  };
  board.chip.signals.derived.set('V', { name: 'V', summary: '', unit: 'V', start: 0, valueAt, steps });
  board.run(1);
  expect(frequency(...whole(board, 'V'))).toBe(32);
  expect(() => edges(historyOf(board.chip, 'V'), { from: 0, to: 86400 })).toThrow(/choose a shorter time/);
});

test('a measurement whose start was dropped names the time that is left, in a form that works', () => {
  const board = rig();
  board.input('P1.0', square(500, { delay: ms(1), high: 3 }));
  board.run(3.001);
  board.chip.signals.lines.get('P1.0').track.dropOldest();
  const [history, window] = whole(board, 'P1.0');
  expect(() => edges(history, window)).toThrow(
    /dropped P1.0 before 1.024 s; .* 1.024 s to 3.001 s.* last=1.97s/,
  );
  expect(frequency(history, { from: window.to - 1.97, to: window.to })).toBeCloseTo(500, 6);
});

describe('names', () => {
  const { chip } = rig();

  test.each([
    ['p1.2', 'P1.2', 'line'],
    ['RST', 'RST', 'line'],
    ['aclk', 'ACLK', 'clock'],
    ['SCFQCTL', 'SCFQCTL', 'bus'],
    ['FLL_CTL1.SELM', 'FLL_CTL1.SELM', 'bus'],
    ['WDTIFG', 'IFG1.WDTIFG', 'line'],
    ['TAR', 'TAR', 'counter'],
    ['TBCL1', 'TBCL1', 'bus'],
    ['TA.OUT1', 'TA.OUT1', 'line'],
    ['TACCTL0.CCIFG', 'TACCTL0.CCIFG', 'line'],
    ['VCC', 'VCC', 'analog'],
    ['A0', 'A0', 'analog'],
    ['MODE', 'mode', 'mode'],
    ['isr', 'isr', 'isr'],
  ])('%s is %s, of the kind %s', (written, name, kind) => {
    expect(findHistory(chip, written)).toMatchObject({ name, kind });
  });

  test('every name that is offered has a value', () => {
    expect(signalNames(chip).filter((name) => Number.isNaN(valueAtTime(historyOf(chip, name), 0)))).toEqual(
      [],
    );
  });

  test('a wrong one gets a suggestion or a reason', () => {
    expect(() => historyOf(chip, 'SMCKL')).toThrow(/no signal SMCKL; did you mean SMCLK\?/);
    expect(() => historyOf(chip, 'P1OUT.8')).toThrow(/no signal P1OUT.8/);
    expect(() => historyOf(chip, 'R4')).toThrow(/R4 is not recorded/);
  });
});
