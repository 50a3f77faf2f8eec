/** The calls and handlers that are in progress, read from the stack. */
import { CPUOFF } from '../chip/cpu/status.js';
import { IDLE_ADDRESS, ramAround } from '../chip/memory/map.js';
import { RESET_VECTOR } from '../isa/address-space.js';
import { decode } from '../isa/decode.js';
import { stackBytes, type Instruction, type Width } from '../isa/instruction.js';
import { PC, SP, SR } from '../isa/table.js';
import type { Session } from '../session/session.js';
import { hex } from '../units.js';

/** One word of the stack. `register` is the one that was saved there, where that is known. */
export interface Slot {
  address: number;
  value: number;
  /** `upper bits` are bits 19-16 of the value whose low word is below it. */
  holds: 'return address' | 'saved' | 'upper bits' | 'reserved' | 'unknown';
  register?: number;
  /** All 20 bits, where this is the low word of such a value. */
  whole?: number;
}

export interface CallFrame {
  /** `base` is what nothing has called: a program, a snippet or the idle loop. */
  kind: 'call' | 'handler' | 'base';
  /** The routine's first instruction, if that is known. */
  entry: number | undefined;
  vector?: number;
  /** The instruction that it is at: the next to run, or the CALL that has not returned. */
  at: number;
  /** Whether the CPU sleeps there, or will again when a handler has returned. */
  asleep: boolean;
  /** The frame is over once SP is above this. */
  sp: number;
  /** SP as the routine has it at `at`. */
  top: number;
  /** Its words, from the newest to the return address. */
  slots: Slot[];
}

const PROLOGUE_INSTRUCTIONS = 40;

/** CALL or CALLA, by an instruction's first word (3.4.2, and 4.6.1 of edition J). */
export function isCall(opcode: number): boolean {
  return (opcode & 0xff80) === 0x1280 || (opcode >= 0x1340 && opcode < 0x13c0);
}

export function instructionAt({ chip }: Session, address: number): Instruction | undefined {
  return decode((at) => chip.bus.peek(at), address & chip.cpu.lastAddress, chip.part.cpu);
}

/** The call that returns to an address. It has two words or one. */
function callBefore(session: Session, next: number): { at: number; target: number | undefined } {
  const long = instructionAt(session, next - 4);
  if (long?.name !== 'CALL' || long.words !== 2) return { at: next - 2, target: undefined };
  return { at: next - 4, target: long.operand.mode === 'immediate' ? long.operand.value : undefined };
}

type Use = Pick<Slot, 'holds' | 'register'>;

/** The words of one push, oldest first. */
function pushed(width: Width, register: number | undefined): Use[] {
  const low: Use = register === undefined ? { holds: 'unknown' } : { holds: 'saved', register };
  return width === 20 ? [{ holds: 'upper bits' }, low] : [low];
}

/** What an instruction does to a routine's words, oldest first. Undefined if it cannot be followed. */
function afterInstruction(uses: Use[], instruction: Instruction | undefined): Use[] | undefined {
  if (!instruction || instruction.format === 'jump' || instruction.format === 'reti') return undefined;
  const { name, width } = instruction;
  const popped = (count: number) => uses.slice(0, (-count * stackBytes(width)) / 2);
  if (instruction.format === 'multiple') {
    const { count, register } = instruction;
    if (name !== 'PUSHM') return name === 'POPM' ? popped(count) : uses;
    return [...uses, ...Array.from({ length: count }, (_, n) => pushed(width, (register - n) & 15)).flat()];
  }
  if (instruction.repeat) return name === 'PUSH' ? undefined : uses;
  if (instruction.format === 'one') {
    const { operand } = instruction;
    return name === 'PUSH'
      ? [...uses, ...pushed(width, operand.mode === 'register' ? operand.register : undefined)]
      : uses;
  }
  const { source, destination } = instruction;
  const target = destination.mode === 'register' ? destination.register : undefined;
  if (target === SP && name === 'SUB' && source.mode === 'immediate' && source.value < 0x1000)
    return [...uses, ...Array.from({ length: source.value >> 1 }, (): Use => ({ holds: 'reserved' }))];
  if (target === SP || target === PC) return undefined;
  return source.mode === 'autoincrement' && source.register === SP ? popped(1) : uses;
}

/** Names a frame's words after the pushes on the straight way from its routine's entry. */
function nameSlots(session: Session, { entry, at, slots }: CallFrame): void {
  let uses: Use[] = [];
  for (
    let address = entry, count = 0;
    address !== undefined && address !== at && count < PROLOGUE_INSTRUCTIONS;
    count++
  ) {
    const instruction = instructionAt(session, address);
    const next = afterInstruction(uses, instruction);
    if (!instruction || !next) break;
    uses = next;
    address += 2 * instruction.words;
  }
  const own = slots.filter(({ holds }) => holds === 'unknown').reverse();
  own.slice(0, uses.length).forEach((slot, index) => Object.assign(slot, uses[index]));
  slots.forEach((slot, index) => {
    const above = slots.at(index + 1);
    if (above?.holds === 'upper bits') slot.whole = slot.value | ((above.value & 15) << 16);
  });
}

/** Nothing records where a stack began: it is taken to end at a variable, or at RAM that was never written. */
function baseSlots({ chip, code }: Session, slots: Slot[]): Slot[] {
  const end = slots.findIndex(
    ({ address }) => chip.memory.isUnwritten(address, false) || code.isVariable(address),
  );
  return end < 0 ? slots : slots.slice(0, end);
}

/** Innermost first. The last is always a `base`; during a visit there are two, the snippet and the program. */
export function callStack(session: Session): CallFrame[] {
  const { cpu, memory, part } = session.chip;
  const frames: CallFrame[] = [];
  let host = session.foreground.host;
  let [at, asleep, low] = [cpu.pc, cpu.asleep, cpu.sp];
  let slots: Slot[] = [];
  const slot = (address: number, holds: Slot['holds'], known: Pick<Slot, 'register' | 'whole'> = {}) =>
    slots.push({ address, holds, ...known, value: memory.load(address, false) });
  const close = (
    frame: Pick<CallFrame, 'kind' | 'entry' | 'vector' | 'sp'>,
    next: number,
    nextSp: number,
    sleeps = false,
  ) => {
    const entry = frame.entry ?? session.code.functionAt(at)?.entry;
    frames.push({ ...frame, entry, at, asleep, top: low, slots });
    [at, asleep, low, slots] = [next, sleeps, nextSp, []];
  };
  const endVisit = (sp: number) => {
    if (host && sp >= host.sp) close({ kind: 'base', entry: undefined, sp: Infinity }, host.pc, host.sp);
    if (host && sp >= host.sp) host = undefined;
  };
  const end = ramAround(part, cpu.sp)?.end ?? 0;
  const handlers = cpu.stack.frames;
  for (let sp = cpu.sp; sp < end; sp += 2) {
    endVisit(sp);
    const handler = handlers.find((frame) => frame.sp === sp);
    const call = cpu.stack.callAt(sp);
    if (handler) {
      const saved = cpu.linkage.savedIn(handler);
      slot(sp, 'saved', { register: SR });
      slot(sp + 2, 'return address', { whole: saved.pc });
      const { vector, handler: entry } = handler;
      const status = host && !handler.outer ? host.snippetStatus : saved.status;
      close({ kind: 'handler', entry, vector, sp }, saved.pc, sp + 4, (status & CPUOFF) !== 0);
      sp += 2;
    } else if (call) {
      const caller = callBefore(session, call.returnsTo);
      slot(sp, 'return address');
      if (call.width === 20) slot(sp + 2, 'upper bits');
      close({ kind: 'call', entry: caller.target, sp }, caller.at, sp + stackBytes(call.width));
      sp += stackBytes(call.width) - 2;
    } else {
      slot(sp, 'unknown');
    }
  }
  endVisit(Infinity);
  slots = baseSlots(session, slots);
  close({ kind: 'base', entry: undefined, sp: Infinity }, at, low);
  for (const frame of frames) nameSlots(session, frame);
  return frames;
}

/** SP as it would be with nothing on the stack. */
export function stackBase(session: Session, frames = callStack(session)): number {
  const oldest = frames.flatMap(({ slots }) => slots).at(-1);
  return oldest ? oldest.address + 2 : session.chip.cpu.sp;
}

/** The name of the routine that begins at `entry`. */
export function entryName({ code }: Session, entry: number): string {
  const label = code.labelAt(entry);
  if (label) return label.name + (label.offset ? `+${label.offset}` : '');
  return code.compiledAt(entry)?.isFirmware === false ? '(library)' : hex(entry);
}

/** What runs at an address when nothing has called it: a program goes by the label of its first instruction. */
export function baseName(session: Session, address: number): string {
  if (address === IDLE_ADDRESS) return '(idle)';
  if (session.code.kindAt(address) === 'snippet' || !session.code.hasProgram) return '(snippet)';
  return session.code.nameAt(session.peek(RESET_VECTOR)) ?? '(program)';
}

/** After a CALL through a register, the nearest label is all that is known of the routine. */
export function routineName(session: Session, { kind, entry, at }: CallFrame): string {
  if (kind === 'base') return session.code.functionAt(at)?.name ?? baseName(session, at);
  return entry === undefined ? (session.code.labelAt(at)?.name ?? hex(at)) : entryName(session, entry);
}
