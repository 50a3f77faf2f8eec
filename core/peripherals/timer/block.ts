import type { ModuleContext } from '../../chip/module.js';
import type { Field, Register, Watcher } from '../../chip/registers/register.js';
import type { EdgeTap, Line } from '../../chip/signals/line.js';
import type { Clock } from '../../chip/time/clock.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import { afterEqu0, afterEqux, OUTPUT_MODES } from './output.js';
import { RULES } from './rules.js';

const RISING = 1;
const FALLING = 2;
const VCC_INPUT = 3;

/** What a block needs of its timer. */
export interface BlockHost {
  /** The clock that SCS keeps step with. */
  readonly syncClock: Clock;
  /** The count, once the events of this instant have happened. */
  sample(): number;
  /** The next event that matters may have changed, for the blocks with these bits. */
  schedule(blocks: number): void;
}

export interface BlockRegisters {
  control: Register;
  value: Register;
  /** What the count is compared with: TACCRx itself, or the latch TBCLx. */
  compare: Register;
}

/** A capture/compare block with its output unit (12.2.4, 12.2.5). */
export class Block {
  readonly control: Register;
  readonly value: Register;
  readonly compare: Register;
  readonly flag: Field;
  readonly enable: Field;
  readonly capturing: Field;
  readonly outputMode: Field;
  readonly output: Line;
  /** Hears of each value that a capture puts into the register. Not state: it is set while the chip is built. */
  onCapture: (() => void) | undefined = undefined;
  private readonly selection: Field;
  private readonly edges: Field;
  private readonly cci: Field;
  private readonly scci: Field | undefined;
  /** CCIxA and CCIxB. */
  readonly inputs: Line[];
  private readonly taps: EdgeTap[];
  private readonly sync: Alarm;
  /** Hears of the flag, except while the block is `served`. */
  private readonly clearing: Watcher;
  private readonly state;

  constructor(
    private readonly context: ModuleContext,
    private readonly host: BlockHost,
    prefix: string,
    readonly number: number,
    registers: BlockRegisters,
  ) {
    const { control, value } = registers;
    const { fields } = control;
    this.control = control;
    this.value = value;
    this.compare = registers.compare;
    this.flag = fields.CCIFG;
    this.enable = fields.CCIE;
    this.capturing = fields.CAP;
    this.outputMode = fields.OUTMOD;
    this.selection = fields.CCIS;
    this.edges = fields.CM;
    this.cci = fields.CCI;
    this.scci = 'SCCI' in fields ? fields.SCCI : undefined;
    // `served`: the latest compare raised an interrupt, so the next is awaited before the handler clears the flag.
    this.state = context.state({ unread: false, served: false });
    this.output = context.signals.line(`${prefix}.OUT${number}`, `the output of ${value.name}`);
    this.inputs = ['A', 'B'].map((letter) => this.inputLine(`${prefix}.CCI${number}${letter}`, letter));
    this.taps = this.inputs.map((line, index) => this.listen(line, index));
    this.sync = context.alarm(() => {
      this.capture();
    });

    // An input that carries a clock has no edges to keep the bit up to date.
    control.computeWith(
      () => (control.value & ~this.cci.mask) | (this.inputLevel * this.cci.mask),
      () => this.input?.steadyUntil ?? Infinity,
    );
    control.onWrite((_, previous) => {
      this.controlWritten(previous);
    });
    value.onRead(
      () => {
        this.state.unread = false;
      },
      () => false,
    );
    this.clearing = context.state(
      this.flag.onChange(() => {
        if (!this.flag.on) host.schedule(1 << this.number);
      }),
    );
  }

  /** Undefined for GND and VCC. */
  get input(): Line | undefined {
    const selected = this.selection.value;
    return selected < 2 ? this.inputs[selected] : undefined;
  }

  /** Whether EQUx would change anything. */
  get awaitsEqux(): boolean {
    if (this.capturing.on) return false;
    if (this.state.served === true || !this.flag.on) return true;
    const mode = this.outputMode.value;
    if (mode !== 0 && afterEqux(mode, this.output.level) !== this.output.level) return true;
    return this.scci !== undefined && (this.scci.on !== this.cci.on || this.input?.clock !== undefined);
  }

  get awaitsEqu0(): boolean {
    if (!this.outputMode.on) return false;
    const { level } = this.output;
    return afterEqu0(this.outputMode.value, level) !== level;
  }

  /** The timer has counted to this block's value, to the end of the period, or to both. */
  counted(matched: boolean, equ0: boolean): void {
    const mode = this.outputMode.value;
    if (mode === 0 && !matched) return;
    const compares = matched && !this.capturing.on;
    let { level } = this.output;
    if (equ0) level = afterEqu0(mode, level);
    if (compares) {
      level = afterEqux(mode, level);
      this.scci?.set(this.inputLevel);
      this.serve(this.enable.on && !this.flag.on);
      this.flag.set(1);
    }
    if (mode !== 0) this.output.turn(level);
  }

  /** Lets a capture that waits for the timer clock wait for the one that now runs. */
  clockChanged(): void {
    if (this.sync.armed && !this.sync.due) this.awaitClock();
  }

  reset(): void {
    this.state.unread = false;
    this.serve(false);
    this.output.set(0);
    this.selectInput();
  }

  private serve(served: boolean): void {
    this.state.served = served;
    this.clearing.enable(!served);
  }

  private get inputLevel(): number {
    return this.levelOf(this.selection.value);
  }

  private levelOf(selected: number): number {
    return selected < 2 ? this.inputs[selected].level : Number(selected === VCC_INPUT);
  }

  /** An input that is wired to another module's signal leaves the description to that module. */
  private inputLine(name: string, letter: string): Line {
    const line = this.context.signals.line(name);
    if (line.name === name) line.summary = `capture input ${letter} of ${this.value.name}`;
    return line;
  }

  private listen(line: Line, index: number): EdgeTap {
    line.onDrive(() => {
      if (this.selection.value !== index) return;
      this.cci.set(line.level);
      if (this.scci !== undefined && !this.capturing.on) this.host.schedule(1 << this.number);
    });
    const tap = line.onEdge((level) => {
      this.edge(level);
    });
    tap.enable(false);
    return tap;
  }

  private selectInput(): void {
    const listening = this.capturing.on && this.edges.on;
    for (let index = 0; index < 2; index++)
      this.taps[index].enable(listening && this.selection.value === index);
    if (!listening) this.sync.cancel();
    this.cci.set(this.inputLevel);
  }

  private controlWritten(previous: number): void {
    const { OUT, COV } = this.control.fields;
    // Figure 12-11: clearing COV returns to the state in which no capture has been taken.
    if (COV.of(previous) === 1 && !COV.on) this.state.unread = false;
    this.selectInput();
    const level = this.inputLevel;
    const stillCapturing = this.capturing.on && this.capturing.of(previous) === 1;
    if (stillCapturing && level !== this.levelOf(this.selection.of(previous))) this.edge(level);

    const mode = this.outputMode.value;
    const before = this.outputMode.of(previous);
    if (mode === 0) this.output.set(OUT.on);
    else if (before !== 0 && (before & mode) === 0 && OUT.on !== this.output.high) this.adviseGlitch(before);
    this.host.schedule(1 << this.number);
  }

  private adviseGlitch(before: number): void {
    this.context.advise(
      RULES.glitch,
      () =>
        `${this.control.name} goes from ${OUTPUT_MODES[before]} to ${OUTPUT_MODES[this.outputMode.value]}, ` +
        'modes with no OUTMOD bit in common, so a real output may glitch to the OUT bit on the way. ' +
        'Set OUTMOD_7 first, then clear the bits that you do not want.',
    );
  }

  private edge(level: number): void {
    if ((this.edges.value & (level === 1 ? RISING : FALLING)) === 0) return;
    if (!this.control.fields.SCS.on) {
      this.capture();
      return;
    }
    if (this.sync.due) this.capture();
    this.awaitClock();
  }

  /** Figure 12-10: the count is taken at the next falling edge, when it is steady. */
  private awaitClock(): void {
    const clock = this.host.syncClock;
    this.sync.atTick(clock, Math.floor(clock.lastEdge + 0.5) + 0.5);
  }

  private capture(): void {
    const count = this.host.sample();
    if (this.state.unread) this.control.fields.COV.set(1);
    this.state.unread = true;
    this.value.set(count);
    this.onCapture?.();
    this.flag.set(1);
  }
}
