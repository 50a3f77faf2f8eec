import { contains, unmirrored, type AddressRange } from '../../isa/address-space.js';
import type { Width } from '../../isa/instruction.js';
import type { Track } from '../../recording/track.js';
import { hex } from '../../units.js';
import type { Advisor } from '../advice/advice.js';
import { SYSTEM_RULES } from '../advice/rules.js';
import { ramAround } from '../memory/map.js';
import type { Memory } from '../memory/memory.js';
import type { StateStore } from '../state/store.js';
import type { Vector } from './interrupts.js';

/** An interrupt handler that has not returned yet. */
export interface HandlerFrame {
  readonly vector: number;
  readonly handler: number;
  /** Where the saved SR is; the saved PC is above it. */
  readonly sp: number;
  /** The handler that this one has interrupted. */
  readonly outer: HandlerFrame | undefined;
  readonly depth: number;
  /** Where the interrupted code is to go on. */
  readonly resumes: number;
  /** For `HandlerLog`: `Vector.changes` and the CPU's registers at the entry. */
  readonly changes: number;
  readonly registers: Int32Array | undefined;
}

/**
 * A return that took another address than a call or an interrupt had left for it. Code that switches tasks or
 * jumps by PUSH and RET does so on purpose, so it counts as a mistake only if the CPU is then lost.
 */
export interface StrayReturn {
  readonly at: number;
  readonly mnemonic: 'RET' | 'RETA' | 'RETI';
  readonly to: number;
  /** By how many bytes SP was below the frame; negative if it was above. Undefined if no frame was found. */
  readonly excess: number | undefined;
  /** Where that frame would have returned to. */
  readonly expected: number | undefined;
  /** The PUSH instructions whose words lay on the frame, the newest first. */
  readonly pushes: readonly number[];
}

/** The record of the running handler. `vector` is 0 outside handlers; `requested` is NaN except on entry. */
export const HANDLER_FIELDS = ['vector', 'handler', 'requested'] as const;

/** A call that has not returned, and the width of the return address that it has put on the stack. */
export interface Call {
  returnsTo: number;
  width: Width;
}

/** Above every address. */
const NO_GUARD = 0x100000;
/** How far from SP the frame of a stray return is looked for, in bytes. */
const NEAR = { above: 32, below: 8 };
/** One instruction with so many words on the stack is what has filled it. */
const LEAK = 8;
/** One call that is on the stack this often is a recursion, however small the stack is. */
const RECURSION = 3;

/** The first word of a CALL or CALLA that has a second. */
function isLongCall(opcode: number): boolean {
  return opcode === 0x12b0 || [0x1290, 0x1350, 0x1380, 0x1390, 0x13b0].includes(opcode & 0xfff0);
}

/** What is known about the stack beyond its bytes: its depth and the handlers on it. */
export class StackMonitor {
  /** The innermost handler in progress. */
  handler: HandlerFrame | undefined = undefined;
  /** The lowest that a push has taken SP since SP was last loaded. */
  lowestSp = NO_GUARD;
  /** A RET with SP here or above has no return address of its own. */
  returnGuard = NO_GUARD;
  /** The RAM that holds variables. */
  variables: readonly AddressRange[] = [];
  /**
   * For each word of the stack, the return address that a call last put there, with bit 0 set for a CALLA; or
   * the complement of the address of the PUSH that did.
   * Its length is a power of two, and it is indexed modulo that.
   */
  readonly calls: Int32Array;
  /** The latest return that did not match its frame. */
  stray: StrayReturn | undefined = undefined;
  /** SP has been loaded since the last interrupt, as it is by a switch of tasks. */
  switched = false;
  /** SP at the start of the running snippet. */
  private floor = NO_GUARD;
  private readonly mostFrames: number;

  constructor(
    readonly track: Track,
    private readonly memory: Memory,
    private readonly advisor: Advisor,
    store: StateStore,
  ) {
    const { ram } = memory.map;
    this.mostFrames = (ram.end - ram.start) >> 2;
    this.calls = new Int32Array(2 ** Math.ceil(Math.log2((ram.end - ram.start) / 2)));
    store.keep(this, [
      'calls',
      'handler',
      'lowestSp',
      'returnGuard',
      'variables',
      'stray',
      'switched',
      'floor',
    ]);
    this.changed();
  }

  /** Outermost first. */
  get frames(): HandlerFrame[] {
    const frames = [];
    for (let frame = this.handler; frame !== undefined; frame = frame.outer) frames.push(frame);
    return frames.reverse();
  }

  /** The call whose return address is still at this place of the stack. */
  callAt(sp: number): Call | undefined {
    const call = this.calls[this.slotOf(sp)];
    const [returnsTo, width] = [call & ~1, call & 1 ? 20 : 16] as const;
    const upper = width === 20 ? (this.memory.load(sp + 2, false) & 15) << 16 : 0;
    return call > 0 && (this.memory.load(sp, false) | upper) === returnsTo ? { returnsTo, width } : undefined;
  }

  setFloor(sp: number | undefined): void {
    this.floor = sp ?? NO_GUARD;
    this.returnGuard = this.handler?.sp ?? this.floor;
  }

  /** Whether a RET would leave a snippet that nothing has called. */
  isAtFloor(sp: number): boolean {
    return this.handler === undefined && sp >= this.floor;
  }

  pushed(sp: number, instruction: number): void {
    const { map } = this.memory;
    if (!ramAround(map, sp)) {
      const hasRunOut = ramAround(map, this.lowestSp) !== undefined && sp < this.lowestSp;
      if (hasRunOut) return this.adviseOverflow(sp, 'has left RAM', instruction);
      const message = `The stack is used at ${hex(sp)}, outside RAM. Set SP first (mov #${hex(map.ram.end)}, SP), and pop what is pushed.`;
      this.advisor.advise(SYSTEM_RULES.stackPointer, message, instruction);
    } else if (sp < this.lowestSp) {
      this.lowestSp = sp;
      const at = unmirrored(map, sp);
      if (this.variables.some((range) => contains(range, at) || contains(range, at + 1)))
        this.adviseOverflow(sp, 'overwrites a variable', instruction);
    }
  }

  /** RET, or with a width of 20 RETA, is about to take its address from `sp`. */
  returning(sp: number, width: Width, instruction: number): void {
    const mnemonic = width === 20 ? 'RETA' : 'RET';
    if (sp === this.handler?.sp) {
      const message = `This ${mnemonic} ends an interrupt handler, so it takes the saved SR for a return address. Use RETI.`;
      this.advisor.advise(SYSTEM_RULES.retFromHandler, message, instruction);
    } else if ((this.callAt(sp)?.width ?? width) !== width) {
      const message =
        width === 20
          ? 'This RETA takes 4 bytes from the stack, but the routine was called with CALL, which puts 2 there. Call it with CALLA.'
          : 'This RET takes 2 bytes from the stack, but the routine was called with CALLA, which puts 4 there. End it with RETA.';
      this.advisor.advise(SYSTEM_RULES.returnWidth, message, instruction);
    }
    this.calls[this.slotOf(sp)] = 0;
  }

  /** RETI is about to take SR and PC from `sp`, which is not how the innermost interrupt has left them. */
  returningAstray(sp: number, instruction: number): void {
    if (!this.callAt(sp)) return;
    const message =
      'This RETI ends a routine that was called, so it takes the return address for SR. Use RET, and keep RETI for handlers.';
    this.advisor.advise(SYSTEM_RULES.retiFromCall, message, instruction);
  }

  /** Takes note of a return from `sp` to `to`, unless a call has left that address there. */
  check(sp: number, to: number, mnemonic: StrayReturn['mnemonic'], at: number): void {
    const [excess, expected] = mnemonic === 'RETI' ? this.nearestHandler(sp) : this.nearestCall(sp);
    if (excess === 0 && expected === to) return;
    const pushes = [];
    for (let word = sp; word < sp + (excess ?? 0); word += 2)
      if (this.calls[this.slotOf(word)] < 0) pushes.push(~this.calls[this.slotOf(word)]);
    this.stray = Object.freeze({ at, mnemonic, to, excess, expected, pushes });
  }

  /** A handler has been entered, with its frame at `sp`. */
  enter(
    vector: Vector,
    handler: number,
    sp: number,
    resumes: number,
    registers: Int32Array | undefined,
  ): void {
    const depth = this.handler?.depth ?? 0;
    // A stack that wraps round memory must not collect frames without end: the newest takes the last place.
    const isFull = depth > this.mostFrames;
    const outer = isFull ? this.handler?.outer : this.handler;
    this.handler = {
      vector: vector.address,
      handler,
      sp,
      outer,
      depth: isFull ? depth : depth + 1,
      resumes,
      changes: vector.changes,
      registers,
    };
    this.switched = false;
    this.calls[this.slotOf(sp)] = this.calls[this.slotOf(sp + 2)] = 0;
    const at = this.changed();
    this.track.data[at + 2] = vector.requestedAt;
  }

  /** SP has risen: the handlers whose frames are now above the stack are over. */
  unwind(sp: number): void {
    const before = this.handler;
    while (this.handler !== undefined && this.handler.sp < sp) this.handler = this.handler.outer;
    if (this.handler !== before) this.changed();
  }

  /** SP has been given a new value. */
  loaded(sp: number): void {
    this.lowestSp = sp;
    this.switched = true;
    this.unwind(sp);
  }

  reset(): void {
    this.floor = this.returnGuard = this.lowestSp = NO_GUARD;
    this.stray = undefined;
    this.unwind(NO_GUARD);
  }

  private nearestHandler(sp: number): [excess?: number, expected?: number] {
    const { handler } = this;
    return handler && Math.abs(handler.sp - sp) <= NEAR.above ? [handler.sp - sp, handler.resumes] : [];
  }

  /** A call that has not returned stays in `calls`, even when its address has been popped or overwritten. */
  private nearestCall(sp: number): [excess?: number, expected?: number] {
    const own = this.calls[this.slotOf(sp)];
    if (own > 0) return [0, own & ~1];
    const top = Math.min(sp + NEAR.above, this.returnGuard, ramAround(this.memory.map, sp)?.end ?? 0);
    const places = [];
    for (let word = sp - 2; word >= sp - NEAR.below; word -= 2) places.push(word);
    for (let word = sp + 2; word < top; word += 2) places.push(word);
    const place = places.find((word) => this.callAt(word));
    return place === undefined ? [] : [place - sp, this.callAt(place)?.returnsTo];
  }

  /** Blames what has filled the stack, which need not be the instruction that finds it full. */
  private adviseOverflow(sp: number, effect: string, instruction: number): void {
    const say = (cause: string, culprit: number): void =>
      this.advisor.advise(
        SYSTEM_RULES.stackOverflow,
        `The stack has grown down to ${hex(sp)} and ${effect}. ${cause}`,
        culprit,
      );
    if (this.advisor.hasRaised(SYSTEM_RULES.stackOverflow)) return;
    if (this.handler && this.handler.depth >= LEAK) {
      const cause =
        'This handler is entered again and again before it has returned. End it with RETI, and leave GIE clear in it.';
      return say(cause, this.handler.handler);
    }
    const counts = new Map<number, number>();
    for (let word = sp + 2; word < this.memory.map.ram.end; word += 2) {
      const owner = this.calls[this.slotOf(word)];
      if (owner !== 0) counts.set(owner, (counts.get(owner) ?? 0) + 1);
    }
    const [owner, count] = [...counts].sort((a, b) => b[1] - a[1]).at(0) ?? [0, 0];
    if (count < (owner > 0 ? RECURSION : LEAK))
      return say(
        'Give the stack more room: start it at the top of RAM, or use fewer variables.',
        instruction,
      );
    if (owner < 0) return say(`This PUSH has put ${count} words there that no POP has taken back.`, ~owner);
    const call = (owner & ~1) - (isLongCall(this.memory.load((owner & ~1) - 4, false)) ? 4 : 2);
    say(
      `This call has been made ${count} times without a return. End the routine with RET and not with a jump, or end the recursion.`,
      call,
    );
  }

  private slotOf(sp: number): number {
    return (sp >> 1) & (this.calls.length - 1);
  }

  /** Returns where the record is. */
  private changed(): number {
    const frame = this.handler;
    this.returnGuard = frame === undefined ? this.floor : frame.sp;
    const at = this.track.append();
    const { data } = this.track;
    data[at] = frame === undefined ? 0 : frame.vector;
    data[at + 1] = frame === undefined ? 0 : frame.handler;
    data[at + 2] = NaN;
    return at;
  }
}
