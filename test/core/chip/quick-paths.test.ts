import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Chip } from '../../../core/chip/chip.js';
import { Stretch } from '../../../core/chip/cpu/stretch.js';
import { Emulator } from '../../../kernel/library/emulator.js';
import { ms, rig } from '../../support/chip.js';
import { everythingOf } from '../../support/everything.js';

afterEach(() => vi.restoreAllMocks());

/** A program that has something to wait for in most modules. `|` stands between instructions. */
const SET_UP = `mov #WDTPW+WDTHOLD, &WDTCTL | clr &0x200 | clr &0x202 | clr &0x204 | clr R4
  mov #CCIFG, R6 | mov #TACCTL0, R7 | bis.b #BIT1+BIT2, &P1DIR | mov.b #BTSSEL+7, &BTCTL
  mov #SHT0_8+ADC12ON, &ADC12CTL0 | mov #SHP+ADC12SSEL_3, &ADC12CTL1 | bis #ENC, &ADC12CTL0
  mov #TBSSEL_1+ID_1+MC_2, &TBCTL`;

const PARTS = {
  fg439: {
    setUp: `bis.b #BIT4+BIT5, &P2SEL | mov.b #CHAR+SWRST, &U0CTL | mov.b #SSEL1, &U0TCTL | mov.b #40, &U0BR0
      bis.b #UTXE0, &ME1 | bic.b #SWRST, &U0CTL`,
    sending: '@: bit.b #UTXIFG0, &IFG1 | jz @ | mov.b R4, &U0TXBUF',
    own: 'mov #0x210, R9 | @: mov @R9+, R10 | cmp #0x220, R9 | jne @',
  },
  fg4618: {
    setUp:
      'bis.b #BIT4+BIT5, &P2SEL | mov.b #UCSSEL_2+UCSWRST, &UCA0CTL1 | mov.b #40, &UCA0BR0 | bic.b #UCSWRST, &UCA0CTL1',
    sending: '@: bit.b #UCA0TXIFG, &IFG2 | jz @ | mov.b R4, &UCA0TXBUF',
    own: `mov R4, &MAC | mov R4, &OP2 | mov &RESLO, R11 | movx.a R11, &0x1108
      @: pushm.a #3, R8 | movx.a &0x208, R9 | popm.a #3, R8 | bitx #CCIFG, &TACCTL0 | jz @`,
  },
};

const CLEAR = 'bic #CCIFG, &TACCTL0';
/** Loops whose turns are all the same. `@` is the loop's label. */
const WAITS = {
  'a flag': `@: bit #CCIFG, &TACCTL0 | jz @ | ${CLEAR}`,
  'a mask in a register': `@: mov @R7, R8 | and R6, R8 | jz @ | ${CLEAR}`,
  'a subroutine': `@: call #ready | tst R12 | jz @ | ${CLEAR}`,
  'many calls': `@: ${'call #ready | '.repeat(5)}tst R12 | jz @ | ${CLEAR}`,
  'a copy on the stack': `decd SP | @: mov.b &TACCTL0, 0(SP) | bit.b R6, 0(SP) | jz @ | incd SP | ${CLEAR}`,
  'a variable': '@: tst &0x200 | jz @ | clr &0x200',
  'a variable, with interrupts off': '@: dint | nop | mov &0x200, R8 | eint | tst R8 | jz @ | clr &0x200',
  'a pin': '@: bit.b #BIT0, &P1IN | jz @ | @2: bit.b #BIT0, &P1IN | jnz @2',
  'a pin that is copied to another': `@: mov.b &P1IN, R8 | and.b #1, R8 | rla.b R8 | mov.b R8, &P1OUT
    bit R6, &TACCTL0 | jz @ | ${CLEAR}`,
  'a pin beside one with a clock': `bis.b #BIT5, &P1SEL | bis.b #BIT5, &P1DIR
    @: bit.b R6, &P1IN | jz @ | @2: bit.b #BIT0, &P1IN | jnz @2`,
  'a count': 'mov &TBR, R9 | @: mov &TBR, R8 | sub R9, R8 | cmp #5, R8 | jlo @',
  'an interrupt vector': 'bis #TAIE, &TACTL | dint | @: tst &TAIV | jz @ | bic #TAIE, &TACTL | eint',
  'the basic timer': '@: bit.b #BTIFG, &IFG2 | jz @ | bic.b #BTIFG, &IFG2',
  'a conversion': 'bis #ADC12SC, &ADC12CTL0 | @: bit #1, &ADC12IFG | jz @ | mov &ADC12MEM0, R10',
};
/** Loops that look like those, and change something at each turn. */
const BUSY = {
  'counts in a register': `@: inc R5 | bit R6, &TACCTL0 | jz @ | ${CLEAR}`,
  'counts in RAM': `@: inc &0x202 | bit R6, &TACCTL0 | jz @ | ${CLEAR}`,
  'counts in a byte': `@: inc.b &0x205 | bit R6, &TACCTL0 | jz @ | ${CLEAR}`,
  'pulses a pin': `@: bis.b #BIT2, &P1OUT | bic.b #BIT2, &P1OUT | bit R6, &TACCTL0 | jz @ | ${CLEAR}`,
  'clears a timer': `@: bis #TBCLR, &TBCTL | bit R6, &TACCTL0 | jz @ | ${CLEAR}`,
  'switches the FLL': `@: bis #SCG0, SR | bic #SCG0, SR | bit R6, &TACCTL0 | jz @ | ${CLEAR}`,
};
const OTHERS = [
  'bis #LPM0+GIE, SR',
  'bis #CCIFG, &TACCTL1 | inc R5 | inc R5',
  'dint | bis #CCIFG, &TACCTL1 | eint | inc R5 | inc R5',
  'xor.b #BIT2, &P1SEL | xor.b #BIT2, &P1OUT',
  `@: mov.b #1, &P1IN | tst &P2OUT | tst &0x300 | bit R6, &TACCTL0 | jz @`,
  `mov #0x202, &DMA0SA | mov #0x200, &DMA0DA | mov #1, &DMA0SZ | mov #DMAEN+DMAREQ, &DMA0CTL | inc &0x202`,
  `dint | mov #FWKEY+FSSEL_1+2, &FCTL2 | mov #FWKEY, &FCTL3 | mov #FWKEY+WRT, &FCTL1 | mov R4, &0x1000
    mov #FWKEY, &FCTL1 | eint`,
  'xor.b #DCOPLUS, &FLL_CTL0',
  'mov &TAR, R8 | add #40, R8 | mov R8, &TACCR1 | mov #20, R9 | @: dec R9 | jnz @',
  'mov #CLLD_1+OUTMOD_4, &TBCCTL2 | mov &TBR, &TBCCR2 | add #3, &TBCCR2 | xor #CLLD_1, &TBCCTL2',
  'bis.b #BIT1, &P5DIR | xor.b #BIT1, &P5OUT | mov #P5OUT, R8 | xor.b #BIT1, 0(R8)',
  'mov #0x5A08, &WDTCTL | clr &WDTCTL | inc R5',
];

function program({ part, period, pieces }) {
  const body = pieces.map((piece, n) => piece.replace(/@(?!R)/g, `loop${n}_`)).join('|');
  return `start: mov #0xA00, SP | ${SET_UP} | ${PARTS[part].setUp}
    mov #${period}, &TACCR0 | mov #CCIE, &TACCTL1 | mov #TASSEL_2+MC_1, &TACTL | eint
    again: ${body}
    tally: inc R4 | jmp again
    ready: push R7 | mov @R7, R12 | and R6, R12 | pop R7 | ret
    tick: tst &TAIV | mov #1, &0x200 | bic #LPM0, 0(SP) | reti
    .vector RESET_VECTOR, start | .vector TIMERA1_VECTOR, tick`.replaceAll('|', '\n ');
}

const programs = fc.constantFrom(...Object.keys(PARTS)).chain((part) => {
  const { sending, own } = PARTS[part];
  const pieces = fc.constantFrom(...Object.values({ ...WAITS, ...BUSY }), ...OTHERS, sending, own);
  return fc.record({
    part: fc.constant(part),
    period: fc.integer({ min: 100, max: 1500 }),
    pieces: fc.array(pieces, { minLength: 1, maxLength: 4 }),
  });
});

/** P1.0 carries a clock, whose edges are no events while PxSEL keeps them from the pin's interrupt. */
function started(recipe, hz) {
  const t = rig(recipe.part);
  t.asm(program(recipe), 1e-6);
  // Some run while the FLL still changes the clocks.
  if (recipe.period % 3 !== 0) for (const module of t.chip.modules.values()) module.ready?.();
  const clock = t.chip.signals.clock('BOARD.TERMINAL1');
  clock.run(hz);
  t.input('P1.0', clock);
  if (recipe.period % 2 === 0) t.write({ P1SEL: 1 });
  return t.chip;
}

const END = ms(8);

function expectSameAsStepping(recipe, cuts, hz) {
  const [quick, plain] = [started(recipe, hz), started(recipe, hz)];
  for (const time of [...cuts.toSorted((a, b) => a - b), END]) while (quick.run({ time }, 20) === 'work');
  plain.run({ time: END, singly: true });
  expect([...quick.cpu.registers, quick.cpu.cycles]).toEqual([...plain.cpu.registers, plain.cpu.cycles]);
  expect(everythingOf(quick) === everythingOf(plain)).toBe(true);
}

describe('a loop', () => {
  const skippedIn = (piece, part) => {
    const skip = vi.spyOn(Stretch.prototype, 'skip');
    expectSameAsStepping({ part, period: 1000, pieces: [piece] }, [], 1024);
    return skip.mock.calls.reduce((sum, [cycles]) => sum + cycles, 0);
  };
  const withParts = (loops) => Object.entries(loops).map((loop, n) => [...loop, Object.keys(PARTS)[n % 2]]);
  const sending = Object.entries(PARTS).map(([part, { sending }]) => [
    `the UART of the ${part}`,
    sending,
    part,
  ]);

  test.each([...withParts(WAITS), ...sending])('that waits for %s skips turns', (_, piece, part) => {
    expect(skippedIn(piece, part)).toBeGreaterThan(500);
  });

  test.each(withParts(BUSY))('that %s skips none', (_, piece, part) => {
    expect(skippedIn(piece, part)).toBe(0);
  });
});

test('state, recording and advice are those of plain stepping, however a run is cut', () => {
  const cuts = fc.array(
    fc.integer({ min: 2, max: 8000 }).map((n) => n / 1e6),
    { maxLength: 4 },
  );
  const hz = fc.constantFrom(1024, 3000, 32768);
  fc.assert(fc.property(programs, cuts, hz, expectSameAsStepping), {
    numRuns: 25,
  });
});

test('a notebook shows what plain stepping shows, through breakpoints, watches, %back and %profile', async () => {
  const count = fc.integer({ min: 1, max: 3000 });
  const cell = fc.oneof(
    count.map((n) => `%run ${n}us`),
    count.map((n) => `%run ${n} cycles`),
    count.map((n) => `%step ${n}`),
    count.map((n) => `%back ${n}`),
    fc.constantFrom('%break tally', '%break ready if R4 > 2', '%break tick', '%watch 0x200', '%watch P1OUT'),
    fc.constantFrom('%profile', '%run to tally', '%input P1.0 3V'),
  );
  const shown = async (recipe, cells) => {
    const emulator = new Emulator({ device: recipe.part });
    const outputs = [];
    const run = async (text) => outputs.push(await emulator.run(text).catch(({ message }) => message));
    await emulator.run(`%input P1.0 square(1.5kHz)\n%%asm --for 30ms\n${program(recipe)}`);
    for (const text of cells) for (const each of [text, '%run 1ms']) await run(each);
    await run('%regs\n%profile\n%print cycles');
    return outputs;
  };
  const { run } = Chip.prototype;
  await fc.assert(
    fc.asyncProperty(programs, fc.array(cell, { minLength: 3, maxLength: 6 }), async (recipe, cells) => {
      const quick = await shown(recipe, cells);
      const stepping = vi.spyOn(Chip.prototype, 'run').mockImplementation(function (limits, work) {
        return run.call(this, { ...limits, singly: true }, work);
      });
      const plain = await shown(recipe, cells).finally(() => stepping.mockRestore());
      expect(quick).toEqual(plain);
    }),
    { numRuns: 6 },
  );
});
