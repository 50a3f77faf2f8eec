import type { Reason } from '../../chip/advice/reason.js';
import { CPUOFF, MODE_BITS, OSCOFF, SCG1 } from '../../chip/cpu/status.js';
import type { Finding, Module, ModuleContext } from '../../chip/module.js';
import type { Field, Register } from '../../chip/registers/register.js';
import type { SetUpStep, SetUpWrite } from '../../chip/set-up.js';
import type { Line } from '../../chip/signals/line.js';
import type { AnalogNode } from '../../chip/signals/node.js';
import type { Clock } from '../../chip/time/clock.js';
import { engineering } from '../../units.js';
import { SLOWEST_HF_CRYSTAL } from '../fll/fll.js';
import { LFXT1S_DIGITAL, LFXT1S_RESERVED, LFXT1S_VLO, VLO_HZ } from '../fll/registers.js';
import { FAULT_PASSES } from '../fll/set-up.js';
import { reviewSpeed, SPEEDS } from '../fll/speed.js';
import { calibrationSymbols } from './calibration.js';
import { CALIBRATIONS, dcoFrequency, type Calibration } from './dco.js';
import { BCSCTL1, BCSCTL2, BCSCTL3, DCOCTL } from './registers.js';
import { RULES } from './rules.js';

/** From this value on, SELMx selects LFXT1 or the VLO. */
const SELM_LOW = 2;
const ERASED = 0xff;

/**
 * The G2x53's clock module: a DCO with no loop round it, a watch crystal or the VLO, and a divider for each clock.
 * As in the FLL+, crystals start at once, and the DCO's phase runs on while it is off.
 */
export class BasicClock implements Module {
  readonly aclk: Clock;
  readonly mclk: Clock;
  readonly smclk: Clock;
  readonly dcoclk: Clock;
  /** LFXT1CLK or VLOCLK. */
  readonly low: Clock;
  readonly dcoctl;
  readonly ctl1;
  readonly ctl2;
  readonly ctl3;
  private readonly ofifg: Field;
  private readonly crystal: AnalogNode;
  private readonly xin: Line;
  private readonly requests: Record<'aclk' | 'smclk' | 'mclk', Line>;

  constructor(private readonly context: ModuleContext) {
    const { signals } = context;
    this.aclk = signals.clock('ACLK', 'the auxiliary clock');
    this.mclk = signals.clock('MCLK', 'the master clock');
    this.smclk = signals.clock('SMCLK', 'the sub-main clock');
    this.dcoclk = signals.clock('DCOCLK', "the DCO's output");
    this.low = signals.clock('LFXT1CLK', 'the crystal oscillator, or the VLO in its place');
    for (const clock of [this.aclk, this.mclk, this.smclk]) signals.line(`BCS.${clock.name}`).carry(clock);
    this.crystal = signals.node('LFXT1');
    this.xin = signals.line('XIN.SELECTED');
    const request = ({ name }: Clock): Line => signals.line(`${name}.REQUEST`);
    this.requests = { aclk: request(this.aclk), smclk: request(this.smclk), mclk: request(this.mclk) };
    this.dcoctl = context.register(DCOCTL);
    this.ctl1 = context.register(BCSCTL1);
    this.ctl2 = context.register(BCSCTL2);
    this.ctl3 = context.register(BCSCTL3);
    this.ofifg = context.field('OFIFG');
    context.interrupt({ vector: 'NMI_VECTOR', flag: this.ofifg, enable: context.field('OFIE'), fault: true });

    const gate = (): void => {
      this.gate();
    };
    for (const register of [this.dcoctl, this.ctl1]) register.onWrite(() => this.update());
    for (const register of [this.ctl2, this.ctl3, this.ofifg.register]) register.onWrite(gate);
    for (const signal of [this.crystal, this.xin, ...Object.values(this.requests)]) signal.onDrive(gate);
    context.cpu.onMode(MODE_BITS, (changed) => {
      // Between LPM0 and the active mode nothing but MCLK changes.
      if (changed === CPUOFF && (context.cpu.status & OSCOFF) === 0) this.gateMclk();
      else this.gate();
    });
  }

  get onVlo(): boolean {
    return this.ctl3.fields.LFXT1S.value === LFXT1S_VLO && !this.ctl1.fields.XTS.on;
  }

  /** SELMx selects LFXT1 or the VLO, but the fail-safe keeps MCLK on the DCO. */
  get overridden(): boolean {
    return this.ofifg.on && this.ctl2.fields.SELM.value >= SELM_LOW;
  }

  get mclkSource(): Clock {
    return this.ctl2.fields.SELM.value >= SELM_LOW && !this.ofifg.on ? this.low : this.dcoclk;
  }

  get smclkSource(): Clock {
    return this.ctl2.fields.SELS.on ? this.low : this.dcoclk;
  }

  /** The factory's setting that the DCO has, if it has one. */
  get calibration(): Calibration | undefined {
    const { dcoctl, ctl1 } = this;
    return CALIBRATIONS.find((each) => each.dcoctl === dcoctl.value && each.range === ctl1.fields.RSEL.value);
  }

  sourceName(source: Clock): string {
    return source === this.low && this.onVlo ? 'VLOCLK' : source.name;
  }

  reset(): void {
    this.update();
    if (this.context.time.now > 0) return;
    // At power-up the oscillators start a period together, so that whole numbers of ticks fit whole seconds.
    for (const clock of [this.low, this.dcoclk]) if (clock.hz > 0) clock.restart(clock.hz);
  }

  ready(): void {
    this.ofifg.set(0);
    this.gate();
  }

  explain(): Finding[] {
    const { dcoctl, ctl1, ctl2, calibration } = this;
    const rate = (clock: Clock): string => (clock.hz === 0 ? 'stopped' : engineering(clock.hz, 'Hz', 7));
    const derived = (clock: Clock, source: Clock, divider: Field, remark = ''): Finding => ({
      subject: clock.name,
      text: `${rate(clock)}, from ${this.sourceName(source)}${divider.on ? ` /${1 << divider.value}` : ''}${remark}`,
    });
    const { DCO, MOD } = dcoctl.fields;
    const tuning = `range ${ctl1.fields.RSEL.value}, tap ${DCO.value}, modulation ${MOD.value}`;
    return [
      derived(this.aclk, this.low, ctl1.fields.DIVA),
      {
        subject: 'DCOCLK',
        text: `${rate(this.dcoclk)}: ${tuning}, ${calibration ? 'calibrated' : 'not calibrated'}`,
      },
      derived(this.mclk, this.mclkSource, ctl2.fields.DIVM, this.overridden ? ', because OFIFG is set' : ''),
      derived(this.smclk, this.smclkSource, ctl2.fields.DIVS),
    ];
  }

  /** The oscillators come first. One that MCLK or OFIE depends on is awaited before it is selected. */
  setUp(writes: SetUpWrite[]): SetUpStep[] {
    const to = (...registers: Register[]): SetUpWrite[] =>
      registers.flatMap((register) => writes.filter((write) => write.register === register));
    const ofie = this.context.field('OFIE');
    const awaited = (this.ctl2.fields.SELM.value >= SELM_LOW || ofie.on) && this.lowHz > 0;
    const reason = `wait for ${this.sourceName(this.low)}`;
    const wait: SetUpStep[] = awaited
      ? [{ kind: 'await-clear', flag: this.ofifg, passes: FAULT_PASSES, reason }]
      : [];
    return [
      ...to(this.ctl3),
      ...(this.calibrating() ?? to(this.ctl1, this.dcoctl)),
      ...wait,
      ...to(this.ctl2, ofie.register),
    ];
  }

  fastestMclk(): number {
    return Math.max(
      this.dcoclk.hz,
      this.low.hz,
      dcoFrequency(BCSCTL1.initial & BCSCTL1.fields.RSEL.mask, DCOCTL.initial),
    );
  }

  cure(reason: Reason): string | undefined {
    if (reason.kind !== 'clock' || !this.ctl3.fields.LFXT1OF.on) return undefined;
    const isLow =
      reason.clock === this.aclk.name || (reason.clock === this.smclk.name && this.ctl2.fields.SELS.on);
    return isLow ? this.crystalFault : undefined;
  }

  review(): void {
    const { context, ctl1, ctl2, ctl3, dcoctl } = this;
    if (dcoctl.value === ERASED && ctl1.value === ERASED && this.isErased) {
      const message =
        'BCSCTL1 and DCOCTL are FFh, as the calibration bytes are since segment A was erased, so the DCO runs at ' +
        'its fastest. Test a byte for FFh before using it; %reset gives a new chip.';
      context.advise(RULES.erased, message, dcoctl);
      return;
    }
    if (ctl3.fields.LFXT1OF.on && (this.overridden || ctl2.fields.SELS.on)) {
      context.advise(RULES.noCrystal, this.crystalFault, ctl2);
    } else if (this.overridden) {
      const message = `SELMx selects ${this.sourceName(this.low)}, but MCLK stays on the DCO while OFIFG is set. Clear OFIFG in IFG1.`;
      context.advise(RULES.failSafe, message, ctl2);
    }
    reviewSpeed(context, SPEEDS.G2x53, this.mclkSource.hz / (1 << ctl2.fields.DIVM.value), ctl1);
  }

  private get isErased(): boolean {
    return this.context.bus.peek(calibrationSymbols().CALBC1_1MHZ, true) === ERASED;
  }

  private get crystalFault(): string {
    const cure = this.ctl1.fields.XTS.on
      ? 'clear XTS, since this part has no high-frequency mode'
      : !this.xin.high
        ? 'give P2.6 and P2.7 back to it in P2SEL'
        : this.ctl3.fields.LFXT1S.value === LFXT1S_RESERVED
          ? 'clear LFXT1Sx, whose value 1 is reserved'
          : 'attach a watch crystal (%input LFXT1 32768Hz)';
    return `LFXT1 does not run: ${cure}, or use the VLO (LFXT1S_2 in BCSCTL3).`;
  }

  /** Each real chip has values of its own, so a set-up reads them from the chip. */
  private calibrating(): SetUpWrite[] | undefined {
    const { calibration, ctl1, dcoctl } = this;
    if (calibration === undefined || this.isErased) return undefined;
    const { XT2OFF, RSEL } = ctl1.fields;
    const copied = XT2OFF.mask | RSEL.value;
    const others = copied ^ ctl1.value;
    return [
      { register: dcoctl, value: 0, reason: 'the lowest tap, so that the new range cannot overshoot' },
      {
        register: ctl1,
        value: copied,
        copyOf: `CALBC1_${calibration.name}`,
        reason: "this chip's own range",
      },
      {
        register: dcoctl,
        value: dcoctl.value,
        copyOf: `CALDCO_${calibration.name}`,
        reason: 'and its tap and modulation',
      },
      ...(others === 0 ? [] : [{ register: ctl1, value: ctl1.value, bits: others }]),
    ];
  }

  /** What LFXT1 or the VLO gives while it is on; 0 if the settings do not suit what is on XIN. */
  private get lowHz(): number {
    if (this.onVlo) return VLO_HZ;
    const mode = this.ctl3.fields.LFXT1S.value;
    const hz = this.crystal.value;
    if (this.ctl1.fields.XTS.on || !this.xin.high || mode === LFXT1S_RESERVED || !(hz > 0)) return 0;
    return mode === LFXT1S_DIGITAL || hz < SLOWEST_HF_CRYSTAL ? hz : 0;
  }

  private update(): void {
    this.dcoclk.run(dcoFrequency(this.ctl1.fields.RSEL.value, this.dcoctl.value));
    this.gate();
  }

  private gate(): void {
    const { status } = this.context.cpu;
    const { requests, lowHz } = this;
    const { SELM, SELS, DIVS } = this.ctl2.fields;
    const mclkOn = (status & CPUOFF) === 0 || requests.mclk.high;
    const smclkOn = (status & SCG1) === 0 || requests.smclk.high;
    const lowUsed = (mclkOn && SELM.value >= SELM_LOW) || (smclkOn && SELS.on) || requests.aclk.high;
    const lowOn = (status & OSCOFF) === 0 || lowUsed;
    this.low.run(lowOn ? lowHz : 0);
    this.ctl3.fields.LFXT1OF.set(lowOn && lowHz === 0);
    if (lowOn && lowHz === 0) this.ofifg.set(1);
    this.aclk.follow(this.low, 1 << this.ctl1.fields.DIVA.value);
    // A crystal's fault makes WDT+ ask for MCLK, so the request is read again.
    this.gateMclk();
    this.smclk.follow(smclkOn ? this.smclkSource : undefined, 1 << DIVS.value);
  }

  private gateMclk(): void {
    const runs = (this.context.cpu.status & CPUOFF) === 0 || this.requests.mclk.high;
    this.mclk.follow(runs ? this.mclkSource : undefined, 1 << this.ctl2.fields.DIVM.value);
  }
}
