import type { Register } from '../registers/register.js';
import type { Line } from './line.js';

/** What a pin does while this line takes it from its port: `S24` for the line `S24.ON`. */
export function functionOf(taker: Line): string {
  return taker.name.replace(/\.ON$/, '');
}

/** PxIN, PxOUT and PxDIR. */
export interface PortRegisters {
  readonly input: Register;
  readonly out: Register;
  readonly dir: Register;
}

/** A pin's place in its port, and the switch that gives it to a module (9.2.4). */
export class Multiplexer {
  readonly mask: number;

  constructor(
    private readonly pin: string,
    readonly port: PortRegisters,
    /** PxSEL */
    readonly select: Register,
    readonly bit: number,
    /** The modules' lines that follow the pin while it is selected. */
    readonly inputs: readonly Line[],
    /** While one of these is high the pin belongs to a module such as the LCD, whatever PxSEL says. */
    readonly takenBy: readonly Line[],
    /** PxSEL2, if the pin has a second function. That function is then the one that this switch speaks of. */
    readonly select2?: Register,
  ) {
    this.mask = 1 << bit;
  }

  /** Its bit of PxSEL is set, and that of PxSEL2 if it needs one. */
  get selected(): boolean {
    return (this.select.value & (this.select2?.value ?? 0xff) & this.mask) !== 0;
  }

  get taken(): boolean {
    const { takenBy } = this;
    for (let n = 0; n < takenBy.length; n++) if (takenBy[n].level === 1) return true;
    return false;
  }

  /** The module that PxSEL chooses has the pin. */
  get givenToModule(): boolean {
    return this.selected && !this.taken;
  }

  /** Why that module does not have the pin, and the cure. */
  get obstacle(): string {
    const { pin, select, bit } = this;
    const taker = this.takenBy.find(({ high }) => high);
    if (this.selected && taker) return `${pin} is in use as ${functionOf(taker)}; turn that function off`;
    if (this.select2)
      return `${pin} is not selected for it; set bit ${bit} of both ${select.name} and ${this.select2.name}`;
    return `${pin} is a port pin; select it with bis.b #BIT${bit}, &${select.name}`;
  }
}
