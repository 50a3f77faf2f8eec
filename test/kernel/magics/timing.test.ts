import { describe, expect, test } from 'vitest';
import { ACLK } from '../../support/chip.js';
import { notebook } from '../../support/notebook.js';

const PWM = `
        mov   #512-1, &TACCR0
        mov   #128, &TACCR1
        mov   #OUTMOD_7, &TACCTL1
        bis.b #BIT2, &P1SEL
        bis.b #BIT2, &P1DIR
        mov   #TASSEL_2+MC_1, &TACTL`;

const TICKER = `
start:  mov   #0x0A00, SP
        mov   #WDT_ADLY_250, &WDTCTL
        bis.b #WDTIE, &IE1
        bis.b #BIT0, &P1DIR
        bis   #LPM3+GIE, SR
        nop
tick:   xor.b #BIT0, &P1OUT
        reti
        .vector WDT_VECTOR, tick
        .vector RESET_VECTOR, start`;

/** The last picture of the cells, with the traces of each lane by its position from the top. */
async function draw(...cells) {
  const nb = notebook();
  let bundle;
  for (const cell of cells) bundle = (await nb.run(cell)).displays.at(-1);
  const { data, layout } = bundle['application/vnd.plotly.v1+json'];
  const text = bundle['text/plain'];
  return {
    bundle,
    text,
    range: layout.xaxis.range,
    words: layout.annotations.map((annotation) => annotation.text),
    names: layout.annotations.filter(({ font }) => font.weight && font.size === 12).map((name) => name.text),
    lane: (n) =>
      data.filter(({ yaxis, hoverinfo }) => yaxis === (n ? `y${n + 1}` : 'y') && hoverinfo !== 'skip'),
  };
}

describe('lanes', () => {
  test('PWM shows the ramp with its levels, and the pin with its period and duty', async () => {
    const { words, lane, text } = await draw(`${PWM}\n%run 2ms\n%timing TAR P1.2`);
    const marks = ['TACCR0 = 511', 'TACCR1 = 128', '2.048 kHz', 'period 488.3 µs'];
    expect(words).toEqual(expect.arrayContaining(marks));
    expect(text).toMatch(/P1.2 +2.048 kHz, 25(\.2)? % high/);
    expect(text).toMatch(/P1.2 +(_+\/‾+\\){3}/);
    expect([Math.min(...lane(0)[0].y), Math.max(...lane(0)[0].y)]).toEqual([0, 511]);
  });

  test('a register is a bus of its values, and a field says what they mean', async () => {
    const { lane } = await draw(`mov.b #0x5A, &P1OUT\n${PWM}\nnop\n%timing P1OUT TACTL.MC`);
    expect(lane(0)[0].text.at(-1)).toMatch(/5A$/);
    expect(lane(1)[0].hovertext).toEqual([
      expect.stringMatching(/^0: stop/),
      expect.stringMatching(/^1: up/),
    ]);
  });

  test('a voltage is a curve with its range and frequency', async () => {
    const { text, lane } = await draw('%input A0 sine(1kHz, 1V, offset=1.5V)\n%run 3ms\n%timing A0');
    expect(text).toMatch(/A0 +500 mV to 2.5 V, 1 kHz/);
    const [{ x, y }] = lane(0);
    x.forEach((ms, i) => expect(y[i]).toBeCloseTo(1.5 + Math.sin(2 * Math.PI * ms), 4));
  });

  test('with no names it shows what moved, and a handler goes by its label', async () => {
    const { names, words, text } = await draw(TICKER, '%run 1.1s\n%timing');
    expect(names).toEqual(['P1.0', 'mode', 'isr']);
    expect(words).toContainEqual(expect.stringMatching(/^tick /));
    expect(text).toMatch(/P1.0 +2 Hz, 50 % high/);
    expect(text).toMatch(/mode +LPM3 99\.9\d+ %, active 0\.0\d+ %/);
  });

  test('a line that a pin already shows is not drawn twice', async () => {
    const { names } = await draw(`mov #OUTMOD_4, &TACCTL0\n${PWM}\n%run 2ms\n%timing`);
    expect(names).toEqual(['TAR', 'P1.2', 'TA.OUT0', 'events']);
  });

  test('a pin that carries a serial line stands for it, with its frames', async () => {
    const { names, text } = await draw(`
        bis.b #BIT4, &P2SEL
        mov.b #CHAR+SWRST, &U0CTL
        mov.b #SSEL1, &U0TCTL
        mov.b #109, &U0BR0
        bis.b #UTXE0, &ME1
        bic.b #SWRST, &U0CTL
        mov.b #'A', &U0TXBUF
%run 1s
%timing`);
    expect(names).toEqual(['P2.4']);
    expect(text).toMatch(/P2.4 +1 frame, 'A'/);
  });

  test('spans that a module records are labelled on their lane', async () => {
    const nb = notebook();
    const { recording, signals } = nb.session.chip;
    const track = recording.track('frames', ['start', 'value', 'flags']);
    signals.spans.push({
      track,
      lanes: () => ['P1.0'],
      label: (value, flags) => `<${value}>${flags ? ' bad' : ''}`,
    });
    for (const [end, ...fields] of [
      [0.002, 0.001, 7, 0],
      [0.004, 0.003, 8, 1],
    ]) {
      const at = track.appendAt(end);
      track.data.set(fields, at);
    }
    const { text, displays } = await nb.run('%run 5ms\n%timing P1.0');
    expect(text).toMatch(/P1.0 +2 frames, 1 flagged, <7> \| <8> bad/);
    expect(displays.at(-1)['image/svg+xml']).toContain('&lt;8&gt; bad');
  });
});

describe.each([
  { figure: '12-12', mode: 1, top: 100, period: 101, first: [30, 131] },
  { figure: '12-13', mode: 2, top: 0xffff, period: 0x10000, first: [30, 0x10000 + 30] },
  { figure: '12-14', mode: 3, top: 100, period: 200, first: [30, 170] },
])('figure $figure', ({ mode, top, period, first }) => {
  test('the output toggles where the ramp meets its level, and the events are marked', async () => {
    const { lane, words } = await draw(`
        mov   #100, &TACCR0
        mov   #30, &TACCR1
        mov   #OUTMOD_4, &TACCTL1
        mov   #TASSEL_1+MC_${mode}, &TACTL
%run ${((2.6 * period) / ACLK).toFixed(6)}s
%timing TAR TA.OUT1`);
    expect(words).toEqual(expect.arrayContaining(['TACCR0 = 100', 'TACCR1 = 30', 'EQU0', 'EQU1', 'TAIFG']));
    expect(Math.max(...lane(0)[0].y)).toBe(top);
    const [, equ1, taifg] = lane(2);
    expect(lane(1)[0].x.slice(1, -1)).toEqual(equ1.x);
    const perTick = (taifg.x[1] - taifg.x[0]) / period;
    const ticks = equ1.x.slice(0, 2).map((x) => Math.round(period + (x - taifg.x[0]) / perTick));
    expect(ticks).toEqual(first);
  });
});

describe('the window', () => {
  const SQUARE = '%input P1.0 square(1kHz)';

  test('is the latest run, which may be that of an earlier cell', async () => {
    expect((await draw(SQUARE, '%run 2ms', '%run 3ms', '%timing P1.0')).range).toEqual([2, 5]);
  });

  test('is narrowed when the run is dense, and says so', async () => {
    const { text, range } = await draw(SQUARE, '%run 1s\n%timing');
    expect(text).toMatch(/Narrowed to the last \d ms of a run of 1 s/);
    expect(range[1]).toBe(1000);
  });

  test('reaches back to the last activity, and says so', async () => {
    for (const names of ['P1.0', '']) {
      const { text, range } = await draw(
        `${SQUARE}\n%run 5ms\n%input P1.0 low`,
        `%run 1s`,
        `%run 1s\n%timing ${names}`,
      );
      expect(text).toMatch(/Nothing happened in the latest run \(1.005 s to 2.005 s\)/);
      expect(range[1]).toBeLessThan(6);
    }
  });

  test.each([
    ['--last 150ms', [50, 200]],
    ['--last 1hr', [0, 200]],
    ['--all', [0, 200]],
    ['--from 10ms --to 120ms', [10, 120]],
    ['--from 10ms', [10, 200]],
    ['--to 1s', [0, 200]],
  ])('%s is never narrowed', async (options, expected) => {
    expect((await draw(SQUARE, '%run 100ms', `%run 100ms\n%timing P1.0 ${options}`)).range).toEqual(expected);
  });

  test('of a day keeps a pulse of microseconds visible, in a small picture', async () => {
    const pulse = 'bis.b #1, &P1DIR\nbis.b #1, &P1OUT\nbic.b #1, &P1OUT';
    const { lane, bundle, text } = await draw('%run 12hr', pulse, '%run 12hr\n%timing MCLK P1.0 --all');
    expect(lane(1)[0].y).toContain(1);
    expect(text).toMatch(/P1.0 +_+\|_+\n/);
    expect(JSON.stringify(bundle).length).toBeLessThan(100_000);
  });

  test.each([
    ['--all --last 1ms', /only one of/],
    ['--from 2ms --to 1ms', /--to must be later than --from/],
    ['--from 1s', /has not been reached: time is 5 ms/],
    ['--last 0s', /longer than 0 s/],
    ['TA1', /the timer's output is TA.OUT1/],
    ['tb0.2', /the timer's output is TB.OUT2/],
    ['P1 P2 P3 P4 P5', /at most 32 lanes/],
    ['P1OTU', /no signal P1OTU; did you mean P1OUT\?/],
  ])('%s is an error', async (options, message) => {
    const error = await notebook().fail(`%run 5ms\n%timing ${options}`);
    expect([error.name, error.message]).toEqual(['MagicError', expect.stringMatching(message)]);
  });

  test.each([
    ['p2', 'P2.0 P2.1 P2.2 P2.3 P2.4 P2.5 P2.6 P2.7'],
    ['P1.1-P1.3 ACLK', 'P1.1 P1.2 P1.3 ACLK'],
    ['P1.7..5', 'P1.7 P1.6 P1.5'],
  ])('%s draws the lanes %s', async (names, lanes) => {
    const { text } = await draw(`%run 100us\n%timing ${names}`);
    expect([...new Set(text.match(/^(P\d\.\d|ACLK)/gm))].join(' ')).toBe(lanes);
  });

  test('a pin that an analog module has is drawn and measured as its voltage', async () => {
    const { run, value } = notebook();
    const { text } = await run(
      '%input A1 sine(1kHz, 1V, offset=1.5V)\n bis.b #BIT1, &P6SEL\n%run 5ms\n%timing P6.1',
    );
    expect(text).toMatch(/P6.1 +500 mV to 2.5 V/);
    expect(value('freq(P6.1)')).toBeCloseTo(1000, 0);
    expect(value('P6.1')).toBe(0);
  });

  test('a pin that the LCD has is drawn as its segment or common line', async () => {
    const { run } = notebook();
    await run(
      ' mov.b #LCDON+LCD4MUX+LCDSG0_1, &LCDCTL\n mov.b #0FCh, &P5SEL\n mov.b #BT_fLCD_DIV64, &BTCTL\n%run 50ms',
    );
    const row = async (name) =>
      (await run(`%timing ${name} --all`)).text.split('\n')[1].replace(/^\S+ +/, '');
    expect(await row('P5.2')).toBe(await row('COM1'));
    expect(await row('P4.0')).toBe(await row('S9'));
    expect(new Set(await row('P5.2')).size).toBeGreaterThan(2);
  });

  test('a time on a tie is rounded one way wherever it is measured', async () => {
    const { run } = notebook();
    await run('%input P1.0 square(64Hz)');
    for (const wait of [101, 333, 777, 1234]) {
      const { text } = await run(`%run ${wait}ms\n%timing P1.0 --last 50ms`);
      expect(text).toContain('period 15.63 ms');
    }
  });

  test('with nothing to draw, the picture says why', async () => {
    expect((await draw('%timing P1.0')).text).toMatch(/no time has passed/);
    expect((await draw('%run 1ms\n%timing')).text).toMatch(/no pin, timer, line or voltage moved/);
  });
});
