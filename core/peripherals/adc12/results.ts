/** The conversion memory with its flags, the overflows, ADC12IV (20.2.10) and the trigger of the DMA (8.2.10). */
import type { Reason } from '../../chip/advice/reason.js';
import type { InterruptSource } from '../../chip/cpu/interrupts.js';
import type { ModuleContext } from '../../chip/module.js';
import { amount } from '../../chip/registers/description.js';
import { Field, type Register } from '../../chip/registers/register.js';
import type { Reset } from '../../chip/resets.js';
import type { Line } from '../../chip/signals/line.js';
import { FLAGS, type Conversion } from '../adc/log.js';
import type { Results } from '../adc/sequencer.js';
import type { Adc12Controls } from './controls.js';
import { ADC12IE, ADC12IFG, ADC12IV, ADC12MEM, VECTOR } from './registers.js';
import { RULES } from './rules.js';

/** Why an interrupt cannot come; `memories` has a bit for each that would do, and is undefined for the overflows. */
export type Stalled = (memories: number | undefined) => Reason | undefined;

export class Memories implements Results {
  private readonly memories: Register[];
  private readonly flags: Register;
  private readonly enables: Register;
  private readonly vector: Register;
  private readonly overflow: Field;
  private readonly timeOverflow: Field;
  private readonly dmaTrigger: Line;
  /** The overflows are kept here as well as in their latches, which a PUC would clear. */
  private readonly state: { overflow: boolean; timeOverflow: boolean; triggeringFlag: number };

  constructor(
    private readonly context: ModuleContext,
    private readonly controls: Adc12Controls,
    stalled: Stalled,
  ) {
    this.memories = ADC12MEM.map((description) => context.register(description));
    this.flags = context.register(ADC12IFG);
    this.enables = context.register(ADC12IE);
    this.vector = context.register(ADC12IV);
    this.overflow = context.latch('ADC12OV');
    this.timeOverflow = context.latch('ADC12TOV');
    this.dmaTrigger = context.signals.line('ADC12.DMA_TRIGGER');
    this.dmaTrigger.track.isBrief = true;
    this.state = context.state({ overflow: false, timeOverflow: false, triggeringFlag: 0 });
    this.addInterrupts(stalled);
    this.memories.forEach((register, memory) => {
      this.clearOnAccess(register, 1 << memory);
    });
    this.flags.onChange(0xffff, (changed) => {
      if ((this.flags.value & this.state.triggeringFlag) === 0) this.dmaTrigger.set(0);
      if ((changed & this.enables.value) !== 0) this.updateVector();
    });
    this.vector.onRead(
      () => {
        this.acknowledge();
      },
      () => this.vector.value !== 0,
    );
    this.vector.filterWrites(() => {
      this.acknowledge();
      return undefined;
    });
  }

  reset(kind: Reset): void {
    if (kind === 'POR') Object.assign(this.state, { overflow: false, timeOverflow: false });
    this.updateOverflows();
  }

  prepare(conversion: Conversion, memory: number): void {
    conversion.memory = memory;
    if (this.isUnread(memory)) conversion.flags |= FLAGS.overwrote;
  }

  store(memory: number, code: number, triggersDma: boolean): void {
    if (this.isUnread(memory)) this.raise('overflow');
    this.memories[memory].deliver(code);
    this.flags.set(this.flags.value | (1 << memory));
    if (!triggersDma) return;
    this.state.triggeringFlag = 1 << memory;
    this.dmaTrigger.set(0);
    this.dmaTrigger.set(1);
  }

  loseTrigger(): boolean {
    this.raise('timeOverflow');
    return this.controls.ctl0.fields.ADC12TOVIE.on;
  }

  private isUnread(memory: number): boolean {
    return (this.flags.value & (1 << memory)) !== 0;
  }

  private raise(condition: 'overflow' | 'timeOverflow'): void {
    if (this.state[condition]) return;
    this.state[condition] = true;
    this.updateOverflows();
  }

  private addInterrupts(stalled: Stalled): void {
    const { ctl0 } = this.controls;
    const { ADC12OVIE, ADC12TOVIE } = ctl0.fields;
    const add = (
      flag: Field,
      enable: Field,
      why: InterruptSource['stalled'],
      howToClear = 'Read ADC12IV in the handler.',
    ): void => {
      this.context.interrupt({
        vector: 'ADC12_VECTOR',
        overrun: flag === this.timeOverflow ? undefined : this.overflow,
        flag,
        enable,
        stalled: why,
        howToClear,
      });
    };
    // Sixteen sources would each be looked at whenever one flag changes.
    const whole = (register: Register): Field =>
      new Field(`${register.name}x`, amount(15, 0, register.description.summary), register);
    add(this.overflow, ADC12OVIE, () => stalled(undefined));
    add(this.timeOverflow, ADC12TOVIE, () => stalled(undefined));
    add(
      whole(this.flags),
      whole(this.enables),
      (memories = this.enables.value) => stalled(memories),
      'Read the result from its ADC12MEMx in the handler.',
    );
    const update = (): void => {
      this.updateVector();
    };
    ctl0.onChange(ADC12OVIE.mask | ADC12TOVIE.mask, update);
    this.enables.onChange(0xffff, update);
  }

  private clearOnAccess(register: Register, flag: number): void {
    const clear = (): void => {
      this.flags.set(this.flags.value & ~flag);
    };
    register.onRead(clear, () => (this.flags.value & flag) !== 0);
    register.onWrite(() => {
      if (this.flags.value & flag) {
        const message = `This write destroys the unread result in ${register.name}. Read the result, and work on a copy.`;
        this.context.advise(RULES.resultWritten, message);
      }
      clear();
    });
  }

  private acknowledge(): void {
    if (this.vector.value === VECTOR.overflow) this.state.overflow = false;
    else if (this.vector.value === VECTOR.timeOverflow) this.state.timeOverflow = false;
    else return;
    this.updateOverflows();
  }

  private updateOverflows(): void {
    this.overflow.set(this.state.overflow);
    this.timeOverflow.set(this.state.timeOverflow);
    this.updateVector();
  }

  private updateVector(): void {
    const { ADC12OVIE, ADC12TOVIE } = this.controls.ctl0.fields;
    const pending = this.flags.value & this.enables.value;
    if (this.state.overflow && ADC12OVIE.on) this.vector.set(VECTOR.overflow);
    else if (this.state.timeOverflow && ADC12TOVIE.on) this.vector.set(VECTOR.timeOverflow);
    else if (pending === 0) this.vector.set(0);
    else this.vector.set(VECTOR.firstMemory + 2 * (31 - Math.clz32(pending & -pending)));
  }
}
