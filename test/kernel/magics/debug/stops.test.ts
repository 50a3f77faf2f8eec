import { describe, expect, test } from 'vitest';
import { FILTER, lineOf } from '../../../support/debugged.js';
import { notebook } from '../../../support/notebook.js';

const COUNTDOWN = '        mov #5, R4\nagain:  dec R4\n        jnz again\n        mov #1, R5';

async function loaded(cell = '') {
  const nb = notebook();
  await nb.run(FILTER);
  return { nb, out: await nb.run(cell) };
}

describe('%break', () => {
  test.each([
    '%run',
    '%run 100000 cycles',
    '%run to 0xF000',
    '%run until R15 == 1',
    '%run until TAR == 2000',
    '%step 20',
    '%step 5000',
  ])('ends %s before the instruction, and the cell goes on', async (magic) => {
    const { nb, out } = await loaded(`%break delay\n${magic}\n%print R10`);
    expect([nb.value('PC'), nb.value('R11')]).toEqual([nb.value('delay'), 0]);
    expect(out.text).toMatch(/Stopped by the breakpoint delay\.[^]*R10 = 0x0004/);
  });

  test('each run goes on to the next pass', async () => {
    const { nb } = await loaded('%break delay');
    for (const left of [4, 3, 2, 1, 4]) expect((await nb.run('%run'), nb.value('R10'))).toBe(left);
  });

  test('a run or a step leaves the breakpoint at which a step has ended', async () => {
    const { nb } = await loaded('%run to each\n%break delay\n%step\n%step');
    expect(nb.value('PC')).toBe(nb.value('spin'));
    await nb.run('%back\n%run');
    expect([nb.value('PC'), nb.value('R10')]).toEqual([nb.value('delay'), 3]);
  });

  test('a condition is tested at each pass, and changes no timing', async () => {
    const { nb } = await loaded('%break spin if R11 == 7 && word[ticks] == 3\n%run');
    const { nb: plain } = await loaded('%run until PC == spin && R11 == 7 && word[ticks] == 3');
    expect(['time', 'cycles', 'R11'].map(nb.value)).toEqual([plain.value('time'), plain.value('cycles'), 7]);
  });

  test('a condition that cannot be tested stops the run and says why', async () => {
    const { out } = await loaded('%break spin if word[R11] == 99\n%run');
    expect(out.text).toContain('could not be tested: no word has the odd address 0x001D');
  });

  test('pauses a snippet, whose label may be defined later in the cell', async () => {
    const nb = notebook();
    await nb.run(`%break again if R4 == 2\n${COUNTDOWN}\n%assert R4 == 2 && R5 == 0`);
    expect((await nb.run('%run 1ms')).text).toContain('The snippet has ended');
    expect(nb.value('R5')).toBe(1);
  });

  test('stops a snippet and a program at their first instruction', async () => {
    const nb = notebook();
    await nb.run('%break first\nfirst: mov #1, R4\n%assert R4 == 0 && PC == first');
    await nb.run(`%break main\n${FILTER.replace('%%define', '')}\n%assert PC == main`);
    expect(nb.value('SP')).toBe(0);
  });

  test('follows its label into a new definition and a new program, and waits while there is none', async () => {
    const { nb } = await loaded('%break delay');
    const before = nb.value('delay');
    await nb.run(FILTER.replace('%%define', '').replace('filter: push', 'filter: nop\n push'));
    expect([nb.value('PC'), nb.value('delay')]).toEqual([before + 2, before + 2]);
    await nb.run('start: jmp start\n .vector RESET_VECTOR, start');
    expect((await nb.run('%break')).text).toContain('delay waits for its name');
    await nb.run('%%define\ndelay: ret');
    await nb.run(' mov #0x0A00, SP\n call #delay\n%assert PC == delay');
  });

  test('a set-up that is half done gets no advice', async () => {
    const pwm = ` mov #511, &TACCR0
      mov #OUTMOD_7, &TACCTL1
      mov #128, &TACCR1
      mov #TASSEL_2+MC_1, &TACTL
      mov #1000, R4
wait: dec R4
      jnz wait
pins: bis.b #BIT2, &P1SEL
      bis.b #BIT2, &P1DIR`;
    expect((await notebook().run(`%break pins\n${pwm}\n%step\n%run 1ms`)).stderr).toBe('');
    expect((await notebook().run(pwm.slice(0, pwm.indexOf('pins:')) + '%run 1ms')).stderr).toContain(
      'warning',
    );
  });

  test('an address that is read from the chip is read once', async () => {
    const { nb } = await loaded('%run to spin\n%break PC\n%step\n%run');
    expect([nb.value('PC'), nb.value('R11')]).toEqual([nb.value('spin'), 29]);
  });

  test('is listed, and removed by any spelling, by --clear and by %reset', async () => {
    const { nb, out } = await loaded('%break delay\n%break spin if R11 == 1\n%break tick\n%break');
    expect(out.text).toMatch(
      new RegExp(
        `- spin if R11 == 1: 0x\\w+, spin \\(cell \\[1\\], line ${lineOf(FILTER, 'spin:')}: dec R11\\)`,
      ),
    );
    expect((await nb.run('%break spin-4 --clear\n%break --clear')).text).toBe(
      'Removed 1 breakpoint.\nRemoved 2 breakpoints.\n',
    );
    expect((await nb.run('%break tick\n%watch R4\n%reset\n%break\n%watch')).text).toMatch(
      /No breakpoints.*\nNo watches/,
    );
  });

  test.each([
    ['%break dealy', /unknown name dealy; did you mean delay/],
    ['%break delay if R44', /unknown name R44/],
    ['%break delay+2', /inside the instruction at/],
    ['%break ticks', /no instruction at 0x0200; %watch/],
    ['%break 0xF001', /odd address/],
    ['%break 0x0B00', /no memory/],
    ['%break delay --clear', /no such breakpoint/],
    ['%watch 0x0B00', /nothing to write/],
    ['%watch CCIFG', /name the field with its register/],
    ['%watch P1.0', /%run until/],
  ])('%s is refused', async (cell, message) => {
    const { nb } = await loaded();
    expect((await nb.fail(cell)).message).toMatch(message);
    expect(nb.session.stops.any).toBe(false);
  });
});

describe('%watch', () => {
  test('of P1IN stops at each edge of a clock on a pin, although its flag is set', async () => {
    const nb = notebook();
    await nb.run('%input P1.0 ACLK\n%run 1ms\n%watch P1IN\n%run 1ms');
    const first = nb.session.chip.time.now;
    await nb.run('%run 1ms');
    expect(nb.value('P1IFG')).toBe(1);
    expect(nb.session.chip.time.now - first).toBeCloseTo(1 / (2 * 32768), 9);
  });

  test('stops after a write to a variable, and names the line', async () => {
    const { nb, out } = await loaded('%set word[ticks] = 41\n%watch ticks\n%run');
    expect(out.text).toContain(
      `tick (cell [1], line ${lineOf(FILTER, 'tick:')}: inc &ticks) wrote 0x002A to ticks, which held 0x0029`,
    );
    expect(nb.value('PC')).toBe(nb.value('tick + 4'));
  });

  test.each([
    ['buffer', 'mov.b #0, &buffer+7', 'wrote 0x00 to buffer+7'],
    ['byte[buffer+1]', 'mov #0x1234, &buffer', 'wrote 0x12 to buffer+1'],
    ['word[buffer]', 'mov.b #7, &buffer+1', 'wrote 0x07 to buffer+1'],
    ['P1OUT', 'bic.b #1, &P1OUT', 'wrote 0x00 to P1OUT, which held 0x00'],
    ['0x21', 'mov.b #9, &P1OUT', 'wrote 0x09 to P1OUT'],
    [
      'TBCTL.MC',
      'mov #TBSSEL_1, &TBCTL\n bis #MC_2, &TBCTL',
      'bis #MC_2, &TBCTL) changed TBCTL.MC from 0 (stop) to 2 (continuous)',
    ],
    ['R7', 'mov #3, R7', 'mov #3, R7) changed R7 from 0x0000 to 0x0003'],
    ['SR.C', 'setc', 'setc) changed SR.C from 0'],
    ['R7 if R7 > 1', 'inc R7\n inc R7', 'from 0x0001 to 0x0002'],
  ])('%s sees %s', async (target, code, said) => {
    const nb = notebook();
    await nb.run(`%%define\n .bss\nbuffer: .space 8\nother: .space 2\n%watch ${target}`);
    const out = await nb.run(` mov #1, &other\n mov.b #1, &P1DIR\n ${code}\n mov #1, R15`);
    expect(out.text).toContain(said);
    expect(nb.value('R15')).toBe(0);
  });

  test('names the DMA channel and the line that set it up', async () => {
    const nb = notebook();
    const out = await nb.run(`%watch 0x302
      mov #0x1111, &0x200
      mov #0x200, &DMA0SA
      mov #0x300, &DMA0DA
      mov #4, &DMA0SZ
      mov #DMADT_1+DMADSTINCR_3+DMAEN+DMAREQ, &DMA0CTL
      jmp $`);
    expect(out.text).toMatch(/DMA0, set up at .*line 6.* wrote 0x1111 to 0x0302/);
    expect(['word[0x302]', 'word[0x304]'].map(nb.value)).toEqual([0x1111, 0]);
  });

  test('sees the hardware set a flag, at its time', async () => {
    const nb = notebook();
    const out = await nb.run(' mov #TASSEL_1+MC_2, &TACTL\n%watch TAIFG\n%run 3s');
    expect(out.text).toContain('the hardware changed TACTL.TAIFG');
    expect(nb.value('time')).toBeCloseTo(65536 / 32768, 4);
  });

  test("tells an interrupt's entry and a reset from an instruction", async () => {
    const { nb, out } = await loaded('%watch 0x09FE\n%run');
    expect(out.text).toContain("an interrupt's entry wrote");
    const after = await nb.run(
      '%watch --clear\n%watch SR.GIE if SR.GIE == 0 && WDTIFG & IFG1\n eint\n nop\n clr &WDTCTL\n nop',
    );
    expect(after.text).toContain('a reset changed SR.GIE');
  });

  test('%set is no hit, and a hit by its last instruction lets a snippet end', async () => {
    const nb = notebook();
    expect(
      (await nb.run('%watch 0x200\n%watch R4\n%set word[0x200] = 1\n%set R4 = 1\n%run 1ms')).text,
    ).not.toContain('Stopped');
    expect((await nb.run(' mov #2, &0x200')).text).toContain('wrote 0x0002 to 0x0200, which held 0x0001');
    expect(nb.session.activity).toBe('idle');
  });

  test('follows its variable into a new program', async () => {
    const { nb } = await loaded('%watch ticks');
    const out = await nb.run(FILTER.replace('%%define', '').replace('ticks:', 'first: .space 6\nticks:'));
    expect([nb.value('ticks'), out.text.includes('wrote 0x0001 to ticks')]).toEqual([0x206, true]);
  });
});

describe('%stack', () => {
  const rows = (text) =>
    text.split('\n').map((line) =>
      line
        .trim()
        .replace(/0x\w{4} +(?=0x)/, '')
        .replace(/ +/g, ' '),
    );

  test('shows a handler above the calls that it interrupted, with saved registers and lines', async () => {
    const { nb } = await loaded('%run to spin\n%set TACCTL0.CCIFG = 1\n%run to tick');
    const at = (text) => `cell [1], line ${lineOf(FILTER, text)}`;
    expect(rows((await nb.run('%stack')).text)).toEqual([
      'SP is 0x09F6, and the stack holds 10 bytes.',
      'Routine Address Word',
      `tick (TIMERA0_VECTOR) at tick (${at('tick:')}: inc &ticks)`,
      expect.stringMatching(/saved SR: GIE.*active/),
      expect.stringMatching(/return to spin$/),
      `delay at spin (${at('spin:')}: dec R11)`,
      expect.stringMatching(/return to each\+4$/),
      `filter at each (${at('each:')}: call #delay)`,
      '0x1234 saved R10: 4660',
      expect.stringMatching(/return to sleep\+8$/),
      `main at sleep+4 (${at('call  #filter')}: call #filter)`,
      '',
    ]);
  });

  test('takes neither a pushed address nor the leftovers of a finished call for a call', async () => {
    const nb = notebook();
    await nb.run('%%define\nleaf: ret');
    const { text } = await nb.run(' call #leaf\n sub #2, SP\n push #leaf\n%stack');
    expect(text.slice(text.indexOf('SP is'))).toMatch(/holds 4 bytes[^]*pushed: \d+ \(leaf\)/);
    expect(text).not.toContain('return to');
  });

  test('shows the program below a snippet that visits it', async () => {
    const { nb } = await loaded('%run to spin\n%break here\n%%asm\n push R4\nhere: pop R4');
    expect((await nb.run('%stack')).text).toMatch(/\(snippet\) +at here.*\n.*pushed.*\ndelay +at spin/);
  });

  test('shortens a deep recursion', async () => {
    const { text } = await notebook().run(
      '%break down if R4 == 100\n call #down\ndown: inc R4\n call #down\n%stack',
    );
    expect(text).toMatch(/holds 202 bytes[^]*82 more routines/);
  });
});
