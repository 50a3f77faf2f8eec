import type { Chip } from '../chip/chip.js';
import { ramAround } from '../chip/memory/map.js';
import { contains, type AddressRange } from '../isa/address-space.js';
import type { Foreground } from './foreground.js';

/** Where the CPU is to go on: now, after a visit, after each handler, and after each call that has not returned. */
function* continuations({ cpu, part }: Chip, foreground: Foreground): Iterable<number> {
  yield cpu.pc;
  yield* foreground.roots;
  for (const frame of cpu.stack.frames) yield cpu.linkage.savedIn(frame).pc;
  const { start, end } = ramAround(part, cpu.sp) ?? part.ram;
  for (let slot = Math.max(cpu.sp, start); slot < end; slot += 2) {
    const call = cpu.stack.callAt(slot);
    if (call) yield call.returnsTo;
  }
}

/** Whether the CPU would come to run in flash that its code has had to leave. */
export function isStranded(chip: Chip, foreground: Foreground, vacated: readonly AddressRange[]): boolean {
  if (vacated.length === 0) return false;
  return [...continuations(chip, foreground)].some((address) =>
    vacated.some((range) => contains(range, address)),
  );
}
