import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { I2C_MASTER } from '../../../../core/devices/i2c/master.js';
import { I2C_REGISTERS } from '../../../../core/devices/i2c/registers.js';
import { MCLK, ms, rig, us } from '../../../support/chip.js';
import { notebook } from '../../../support/notebook.js';
import { edgesOf } from '../../../support/serial.js';

const [SDA, SCL] = ['P3.1', 'P3.2'];
const WIRING = { sda: SDA, scl: SCL };

/** The recorded bus in the notation of figure 21-9: `S 90 A 12 N P`. */
function traffic({ chip }) {
  const edges = [SDA, SCL].flatMap((pin) =>
    edgesOf(chip, pin).map(([time, level]) => ({ time, pin, level })),
  );
  const levels = { [SDA]: 1, [SCL]: 1 };
  const words = [];
  let bits = '';
  for (const { pin, level } of edges.sort((a, b) => a.time - b.time || (a.pin === SCL ? -1 : 1))) {
    if (levels[pin] === level) continue;
    levels[pin] = level;
    if (pin === SDA && levels[SCL]) [bits] = ['', words.push(level ? 'P' : 'S')];
    if (pin === SDA || !level || (bits += levels[SDA]).length < 9) continue;
    words.push(
      parseInt(bits.slice(0, 8), 2).toString(16).toUpperCase().padStart(2, '0'),
      bits[8] === '0' ? 'A' : 'N',
    );
    bits = '';
  }
  return words.join(' ');
}

function usci(ctl0, settings = {}) {
  const t = rig('fg4618');
  const setUp = () => {
    t.write({ UCB0CTL0: `UCMODE_3+${ctl0}`, UCB0BR0: 10, ...settings, P3SEL: 6, UCB0CTL1: 'UCSSEL_2' });
    t.run(us(20));
    return t;
  };
  return Object.assign(t, {
    setUp,
    command: (bits) => t.bis('UCB0CTL1', bits),
    /** Runs until a flag is set, and fails if it is not within 2 ms. */
    until(flag, value = 1) {
      t.chip.run({ time: t.chip.time.now + ms(2), until: () => t.field(flag) === value });
      expect([flag, t.field(flag)]).toEqual([flag, value]);
    },
    put(byte) {
      t.until('UCB0TXIFG');
      t.write({ UCB0TXBUF: byte });
    },
    get() {
      t.until('UCB0RXIFG');
      return t.read('UCB0RXBUF');
    },
    stop() {
      t.command('UCTXSTP');
      t.until('UCB0CTL1.UCTXSTP', 0);
    },
    flags: () =>
      ['UCSCLLOW', 'UCGC', 'UCBBUSY', 'UCNACKIFG', 'UCSTPIFG', 'UCSTTIFG', 'UCALIFG'].filter((name) =>
        t.field(`UCB0STAT.${name}`),
      ),
    script(transfer) {
      const { board } = t.session;
      const master = board.devices(I2C_MASTER)[0] ?? board.attach(I2C_MASTER, 'master', WIRING);
      master.send({ address: 0x48, tenBit: false, count: 0, hz: 100e3, after: us(30), ...transfer });
    },
  });
}

/** With a bank of registers whose first bytes are C0h, C1h and so on. */
function master({ address = 0x48, tenBit = false, ctl0 = 'UCMST', ...settings } = {}) {
  const t = usci(tenBit ? `${ctl0}+UCSLA10` : ctl0, { UCB0I2CSA: address, ...settings });
  const { memory } = t.session.board.attach(I2C_REGISTERS, 'BANK', {
    ...WIRING,
    pull: 'up',
    address,
    tenBit,
  });
  for (let n = 0; n < 8; n++) memory.write(n, 0xc0 + n);
  return t.setUp();
}

function slave(transfer, ctl0 = 'UCSYNC', UCB0I2COA = 0x48) {
  const t = usci(ctl0, { UCB0I2COA });
  t.script(transfer);
  return t.setUp();
}

describe('a master (figures 21-12 to 21-14)', () => {
  test('writes, with UCB0TXIFG set at the START and as each byte moves on', () => {
    const t = master();
    expect(t.field('UCB0TXIFG')).toBe(0);
    t.command('UCTR+UCTXSTT');
    for (const byte of [1, 0x5a]) t.put(byte);
    t.until('UCB0TXIFG');
    expect(t.flags()).toEqual(['UCBBUSY']);
    t.stop();
    expect([traffic(t), t.flags(), t.advice()]).toEqual(['S 90 A 01 A 5A A P', [], []]);
  });

  test.each([
    [10, 5, 5],
    [11, 6, 5],
    [4, 2, 2],
  ])('UCBRx = %i keeps SCL low for %i ticks and high for %i (21.3.5)', (UCB0BR0, low, high) => {
    const t = master({ UCB0BR0 });
    t.command('UCTR+UCTXSTT');
    t.stop();
    const times = edgesOf(t.chip, SCL).map(([time]) => time * MCLK);
    expect(times.slice(1, 19).map((time, n) => Math.round(1e3 * (time - times[n])) / 1e3)).toEqual(
      Array(9).fill([low, high]).flat(),
    );
  });

  test('holds the bus before the acknowledge until it has a byte', () => {
    const t = master();
    t.command('UCTR+UCTXSTT');
    t.run(ms(1));
    expect([traffic(t), t.flags(), t.field('UCB0CTL1.UCTXSTT')]).toEqual(['S', ['UCSCLLOW', 'UCBBUSY'], 1]);
    t.put(7);
    t.until('UCB0CTL1.UCTXSTT', 0);
    t.stop();
    expect(traffic(t)).toBe('S 90 A 07 A P');
  });

  test('sends only the address if UCTXSTP comes before the byte has moved on', () => {
    const t = master();
    t.command('UCTR+UCTXSTT');
    t.put(7);
    t.stop();
    expect([traffic(t), t.advice()]).toEqual(['S 90 A P', ['usci-byte-discarded']]);
  });

  test('turns round with a repeated START, and ends a read with a NACK', () => {
    const t = master();
    t.command('UCTR+UCTXSTT');
    t.put(2);
    t.until('UCB0TXIFG');
    t.write({ UCB0CTL1: 'UCSSEL_2+UCTXSTT' });
    const first = t.get();
    t.stop();
    expect([first, t.get(), traffic(t)]).toEqual([0xc2, 0xc3, 'S 90 A 02 A S 91 A C2 A C3 N P']);
  });

  test('a repeated START asks for its first byte before SDA falls, and keeps it', () => {
    const t = master();
    t.command('UCTXSTT');
    t.until('UCB0CTL1.UCTXSTT', 0);
    t.command('UCTR+UCTXSTT');
    t.put(7);
    expect(traffic(t)).toBe('S 91 A C0 N');
    t.until('UCB0TXIFG');
    t.stop();
    expect(traffic(t)).toBe('S 91 A C0 N S 90 A 07 A P');
  });

  test('holds the last bit while the buffer is unread, and stops at once from there', () => {
    const t = master();
    t.command('UCTXSTT');
    t.run(ms(1));
    expect([traffic(t), t.flags()]).toEqual(['S 91 A C0 A', ['UCSCLLOW', 'UCBBUSY']]);
    t.stop();
    expect([traffic(t), t.get(), t.get()]).toEqual(['S 91 A C0 A C1 N P', 0xc0, 0xc1]);
  });

  test('a NACK sets its flag and discards the byte, and a START clears the flag', () => {
    const t = master({ UCB0I2CSA: 0x49 });
    t.command('UCTR+UCTXSTT');
    t.put(7);
    t.run(ms(2));
    expect([t.flags(), t.field('UCB0TXIFG'), t.peek('UCB0CTL1') & 2]).toEqual([
      ['UCSCLLOW', 'UCBBUSY', 'UCNACKIFG'],
      0,
      0,
    ]);
    expect(t.advice()).toEqual(['usci-nack-ignored', 'i2c-no-answer']);
    t.write({ UCB0I2CSA: 0x48 });
    t.command('UCTXSTT');
    t.until('UCB0STAT.UCNACKIFG', 0);
    t.stop();
    expect(traffic(t)).toBe('S 92 N S 90 A P');
  });

  test('sends a 10-bit address in two bytes, and for a read turns round by itself', () => {
    const t = master({ address: 0x2a5, tenBit: true });
    t.command('UCTR+UCTXSTT');
    t.put(1);
    t.until('UCB0TXIFG');
    t.stop();
    t.write({ UCB0CTL1: 'UCSSEL_2+UCTXSTT' });
    t.until('UCB0CTL1.UCTXSTT', 0);
    t.stop();
    expect(traffic(t)).toBe('S F4 A A5 A 01 A P S F4 A A5 A S F5 A C1 N P');
  });

  test('waits while SCL is stretched, and then gives it a whole high period', () => {
    const t = master();
    t.command('UCTR+UCTXSTT+UCTXSTP');
    t.chip.run({ time: ms(1), until: () => t.level(SCL) === 0 });
    t.input(SCL, 0);
    t.run(us(100.3));
    expect(t.flags()).toContain('UCSCLLOW');
    t.input(SCL, undefined);
    t.run(ms(1));
    const [, [rise], [fall]] = edgesOf(t.chip, SCL);
    expect([Math.floor((fall - rise) * MCLK), traffic(t)]).toEqual([5, 'S 90 A P']);
  });

  test.each([
    ['no pull-ups', (t) => t.session.board.detach('BANK'), 'usci-no-pull-up'],
    ['no pins', (t) => [t.session.board.detach('BANK'), t.write({ P3SEL: 0 })], 'usci-pin'],
    ['an address with R/W', (t) => t.write({ UCB0I2CSA: 0xc8 }), 'usci-address'],
    [
      'a rival',
      (t) => t.script({ address: 0x10, bytes: [], contends: true, after: 0 }),
      'usci-single-master',
    ],
  ])('is advised of %s', (_, spoil, rule) => {
    const t = master();
    spoil(t);
    t.command('UCTR+UCTXSTT');
    t.run(ms(1));
    expect(t.advice()).toEqual([rule]);
  });
});

describe('a slave (figures 21-9 to 21-11)', () => {
  test('receives, and stretches SCL while its buffer is unread', () => {
    const t = slave({ bytes: [1, 2] });
    t.run(ms(1));
    expect([traffic(t), t.flags()]).toEqual(['S 90 A 01 A', ['UCSCLLOW', 'UCBBUSY', 'UCSTTIFG']]);
    expect([t.get(), t.get()]).toEqual([1, 2]);
    t.run(ms(1));
    expect([traffic(t), t.flags()]).toEqual(['S 90 A 01 A 02 A P', ['UCSTPIFG']]);
  });

  test('UCTXNACK lets go of the bus at once, and the unread byte is lost', () => {
    const t = slave({ bytes: [1, 2, 3] });
    t.run(ms(1));
    t.command('UCTXNACK');
    t.run(ms(1));
    expect([traffic(t), t.get(), t.field('UCB0CTL1.UCTXNACK')]).toEqual(['S 90 A 01 A 02 N P', 2, 0]);
  });

  test('acknowledges a read only when it has a byte, and a NACK clears UCB0TXIFG', () => {
    const t = slave({ count: 2 });
    t.run(ms(1));
    expect([traffic(t), t.field('UCB0CTL1.UCTR'), t.flags()]).toEqual([
      'S',
      1,
      ['UCSCLLOW', 'UCBBUSY', 'UCSTTIFG'],
    ]);
    t.put(0x81);
    t.run(ms(1));
    expect(t.flags()).toEqual(['UCSCLLOW', 'UCBBUSY']);
    t.put(0x7e);
    t.run(ms(1));
    expect([traffic(t), t.field('UCB0TXIFG')]).toEqual(['S 91 A 81 A 7E N P', 0]);
  });

  test.each([
    [0x49, 0x48, 'S 92 N P', 0],
    [0, 0x48, 'S 00 N P', 0],
    [0, 0x8048, 'S 00 A 06 A P', 1],
  ])('address %i with UCB0I2COA = %i gives %s', (address, own, expected, general) => {
    const t = slave({ address, bytes: [6] }, 'UCSYNC', own);
    t.run(ms(1));
    expect([traffic(t), t.field('UCB0STAT.UCGC')]).toEqual([expected, general]);
  });

  test('has a 10-bit address', () => {
    const t = slave({ address: 0x2a4, tenBit: true, bytes: [] }, 'UCA10', 0x2a5);
    t.script({ address: 0x2a5, tenBit: true, bytes: [9], count: 1 });
    expect(t.get()).toBe(9);
    t.put(0x33);
    t.run(ms(1));
    expect(traffic(t)).toBe('S F4 A A4 N P S F4 A A5 A 09 A S F5 A 33 N P');
  });

  test('the data flags have the transmit vector, and the state flags the receive vector (21.3.7)', () => {
    const t = slave({ bytes: [1] });
    t.run(ms(1));
    const { vectors } = t.session.part;
    t.write({ IE2: 'UCB0RXIE' });
    expect(t.chip.interrupts.next.address).toBe(vectors.USCIAB0TX_VECTOR);
    t.write({ UCB0I2CIE: 'UCSTPIE' });
    expect(t.chip.interrupts.next.address).toBe(vectors.USCIAB0RX_VECTOR);
  });
});

describe('several masters (figures 21-15 and 21-16)', () => {
  function contest(rival) {
    const t = master({ ctl0: 'UCMST+UCMM', UCB0I2COA: 0x20 });
    t.script({ hz: 40e3, contends: true, after: 0, ...rival });
    t.command('UCTR+UCTXSTT');
    t.put(4);
    return t;
  }

  test('the lower byte wins, and the loser becomes a slave', () => {
    const t = contest({ bytes: [3] });
    t.run(ms(2));
    expect([traffic(t), t.field('UCB0CTL0.UCMST'), t.field('UCB0STAT.UCALIFG')]).toEqual([
      'S 90 A 03 A P',
      0,
      1,
    ]);
  });

  test('the winner notices nothing, and the rival tries again', () => {
    const t = contest({ bytes: [5] });
    t.until('UCB0TXIFG');
    t.stop();
    t.run(ms(2));
    expect([traffic(t), t.flags()]).toEqual(['S 90 A 04 A P S 90 A 05 A P', []]);
  });

  test('a loser that is addressed answers', () => {
    const t = contest({ address: 0x20, bytes: [0x66] });
    expect([t.get(), t.flags()]).toEqual([0x66, ['UCBBUSY', 'UCSTTIFG', 'UCALIFG']]);
  });

  test.each([
    [0x2a5, 0],
    [0x2a6, 1],
  ])(
    'an idle master loses its role only to the whole of its 10-bit address: %i (table 21-1)',
    (address, stays) => {
      const t = master({ ctl0: 'UCMST+UCMM+UCA10', UCB0I2COA: 0x2a5 });
      t.script({ address, tenBit: true, bytes: [1] });
      t.run(ms(1));
      expect([t.field('UCB0CTL0.UCMST'), t.field('UCB0STAT.UCALIFG')]).toEqual([stays, 1 - stays]);
    },
  );

  test('SCL has the longer low period and the shorter high one', () => {
    const t = contest({ bytes: [3] });
    t.run(ms(1));
    const [fall, rise, next] = edgesOf(t.chip, SCL).map(([time]) => time);
    expect(rise - fall).toBeCloseTo(0.5 / 40e3, 9);
    expect(Math.floor((next - rise) * MCLK)).toBe(5);
  });

  test('a START waits until the bus is free', () => {
    const t = master({ ctl0: 'UCMST+UCMM' });
    t.script({ bytes: [1] });
    t.until('UCB0STAT.UCBBUSY');
    t.command('UCTR+UCTXSTT+UCTXSTP');
    t.run(ms(1));
    expect(traffic(t)).toBe('S 90 A 01 A P S 90 A P');
  });
});

test('after any muddle, UCSWRST lets go of the bus, and a snapshot goes the same way again', () => {
  const t = master({ ctl0: 'UCMST+UCMM', UCB0I2COA: 0x20 });
  t.script({ address: 0x20, bytes: [1, 2], count: 2, contends: true });
  t.script({ address: 0x20, count: 9 });
  const start = t.chip.snapshot(true);
  const step = fc.tuple(
    fc.constantFrom('UCB0CTL1', 'UCB0TXBUF', 'UCB0RXBUF', 'UCB0STAT', 'UCB0CTL0'),
    fc.nat(255),
    fc.nat(150),
  );
  const play = (steps) => {
    t.chip.restore(start);
    for (const [name, value, wait] of steps) {
      if (name === 'UCB0RXBUF') t.read(name);
      else
        t.write({
          [name]: name === 'UCB0CTL1' ? 0x80 | (value & 0x1e) : name === 'UCB0CTL0' ? value | 7 : value,
        });
      t.run(us(1 + wait));
    }
    t.command('UCSWRST');
    expect([SDA, SCL].map((pin) => t.chip.signals.pin(pin).chipDrives)).toEqual([false, false]);
    return traffic(t);
  };
  fc.assert(
    fc.property(fc.array(step, { minLength: 15, maxLength: 30 }), (steps) => play(steps) === play(steps)),
    { seed: 21, numRuns: 40 },
  );
});

test('a wait for a byte after a NACK and a STOP is put down to the NACK', async () => {
  const { stderr } = await notebook().run(`%device fg4618
%attach tmp102 --sda P3.1 --scl P3.2
%%asm --for 2ms
        bis.b #6, &P3SEL
        mov.b #UCMST+UCMODE_3+UCSYNC, &UCB0CTL0
        mov.b #11, &UCB0BR0
        mov   #0x49, &UCB0I2CSA
        mov.b #UCSSEL_2, &UCB0CTL1
        bis.b #UCTXSTT, &UCB0CTL1
start:  bit.b #UCTXSTT, &UCB0CTL1
        jnz   start
        bis.b #UCTXSTP, &UCB0CTL1
byte:   bit.b #UCB0RXIFG, &IFG2
        jz    byte`);
  expect(stderr).toMatch(/endless-wait.*ended its transfer after a NACK/);
});
