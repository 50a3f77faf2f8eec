import type { StateStore } from '../state/store.js';
import { isRequested, type Interrupts } from './interrupts.js';
import type { HandlerFrame } from './stack.js';

/** A handler has returned to `resumes` with other values in the registers of `changed`, which has a bit for each. */
export interface Change {
  readonly handler: number;
  readonly resumes: number;
  readonly changed: number;
}

/** The RETI at `at` has been reached again and again with nothing done about the request of a source. */
export interface Neglect {
  readonly vector: number;
  readonly at: number;
  /** The source's place among those of its vector, and its bits that were pending. */
  readonly source: number;
  readonly bits: number;
}

const FIRST_GENERAL = 4;
/** Comparing the registers takes time, so after so many interrupts only some are checked. The step is a prime. */
const ALL_CHECKED = 512;
const CHECK_STEP = 31;
const MOST_KEPT = 64;
/** So many returns that leave a request as it was are no accident. */
const NEGLECTS = 8;
const VECTORS = 32;

const placeOf = (vector: number): number => (vector >> 1) & (VECTORS - 1);

/** What the handlers have done. It only takes notes; whether they show a mistake is judged when a run ends. */
export class HandlerLog {
  changes: readonly Change[] = [];
  neglects: readonly Neglect[] = [];
  /** The instructions that have cleared GIE outside a handler. */
  disables: readonly number[] = [];
  /** For each vector, the handler that was entered last. */
  private readonly entered = new Int32Array(VECTORS);
  private readonly neglected = new Int32Array(VECTORS);
  /** A bit for each vector whose handler has interrupted the main code, and not only other handlers. */
  private outermost = 0;
  private count = 0;

  constructor(
    private readonly registers: Int32Array,
    private readonly interrupts: Interrupts,
    store: StateStore,
  ) {
    store.keep(this, ['changes', 'neglects', 'disables', 'entered', 'neglected', 'outermost', 'count']);
  }

  /** Whether any handler of this vector has run. */
  wasEntered(vector: number): boolean {
    return this.entered[placeOf(vector)] !== 0;
  }

  wasOnlyNested(vector: number): boolean {
    return this.wasEntered(vector) && (this.outermost & (1 << placeOf(vector))) === 0;
  }

  /** Returns the registers, if they are to be compared at the RETI. */
  entering(vector: number, handler: number, isOutermost: boolean): Int32Array | undefined {
    if (isOutermost) this.outermost |= 1 << placeOf(vector);
    this.entered[placeOf(vector)] = handler;
    if (++this.count === ALL_CHECKED + CHECK_STEP) this.count = ALL_CHECKED;
    return this.count <= ALL_CHECKED ? this.registers.slice() : undefined;
  }

  /** The RETI at `at` ends `frame` in good order. `enabled` is the GIE that it restores. */
  returning(frame: HandlerFrame, at: number, enabled: number): void {
    if (frame.registers !== undefined) this.compare(frame, frame.registers);
    if (enabled !== 0 && this.interrupts.at(frame.vector).changes === frame.changes)
      this.neglect(frame.vector, at);
  }

  disabling(at: number): void {
    if (this.disables.length < MOST_KEPT && !this.disables.includes(at))
      this.disables = [...this.disables, at];
  }

  /** New code has been loaded, so the addresses in the notes may mean something else. */
  forget(): void {
    this.changes = this.neglects = this.disables = [];
    this.neglected.fill(0);
    this.count = 0;
  }

  private compare({ handler, resumes }: HandlerFrame, before: Int32Array): void {
    let changed = 0;
    for (let n = FIRST_GENERAL; n < before.length; n++)
      if (before[n] !== this.registers[n]) changed |= 1 << n;
    if (changed === 0 || this.changes.length === MOST_KEPT) return;
    for (const known of this.changes)
      if (known.handler === handler && known.resumes === resumes && (changed & ~known.changed) === 0) return;
    this.changes = [...this.changes, Object.freeze({ handler, resumes, changed })];
  }

  private neglect(vector: number, at: number): void {
    const place = placeOf(vector);
    if (this.neglected[place] === NEGLECTS || ++this.neglected[place] < NEGLECTS) return;
    const sources = this.interrupts.sourcesOf(vector);
    const source = sources.findIndex(isRequested);
    if (source < 0) return;
    const { flag, enable } = sources[source];
    this.neglects = [
      ...this.neglects,
      Object.freeze({ vector, at, source, bits: flag.value & enable.value }),
    ];
  }
}
