import type { PinFunctions } from '../../chip/part.js';
import type { Register } from '../../chip/registers/register.js';
import type { EdgeTap, Line } from '../../chip/signals/line.js';
import type { Driver } from '../../chip/signals/net.js';
import type { Pin } from '../../chip/signals/pin.js';

/** The lines that a selected pin is connected to. */
export interface Connection {
  names: NonNullable<PinFunctions['second']>;
  inputs: Line[];
  gated: Line[];
  /** Both kinds. */
  allInputs: Line[];
  out: Line | undefined;
  direction: Line | undefined;
  float: Line | undefined;
}

/** One pin of a port with the lines of its functions. */
export interface PortPin {
  pin: Pin;
  mask: number;
  functions: PinFunctions;
  /** With its bit of PxSEL2 clear, and set. */
  first: Connection;
  second: Connection | undefined;
  takenBy: Line[];
  selected: Line | undefined;
  edges: EdgeTap | undefined;
  /** The pull resistor, where the port has them. */
  pull: Driver | undefined;
}

/** A port as its advice sees it. */
export interface PortView {
  readonly pins: readonly PortPin[];
  readonly out: Register;
  readonly dir: Register;
  readonly sel: Register;
  readonly sel2: Register | undefined;
  readonly ren: Register | undefined;
  readonly interrupts: Record<'ifg' | 'ies' | 'ie', Register> | undefined;
  isSelected(pin: PortPin): boolean;
  isOutput(pin: PortPin): boolean;
}
