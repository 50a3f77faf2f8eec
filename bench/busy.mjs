// Code that works the peripherals, in cycles a second against mspdebug's on crc.hex. Time asleep counts as cycles.
// Each run takes about as long as mspdebug's does.
import assert from 'node:assert/strict';
import { yardstick } from './compute.mjs';
import { COUNT, ECHO, INTERRUPT, program, SMCLK } from './firmware.mjs';
import { figure, medianPair, near, timedRun } from './measure.mjs';

const TALLY = `        inc   R4
        adc   R5`;

/** A workload that counts one for every `cycles` cycles. */
const counting = (name, cell, seconds, cycles, more = {}) => ({
  name,
  cell,
  seconds,
  before: COUNT,
  check: (chip, before) => near(chip.evaluate(COUNT) - before, (seconds * SMCLK) / cycles, 1),
  ...more,
});

const TIMER = `        mov   #1000-1, &TACCR0
        mov   #TASSEL_2+MC_1, &TACTL`;

const PIN = `%input P1.0 square(512Hz)
${program(`low:    bit.b #BIT0, &P1IN
        jz    low
${TALLY}
high:   bit.b #BIT0, &P1IN
        jnz   high
        jmp   low`)}`;

const FLAG = program(`${TIMER}
wait:   bit   #CCIFG, &TACCTL0
        jz    wait
        bic   #CCIFG, &TACCTL0
${TALLY}
        jmp   wait`);

const SUBROUTINE = program(
  `${TIMER}
        mov   #CCIFG, R6
wait:   call  #ready
        tst   R12
        jz    wait
        bic   R6, &TACCTL0
${TALLY}
        jmp   wait`,
  `ready:  push  R7
        mov   #TACCTL0, R7
        mov   @R7, R12
        and   R6, R12
        pop   R7
        ret`,
);

const VARIABLE = program(
  `        clr   &0x200
        mov   #CCIE, &TACCTL0
${TIMER}
        eint
wait:   tst   &0x200
        jz    wait
        clr   &0x200
${TALLY}
        jmp   wait`,
  `tick:   inc   &0x200
        reti
        .vector TIMERA0_VECTOR, tick`,
);

/** A bit takes 109 cycles, and UCBRS_2 gives three of a frame's ten one more. */
const SENDING = program(`        bis.b #BIT4+BIT5, &P2SEL
        mov.b #UCSSEL_2+UCSWRST, &UCA0CTL1
        mov.b #109, &UCA0BR0
        mov.b #UCBRS_2, &UCA0MCTL
        bic.b #UCSWRST, &UCA0CTL1
send:   bit.b #UCA0TXIFG, &IFG2
        jz    send
        mov.b R4, &UCA0TXBUF
${TALLY}
        jmp   send`);

/** Data on P1.0 and a clock on P1.1. A bit takes 20 cycles if it is 1 and 18 if it is 0, and a byte 6 more. */
const SHIFT = program(`        bis.b #BIT0+BIT1, &P1DIR
byte:   mov.b R4, R12
        mov   #8, R13
next:   rla.b R12
        jnc   zero
        bis.b #BIT0, &P1OUT
        jmp   clock
zero:   bic.b #BIT0, &P1OUT
clock:  bis.b #BIT1, &P1OUT
        bic.b #BIT1, &P1OUT
        dec   R13
        jnz   next
${TALLY}
        jmp   byte`);

const TOGGLE = program(`        bis.b #BIT1, &P5DIR
again:  xor.b #BIT1, &P5OUT
        jmp   again`);

/** The sum of the products of two tables. Each pair takes 13 cycles. */
const PRODUCTS = program(
  `sum:    mov   #left, R6
        mov   #right, R7
        mov   #16, R8
        clr   &RESLO
        clr   &RESHI
pair:   mov   @R6+, &MAC
        mov   @R7+, &OP2
        dec   R8
        jnz   pair
        mov   &RESLO, R10
        mov   &RESHI, R11
        jmp   sum`,
  `left:   .word ${Array.from({ length: 16 }, (_, n) => 1000 + n).join(', ')}
right:  .word ${Array.from({ length: 16 }, (_, n) => 3000 - n).join(', ')}`,
);
const SUM = Array.from({ length: 16 }, (_, n) => (1000 + n) * (3000 - n)).reduce((a, b) => a + b);

const CONVERT = `%input A0 1V
${program(`        bis.b #BIT0, &P6SEL
        mov   #SHT0_2+ADC12ON, &ADC12CTL0
        mov   #SHP, &ADC12CTL1
        bis   #ENC, &ADC12CTL0
again:  bis   #ADC12SC, &ADC12CTL0
wait:   bit   #BIT0, &ADC12IFG
        jz    wait
        mov   &ADC12MEM0, R6
        jmp   again`)}`;

const USCI_ECHO = program(
  `        bis.b #BIT4+BIT5, &P2SEL
        mov.b #UCSSEL_2+UCSWRST, &UCA0CTL1
        mov.b #9, &UCA0BR0
        mov.b #UCBRS_1, &UCA0MCTL
        bic.b #UCSWRST, &UCA0CTL1
        bis.b #UCA0RXIE, &IE2
        bis   #LPM0+GIE, SR`,
  `echo:   bit.b #UCA0TXIFG, &IFG2
        jz    echo
        mov.b &UCA0RXBUF, &UCA0TXBUF
        reti
        .vector USCIAB0RX_VECTOR, echo`,
);

/** As many characters as the line carries in 8 s, at ten bits each. */
const TEXT = 'The quick brown fox jumps over the lazy dog. '.repeat(2048);
const echoing = (name, cell, device) => ({
  name,
  device,
  cell,
  prepare: `%uart send "${TEXT}"\n`.repeat(6),
  seconds: 48,
  check(chip) {
    const echoed = chip.evaluate('uart()');
    assert.ok(TEXT.repeat(6).startsWith(echoed));
    // A frame takes 91 cycles on the USART, and 92 on the USCI.
    assert.ok(echoed.length > (48 * SMCLK) / 92 - 100);
  },
});

const multiplying = (name, device, seconds) => ({
  name,
  device,
  cell: PRODUCTS,
  seconds,
  check: (chip) => assert.equal(chip.evaluate('R10 + 65536 * R11'), SUM),
});

export const WORKLOADS = [
  counting('Waiting for a pin that changes every 1,024 cycles', PIN, 800, 2048),
  counting("Waiting for a timer's flag, every 1,000 cycles", FLAG, 800, 1000),
  counting('Waiting for it through a subroutine, on the CPUX', SUBROUTINE, 500, 1000, { device: 'fg4618' }),
  counting('Waiting for a variable that a handler sets', VARIABLE, 800, 1000),
  counting('Waiting for the USCI to send at 9,600 baud', SENDING, 500, 1093, { device: 'fg4618' }),
  {
    name: 'Bits shifted out on a port',
    cell: SHIFT,
    seconds: 140,
    check: (chip) => near(chip.evaluate('edges(P1.1, last=1s)'), (16 * SMCLK) / (8 * 19 + 6), 200),
  },
  {
    name: 'A pin toggled every 6 cycles',
    cell: TOGGLE,
    seconds: 140,
    check: (chip) => near(chip.evaluate('freq(P5.1, last=10ms)'), SMCLK / 12, 1e-3),
  },
  multiplying('The hardware multiplier in a loop', 'f449', 160),
  multiplying('The 32-bit multiplier in that loop', 'f4794', 70),
  counting('A 10 kHz interrupt from LPM0', INTERRUPT, 208, 104),
  {
    name: 'Start the ADC12, poll, read',
    cell: CONVERT,
    seconds: 35,
    check: (chip) => assert.equal(chip.evaluate('R6'), 4095 / 3),
  },
  echoing('UART echo at 115,200 baud, on the USART', ECHO),
  echoing('UART echo at 115,200 baud, on the USCI', USCI_ECHO, 'fg4618'),
];

export async function* busy(isWanted) {
  for (const workload of WORKLOADS.filter(({ name }) => isWanted(name))) {
    const [rate, peerRate] = await medianPair(async () => [
      (workload.seconds * SMCLK) / (await timedRun(workload)).taken,
      await yardstick(),
    ]);
    yield [workload.name, `${figure(rate / peerRate)} × mspdebug (${figure(rate / 1e6)} million cycles/s)`];
  }
}
