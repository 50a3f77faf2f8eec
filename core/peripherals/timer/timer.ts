import { GIE } from '../../chip/cpu/status.js';
import { steadySince, wasLatelySet } from '../../chip/registers/recent.js';
import type { Line } from '../../chip/signals/line.js';
import { allOf, type Link, type Unmet } from '../../chip/advice/chain.js';
import type { Reason } from '../../chip/advice/reason.js';
import type { Finding, Module, ModuleContext } from '../../chip/module.js';
import type { Field, Register } from '../../chip/registers/register.js';
import type { Reset } from '../../chip/resets.js';
import type { LiveBit, PinUse } from '../../chip/routes.js';
import type { SetUpWrite } from '../../chip/set-up.js';
import type { Clock } from '../../chip/time/clock.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import { Block, type BlockHost } from './block.js';
import { timerChain, unmetCompares } from './chain.js';
import { Counter, Mode, NEVER } from './counter.js';
import { explainTimer, whyBlockStalls, whyTimerStalls, type TimerView } from './explain.js';
import { InputClock } from './input-clock.js';
import { latchBehind, Latches, Load } from './latches.js';
import { MAX_COUNTS, overflowVector, type TimerRegisters, type TimerVariant } from './registers.js';
import { reviewTimer, timerPinUses } from './review.js';
import { RULES } from './rules.js';

/** The opcode in the top four bits of an instruction. */
const ADD = 5;
const ALL_BLOCKS = 0x7f;

/**
 * Timer_A and Timer_B (chapters 12 and 13). One alarm waits for the next count at which anything would change;
 * a compare whose flag is still set and whose output is already in place is passed over.
 */
export class Timer implements Module, BlockHost, TimerView {
  readonly control: Register;
  readonly selection: Field;
  readonly input: InputClock;
  readonly counter: Counter;
  readonly blocks: Block[];
  readonly latches: Latches | undefined;
  private readonly count: Register;
  private readonly mode: Field;
  private readonly length: Field | undefined;
  private readonly clear: Field;
  private readonly overflow: Field;
  private readonly clock: Clock;
  private readonly alarm: Alarm;
  /**
   * `next` is the tick that the alarm waits for. `awake` has a bit for each block that a count may change; the
   * others stay as they are until `schedule` is called for them.
   */
  private readonly state;
  /** Not state: it is true only during one call. */
  private inEvent = false;
  /** Not state: each event clears it. */
  private isRescheduled = false;

  constructor(
    private readonly context: ModuleContext,
    readonly variant: TimerVariant,
    registers: TimerRegisters,
  ) {
    const { kind, prefix } = variant;
    this.control = context.register(registers.control);
    const { fields } = this.control;
    this.selection = fields[`T${kind}SSEL`];
    this.mode = fields.MC;
    this.length = kind === 'B' ? fields.CNTL : undefined;
    this.clear = fields[`T${kind}CLR`];
    this.overflow = fields[`T${kind}IFG`];
    this.state = context.state({ next: Infinity, awake: ALL_BLOCKS });
    this.alarm = context.alarm(() => {
      this.event();
    });
    this.input = new InputClock(context, prefix, this.selection, fields.ID);
    this.clock = this.input.divided;
    this.blocks = registers.blocks.map((block, number) => {
      const value = context.register(block.value);
      const compare = kind === 'B' ? latchBehind(context, value) : value;
      return new Block(context, this, prefix, number, {
        control: context.register(block.control),
        value,
        compare,
      });
    });
    const count = (this.count = context.register(registers.counter));
    const compares = this.blocks.map((block) => block.compare);
    this.counter = new Counter(context, this.clock, context.signals.counter(count, compares));
    const schedule = (): void => {
      this.schedule();
    };
    this.latches = kind === 'B' ? new Latches(context, this.blocks, fields.TBCLGRP, schedule) : undefined;
    this.connectRegisters(count);
    this.connectInterrupts(context.register(registers.vector), fields[`T${kind}IE`]);
  }

  get syncClock(): Clock {
    return this.mode.on ? this.clock : this.input.source;
  }

  sample(): number {
    if (this.state.next <= this.clock.ticks) this.event();
    return this.counter.count;
  }

  schedule(blocks = 0): void {
    this.state.awake |= this.latches?.anyWaiting ? ALL_BLOCKS : blocks;
    this.isRescheduled = true;
    if (this.inEvent) return;
    const { ticks } = this.clock;
    // An event of this very instant has yet to happen, and will look ahead itself.
    if (this.state.next > ticks) this.lookAhead(ticks, this.counter.positionAt(ticks));
  }

  reset(kind: Reset): void {
    if (kind === 'PUC') return;
    this.state.next = Infinity;
    this.state.awake = ALL_BLOCKS;
    this.alarm.cancel();
    this.latches?.reset();
    for (const block of this.blocks) block.reset();
    this.input.update(false, true);
    this.configure();
    this.counter.clear();
  }

  explain(): Finding[] {
    return explainTimer(this);
  }

  review(): void {
    reviewTimer(this, this.context);
  }

  unmet(): Unmet[] {
    return unmetCompares(this);
  }

  chain(end: Line | Field): Link[] | undefined {
    return timerChain(this, this.overflow, end);
  }

  whySteady(register: Register): Reason | undefined {
    return register === this.count ? whyTimerStalls(this) : undefined;
  }

  pinUses(): PinUse[] {
    return timerPinUses(this);
  }

  /** CCISx chooses CCIxA, CCIxB, GND or VCC (12.3). */
  liveBits(register: Register): LiveBit[] | undefined {
    const block = this.blocks.find(({ control }) => control === register);
    if (block === undefined) return undefined;
    const { CCI, CCIS } = block.control.fields;
    return [{ mask: CCI.mask, selector: CCIS, sources: [...block.inputs, 0, 1] }];
  }

  /** A captured count is no setting. In the up modes, block 0 gives the period whatever its function. */
  programmed(register: Register): number | undefined {
    const block = this.blocks.find(({ value }) => value === register);
    const countsToTop = this.mode.value === Mode.UP || this.mode.value === Mode.UP_DOWN;
    return block?.capturing.on && !(block.number === 0 && countsToTop)
      ? register.description.initial
      : undefined;
  }

  /** Values go in while their latches still load at once, and the timer starts last. */
  setUp(writes: SetUpWrite[]): SetUpWrite[] {
    const { blocks, control } = this;
    const order = [...blocks.map((block) => block.value), ...blocks.map((block) => block.control), control];
    const { value: period } = blocks[0];
    // A period of 0 that was written on purpose halts the timer, and is no oversight.
    const halts = this.counter.halted && period.value === 0 && period.writtenAt >= 0;
    return [...writes, ...(halts ? [{ register: period, value: 0 }] : [])]
      .sort((a, b) => order.indexOf(a.register) - order.indexOf(b.register))
      .map((write) =>
        write.register === control ? { ...write, value: write.value | this.clear.mask } : write,
      );
  }

  private connectRegisters(count: Register): void {
    count.computeWith(
      () => this.counter.count,
      () => this.clock.nextTickTime,
    );
    count.onWrite((written) => {
      this.counter.load(written);
      this.schedule();
    });
    this.control.onWrite((written, previous) => {
      this.controlWritten(this.clear.of(written) === 1, previous);
    });
    this.overflow.onChange(() => {
      if (!this.overflow.on) this.schedule();
    });
    for (const block of this.blocks)
      block.value.onWrite((_, previous) => this.checkInterval(block, previous));
    for (const { compare, number } of this.blocks) {
      compare.onChange(0xffff, () => {
        if (number === 0) this.configure();
        this.schedule(1 << number);
      });
    }
  }

  /** 12.2.6. */
  private connectInterrupts(vector: Register, overflowEnable: Field): void {
    const { context, variant } = this;
    const [first, ...shared] = this.blocks.map((block) => ({
      flag: block.flag,
      enable: block.enable,
      stalled: () => whyBlockStalls(this, block),
      period: (since: number) => (block.capturing.on ? undefined : this.periodSince(since, block.value)),
      code: 2 * block.number,
    }));
    const stalled = (): Reason | undefined => whyTimerStalls(this);
    shared.push({
      flag: this.overflow,
      enable: overflowEnable,
      stalled,
      period: (since) => this.periodSince(since),
      code: overflowVector(variant),
    });
    const requested = (): (typeof shared)[number] | undefined => {
      for (let n = 0; n < shared.length; n++) if (shared[n].enable.on && shared[n].flag.on) return shared[n];
      return undefined;
    };
    const encode = (): void => {
      vector.set(requested()?.code ?? 0);
    };
    const acknowledge = (): undefined => {
      requested()?.flag.set(0);
    };

    const howToClear = `Read ${vector.name} in the handler, or clear the flag with BIC.`;
    context.interrupt({ ...first, vector: variant.vectors[0], clearsItself: true, howToClear });
    for (const source of shared) {
      context.interrupt({ ...source, vector: variant.vectors[1], howToClear });
      source.flag.register.onChange(source.flag.mask | source.enable.mask, encode);
    }
    vector.onRead(acknowledge, () => vector.value !== 0);
    vector.filterWrites(acknowledge);
  }

  /** The seconds of one cycle, if neither it nor `compare` has been changed from a time on. */
  private periodSince(since: number, compare = this.blocks[0].value): number | undefined {
    const { counter, input, control, mode, selection, blocks } = this;
    const settings = { register: control, mask: mode.mask | selection.mask | control.fields.ID.mask };
    const isSteady = [settings, allOf(compare), allOf(blocks[0].value)].every((bits) =>
      steadySince(bits, since),
    );
    const hz = input.source.hz / input.divider;
    return isSteady && counter.running && hz > 0 ? counter.period / hz : undefined;
  }

  /** In continuous mode a handler makes its next interrupt by adding to the compare register (12.2.3). */
  private checkInterval({ value, enable, capturing }: Block, previous: number): void {
    const { counter, context } = this;
    if (counter.mode !== Mode.CONTINUOUS || context.cpu.status & GIE || !enable.on || capturing.on) return;
    const span = counter.highest + 1;
    const [interval, elapsed] = [
      (value.value - previous + span) % span,
      (counter.count - previous + span) % span,
    ];
    const { instruction, memory } = context.bus;
    if (interval === 0 || elapsed < interval || elapsed > span / 2 || instruction < 0) return;
    if (
      memory.load(instruction, false) >> 12 !== ADD ||
      !wasLatelySet(enable.register, this.blocks[0].flag.mask)
    )
      return;
    context.advise(
      RULES.passed,
      () =>
        `This moves ${value.name} on by ${interval} ticks, but ${elapsed} have passed since it matched, so the next ` +
        'interrupt comes only after the counter has gone all the way round. Lengthen the interval, or get here sooner.',
    );
  }

  private controlWritten(clear: boolean, previous: number): void {
    const clockBits = this.selection.mask | this.control.fields.ID.mask;
    const keptRunning = this.counter.running && this.mode.on && !clear;
    if (keptRunning && ((previous ^ this.control.value) & clockBits) !== 0) this.adviseRunning();
    if (this.input.update(this.mode.on, clear)) for (const block of this.blocks) block.clockChanged();
    this.configure();
    if (clear) this.counter.clear();
    this.schedule();
  }

  private adviseRunning(): void {
    this.context.advise(
      RULES.running,
      () =>
        `The clock of ${this.variant.name} is changed while it runs, which can make a real timer miscount. ` +
        `Stop it first (MC_0), or set ${this.clear.name} in the same write.`,
    );
  }

  private configure(): void {
    this.counter.configure(
      this.mode.value,
      this.blocks[0].compare.value,
      MAX_COUNTS[this.length?.value ?? 0],
    );
  }

  /** All that happens on counting to one value. */
  private event(): void {
    const { counter, blocks, state } = this;
    const tick = state.next;
    state.next = Infinity;
    this.inEvent = true;
    this.isRescheduled = false;
    const position = counter.positionAt(tick);
    const count = counter.countAt(position);
    const latches = this.latches?.anyWaiting ? this.latches : undefined;

    // A latch that loads at the turn of a cycle is compared at once, or a duty of 0 would begin with a full pulse.
    if (position === 0) {
      if (counter.overshot) counter.resume();
      latches?.load(Load.AT_ZERO);
      latches?.load(Load.AT_ZERO_OR_TOP);
    }
    const top = blocks[0].compare.value;
    const equ0 = position === counter.equ0Position(top);
    let matches = position === top ? 1 : 0;
    if (matches === 1 && counter.mode === Mode.UP_DOWN) latches?.load(Load.AT_ZERO_OR_TOP);
    for (let n = 1; n < blocks.length && state.awake >> n !== 0; n++)
      if (blocks[n].compare.value === count) matches |= 1 << n;
    latches?.load(Load.AT_OLD_VALUE, matches);

    if (position === 0) this.overflow.set(1);
    for (let n = 0; n < blocks.length && state.awake >> n !== 0; n++) {
      const matched = (matches & (1 << n)) !== 0;
      if ((matched || equ0) && (state.awake & (1 << n)) !== 0) blocks[n].counted(matched, equ0);
    }
    this.inEvent = false;
    this.lookAhead(tick, this.isRescheduled ? counter.positionAt(tick) : position);
  }

  /** At `tick` the counter is at `position`. */
  private lookAhead(tick: number, position: number): void {
    const ticks = this.counter.running ? this.ticksToEvent(position) : NEVER;
    const next = ticks === NEVER ? Infinity : tick + ticks;
    if (ticks === NEVER) this.alarm.cancel();
    else if (next !== this.state.next) this.alarm.atTick(this.clock, next);
    this.state.next = next;
  }

  private ticksToEvent(from: number): number {
    const { counter, blocks, state } = this;
    const loading = this.latches?.anyWaiting === true;
    let ticks = loading || !this.overflow.on || counter.overshot ? counter.ticksToPosition(from, 0) : NEVER;
    let equ0 = false;
    let awake = 0;
    for (let n = 0; n < blocks.length && state.awake >> n !== 0; n++) {
      if ((state.awake & (1 << n)) === 0) continue;
      const block = blocks[n];
      const awaitsEqux = loading || block.awaitsEqux;
      if (awaitsEqux) ticks = Math.min(ticks, counter.ticksToCount(from, block.compare.value));
      if (block.outputMode.on) equ0 ||= block.awaitsEqu0;
      if (awaitsEqux || block.outputMode.on) awake |= 1 << n;
    }
    state.awake = awake;
    if (!equ0) return ticks;
    return Math.min(ticks, counter.ticksToPosition(from, counter.equ0Position(blocks[0].compare.value)));
  }
}
