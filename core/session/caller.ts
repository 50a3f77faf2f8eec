import type { Advice } from '../chip/advice/advice.js';
import { SYSTEM_RULES } from '../chip/advice/rules.js';
import type { Chip } from '../chip/chip.js';
import { ramAround } from '../chip/memory/map.js';
import { hasRecords } from '../code/compiled.js';
import type { CodeStore } from '../code/index.js';
import type { BlockTag } from './moment.js';

/** What goes wrong while the CPU runs a library is laid at the user's call of it. Any other address stays as it is. */
export function blaming({ cpu, part }: Chip, code: CodeStore<BlockTag>): (address: number) => number {
  if (code.compiled().length === 0) return (address) => address;
  return (address) => {
    if (address < 0 || !code.isLibrary(address) || !code.isLibrary(cpu.pc) || code.functionAt(address))
      return address;
    const end = cpu.stack.handler?.sp ?? ramAround(part, cpu.sp)?.end ?? 0;
    for (let sp = cpu.sp; sp < end; sp += 2) {
      const call = cpu.stack.callAt(sp);
      if (call && !code.isLibrary(call.returnsTo - 2)) return call.returnsTo - 2;
    }
    return address;
  };
}

/** Compiled code reads what is not written yet when it sets a bit field, or copies a structure with its padding. */
export function isCompilersHabit(code: CodeStore<BlockTag>, { rule, address }: Advice): boolean {
  if (rule !== SYSTEM_RULES.unwrittenRam || address === undefined) return false;
  const running = code.functionAt(address);
  return running !== undefined && hasRecords(running);
}
