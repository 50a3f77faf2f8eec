import { SYSTEM_RULES } from '../../chip/advice/rules.js';
import type { Module, ModuleContext } from '../../chip/module.js';
import type { Register } from '../../chip/registers/register.js';
import { FIRST_RESULT, readySignal } from './ready.js';
import { ACCUMULATE, OP1, OP2, RESULTS, SIGNED } from './registers.js';
import { RULES } from './rules.js';
import { SharingCheck } from './sharing.js';

/** The bit of an instruction that is set for @Rn, @Rn+ and immediates (3.3). */
const INDIRECT_SOURCE = 0x20;
const LONGEST_INSTRUCTION = 6;

/** The hardware multiplier (chapter 7). */
export class Multiplier implements Module {
  private readonly first: Register;
  private readonly low: Register;
  private readonly high: Register;
  private readonly extension: Register;
  private readonly busyFor: (cycles: number) => void;
  private readonly sharing: SharingCheck;
  private readonly state;

  constructor(private readonly context: ModuleContext) {
    const names = OP1.map((description) => context.register(description));
    [this.first] = names;
    [this.low, this.high, this.extension] = RESULTS.map((description) => context.register(description));
    this.sharing = new SharingCheck(context);
    this.busyFor = readySignal(context);
    this.state = context.state({
      mode: 0,
      /** The results are still those of power-up. */
      isCold: true,
      /** The tick of MCLK at which OP2 was written, and the results until then. */
      started: -Infinity,
      low: 0,
      high: 0,
      extension: 0,
    });
    names.forEach((register, mode) => {
      if (register !== this.first) register.standFor(this.first);
      register.filterWrites((operand) => this.loadFirst(mode, operand));
    });
    context.register(OP2).onWrite((operand) => {
      this.multiply(operand);
    });
    for (const name of ['low', 'high', 'extension'] as const) {
      const register = this[name];
      register.computeWith(() => (this.isTooSoon(register) ? this.state[name] : register.value));
      register.onRead(() => {
        if (this.isTooSoon(register)) this.adviseTooSoon(register);
      });
    }
  }

  ready(): void {
    this.state.isCold = false;
  }

  reset(): void {
    this.sharing.reset();
  }

  private loadFirst(mode: number, operand: number): undefined {
    this.first.set(operand);
    this.state.mode = mode;
    this.sharing.firstWritten(mode, operand);
  }

  /** Tables 7-2 and 7-3. Where MACS overflows, SUMEXT has the sign of the 32 bits (8.2.2 of edition J). */
  private multiply(second: number): void {
    const { state, low, high, extension } = this;
    const signed = (state.mode & SIGNED) !== 0;
    const first = this.first.value;
    this.sharing.secondWritten(state.mode, first);
    this.busyFor(FIRST_RESULT);
    const product = signed ? ((first << 16) >> 16) * ((second << 16) >> 16) : first * second;
    if (state.isCold) this.checkCleared();
    const held = (high.value << 16) | low.value;
    const sum = (state.mode & ACCUMULATE) === 0 ? product : product + (signed ? held : held >>> 0);
    state.low = low.value;
    state.high = high.value;
    state.extension = extension.value;
    state.started = this.context.cpu.tick;
    low.set(sum & 0xffff);
    high.set((sum >> 16) & 0xffff);
    extension.set(signed ? (sum >> 31) & 0xffff : sum > 0xffffffff ? 1 : 0);
  }

  private checkCleared(): void {
    const { state, low, high } = this;
    state.isCold = false;
    if ((state.mode & ACCUMULATE) === 0 || low.writtenAt >= 0 || low.value !== 0) return;
    const message = `This adds its product to ${low.name} and ${high.name}, which nothing has written. Here they are 0, but no reset clears a real chip's. Clear both first.`;
    this.context.advise(SYSTEM_RULES.noResetValue, message);
  }

  /** A result takes three cycles (7.2), and only an indirect source is read as early as an instruction's second. */
  private isTooSoon(result: Register): boolean {
    const { instruction: address, memory } = this.context.bus;
    if (
      address < 0 ||
      this.context.bus.byDma ||
      (memory.words[memory.indexOf(address)] & INDIRECT_SOURCE) === 0
    )
      return false;
    const elapsed = this.context.cpu.tick - this.state.started;
    if (elapsed > LONGEST_INSTRUCTION) return false;
    const instruction = this.context.cpu.accessing;
    if (instruction?.cycles !== elapsed) return false;
    if (instruction.format !== 'two') return true;
    const { source, destination } = instruction;
    const isDestination = 'address' in destination && destination.address === result.description.address;
    return source.mode !== 'immediate' && !isDestination;
  }

  private adviseTooSoon({ name }: Register): void {
    this.context.advise(
      RULES.tooSoon,
      `${name} is read indirectly right after the write to OP2, before the result is ready, and gives the ` +
        `previous one. Put a NOP between them, or read &${name}.`,
    );
  }
}
