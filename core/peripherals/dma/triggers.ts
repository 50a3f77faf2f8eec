import type { ModuleContext, ModuleDescription } from '../../chip/module.js';
import type { Field } from '../../chip/registers/register.js';

/** What a part connects to a trigger input: a line, or a flag that its own interrupt enable masks. */
export type TriggerWiring = ({ line: string } | { flag: string; enable: string }) & {
  /** Where it differs from that of table 8-2. */
  name?: string;
};

/** One row of table 8-2. */
export interface Trigger {
  isHigh(): boolean;
  /** A transfer has started on this trigger. */
  acknowledge(): void;
  /** For a flag: the flag, and the bit that masks it. */
  flag?: Field;
  enable?: Field;
  /** Whether any channel has it. Flags change all the time, and mostly none does. */
  choose?(isChosen: boolean): void;
}

/** `changed` hears of everything that may move the trigger. */
export function connectTrigger(context: ModuleContext, wiring: TriggerWiring, changed: () => void): Trigger {
  if ('line' in wiring) {
    const line = context.signals.line(wiring.line);
    const tap = line.onEdge(changed);
    // A source need not move while nobody waits for it.
    const awaited = context.signals.line(`${wiring.line}.AWAITED`);
    return {
      isHigh: () => line.high,
      acknowledge: () => undefined,
      choose(isChosen) {
        tap.enable(isChosen);
        awaited.set(isChosen);
      },
    };
  }
  const flag = context.field(wiring.flag);
  const enable = context.field(wiring.enable);
  const watchers = [flag, enable].map((field) => context.state(field.onChange(changed)));
  return {
    isHigh: () => flag.on && !enable.on,
    acknowledge: () => flag.set(0),
    flag,
    enable,
    choose: (isChosen) => watchers.forEach((watcher) => watcher.enable(isChosen)),
  };
}

/** The rows of table 10-2 of edition J that a part with these modules has, by DMAxTSELx. */
export function triggersAmong(modules: readonly ModuleDescription[]): Record<number, TriggerWiring> {
  const registers = modules.flatMap((module) => module.registers);
  const inSfr = (field: string): boolean =>
    modules.some(({ sfr = {} }) => Object.values(sfr).some((fields) => field in fields));
  const locate = (field: string): string | undefined => {
    const owner = registers.find(({ fields }) => field in fields);
    return inSfr(field) ? field : owner && `${owner.name}.${field}`;
  };
  const serial = (name: string): TriggerWiring | undefined => {
    const [flag, enable] = [name, name.replace('IFG', 'IE')].map(locate);
    return flag && enable ? { flag, enable, name } : undefined;
  };
  const having = (register: string, wiring: TriggerWiring): TriggerWiring | undefined =>
    registers.some(({ name }) => name === register) ? wiring : undefined;
  const block = (register: string, flag = 'CCIFG', enable = 'CCIE') =>
    having(register, { flag: `${register}.${flag}`, enable: `${register}.${enable}` });
  const rows = {
    1: block('TACCTL2'),
    2: block('TBCCTL2'),
    3: serial('UCA0RXIFG'),
    4: serial('UCA0TXIFG'),
    5: block('DAC12_0CTL', 'DAC12IFG', 'DAC12IE'),
    6:
      having('ADC12CTL0', { line: 'ADC12.DMA_TRIGGER' }) ??
      having('SD16CTL', { line: 'SD16.DMA_TRIGGER', name: 'SD16IFG' }),
    7: block('TACCTL0'),
    8: block('TBCCTL0'),
    9: serial('URXIFG1') ?? serial('UCA1RXIFG'),
    10: serial('UTXIFG1') ?? serial('UCA1TXIFG'),
    11: having('MPY', { line: 'MPY.READY' }),
    12: serial('UCB0RXIFG'),
    13: serial('UCB0TXIFG'),
    15: { line: 'DMAE0' },
  };
  return Object.fromEntries(
    Object.entries(rows).flatMap(([number, wiring]) => (wiring ? [[number, wiring]] : [])),
  );
}
