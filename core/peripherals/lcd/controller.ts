import { wasLatelySet } from '../../chip/registers/recent.js';
import { unwritten, type Unmet } from '../../chip/advice/chain.js';
import { sameWave, valueAt } from '../../analog/wave.js';
import type { Rule } from '../../chip/advice/advice.js';
import { OSCOFF } from '../../chip/cpu/status.js';
import type { Load, Recorded } from '../../chip/load.js';
import type { Finding, Module, ModuleContext } from '../../chip/module.js';
import type { Register } from '../../chip/registers/register.js';
import type { SetUpWrite } from '../../chip/set-up.js';
import type { Line } from '../../chip/signals/line.js';
import type { AnalogNode } from '../../chip/signals/node.js';
import type { Clock } from '../../chip/time/clock.js';
import { engineering } from '../../units.js';
import { frameSteps, isRunning, modeText, segmentRms, type Drive, type Supply } from './drive.js';
import { commonOutput, DriveRecord, segmentOutput } from './outputs.js';
import { memoryRegisters, type SHARED_FIELDS } from './registers.js';
import { FRAME_HZ, type SharedRules } from './rules.js';

/** Where the LCD and the LCD_A differ: the source of fLCD, the choice of pins, and the voltages. */
export interface Variant {
  readonly chapter: number;
  readonly rules: SharedRules & { voltage?: Rule };
  readonly control: Register<typeof SHARED_FIELDS>;
  /** The registers that choose the segment pins. */
  readonly portControls: readonly Register[];
  /** What to do for a faster fLCD. */
  readonly faster: string;
  /** Hears of each change, outside the control register, that `supply` depends on. */
  onSupply(listener: () => void): void;
  /** fLCD */
  readonly clock: Clock;
  /** `ACLK /128` */
  clockText(): string;
  /** What to do about an fLCD that stands still. */
  readonly stopped: string;
  selects(line: number): boolean;
  /** How to give segment lines their pins. */
  selecting(lines: readonly number[]): string;
  supply(running: boolean, mux: number): Supply;
  /** `bias` is 0 while the display is off. */
  loads(bias: Recorded): Load[];
  explain(): Finding[];
  review?(): void;
}

/** `S0-S3, S8`, from ascending numbers. */
export function lineRanges(lines: readonly number[]): string {
  const firsts = lines.filter((line) => !lines.includes(line - 1));
  const lasts = lines.filter((line) => !lines.includes(line + 1));
  return firsts.map((first, i) => (first === lasts[i] ? `S${first}` : `S${first}-S${lasts[i]}`)).join(', ');
}

/**
 * What chapters 18 and 19 share. The controller only notes each change of its settings; the waveforms and the
 * picture on the glass follow from those notes, the memory's recording and the ticks of fLCD.
 */
export class LcdController implements Module {
  readonly memory: readonly Register[];
  readonly record: DriveRecord;
  private readonly vlcd: AnalogNode;
  private readonly pinTakers: Line[];
  private readonly reviewers: (() => void)[] = [];
  private readonly state: { drive: Drive };

  constructor(
    private readonly context: ModuleContext,
    readonly variant: Variant,
    readonly segmentLines: number,
  ) {
    const { signals } = context;
    this.memory = memoryRegisters(`${variant.chapter}.3`).map((each) => context.register(each));
    this.vlcd = signals.node('VLCD', "the LCD's highest voltage, V1");
    this.record = new DriveRecord(context.track<Drive>('LCD', []), variant.clock, signals.clocks);
    this.pinTakers = Array.from({ length: segmentLines }, (_, line) => signals.line(`S${line}.ON`));
    const outputs = [
      ...[0, 1, 2, 3].map((common) => commonOutput(this.record, common)),
      ...this.pinTakers.map((_, line) => segmentOutput(this.record, line, this.memory[line >> 1].track)),
    ];
    for (const output of outputs) signals.derived.set(output.name, output);
    this.state = context.state({ drive: this.nextDrive(undefined) });
    this.note();
    this.listen();
  }

  explain(): Finding[] {
    const { drive } = this.state;
    const lines = this.pinTakers.flatMap((taker, line) => (taker.high ? line : []));
    const pins = { subject: 'segment pins', text: lineRanges(lines) || 'only those that no port shares' };
    if (!drive.LCDON) return lines.length > 0 ? [{ subject: 'LCD', text: 'off' }, pins] : [];
    const mode = `${modeText(drive)}${drive.LCDSON ? '' : ', all segments blanked (LCDSON = 0)'}`;
    return [
      { subject: 'LCD', text: mode },
      { subject: 'frame rate', text: this.frameText() },
      { subject: 'VLCD', text: this.voltageText() },
      ...this.variant.explain(),
      pins,
    ];
  }

  /** The pump has its voltage before it is enabled, and the display is turned on last. */
  setUp(writes: SetUpWrite[]): SetUpWrite[] {
    return writes.toSorted((a, b) => b.register.description.address - a.register.description.address);
  }

  /** The figure of LPM3 includes the controller in static mode, so only the voltages add to it. */
  loads(): Load[] {
    const { track } = this.record;
    const biasAt = (index: number): number => {
      const drive = track.payload(index);
      return drive && isRunning(drive) ? drive.supply.bias : 0;
    };
    return this.variant.loads({ track, valueAt: biasAt });
  }

  /** For the board, which knows the pins and the glass. It is only asked while the controller runs. */
  onReview(listener: () => void): void {
    this.reviewers.push(listener);
  }

  unmet(): Unmet[] {
    const { control, portControls, rules } = this.variant;
    const isMeant = [control, ...portControls].some(({ value }) => value !== 0);
    if (!isMeant || this.memory.every(({ value }) => value === 0)) return [];
    const off = [control.fields.LCDON, control.fields.LCDSON].find(
      ({ mask }) => !wasLatelySet(control, mask),
    );
    if (off) {
      const message = `The LCD memory has segments set, but ${off.name} is never set, so nothing shows. Add bis.b #${off.name}, &${control.name}.`;
      return [{ rule: rules.off, message, culprit: control, unless: [off], halfDone: true }];
    }
    const shown = this.memory.filter((_, n) => this.pinTakers[2 * n]?.high);
    return isRunning(this.state.drive) ? unwritten(shown, 'The LCD', control) : [];
  }

  review(): void {
    if (!isRunning(this.state.drive)) return;
    this.variant.review?.();
    for (const reviewer of this.reviewers) reviewer();
  }

  private frameText(): string {
    const { hz } = this.variant.clock;
    const { drive } = this.state;
    if (hz === 0 || drive.OSCOFF) return 'none: fLCD stands still';
    const frame = hz / frameSteps(drive);
    const sum = `${engineering(frame, 'Hz')}, from fLCD = ${this.variant.clockText()} = ${engineering(hz, 'Hz')}`;
    if (frame < FRAME_HZ.least) return `${sum}; it flickers`;
    return frame > FRAME_HZ.most ? `${sum}; a slower fLCD would save current` : sum;
  }

  private voltageText(): string {
    const { drive } = this.state;
    const { now } = this.context.time;
    if (drive.OSCOFF) return 'off while OSCOFF is set';
    const volts = (value: number): string => `${value.toFixed(2)} V`;
    const [on, off] = [true, false].map((lit) => volts(segmentRms(drive, lit, now)));
    const top = volts(valueAt(drive.supply.levels[1], now));
    return `${top} from ${drive.supply.source}; ${on} RMS across a lit segment, ${off} across others`;
  }

  private listen(): void {
    const { variant, context } = this;
    variant.control.onChange(0xff, () => {
      this.update();
    });
    const takePins = (): void => {
      for (let line = 0; line < this.segmentLines; line++) this.pinTakers[line].set(variant.selects(line));
    };
    for (const register of variant.portControls) register.onChange(0xff, takePins);
    variant.onSupply(() => {
      takePins();
      this.update();
    });
    context.cpu.onMode(OSCOFF, () => {
      const { drive } = this.state;
      if (drive.LCDON && drive.OSCOFF !== ((context.cpu.status & OSCOFF) !== 0)) this.update();
    });
  }

  private update(): void {
    this.state.drive = this.nextDrive(this.state.drive);
    this.note();
  }

  private nextDrive(previous: Drive | undefined): Drive {
    const { LCDON, LCDSON, LCDMX } = this.variant.control.fields;
    const switches = { LCDON: LCDON.on, LCDSON: LCDSON.on, OSCOFF: (this.context.cpu.status & OSCOFF) !== 0 };
    const mux = LCDMX.value + 1;
    const origin = previous?.LCDON ? previous.origin : this.variant.clock.ticks;
    return Object.freeze({ ...switches, mux, origin, supply: this.variant.supply(isRunning(switches), mux) });
  }

  private note(): void {
    const { drive } = this.state;
    this.record.track.append();
    this.record.track.attach(drive);
    if (!sameWave(this.vlcd.wave, drive.supply.levels[1])) this.vlcd.drive(drive.supply.levels[1]);
  }
}
