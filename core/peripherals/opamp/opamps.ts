import { nextCrossing } from '../../analog/crossing.js';
import { SHORTEST_CHATTER } from '../../analog/loops.js';
import { constant, sameWave, type Wave } from '../../analog/wave.js';
import { BOARD_RULES } from '../../chip/advice/analog-rules.js';
import type { NamedChain } from '../../chip/advice/chain.js';
import type { Load } from '../../chip/load.js';
import type { Finding, Module, ModuleContext } from '../../chip/module.js';
import type { SetUpWrite } from '../../chip/set-up.js';
import type { AnalogNode } from '../../chip/signals/node.js';
import { Pin } from '../../chip/signals/pin.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import type { Amplifier } from './amplifier.js';
import { amplifierChain } from './chain.js';
import { Circuit } from './circuit.js';
import { explain } from './explain.js';
import { JoinedAmplifiers } from './joined.js';
import { passVoltages } from './links.js';
import { Reviewer } from './review.js';
import { solve, type Regime } from './solve.js';

/** Outputs that still change their own inputs after this many solutions go round through something not linear. */
const MOST_PASSES = 6;

/**
 * A part's op amps (chapter 16). They are solved as one circuit whenever a setting or an input's wave changes,
 * except for those that a circuit on the board reaches, which are solved with that.
 */
export class OpAmps implements Module {
  readonly inside: JoinedAmplifiers;
  private readonly circuit: Circuit;
  private readonly reviewer: Reviewer;
  private readonly vcc: AnalogNode;
  private readonly crossing: Alarm;
  private readonly state: { regimes: Regime[]; followers: readonly Pin[] };
  /** Not state: it is true only during one call. */
  private solving = false;
  /** Not state: it only tells whether a pass has asked for another. */
  private requests = 0;

  constructor(
    private readonly context: ModuleContext,
    private readonly amplifiers: readonly Amplifier[],
  ) {
    const { signals } = context;
    this.vcc = signals.node('VCC');
    this.circuit = new Circuit(this.amplifiers, this.vcc);
    this.inside = new JoinedAmplifiers(context, this.amplifiers, () => {
      this.update();
    });
    this.reviewer = new Reviewer(context, this.amplifiers, this.circuit);
    this.state = context.state({
      regimes: amplifiers.map((): Regime => 'low'),
      followers: Object.freeze([]),
    });
    this.crossing = context.alarm(() => {
      this.reviewer.noteCrossing();
      this.update(context.time.now + SHORTEST_CHATTER);
    });
    const inUse = signals.line('OA.IN_USE');
    const noteUse = (): void => {
      inUse.set(amplifiers.some(({ powered, links }) => powered || links.length > 0));
    };
    noteUse();
    for (const amplifier of amplifiers) {
      for (const control of amplifier.controls) control.onChange(0xffff, noteUse);
      this.listen(amplifier);
    }
    for (const source of new Set([this.vcc, ...amplifiers.flatMap(({ sources }) => [...sources])])) {
      const follow = (): void => {
        if (amplifiers.some((amplifier) => this.reads(amplifier, source))) this.update();
      };
      if (source instanceof Pin) source.onUpdate(follow, inUse);
      else source.onDrive(follow);
    }
    signals.onRewired(() => {
      if (inUse.high) this.update();
    });
  }

  explain(): Finding[] {
    return this.amplifiers.flatMap((amplifier) => [
      ...explain(amplifier, this.amplifiers, this.circuit),
      ...amplifier.explainSwitches(),
    ]);
  }

  /** The function comes first: an amplifier that is switched on as a general-purpose one takes its pin. */
  setUp(writes: SetUpWrite[]): SetUpWrite[] {
    const switchesOn = ({ register }: SetUpWrite): number => Number(register.name.endsWith('CTL0'));
    return writes.toSorted((a, b) => switchesOn(a) - switchesOn(b));
  }

  loads(): Load[] {
    return this.amplifiers.map(({ load }) => load);
  }

  chains(): NamedChain[] {
    return this.amplifiers.map((each) => amplifierChain(each, this.amplifiers, this.context.time.now));
  }

  review(): void {
    this.reviewer.review();
  }

  private listen(amplifier: Amplifier): void {
    const update = (): void => {
      this.update();
    };
    for (const control of amplifier.controls) control.onChange(0xffff, update);
    amplifier.offset.onDrive(update);
  }

  private reads(amplifier: Amplifier, input: object): boolean {
    if (input instanceof Pin) {
      if (amplifier.inCircuit) return false;
      if (amplifier.links.some((link) => link.includes(input))) return true;
    }
    if (!amplifier.powered) return false;
    if (input === this.vcc) return true;
    // Another amplifier's tap may hang on that amplifier's inputs.
    return amplifier.inputs.some(
      (from) =>
        from.kind === 'tap' ||
        (from.kind === 'pin' && from.pin === input) ||
        (from.kind === 'dac' && from.node === input),
    );
  }

  private update(notBefore = 0): void {
    this.requests++;
    if (this.solving) return;
    this.solving = true;
    try {
      this.reviewer.beforeChange();
      this.inside.refresh();
      for (const amplifier of this.amplifiers) {
        amplifier.setSwitches();
        if (!amplifier.drivesPad) amplifier.pad.supply(undefined);
        else if (amplifier.inCircuit) amplifier.pad.supply(amplifier.node.wave, 0, Infinity);
      }
      for (let pass = 0; pass < MOST_PASSES; pass++) {
        const { requests } = this;
        this.solveOnce(notBefore);
        if (requests === this.requests) return;
      }
      this.giveUp();
    } finally {
      this.solving = false;
    }
  }

  private solveOnce(notBefore: number): void {
    const { amplifiers, circuit, state } = this;
    const { now } = this.context.time;
    const differences = amplifiers.map((amplifier) =>
      amplifier.on && !amplifier.inCircuit ? circuit.difference(amplifier) : undefined,
    );
    const { outputs, regimes, guards, unstable } = solve({
      differences,
      regimes: state.regimes,
      vcc: this.vcc.wave,
      now,
    });
    state.regimes = regimes;
    const next = Math.min(...guards.map(({ wave, above }) => nextCrossing(wave, 0, now, above).time));
    if (next < Infinity) this.crossing.at(Math.max(next, notBefore));
    else this.crossing.cancel();
    this.drive(outputs);
    state.followers = passVoltages(amplifiers, state.followers);
    this.reviewer.noteUnstable(unstable);
  }

  private drive(outputs: readonly Wave[]): void {
    for (const { node, pad, drivesPad, number, inCircuit } of this.amplifiers) {
      if (inCircuit) continue;
      if (!sameWave(outputs[number], node.wave)) node.drive(outputs[number]);
      if (drivesPad) pad.supply(node.wave);
    }
  }

  /** Holding the outputs keeps each wave from being built into the next without end. */
  private giveUp(): void {
    this.drive(this.amplifiers.map(({ node }) => constant(node.value)));
    this.crossing.cancel();
    this.context.advise(
      BOARD_RULES.analogFeedback,
      "An op amp's output comes back to its input through rc(…) or another module, which is not solved, so these " +
        'voltages are wrong. For a filter or an integrator, write its resistors and capacitors in a %%circuit.',
    );
  }
}
