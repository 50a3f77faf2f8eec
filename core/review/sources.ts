/** The chip's interrupt sources, as reports and advice name them. */
import type { Bits } from '../chip/advice/chain.js';
import type { ModuleDescription } from '../chip/module.js';
import type { Chip } from '../chip/chip.js';
import { type InterruptSource } from '../chip/cpu/interrupts.js';
import type { Field } from '../chip/registers/register.js';
import { hex } from '../units.js';

export function enabledSources(chip: Chip, vector: number): InterruptSource[] {
  return chip.interrupts
    .sourcesOf(vector)
    .filter(({ enable, gate, routedByGate }) => enable.on && (!routedByGate || gate?.on));
}

/** `CCIE in TACCTL0`, or `bit 3 of P1IE` for a field with a bit for each source. */
export function bitsName({ name, register, description }: Field, bits: number): string {
  if (description.high === description.low)
    return name === register.name ? name : `${name} in ${register.name}`;
  const single = (bits & (bits - 1)) === 0;
  return `${single ? `bit ${Math.log2(bits)}` : `bits ${hex(bits, 2)}`} of ${register.name}`;
}

export function enableName({ enable }: InterruptSource): string {
  return bitsName(enable, enable.value);
}

/** The module that a register, or a bit of a special function register, belongs to. */
export function ownerOf({ part }: Chip, { register, mask }: Bits): ModuleDescription | undefined {
  return part.modules.find(
    ({ registers, sfr = {} }) =>
      registers.some(({ name }) => name === register.name) ||
      Object.entries(sfr).some(
        ([name, fields]) =>
          name === register.name && Object.values(fields).some((field) => (field.mask & mask) !== 0),
      ),
  );
}

export function isInUse(chip: Chip, module: ModuleDescription | undefined): boolean {
  return module?.registers.some(({ name }) => (chip.registers.get(name)?.writtenAt ?? -1) >= 0) ?? false;
}

/** Whether a module has said in this cell what halts it, which is then the cause of all that it fails to do. */
export function hasSpoken({ advisor }: Chip, module: ModuleDescription | undefined): boolean {
  return module?.rules?.some((rule) => rule.halts && advisor.hasRaised(rule)) ?? false;
}

/** SR of the code that handlers interrupt. */
export function foregroundStatus({ cpu }: Chip): number {
  const outermost = cpu.stack.frames.at(0);
  return outermost ? cpu.linkage.savedIn(outermost).status : cpu.status;
}
