/** Handlers are held to their frames: they must leave the interrupted code as they found it, and in time. */
import { ERASED } from '../chip/cpu/faults.js';
import type { Change } from '../chip/cpu/handlers.js';
import { CPUOFF, GIE, MODE_BITS } from '../chip/cpu/status.js';
import { RAM_START } from '../chip/memory/map.js';
import { vectorName } from '../chip/part.js';
import { operandsOf, type Instruction } from '../isa/instruction.js';
import { SP, SR } from '../isa/table.js';
import { firstUses, Flow, type Step } from './flow.js';
import {
  addressesOf,
  constantOf,
  isRegister,
  isReturn,
  readsRegister,
  writesRegister,
  written,
} from './operands.js';
import { installedHandlers, type Outlook } from './outlook.js';
import { CHIP_RULES } from './rules.js';
import { instructionAt, nameOf, quoted, type Scene } from './scene.js';
import { foregroundStatus } from './sources.js';

const GENERAL_REGISTERS = [4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/** How many instructions after DINT are taken for its critical section, at most. */
const CRITICAL = 6;

const after = ({ address, instruction }: Pick<Step, 'address' | 'instruction'>): number =>
  address + 2 * instruction.words;
const isSave = ({ name }: Instruction): boolean => name === 'PUSH' || name === 'PUSHM';
const isTest = ({ name }: Instruction): boolean => name === 'CMP' || name === 'BIT';

/** As in `dec R15` and `jnz`. */
function isCountdown({ chip }: Scene, step: Pick<Step, 'address' | 'instruction'>): boolean {
  const jump = instructionAt(chip, after(step));
  return ['SUB', 'ADD'].includes(step.instruction.name) && jump?.format === 'jump' && jump.name !== 'JMP';
}

/**
 * Assembly programs often hand values over in registers. A handler does not mean to if it loads the register
 * afresh and uses the value itself, while the interrupted code is working with a value of its own there.
 */
function reviewChange(scene: Scene, outlook: Outlook, { handler, resumes }: Change, register: number): void {
  const loads = firstUses(scene, handler, register);
  if (loads.length === 0 || loads.some(({ instruction }) => readsRegister(instruction, register))) return;
  const uses = loads.flatMap((load) => firstUses(scene, after(load), register));
  const isScratch = uses.some(({ instruction }) => readsRegister(instruction, register));
  const isConstant = loads.every(({ instruction }) => constantOf(instruction) !== undefined);
  if (!isScratch && isConstant) return;
  const sleep = instructionAt(scene.chip, resumes - 4);
  const hasSlept =
    sleep?.words === 2 && isRegister(written(sleep), SR) && ((constantOf(sleep) ?? 0) & CPUOFF) !== 0;
  const main = new Flow(scene, [resumes], scene.ends);
  const victim = firstUses(scene, resumes, register).find((use) => {
    const { instruction } = use;
    if (!readsRegister(instruction, register) || isSave(instruction)) return false;
    const isPointer = operandsOf(instruction).some(
      (each) => 'register' in each && each.mode === 'autoincrement',
    );
    if (writesRegister(instruction, register) && (isPointer || isCountdown(scene, use)))
      return isScratch || !hasSlept;
    // What the handler counts down to 0, or only starts from a constant, can be no message.
    if (isConstant && uses.some((each) => isCountdown(scene, each))) return !isTest(instruction) || !hasSlept;
    if (!isScratch || hasSlept) return false;
    const changesIt = (other: Instruction) =>
      writesRegister(other, register) && readsRegister(other, register);
    const loadsIt = (other: Instruction) => writesRegister(other, register) && (constantOf(other) ?? 1) !== 0;
    const isMessage = outlook.flowOf(handler).mayWake;
    return (
      !isMessage && main.some(isTest(instruction) ? changesIt : (other) => loadsIt(other) || changesIt(other))
    );
  });
  if (!victim) return;
  const name = `R${register}`;
  const message =
    `The handler ${nameOf(scene, handler)} changes ${name}, which the code that it interrupts goes on to use ` +
    `(${quoted(scene, victim.address)}). Begin the handler with push ${name} and end it with pop ${name}, or use another register.`;
  scene.chip.advisor.advise(CHIP_RULES.clobber, message, loads[0].address);
}

function clearedModeBits(instruction: Instruction): boolean {
  const constant = constantOf(instruction);
  if (constant === undefined || !['BIC', 'AND'].includes(instruction.name)) return false;
  const bits = instruction.name === 'BIC' ? constant : ~constant & 0xffff;
  return (bits & CPUOFF) !== 0 && (bits & ~(MODE_BITS | GIE)) === 0;
}

/** The offset from SP at which an instruction writes, if it writes to the stack. */
function stackOffset(instruction: Instruction): number | undefined {
  const result = written(instruction);
  return result?.mode === 'indexed' && result.register === SP ? result.offset : undefined;
}

function reviewWaking(scene: Scene, flow: Flow): void {
  const attempts = flow.steps.filter(({ instruction }) => clearedModeBits(instruction));
  if (attempts.some(({ instruction, depth }) => stackOffset(instruction) === depth)) return;
  // A compiled routine's own variables lie on the stack too, and bit 4 of one of them means nothing.
  const hasLocals = flow.some((instruction) => isRegister(written(instruction), SP));
  if (!flow.some(({ format }) => format === 'reti') || hasLocals) return;
  for (const { instruction, address, depth } of attempts) {
    const offset = stackOffset(instruction);
    if (Number.isNaN(depth) || (offset === undefined && !isRegister(written(instruction), SR))) continue;
    const cause =
      offset === undefined
        ? 'This clears the mode bits in SR, but RETI restores the SR on the stack, so the CPU sleeps on.'
        : `This clears the mode bits at ${offset}(SP), but here the saved SR is at ${depth}(SP), so the CPU sleeps on.`;
    scene.chip.advisor.advise(
      CHIP_RULES.wrongWake,
      `${cause} Write ${depth}(SP) as the destination.`,
      address,
    );
  }
}

/** A handler that interrupts another finds that one's SR on the stack, and not the sleeper's. */
export function reviewNestedWaking(scene: Scene, outlook: Outlook): void {
  const { chip } = scene;
  const { handlers } = chip.cpu;
  const wakers = installedHandlers(scene).filter(
    ({ vector, entry }) => handlers.wasEntered(vector) && outlook.flowOf(entry).mayWake,
  );
  if (
    (foregroundStatus(chip) & CPUOFF) === 0 ||
    !wakers.every(({ vector }) => handlers.wasOnlyNested(vector))
  )
    return;
  const attempt = wakers
    .flatMap(({ entry }) => outlook.flowOf(entry).steps)
    .find(({ instruction }) => clearedModeBits(instruction));
  if (!attempt) return;
  const message =
    "This handler has only ever interrupted another one, so it clears the mode bits in that handler's saved SR, and " +
    'the main program sleeps on. Let the outer handler clear them at its own 0(SP).';
  chip.advisor.advise(CHIP_RULES.wrongWake, message, attempt.address);
}

/** The interrupt that comes with DINT is still accepted after the next instruction (3.4, DINT). */
function reviewDisabling(scene: Scene, outlook: Outlook, at: number): void {
  const { chip } = scene;
  const dint = instructionAt(chip, at);
  if (dint?.name !== 'BIC') return;
  const section: Instruction[] = [];
  for (let address = at + 2 * dint.words; section.length < CRITICAL;) {
    const instruction = instructionAt(chip, address);
    if (instruction?.format !== 'two' || isRegister(written(instruction), SR) || isReturn(instruction)) break;
    section.push(instruction);
    address += 2 * instruction.words;
  }
  const flows = installedHandlers(scene).map(({ entry }) => outlook.flowOf(entry));
  const isShared = (address: number): boolean => flows.some((flow) => flow.names(address));
  const [first = [], ...rest] = section.map(addressesOf);
  const isPair = first.some(
    (one) => one >= RAM_START && rest[0]?.some((other) => Math.abs(one - other) === 2 && isShared(other)),
  );
  const isRead = section.length > 0 && (section[0].name !== 'MOV' || 'address' in operandsOf(section[0])[0]);
  const isOperand = first.some(
    (one) => isShared(one) && chip.bus.registerAt(one)?.description.reset === 'none',
  );
  if (!isPair && !((isRead || isOperand) && first.some(isShared) && rest.flat().some(isShared))) return;
  const message =
    'On a real chip an interrupt can still come after the instruction that follows DINT, and a handler changes ' +
    'what that instruction and the next ones work on. Put a NOP after DINT.';
  chip.advisor.advise(CHIP_RULES.dint, message, at + 2 * dint.words);
}

/** What the handlers' notes show. It holds however the run has ended. */
export function reviewHandlers(scene: Scene, outlook: Outlook): void {
  const { handlers, modes } = scene.chip.cpu;
  if (modes.track.count > 1) {
    for (const { vector, entry } of installedHandlers(scene))
      if (handlers.wasEntered(vector)) reviewWaking(scene, outlook.flowOf(entry));
  }
  for (const change of handlers.changes)
    for (const register of GENERAL_REGISTERS)
      if ((change.changed >> register) & 1) reviewChange(scene, outlook, change, register);
  for (const at of handlers.disables) reviewDisabling(scene, outlook, at);
}

/** Code that reloads SP has left its handler on purpose. */
export function reviewReturn(scene: Scene, outlook: Outlook): void {
  const { chip } = scene;
  const { stack, pc } = chip.cpu;
  if (!stack.handler || stack.switched || chip.bus.peek(stack.handler.vector) === ERASED) return;
  const flow = outlook.flowOf(stack.handler.handler);
  const leaves = (instruction: Instruction, { isCalled, depth }: Step): boolean =>
    instruction.format === 'reti' ||
    (!isCalled && isReturn(instruction)) ||
    (Number.isNaN(depth) && isRegister(written(instruction), SP));
  const ahead = new Flow(scene, [pc]);
  // A handler that is nothing but `jmp $` is a trap that was set on purpose, but to be caught in it is still news.
  if (!flow.isWhole || (flow.some(leaves) && (ahead.some(leaves) || !ahead.isWhole))) return;
  const message =
    `The handler ${nameOf(scene, stack.handler.handler)} of ${vectorName(chip.part, stack.handler.vector)} never returns, ` +
    'so the interrupted code does not go on and its frame stays on the stack. End the handler with RETI, and not with a jump.';
  chip.advisor.advise(CHIP_RULES.noReturn, message, stack.handler.handler);
}
