import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Burst } from '../../../core/chip/signals/burst.js';
import { everythingOf } from '../../support/everything.js';
import { notebook } from '../../support/notebook.js';

afterEach(() => vi.restoreAllMocks());

const USCI = {
  setUp: `mov.b #UCSSEL_2+UCSWRST, &UCA0CTL1 | mov.b #DIVIDER, &UCA0BR0 | mov.b #UCBRS_3, &UCA0MCTL
    bic.b #UCSWRST, &UCA0CTL1 | bis.b #UCA0RXIE, &IE2`,
  echo: 'mov.b &UCA0RXBUF, &UCA0TXBUF | reti | .vector USCIAB0RX_VECTOR, echo',
  upsets: [
    'xor.b #UCLISTEN, &UCA0STAT',
    'bis.b #UCSWRST, &UCA0CTL1 | bic.b #UCSWRST, &UCA0CTL1 | bis.b #UCA0RXIE, &IE2',
    'xor.b #UCIREN, &UCA0IRTCTL',
    'xor.b #UCIRRXPL, &UCA0IRRCTL',
    'xor.b #1, &UCA0BR0',
    'bis.b #UCTXBRK, &UCA0CTL1',
    'mov.b R4, &UCA0TXBUF',
  ],
};
const FLL = [
  'xor.b #DCOPLUS, &FLL_CTL0',
  'mov #P2IN, &DMA0SA | mov #RAM, &DMA0DA | mov #64, &DMA0SZ | mov #DMA0TSEL_7, &DMACTL0 | mov #DMADT_4+DMASBDB+DMAEN, &DMA0CTL',
];

/** `|` stands between instructions. `upsets` are what may happen in the middle of a frame. */
const PARTS = {
  fg439: {
    port: 2,
    pins: [5, 4],
    setUp: `mov.b #CHAR+SWRST, &U0CTL | mov.b #SSEL1, &U0TCTL | mov.b #DIVIDER, &U0BR0 | clr.b &U0BR1
      mov.b #0x49, &U0MCTL | bis.b #UTXE0+URXE0, &ME1 | bic.b #SWRST, &U0CTL | bis.b #URXIE0, &IE1`,
    echo: 'mov.b &U0RXBUF, &U0TXBUF | bic.b #URXSE, &U0TCTL | reti | .vector USART0RX_VECTOR, echo',
    upsets: [
      'xor.b #LISTEN, &U0CTL',
      'bis.b #SWRST, &U0CTL | bic.b #SWRST, &U0CTL | bis.b #URXIE0, &IE1',
      'xor.b #URXE0, &ME1',
      'bis.b #URXSE, &U0TCTL',
      'xor.b #SSEL0+SSEL1, &U0TCTL',
      'mov.b R4, &U0TXBUF',
      ...FLL,
    ],
  },
  fg4618: { port: 2, pins: [5, 4], ...USCI, upsets: [...USCI.upsets, ...FLL] },
  g2553: {
    port: 1,
    pins: [1, 2],
    ...USCI,
    setUp: `mov.b #6, &P1SEL2 | ${USCI.setUp}`,
    upsets: [
      ...USCI.upsets,
      'xor.b #P2CA1+P2CA4, &CACTL2 | mov.b #CAON+CAREF_2, &CACTL1',
      'xor.b #DIVS_1, &BCSCTL2',
    ],
  },
};
const ANY_PART = [
  'add.b &PxIN, R5 | rla R5',
  '@: bit.b #RX, &PxIN | jnz @',
  'xor.b #RX, &PxSEL',
  'xor.b #TX, &PxSEL',
  'xor.b #TX, &PxDIR',
  'xor.b #RX, &PxDIR',
  'bis #LPM3, SR',
  'bis #LPM0, SR',
  'clr &WDTCTL',
];
/** What a user does between two slices of a run. */
const MEDDLING = [
  ({ session }, rx) => session.chip.signals.pin(rx).line.track.count,
  ({ session }, rx) => session.chip.signals.pin(rx).wave,
  ({ session }) => session.chip.restore(session.chip.snapshot(true)),
  (book) => book.run('%input VCC 3.3V'),
  (book, rx) => book.run(`%input ${rx} 0V`),
  (book, rx, tx) => book.run(`%input P1.7 ${tx}`),
  (book) => book.run('%uart detach'),
];

async function started({ part, divider, upsets, pause, options }) {
  const { port, pins, setUp, echo } = PARTS[part];
  const book = notebook();
  const steps = upsets.map(
    (upset, n) =>
      `mov #${pause}, R6 | wait${n}: dec R6 | jnz wait${n} | ${upset.replaceAll('@', `loop${n}`)}`,
  );
  const text = `DIVIDER equ ${divider} | RX equ ${1 << pins[0]} | TX equ ${1 << pins[1]} | RAM equ 0x200
    start: mov #0x400, SP | mov #WDTPW+WDTHOLD, &WDTCTL | bis.b #RX+TX, &PxSEL | ${setUp}
    mov #${7 * pause}, &TACCR0 | mov #CCIE, &TACCTL1 | mov #TASSEL_2+MC_1, &TACTL | eint
    again: ${steps.join('|')} | inc R4 | jmp again
    tick: tst &TAIV | bic #LPM3, 0(SP) | reti
    echo: bic #LPM3, 0(SP) | ${echo}
    .vector RESET_VECTOR, start | .vector ${part === 'g2553' ? 'TIMER0_A1' : 'TIMERA1'}_VECTOR, tick`;
  await book.run(
    `%device ${part}\n%%asm --for 40ms\n${text.replaceAll('Px', `P${port}`).replaceAll(/ *\| */g, '\n ')}`,
  );
  await book.run(`%uart send "${'U\\x00\\xFFq~\\x01'.repeat(8)}" ${options}`);
  return { book, names: pins.map((bit) => `P${port}.${bit}`) };
}

async function expectSameAsEvents(recipe, meddling = []) {
  const results = [];
  for (const singly of [false, true]) {
    const { book, names } = await started(recipe);
    const { chip } = book.session;
    const start = chip.time.now;
    const runTo = (ms) => {
      while (chip.run({ time: start + ms / 1000, singly }, 50) === 'work');
    };
    // A slice of a run leaves a burst as it is.
    const slicing = vi.spyOn(chip.signals, 'catchUp').mockImplementation(() => undefined);
    for (const [n, { action, after }] of meddling.entries()) {
      runTo(n + after);
      await MEDDLING[action](book, ...names);
    }
    slicing.mockRestore();
    runTo(6);
    results.push(everythingOf(chip));
  }
  const [quick, plain] = results.map((text) => text.split('\n'));
  const at = quick.findIndex((line, n) => line !== plain[n]);
  expect(at < 0 ? [] : quick.slice(at - 8, at + 8)).toEqual(at < 0 ? [] : plain.slice(at - 8, at + 8));
}

test.each(Object.keys(PARTS))('an echo on the %s has no event for an edge within a frame', async (part) => {
  const { book } = await started({ part, divider: 9, upsets: ['nop'], pause: 50, options: '' });
  const follow = vi.spyOn(Burst.prototype, 'follow');
  await book.run('%run 10ms');
  expect(book.value('uart()')).toBe('U\x00\xFFq~\x01'.repeat(8));
  expect(follow.mock.calls).toEqual(Array(2 * 48).fill([0]));
});

const UPSETS = Object.entries(PARTS).flatMap(([part, { upsets }], n) =>
  [...upsets, ...ANY_PART.filter((_, index) => index % 3 === n)].map((upset) => [part, upset]),
);

test.each(UPSETS)('on the %s, a frame is the same as with events through %s', (part, upset) =>
  expectSameAsEvents({ part, divider: 9, upsets: [upset], pause: 41, options: '' }),
);

test('edges that are put off leave the state, recording and advice that events leave', async () => {
  const recipes = fc.constantFrom(...Object.keys(PARTS)).chain((part) =>
    fc.record({
      part: fc.constant(part),
      divider: fc.constantFrom(3, 9, 26),
      upsets: fc.array(fc.constantFrom(...PARTS[part].upsets, ...ANY_PART), { minLength: 1, maxLength: 3 }),
      pause: fc.integer({ min: 5, max: 120 }),
      options: fc.constantFrom('', '', '--baud 115200', '--baud 38400', '--baud 300000', '--format 7E2'),
    }),
  );
  const meddling = fc.array(
    fc.record({
      action: fc.nat(MEDDLING.length - 1),
      after: fc.integer({ min: 1, max: 999 }).map((n) => n / 1000),
    }),
    { maxLength: 3 },
  );
  await fc.assert(fc.asyncProperty(recipes, meddling, expectSameAsEvents), { numRuns: 40 });
});
