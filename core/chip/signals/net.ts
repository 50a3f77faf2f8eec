/**
 * What meets at a pin, and the one rule that says what comes of it. Each driver gives a signal directly, through
 * a resistance, or not at all:
 *
 * 1. A direct driver decides. Of several, the port goes before an analog module, that before the board, and on
 *    the board the one that drove last. The others are overruled, which is a conflict if they disagree.
 * 2. Without one, the resistances form a divider.
 * 3. Without any driver the pin floats.
 *
 * A circuit on the board takes the drivers that are not overruled as its sources, and imposes what it solves.
 */
import { weightedSum } from '../../analog/combine.js';
import type { Wave } from '../../analog/wave.js';
import type { Clock } from '../time/clock.js';
import type { Burst } from './burst.js';
import type { Line } from './line.js';
import type { AnalogNode } from './node.js';
import type { Pin } from './pin.js';

export type Level = 0 | 1;
/** A level is 0 V or VCC. A line, a node or a clock is followed as it moves. */
export type Signal = Level | Wave | Line | AnalogNode | Clock;

/** A signal behind a resistance: what one driver gives, or what several amount to. */
export interface Drive {
  readonly signal: Signal | undefined;
  readonly ohms: number;
}

/** A voltage taken apart: what its driver gives by itself, and the signals that are wired into it. */
export interface WiredSource {
  own: Wave;
  wires: { gain: number; origin: object; wave: Wave }[];
}

/** Whom a driver on the board belongs to. */
export interface Owner {
  /** For advice: `a source on the board`. */
  readonly label: string;
  /** How to take it off the pin: `take the source off (%input P1.0 off)`. */
  readonly removal: string;
  /** Lets the op amps solve feedback that goes round outside the chip. */
  wired?(): WiredSource | undefined;
  /** Its voltage is a capacitor's, which a load would change. */
  readonly hasCharge?: boolean;
  /** The driver only passes on what these contacts lead to. A circuit solves the contacts in its place. */
  contacts?(): readonly Contact[];
}

/** A resistance that leads to another pin, as a closed key does. */
export interface Contact {
  readonly pin: Pin;
  readonly ohms: number;
}

/** A driver as a circuit sees it. */
export interface PinSource {
  readonly wave: Wave;
  readonly ohms: number;
  readonly owner: Owner | undefined;
}

/** The resistance of a port's output at 3 V, from the slope of the data sheets' typical curves (recalled). */
export const PORT_OHMS = 30;

/** What a driver needs of its pin. */
export interface Socket {
  add(driver: Driver): void;
  remove(driver: Driver): void;
  driven(driver: Driver): void;
  /** Whether it does nothing with this driver's edges but pass them on to a line that can join the burst. */
  relays(driver: Driver, burst: Burst): boolean;
  /** The rank of the driver on the board that drove last. */
  readonly latest: number;
}

export const PORT_RANK = 2 ** 30 - 1;
export const MODULE_RANK = PORT_RANK - 1;
export const DRIVER_STATE = ['signal', 'ohms', 'rank', 'socket'] as const;

/** One output of something on the board, or of the chip. */
export class Driver implements Drive {
  signal: Signal | undefined = undefined;
  ohms = 0;
  private socket: Socket | undefined = undefined;

  constructor(
    /** Undefined for the chip's own. */
    readonly owner: Owner | undefined,
    /** Of two direct drivers the higher decides. */
    public rank = 0,
  ) {}

  /** Moves it to a pin, or takes it off. It drives nothing until it is told to. */
  plug(socket: Socket | undefined): void {
    if (socket === this.socket) return;
    this.release();
    this.socket?.remove(this);
    this.socket = socket;
    if (this.owner) this.rank = 0;
    socket?.add(this);
  }

  drive(signal: Signal | undefined, ohms = 0): void {
    const { socket } = this;
    if (socket === undefined) return;
    const leads = signal === undefined || this.rank >= socket.latest;
    if (signal === this.signal && ohms === this.ohms && leads) return;
    this.signal = signal;
    this.ohms = ohms;
    if (!leads) this.rank = socket.latest + 1;
    socket.driven(this);
  }

  /** See `Line.join`. */
  join(burst: Burst): boolean {
    return this.socket !== undefined && this.socket.relays(this, burst);
  }

  release(): void {
    this.drive(undefined);
  }

  toJSON(): string {
    return this.owner?.label ?? 'the chip';
  }
}

export const FLOATING: Drive = Object.freeze({ signal: undefined, ohms: 0 });

/** What the drivers amount to, leaving one of them out. */
export function resolve(
  drivers: readonly Driver[],
  waveOf: (signal: Signal) => Wave,
  except?: Driver,
): Drive {
  let direct: Driver | undefined;
  let resistive: Driver | undefined;
  let resistances = 0;
  for (const driver of drivers) {
    if (driver.signal === undefined || driver === except) continue;
    if (driver.ohms > 0) {
      resistive = driver;
      resistances++;
    } else if (direct === undefined || driver.rank > direct.rank) {
      direct = driver;
    }
  }
  if (direct !== undefined || resistances < 2) return direct ?? resistive ?? FLOATING;
  return divider(
    drivers.flatMap((driver) => {
      const { signal, ohms } = driver;
      return signal === undefined || driver === except ? [] : { signal, siemens: 1 / ohms };
    }),
    waveOf,
  );
}

function divider(ends: { signal: Signal; siemens: number }[], waveOf: (signal: Signal) => Wave): Drive {
  const ohms = 1 / ends.reduce((total, { siemens }) => total + siemens, 0);
  const [{ signal: first }] = ends;
  if (ends.every(({ signal }) => signal === first)) return Object.freeze({ signal: first, ohms });
  const terms = ends.map(({ signal, siemens }) => ({ weight: siemens * ohms, wave: waveOf(signal) }));
  return Object.freeze({ signal: weightedSum(terms), ohms });
}
