import { Emulator } from '../../../../kernel/library/emulator.js';
import { expect, test, vi } from 'vitest';
import { distinctParts } from '../../../../core/parts/index.js';
import { notebook } from '../../../support/notebook.js';

const microamperes = (nb: ReturnType<typeof notebook>) => 1e6 * (nb.value('current(last=10ms)') as number);
const sleep = (mode: string) => `%%asm --for 20ms\n        bis #${mode}, SR`;
const ACTIVE = 470 * 1.048576;
const TICKING = `%%asm --for 0.5s
        mov.b #BT_ADLY_1000, &BTCTL
        bis.b #BTIE, &IE2
        bis   #LPM3+GIE, SR
tick:   reti
        .vector BASICTIMER_VECTOR, tick`;

test.each([
  ['fg439', '3V', 'LPM0', 95],
  ['fg439', '3V', 'LPM2', 17],
  ['fg439', '3V', 'LPM3', 1.6],
  ['fg439', '2.2V', 'LPM3', 1.1],
  ['fg439', '2.2V', 'LPM4', 0.1],
  ['f413', '2.2V', 'LPM3', 0.7],
  ['f427', '3V', 'LPM3', 1.6],
])("the %s at %s in %s draws the data sheet's %d µA", async (part, vcc, mode, wanted) => {
  const nb = notebook();
  await nb.run(`%device ${part}\n%input VCC ${vcc}`);
  await nb.run(sleep(mode));
  expect(microamperes(nb)).toBeCloseTo(wanted, 6);
});

test.each([
  ['fg4618', 600],
  ['cg4618', 470],
])("the active %s draws the data sheet's %d µA for each MHz", async (part, wanted) => {
  const nb = notebook();
  await nb.run(`%device ${part}\n%run 20ms`);
  expect(microamperes(nb)).toBeCloseTo(wanted * 1.048576, 3);
});

test('the active current follows MCLK and VCC', async () => {
  const nb = notebook();
  await nb.run('%run 10ms');
  expect(microamperes(nb)).toBeCloseTo(ACTIVE, 6);
  await nb.run('        mov.b #64-1, &SCFQCTL\n%run 100ms');
  expect(microamperes(nb)).toBeCloseTo(2 * ACTIVE, 6);
  await nb.run('%input VCC ramp(3V, 3.4V, 10ms)\n%run 10ms');
  expect(microamperes(nb)).toBeCloseTo(2 * 1.048576 * (470 + 175 * 0.2), 3);
});

test('every part has figures', async () => {
  const nb = notebook();
  for (const { name } of distinctParts())
    await nb.run(`%device ${name}\n%run 1ms\n%assert current() > 300uA && current() < 650uA`);
  expect(nb.session.part.name).toBe(distinctParts().at(-1)?.name);
});

test('the reference and a DAC add theirs, and the ADC12 only while it converts (20.2.4)', async () => {
  const nb = notebook();
  await nb.run(
    '        mov #REFON+ADC12ON, &ADC12CTL0\n        mov #DAC12IR+DAC12AMP_5, &DAC12_0CTL\n%run 20ms',
  );
  expect(microamperes(nb)).toBeCloseTo(ACTIVE + 500 + 200, 6);
  await nb.run('        mov #SHP+CONSEQ_2, &ADC12CTL1\n        bis #MSC+ENC+ADC12SC, &ADC12CTL0\n%run 20ms');
  expect(microamperes(nb)).toBeCloseTo(ACTIVE + 500 + 200 + 800, 3);
  const { text } = await nb.run('        mov.b #CAON, &CACTL1\n%run 1ms\n%power');
  expect(text).toMatch(/Comparator_A .* 45 µA/);
  expect(text).toMatch(/ADC12 reference .* 500 µA/);
});

test('a day of 1 Hz ticks is summed exactly, in a picture of under a megabyte', async () => {
  const nb = notebook();
  await nb.run(TICKING);
  const { text, displays } = await nb.run('%run 24hr\n%power --battery 100mAh');
  // Each second has 6 cycles of entry and 5 of RETI, after up to one more until MCLK's first edge.
  const mean = (cycles: number) => 1.6e-6 + (cycles / 2 ** 20) * (ACTIVE - 1.6) * 1e-6;
  expect(nb.value('current()')).toBeGreaterThan(mean(10.999));
  expect(nb.value('current()')).toBeLessThan(mean(12.001));
  expect(text).toContain('Supply current over 24 hr');
  expect(text).toMatch(/Mean 1.61 µA: a battery of 100 mAh would last 7.11 years/);
  expect(JSON.stringify(displays.at(-1)).length).toBeLessThan(1e6);
});

test('where the recording has dropped the start, the picture says what it covers and current() refuses', async () => {
  const nb = notebook();
  await nb.run(TICKING.replace('BT_ADLY_1000', 'BT_ADLY_0_064'));
  await nb.run('%run 100ms');
  // As the recording does when it is full, which would take a million wake-ups.
  while (nb.session.chip.cpu.modes.track.start < 0.55) nb.session.chip.cpu.modes.track.dropOldest();
  const { text } = await nb.run('%power');
  expect(text).toMatch(/has dropped the modes and clocks before .*covers only the time since/);
  expect((await nb.fail('%print current()')).message).toContain('dropped');
  expect(microamperes(nb)).toBeGreaterThan((ACTIVE * 11) / 64);
});

test('a battery needs a capacity, and a picture needs time', async () => {
  const nb = notebook();
  expect((await nb.run('%power')).text).toContain('No time has passed');
  expect((await nb.fail('%power --battery 220')).message).toContain('220mAh');
  expect((await nb.fail('%power --battery 0mAh')).message).toContain('above 0');
  expect((await nb.run('%input VCC 0V\n%run 1ms\n%power')).text).toContain('no supply');
});

/** A notebook that has run the instructions, which `|` separates, and then slept for a second. */
async function asleepAfter(part: string, instructions: string, board = '') {
  const nb = notebook();
  const lines = [...instructions.split('|'), 'bis #LPM3, SR'].map((line) => `        ${line}`);
  await nb.run(`%device ${part}\n${board}`);
  await nb.run(`${lines.join('\n')}\n%run 1s`);
  return nb;
}

const SD16_ON = 'mov #SD16REFON+SD16SSEL_2, &SD16CTL';
const SD16_START = 'bis #SD16SC, &SD16CCTL0';
const LCD_A_ON = 'mov.b #LCDON+LCD4MUX, &LCDACTL';

test.each([
  ['f427', 175, SD16_ON],
  ['f427', 385, 'mov #SD16REFON+SD16VMIDON, &SD16CTL'],
  ['f427', 750, `${SD16_ON}|${SD16_START}`],
  ['f427', 175, `${SD16_ON}|bis #SD16SNGL+SD16SC, &SD16CCTL0`],
  ['f427', 175, `${SD16_ON}|bis #SD16GRP+SD16SC, &SD16CCTL0`],
  ['f427', 2 * 750 - 175, `${SD16_ON}|bis #SD16GRP, &SD16CCTL0|bis #SD16SC, &SD16CCTL1`],
  ['f427', 1150, `${SD16_ON}|mov.b #SD16GAIN_32, &SD16INCTL0|${SD16_START}`],
  ['f427', 830, `${SD16_ON}|bis #SD16LP, &SD16CTL|mov.b #SD16GAIN_32, &SD16INCTL0|${SD16_START}`],
  ['f4270', 1130, `${SD16_ON}|bis #SD16BUF_3, &SD16CCTL0|${SD16_START}`],
  ['f4270', 0.8, LCD_A_ON],
  ['f4270', 0.8 + 2, `mov.b #VLCD_8, &LCDAVCTL1|mov.b #LCDCPEN, &LCDAVCTL0|${LCD_A_ON}`],
  ['f4270', 0, 'mov.b #VLCD_8, &LCDAVCTL1|mov.b #LCDCPEN, &LCDAVCTL0'],
  ['f4270', 700, 'mov #DAC12AMP_7, &DAC12_0CTL'],
  ['fg439', 300 + 50, 'mov.b #OAPM_3, &OA0CTL0|mov.b #OARRIP, &OA1CTL1|mov.b #OAPM_1, &OA1CTL0'],
  ['fg439', 45 + 45, 'mov.b #CAON+CAREF_2, &CACTL1'],
  ['fg439', 10, 'mov.b #0x10, &SVSCTL'],
  ['fw427', 35 + 33 + 0.37, 'mov #SIFCAON+SIFDACON+SIFVCC2, &SIFCTL2'],
])('the %s draws %d µA beyond LPM3 after %s', async (part, added, instructions) => {
  const [plain, loaded] = [await asleepAfter(part, 'nop'), await asleepAfter(part, instructions)];
  expect(microamperes(loaded) - microamperes(plain)).toBeCloseTo(added, 3);
});

test("the Scan IF's comparator draws only in the timing states that turn it on", async () => {
  const states = 'mov #SIFCA+SIFACLK, &SIFTSM1|mov #SIFSTOP, &SIFTSM2';
  const nb = await asleepAfter('fw427', `${states}|mov #SIFDIV3A0, &SIFCTL4|mov #SIFEN, &SIFCTL1`);
  // One cycle of ACLK in each six, less the microsecond of the first state: 29.5 µs in 183 µs.
  expect((await nb.run('%power')).text).toMatch(/Scan IF comparator .* 1(5\.9|6\.[0-3])\d* % +35 µA/);
});

test.each([0, 1, 2, 3])('an ADC12 that waits for its trigger draws nothing, with CONSEQ_%d', async (mode) => {
  const nb = await asleepAfter(
    'fg439',
    `mov #SHT0_2+ADC12ON, &ADC12CTL0|mov #SHS_1+SHP+CONSEQ_${mode}, &ADC12CTL1|mov.b #EOS, &ADC12MCTL15|` +
      'bis #ENC, &ADC12CTL0|mov #3276, &TACCR0|mov #100, &TACCR1|mov #OUTMOD_3, &TACCTL1|mov #TASSEL_1+MC_1, &TACTL',
  );
  // At most 10 conversions a second, each of 30 cycles of 5 MHz at 0.8 mA.
  expect(1e6 * (nb.value('current(last=0.9s)') as number)).toBeLessThan(1.6 + 0.05);
});

test('the temperature sensor draws while it is sampled, unless the reference is on anyway', async () => {
  const sample = 'mov.b #INCH_10, &ADC12MCTL0|bis #ENC+ADC12SC, &ADC12CTL0';
  expect(microamperes(await asleepAfter('fg439', `mov #ADC12ON, &ADC12CTL0|${sample}`))).toBeCloseTo(
    1.6 + 800 + 60,
    3,
  );
  expect(microamperes(await asleepAfter('fg439', `mov #ADC12ON+REFON, &ADC12CTL0|${sample}`))).toBeCloseTo(
    1.6 + 800 + 500,
    3,
  );
});

test('an erase draws 3 mA for its 4819 flash clocks', async () => {
  const nb = await asleepAfter(
    'fg439',
    'mov #FWKEY+FSSEL_1+2, &FCTL2|mov #FWKEY, &FCTL3|mov #FWKEY+ERASE, &FCTL1|clr &0x1000',
  );
  expect((await nb.run('%power --all')).text).toMatch(/Flash write or erase +13\.79 ms .* 3 mA/);
});

test('clocks that a module keeps on in LPM3 are charged', async () => {
  const guarded = notebook();
  await guarded.run('%device f427');
  await guarded.run('%%asm --for 20ms\n        mov #WDTPW+WDTCNTCL, &WDTCTL\n        bis #LPM3, SR');
  expect(microamperes(guarded)).toBeCloseTo((95 * 400) / 470, 3);
  const copying = await asleepAfter(
    'fg439',
    'mov #DMA0TSEL_7, &DMACTL0|mov #0x200, &DMA0SA|mov #0x202, &DMA0DA|mov #500, &DMA0SZ|' +
      'mov #DMADT_5+DMAEN, &DMA0CTL|mov #327, &TACCR0|mov #TASSEL_1+MC_1, &TACTL',
  );
  // Each 328 cycles of ACLK, a block of 500 transfers takes two cycles of MCLK for each.
  const share = 1000 / (328 * 32);
  expect(microamperes(copying) / (1.6 + share * (ACTIVE - 1.6))).toBeCloseTo(1, 1);
});

test.each([
  ['XT2', 'bic.b #XT2OFF, &FLL_CTL1', '%input XT2 8MHz'],
  ['LFXT1 in HF mode', 'bis.b #XTS_FLL, &FLL_CTL0', '%input LFXT1 1MHz'],
])('every use of a result that lacks %s says so', async (name, instruction, board) => {
  const nb = await asleepAfter('fg439', instruction, board);
  for (const cell of ['%print current()', '%print 2 * current()', '%assert current() < 1A'])
    expect((await nb.run(cell)).stderr.split(`current() leaves out ${name}`)).toHaveLength(2);
  const { text, displays } = await nb.run('%power');
  expect(text).toContain(`no figure for ${name}`);
  expect(text).not.toContain('would last');
  expect(displays.at(-1)['image/svg+xml']).toContain('mean above');
});

test('what has no figure is named for the windows in which it ran, and only for those', async () => {
  const nb = notebook();
  await nb.run('%input XT2 8MHz\n        bic.b #XT2OFF, &FLL_CTL1\n%run 1ms');
  await nb.run('        bis.b #XT2OFF, &FLL_CTL1\n%run 1ms');
  expect((await nb.run('%print current(last=0.5ms)')).stderr).toBe('');
  expect((await nb.run('%print current(last=2ms)')).stderr).toContain('XT2');
});

test("the library's evaluate warns too", async () => {
  const emulator = new Emulator();
  await emulator.run('%input XT2 8MHz\n        bic.b #XT2OFF, &FLL_CTL1\n%run 1ms');
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  emulator.evaluate('current()');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('XT2'), { code: 'current-incomplete' }]]);
  warn.mockRestore();
});

test("an LCD's bias resistors are the board's: the battery feeds them, and current() says that it lacks them", async () => {
  const nb = await asleepAfter('fg439', 'mov.b #0xFC, &P5SEL|mov.b #LCDON+LCD4MUX, &LCDCTL');
  const { text, stderr } = await nb.run('%assert current(last=0.5s) == 1.6uA +- 1%\n%power --last 0.5s');
  // 3 V / (3 × 680 kΩ) is 1.47 µA, and 220 mAh / 3.07 µA is 8.17 years.
  expect(stderr).toContain("leaves out the board's LCD bias resistors, typically 1.47 µA");
  expect(text).toMatch(/Mean 1.6 µA, and 1.47 µA in the board's LCD bias resistors.* 8.17 years/);
});
