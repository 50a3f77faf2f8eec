import type { ModuleContext } from '../../chip/module.js';
import type { Clock } from '../../chip/time/clock.js';
import type { Controls } from './controls.js';
import { clockNames } from './design.js';

const OSCILLATOR_HZ = 5e6;

/** ADC12CLK or ADC10CLK (20.2.1), and the oscillator that runs only while it is needed (20.2.4). */
export class ConversionClock {
  readonly clock: Clock;
  private readonly sources: Clock[];
  /** Not state: subscriptions are never undone. */
  private readonly watched = new Set<Clock>();
  private readonly state: { needed: boolean };

  constructor(
    context: ModuleContext,
    private readonly controls: Controls,
    /** Called before a system clock that has stood still under the converter changes. */
    private readonly onResume: () => void,
  ) {
    const { signals } = context;
    const converter = controls.design.name;
    this.sources = clockNames(controls.design).map((name) => signals.clock(name));
    this.clock = signals.clock(`${converter}CLK`, `the ${converter}'s conversion clock`);
    this.state = context.state({ needed: false });
    signals.line(`${converter}.CLK`).carry(this.clock);
    const { SSEL, DIV } = controls.fields;
    const select = (): void => {
      this.watch(this.sources[SSEL.value]);
      this.clock.follow(this.sources[SSEL.value], DIV.value + 1);
      this.need(this.state.needed);
    };
    controls.ctl1.onChange(SSEL.mask | DIV.mask, select);
    select();
  }

  get sourceName(): string {
    return this.sources[this.controls.fields.SSEL.value].name;
  }

  /** Its frequency during a conversion; 0 if its source is off. */
  get hz(): number {
    const { SSEL, DIV } = this.controls.fields;
    return SSEL.on ? this.clock.hz : OSCILLATOR_HZ / (DIV.value + 1);
  }

  need(needed: boolean): void {
    this.state.needed = needed;
    if (needed && !this.controls.fields.SSEL.on) this.sources[0].run(OSCILLATOR_HZ);
    else this.sources[0].stop();
  }

  /** A system clock is watched only once it has been chosen, since MCLK changes at each waking. */
  private watch(source: Clock): void {
    if (source === this.sources[0] || this.watched.has(source)) return;
    this.watched.add(source);
    source.beforeChange(() => {
      if (this.state.needed && this.clock.follows(source) && source.hz === 0) this.onResume();
    });
  }
}
