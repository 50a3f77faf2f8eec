import type { StatusRelay } from '../chip/cpu/linkage.js';
import { CPUOFF, GIE, MODE_BITS } from '../chip/cpu/status.js';
import type { StateStore } from '../chip/state/store.js';

/** What a handler clears on the stack to wake the code below it, or to stop being entered again. */
const RELEASES = MODE_BITS | GIE;

/**
 * A paused program's PC and SR while a snippet visits it.
 *
 * A handler talks to the code that it interrupted by changing the SR on the stack. It was written for the program,
 * so during a visit it finds the program's SR there, and its changes go to the program. If the snippet has gone to
 * sleep to wait for it, the two change places. Either way, clearing GIE or a mode bit clears it for both.
 */
export class Visit implements StatusRelay {
  private readonly state;

  constructor(store: StateStore) {
    this.state = store.keep({ pc: undefined as number | undefined, program: 0, snippet: 0 });
  }

  /** Where the program is to go on. Undefined while there is no visit. */
  get pc(): number | undefined {
    return this.state.pc;
  }

  get programStatus(): number {
    return this.state.program;
  }

  /** The snippet's SR when it was last interrupted. */
  get snippetStatus(): number {
    return this.state.snippet;
  }

  begin(pc: number, status: number): void {
    this.state.pc = pc;
    this.state.program = status;
  }

  end(): void {
    this.state.pc = undefined;
  }

  stacked(status: number): number {
    if (this.state.pc === undefined) return status;
    this.state.snippet = status;
    return this.shown;
  }

  restored(popped: number): number {
    if (this.state.pc === undefined) return popped;
    const { state, shown } = this;
    const [cleared, set] = [shown & ~popped, popped & ~shown];
    const [addressed, other] = this.roles;
    state[addressed] = (state[addressed] & ~cleared) | set;
    state[other] &= ~(cleared & RELEASES);
    return state.snippet;
  }

  /** Whom a handler talks to, and the other. */
  private get roles(): ['program' | 'snippet', 'program' | 'snippet'] {
    return this.state.snippet & CPUOFF ? ['snippet', 'program'] : ['program', 'snippet'];
  }

  private get shown(): number {
    const [addressed, other] = this.roles;
    return this.state[addressed] | (this.state[other] & RELEASES);
  }
}
