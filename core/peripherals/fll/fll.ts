import type { Reason } from '../../chip/advice/reason.js';
import { CPUOFF, MODE_BITS, OSCOFF, SCG0, SCG1 } from '../../chip/cpu/status.js';
import { load, running, type Load } from '../../chip/load.js';
import type { Finding, Module, ModuleContext } from '../../chip/module.js';
import type { Field, Register } from '../../chip/registers/register.js';
import type { SetUpStep, SetUpWrite } from '../../chip/set-up.js';
import type { Line } from '../../chip/signals/line.js';
import type { AnalogNode } from '../../chip/signals/node.js';
import type { Clock } from '../../chip/time/clock.js';
import { explainFll } from './explain.js';
import { Loop } from './loop.js';
import {
  LFXT1S_DIGITAL,
  LFXT1S_RESERVED,
  LFXT1S_VLO,
  SCFI0,
  SCFI1,
  SCFQCTL,
  VLO_HZ,
  type ControlRegisters,
} from './registers.js';
import { Reviewer } from './review.js';
import { fastestDuringSetUp, fllSetUp } from './set-up.js';
import { hasSelections, type FllVariant } from './variants.js';
import { SELM_LFXT1, SELM_XT2, type FllView } from './view.js';

/** Below this a crystal needs LF mode, and from here on HF mode (4.1). */
export const SLOWEST_HF_CRYSTAL = 450e3;

/**
 * The FLL+ clock module (chapter 4): the oscillators, the choice of sources, the gates of the low-power modes
 * and the fail-safe. Crystals start at once. The DCO's phase runs on while it is off; only its outputs stop.
 */
export class Fll implements Module, FllView {
  readonly loop: Loop;
  readonly aclk: Clock;
  readonly mclk: Clock;
  readonly smclk: Clock;
  readonly dcoclk: Clock;
  readonly xt2: Clock;
  readonly aclkOut: Clock;
  readonly ctl0;
  readonly ctl1;
  readonly ctl2: Register | undefined;
  readonly hasXt2: boolean;
  readonly hasSelections: boolean;
  readonly ofifg: Field;
  private readonly state;
  private readonly reviewer: Reviewer;
  readonly crystal: AnalogNode;
  private readonly crystal2: AnalogNode | undefined;
  /** Modules that keep a clock alive through a low-power mode. */
  private readonly requests: Record<'aclk' | 'smclk' | 'mclk', Line>;

  constructor(
    private readonly context: ModuleContext,
    registers: ControlRegisters,
    readonly variant: FllVariant,
  ) {
    const hasXt2 = (this.hasXt2 = variant.hasXt2);
    this.hasSelections = hasSelections(variant);
    const { signals } = context;
    const update = (): void => {
      this.update();
    };
    this.aclk = signals.clock('ACLK', 'the auxiliary clock');
    this.mclk = signals.clock('MCLK', 'the master clock');
    this.smclk = signals.clock('SMCLK', 'the sub-main clock');
    this.dcoclk = signals.clock('DCOCLK', "the DCO's output");
    this.xt2 = signals.clock('XT2CLK', hasXt2 ? 'the second crystal oscillator' : undefined);
    this.aclkOut = signals.clock('ACLK/n');
    this.loop = new Loop(context, this.aclk, update);
    for (const clock of [this.aclk, this.mclk, this.smclk, this.aclkOut])
      signals.line(`FLL.${clock.name}`).carry(clock);

    this.crystal = signals.node('LFXT1');
    this.crystal2 = hasXt2 ? signals.node('XT2') : undefined;
    this.requests = {
      aclk: signals.line('ACLK.REQUEST'),
      smclk: signals.line('SMCLK.REQUEST'),
      mclk: signals.line('MCLK.REQUEST'),
    };
    this.ctl0 = context.register(registers.FLL_CTL0);
    this.ctl1 = context.register(registers.FLL_CTL1);
    this.ctl2 = registers.FLL_CTL2 && context.register(registers.FLL_CTL2);
    this.state = context.state({
      lfxt1On: false,
      xt2On: false,
      /** `mclkSource`, if CPUOFF starts and stops MCLK and nothing else. */
      gated: undefined as Clock | undefined,
    });
    this.ofifg = context.field('OFIFG');
    context.interrupt({ vector: 'NMI_VECTOR', flag: this.ofifg, enable: context.field('OFIE'), fault: true });

    const scfqctl = context.register(SCFQCTL);
    const others = [context.register(SCFI0), context.register(SCFI1), this.ofifg.register];
    for (const register of [this.ctl0, this.ctl1, this.ctl2, scfqctl, ...others]) register?.onWrite(update);
    for (const node of [this.crystal, this.crystal2]) node?.onDrive(update);
    const gate = (): void => {
      this.gate(false);
    };
    for (const request of Object.values(this.requests)) request.onDrive(gate);
    context.cpu.onMode(MODE_BITS, (changed, status) => {
      const { gated } = this.state;
      if (changed !== CPUOFF || gated === undefined) this.gate(false);
      else if ((status & CPUOFF) === 0 || !this.hasSelections || this.requests.mclk.high)
        this.mclk.follow(gated);
      else this.mclk.stop();
    });
    this.reviewer = new Reviewer(context, this);
  }

  /** The clock that MCLK comes from when it runs. The fail-safe overrides SELMx (4.2.10). */
  get mclkSource(): Clock {
    const selected = this.ofifg.on ? 0 : this.selm;
    return selected === SELM_XT2 ? this.xt2 : selected === SELM_LFXT1 ? this.aclk : this.dcoclk;
  }

  get smclkSource(): Clock {
    return this.ctl1.fields.SELS?.on ? this.xt2 : this.dcoclk;
  }

  get selm(): number {
    const selm = this.ctl1.fields.SELM?.value ?? 0;
    return selm === SELM_XT2 && !this.hasXt2 ? SELM_LFXT1 : selm;
  }

  private get lfxt1s(): number {
    return this.variant.control2 === 'LFXT1S' ? (this.ctl2?.fields.LFXT1S.value ?? 0) : 0;
  }

  /** The VLO takes the place of LFXT1 (5.2.2 of edition J). */
  get onVlo(): boolean {
    return this.lfxt1s === LFXT1S_VLO && !this.ctl0.fields.XTS_FLL.on;
  }

  /** What LFXT1 or the VLO gives while it is on; 0 if the settings do not suit what is on XIN. */
  private get lowHz(): number {
    if (this.onVlo) return VLO_HZ;
    const hz = Math.max(0, this.crystal.value);
    if (this.ctl0.fields.XTS_FLL.on)
      return hz >= SLOWEST_HF_CRYSTAL && this.variant.control2 !== 'LFXT1S' ? hz : 0;
    if (this.lfxt1s === LFXT1S_DIGITAL || this.ctl1.fields.LFXT1DIG?.on) return hz;
    return hz < SLOWEST_HF_CRYSTAL && this.lfxt1s !== LFXT1S_RESERVED ? hz : 0;
  }

  reset(): void {
    this.reviewer.reset();
    this.update();
    if (this.context.time.now > 0) return;
    // At power-up the oscillators start a period together, so that whole numbers of ticks fit whole seconds.
    for (const clock of [this.aclk, this.loop.dco, this.xt2]) if (clock.hz > 0) clock.restart(clock.hz);
  }

  ready(): void {
    this.loop.lock();
    this.ofifg.set(0);
    this.update();
  }

  explain(): Finding[] {
    return explainFll(this);
  }

  setUp(writes: SetUpWrite[]): SetUpStep[] {
    return fllSetUp(this, this.context, writes);
  }

  /** The modes' figures include a watch crystal. The data sheets have none for a fast one. */
  loads(): Load[] {
    const { aclk, xt2 } = this;
    return [
      load('XT2', [running(xt2)], ([on]) => (on ? 'unknown' : 0)),
      load('LFXT1 in HF mode', [running(aclk), this.ctl0.fields.XTS_FLL], ([on, fast]) =>
        on && fast ? 'unknown' : 0,
      ),
    ];
  }

  settledHz(clock: Clock): number | undefined {
    const { loop } = this;
    if (loop.progress !== 'settling' || !clock.follows(loop.dco)) return undefined;
    return (clock.hz * loop.destination) / loop.dco.hz;
  }

  fastestMclk(): number {
    return fastestDuringSetUp(this, this.context);
  }

  cure(reason: Reason): string | undefined {
    return this.reviewer.cure(reason);
  }

  review(): void {
    this.reviewer.review();
  }

  private update(): void {
    const { loop } = this;
    loop.retune();
    this.dcoclk.follow(loop.dco, this.ctl0.fields.DCOPLUS.on ? 1 : loop.divider);
    this.aclkOut.follow(this.aclk, 1 << this.ctl1.fields.FLL_DIV.value);
    this.ctl0.fields.DCOF.set(loop.faulty);
    this.gate(true);
  }

  /** Figure 2-9. It runs at each waking, so unless `reconfigured` it leaves alone what the mode has not changed. */
  private gate(reconfigured: boolean): void {
    const { status } = this.context.cpu;
    const { requests, selm } = this;
    const control = this.ctl1.fields;
    const deep = (status & (CPUOFF | SCG1)) === (CPUOFF | SCG1);
    // On the small parts CPUOFF stops only the CPU's own MCLK (figure 4-2).
    const modeHasMclk = this.hasSelections ? (status & CPUOFF) === 0 : !deep;
    const mclkOn = modeHasMclk || requests.mclk.high;
    const smclkOn = !(deep || control.SMCLKOFF?.on) || requests.smclk.high;

    const lfxt1On = (status & OSCOFF) === 0 || (mclkOn && selm === SELM_LFXT1) || requests.aclk.high;
    const xt2Used = (mclkOn && selm === SELM_XT2) || (smclkOn && control.SELS?.on === true);
    const xt2On = control.XT2OFF?.on === false || xt2Used;
    const crystals = reconfigured || lfxt1On !== this.state.lfxt1On || xt2On !== this.state.xt2On;
    if (crystals) this.runCrystals(lfxt1On, xt2On);

    // A crystal's fault makes WDT+ ask for MCLK, so the request is read again.
    if (modeHasMclk || requests.mclk.high) this.mclk.follow(this.mclkSource);
    else this.mclk.stop();
    // Between LPM0 and the active mode nothing but MCLK changes, unless it keeps XT2 running.
    this.state.gated = (status & (SCG1 | OSCOFF)) === 0 && selm !== SELM_XT2 ? this.mclkSource : undefined;
    if (smclkOn) this.smclk.follow(this.smclkSource);
    else this.smclk.stop();
    // A reset keeps the integrator cleared for as long as it lasts (figure 4-1).
    const locking = (status & SCG0) === 0 && !deep && this.context.resets.heldBy === undefined;
    if (crystals || locking !== this.loop.running) this.loop.run(locking);
  }

  private runCrystals(lfxt1On: boolean, xt2On: boolean): void {
    const { XTS_FLL, LFOF, XT1OF, XT2OF, DCOF } = this.ctl0.fields;
    this.state.lfxt1On = lfxt1On;
    this.state.xt2On = xt2On;
    const hz = this.lowHz;
    const runs = hz > 0;
    this.aclk.run(lfxt1On && runs ? hz : 0);
    LFOF.set(lfxt1On && !runs && !XTS_FLL.on);
    XT1OF.set(lfxt1On && !runs && XTS_FLL.on);

    const hz2 = xt2On ? (this.crystal2?.value ?? 0) : 0;
    this.xt2.run(hz2 >= SLOWEST_HF_CRYSTAL ? hz2 : 0);
    XT2OF?.set(xt2On && hz2 < SLOWEST_HF_CRYSTAL);
    if (DCOF.on || LFOF.on || XT1OF.on || XT2OF?.on) this.ofifg.set(1);
  }
}
