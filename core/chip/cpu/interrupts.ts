import { RESET_VECTOR } from '../../isa/address-space.js';
import type { Reason } from '../advice/reason.js';
import type { Field } from '../registers/register.js';
import type { StateStore } from '../state/store.js';
import type { Scheduler } from '../time/scheduler.js';

export const NMI_VECTOR = 0xfffc;

/** One reason for an interrupt. It is requested while `flag` and `enable` have a set bit in common. */
export interface InterruptSource {
  /** TI's name, which the part maps to an address: `TIMERA0_VECTOR`. */
  vector: string;
  flag: Field;
  enable: Field;
  /** A further bit that must be set. */
  gate?: Field;
  /** The gate chooses between two vectors, so while it is clear the source is not this vector's at all. */
  routedByGate?: boolean;
  /** A single-source flag is reset when its interrupt is accepted (2.2.3). */
  clearsItself?: boolean;
  /** Its module can do its work without ever setting this flag. */
  incidental?: boolean;
  /** Whatever else happens on acceptance. */
  accepted?: () => void;
  /**
   * Why the flag cannot be set as things stand, if it cannot.
   * Where it has a bit for each pin or memory, `bits` are those that are waited for.
   */
  stalled?: (bits?: number) => Reason | undefined;
  /** How a handler clears the flag, as a sentence, where BIC is not the only way or not the usual one. */
  howToClear?: string;
  /** Where it has a bit for each pin and none is enabled: those that the program seems to mean. */
  likely?: () => number;
  /** The seconds between two of its events, if they have come at a steady rate from the time `since` until now. */
  period?: (since: number) => number | undefined;
  /** The bit that its module sets when an event comes before the last one has been dealt with. */
  overrun?: Field;
  /** It guards against a fault, so no program sleeps in order to wait for it. */
  fault?: boolean;
}

/** What is asked of a source at each interrupt. A chain of objects of one shape is quicker to ask. */
class Link {
  readonly flag: Field;
  readonly enable: Field;
  readonly gate: Field | undefined;
  readonly clearsItself: boolean;
  readonly accepted: (() => void) | undefined;
  /** Not state: it is set while the chip is built. */
  next: Link | undefined = undefined;

  constructor(source: InterruptSource) {
    this.flag = source.flag;
    this.enable = source.enable;
    this.gate = source.gate;
    this.clearsItself = source.clearsItself ?? false;
    this.accepted = source.accepted;
  }

  get isRequested(): boolean {
    return (this.enable.value & this.flag.value) !== 0 && (this.gate === undefined || this.gate.on);
  }
}

export function isRequested(source: InterruptSource): boolean {
  return new Link(source).isRequested;
}

/** One vector's place in the chain. */
export class Vector {
  /** When its present request began. */
  requestedAt = NaN;
  /** A count that moves on whenever one of its enable bits changes, or a flag that is enabled. */
  changes = 0;
  readonly sources: InterruptSource[] = [];
  /** Not state: it is set while the chip is built. */
  first: Link | undefined = undefined;

  /** `bit` is its bit in `Interrupts.requests`. */
  constructor(
    readonly address: number,
    readonly bit: number,
  ) {}

  add(source: InterruptSource): void {
    let last = this.first;
    while (last?.next) last = last.next;
    if (last) last.next = new Link(source);
    else this.first = new Link(source);
    this.sources.push(source);
  }

  accept(): void {
    for (let link = this.first; link !== undefined; link = link.next) {
      const { isRequested } = link;
      // Any NMI resets the enable bits of all three (2.2.1).
      if (this.address === NMI_VECTOR) link.enable.set(0);
      if (isRequested && link.clearsItself === true) link.flag.set(0);
      if (isRequested) link.accepted?.();
    }
  }
}

/** The bit that lets a request through: `CCIE in TACCTL1`, or `bit 3 of P1IE` where each pin has its own. */
export function enableName({ flag, enable }: InterruptSource): string {
  const { mask, name, register } = enable;
  if ((mask & (mask - 1)) === 0) return `${name} in ${register.name}`;
  return `bit ${31 - Math.clz32(flag.value & enable.value)} of ${register.name}`;
}

/** The chain of figure 2-3: a higher vector has the higher priority. */
export class Interrupts {
  /** A bit for each vector that is requested. */
  requests = 0;
  /** Every vector but the reset's, from the NMI down in priority. */
  readonly vectors: readonly number[];
  private readonly chain: Vector[];
  private readonly nmi: number;

  /** `table` is the address of the lowest of up to 32 vectors. */
  constructor(
    private readonly table: number,
    private readonly time: Pick<Scheduler, 'now' | 'hasNews'>,
    private readonly store: StateStore,
  ) {
    const length = (RESET_VECTOR - table) / 2;
    this.vectors = Array.from({ length }, (_, n) => NMI_VECTOR - 2 * n);
    this.chain = Array.from({ length: length + 1 }, (_, priority) =>
      store.keep(new Vector(table + 2 * priority, 1 << priority), ['requestedAt', 'changes']),
    );
    this.nmi = this.at(NMI_VECTOR).bit;
    store.keep(this, ['requests']);
  }

  add(source: InterruptSource, address: number): void {
    const vector = this.at(address);
    vector.add(source);
    const update = (): void => {
      this.update(vector);
    };
    // A flag that is only polled need not be followed.
    const watcher = this.store.keep(source.flag.onChange(update), ['mask']);
    const enabled = (): void => {
      watcher.enable(source.enable.on);
      update();
    };
    for (const field of [source.enable, source.gate]) field?.onChange(enabled);
    enabled();
  }

  at(address: number): Vector {
    return this.chain[(address - this.table) >> 1];
  }

  sourcesOf(address: number): readonly InterruptSource[] {
    return this.at(address).sources;
  }

  get nmiRequested(): boolean {
    return (this.requests & this.nmi) !== 0;
  }

  /** The requested vector with the highest priority. */
  get next(): Vector {
    return this.chain[31 - Math.clz32(this.requests)];
  }

  private update(vector: Vector): void {
    vector.changes = (vector.changes + 1) & 0xffff;
    let link = vector.first;
    while (link !== undefined && !link.isRequested) link = link.next;
    if (link === undefined) {
      this.requests &= ~vector.bit;
    } else if ((this.requests & vector.bit) === 0) {
      this.requests |= vector.bit;
      this.time.hasNews = true;
      vector.requestedAt = this.time.now;
    }
  }
}
