import type { Track } from '../../recording/track.js';
import {
  maskOf,
  type FieldDescription,
  type FieldDescriptions,
  type RegisterDescription,
} from './description.js';

/** A field of a register in a running chip. */
export class Field {
  readonly mask: number;
  private readonly low: number;

  constructor(
    readonly name: string,
    readonly description: FieldDescription,
    readonly register: Register,
  ) {
    this.mask = description.mask;
    this.low = description.low;
  }

  get value(): number {
    return (this.register.value & this.mask) >> this.low;
  }

  get on(): boolean {
    return (this.register.value & this.mask) !== 0;
  }

  /** The field's value within some other value of its register. */
  of(registerValue: number): number {
    return (registerValue & this.mask) >> this.low;
  }

  /** A change by the hardware, which may change read-only fields too. */
  set(value: number | boolean): void {
    const { register, mask } = this;
    const changed =
      (((typeof value === 'number' ? value : value === true ? 1 : 0) << this.low) ^ register.value) & mask;
    if (changed !== 0) register.set(register.value ^ changed);
  }

  /** Hears of each change, whether by software, by the hardware or by a reset. */
  onChange(listener: () => void): Watcher {
    return this.register.onChange(this.mask, listener);
  }
}

/** Sees a write before it lands. Returns what is written in its place, or undefined to drop the write. */
export type WriteFilter = (written: number, byte: boolean) => number | undefined;

/**
 * A listener to some bits of a register. They form a chain, which is quicker to go through than an array.
 * Not state: the chain only grows, and whoever switches a watcher off keeps it in the store.
 */
export class Watcher {
  next: Watcher | undefined = undefined;
  /** The bits that it hears of at present. */
  mask: number;

  constructor(
    private readonly bits: number,
    readonly listener: (changed: number) => void,
  ) {
    this.mask = bits;
  }

  enable(enabled: boolean): void {
    this.mask = enabled ? this.bits : 0;
  }
}

/** A register in a running chip: its value, and what its module does when software touches it. */
export class Register<Fields extends FieldDescriptions = FieldDescriptions> {
  value: number;
  /** The address of the instruction that last wrote it, or -1. */
  writtenAt = -1;
  /** It holds nothing that a program could use yet: it is a result that has not come, or a setting with no reset value. */
  blank: boolean;
  /** A copy, since descriptions have many shapes and each write asks for it. */
  readonly address: number;
  /** It is there before the fields are made, so that the register that they get has its final shape. */
  readonly fields = {} as { readonly [Name in keyof Fields]: Field };
  /** Whether software can write any of it. */
  readonly writable: boolean;
  private readonly stored: number;
  /** Not state: it is set while the chip is built. */
  private watched = 0;
  /** Not state: it is set while the chip is built. */
  private firstWatcher: Watcher | undefined = undefined;
  /** Not state: it is set while the chip is built. */
  private afterWrite: ((written: number, previous: number) => void) | undefined = undefined;
  /** Not state: it is set while the chip is built. */
  private filter: WriteFilter | undefined = undefined;
  /** Not state: it is set while the chip is built. */
  private compute: (() => number) | undefined = undefined;
  /** Not state: it is set while the chip is built. */
  private holdsUntil: ((bits: number) => number) | undefined = undefined;
  /** Not state: it is set while the chip is built. */
  private afterRead: (() => void) | undefined = undefined;
  /** Not state: it is set while the chip is built. */
  private readMatters: (() => boolean) | undefined = undefined;

  constructor(
    readonly description: RegisterDescription<Fields>,
    /** Not state: it is set while the chip is built. */
    public track: Track,
    /** The chip's registers by name, for fields that depend on a mode. */
    private readonly others?: ReadonlyMap<string, Register>,
  ) {
    this.value = description.initial;
    this.address = description.address;
    const isSettings = maskOf(description, (field) => field.role !== 'setting') === 0;
    this.blank = description.validAfter !== undefined || (description.reset === 'none' && isSettings);
    this.stored = maskOf(description, (field) => field.access === 'read-write');
    this.writable = maskOf(description, (field) => field.access !== 'read-only') !== 0;
    const fields = Object.entries(description.fields).map(([name, field]) => [
      name,
      new Field(name, field, this),
    ]);
    this.fields = Object.fromEntries(fields) as Register<Fields>['fields'];
    track.push(this.value);
  }

  get name(): string {
    return this.description.name;
  }

  /** Its description without the fields that belong to another mode than the present one. */
  get inMode(): RegisterDescription {
    const { description, others } = this;
    const all = Object.entries(description.fields);
    const fields = all.filter(
      ([, { applies }]) => applies?.((name) => others?.get(name)?.value ?? 0) ?? true,
    );
    return fields.length === all.length
      ? description
      : { ...description, fields: Object.fromEntries(fields) };
  }

  /** A change by the hardware. */
  set(value: number): void {
    const changed = value ^ this.value;
    if (changed === 0) return;
    this.value = value;
    this.track.push(value);
    if ((changed & this.watched) === 0) return;
    for (let watcher = this.firstWatcher; watcher !== undefined; watcher = watcher.next)
      if ((changed & watcher.mask) !== 0) watcher.listener(changed);
  }

  /** The module puts a result into it. */
  deliver(value: number): void {
    this.blank = false;
    this.set(value);
  }

  /** What software would read, without the side effects of reading. */
  peek(): number {
    return this.compute === undefined ? this.value : this.compute();
  }

  read(): number {
    const value = this.peek();
    this.afterRead?.();
    return value;
  }

  /** Whether a read gives `value`, and does no more. */
  get isPlain(): boolean {
    return this.compute === undefined && this.afterRead === undefined && this.blank === false;
  }

  /** Until what time a read gives the same `bits` and changes nothing, unless an alarm rings first. 0 if it never does. */
  steadyUntil(bits: number): number {
    if (this.afterRead !== undefined && (this.readMatters?.() ?? true)) return 0;
    return this.compute === undefined ? Infinity : (this.holdsUntil?.(bits) ?? 0);
  }

  /** Whether this write would change nothing, and nobody would hear of it. */
  ignores(written: number): boolean {
    const isHeard = this.filter !== undefined || this.afterWrite !== undefined;
    return !isHeard && ((written ^ this.value) & this.stored) === 0;
  }

  write(value: number, byte: boolean): void {
    const written = this.filter === undefined ? value : this.filter(value, byte);
    if (written === undefined) return;
    const previous = this.value;
    this.blank = false;
    this.set((previous & ~this.stored) | (written & this.stored));
    this.afterWrite?.(written, previous);
  }

  reset(kind: 'PUC' | 'POR'): void {
    const { description } = this;
    const mask = maskOf(description, (field) => ['PUC', kind].includes(field.reset ?? description.reset));
    this.set((this.value & ~mask) | (description.initial & mask));
  }

  /**
   * For a value that is worked out when it is read, such as a counter's. Must have no side effects. `holdsUntil`
   * gives the first time at which those bits may change with no alarm or write, and lets a loop that polls it skip there.
   */
  computeWith(compute: () => number, holdsUntil?: (bits: number) => number): void {
    this.compute = compute;
    this.holdsUntil = holdsUntil;
    this.blank = false;
  }

  /** For the side effects of a read by the CPU or the DMA. While `matters` is false, one read does as much as many. */
  onRead(listener: () => void, matters?: () => boolean): void {
    this.afterRead = listener;
    this.readMatters = matters;
  }

  /** For passwords, locked bits, and whatever must see the old value still in place. */
  filterWrites(filter: WriteFilter): void {
    this.filter = filter;
  }

  /** Hears of each write by software once it has landed, changed or not. Strobes are only in `written`. */
  onWrite(listener: (written: number, previous: number) => void): void {
    const earlier = this.afterWrite;
    this.afterWrite =
      earlier === undefined
        ? listener
        : (written, previous) => {
            earlier(written, previous);
            listener(written, previous);
          };
  }

  /** Hears of each change to the bits of `mask`, whether by software, by the hardware or by a reset. */
  onChange(mask: number, listener: (changed: number) => void): Watcher {
    this.watched |= mask;
    const watcher = new Watcher(mask, listener);
    let last = this.firstWatcher;
    while (last?.next) last = last.next;
    if (last) last.next = watcher;
    else this.firstWatcher = watcher;
    return watcher;
  }

  /** Makes it a further name of another register, with that one's value and record. Its module must take its writes. */
  standFor(other: Register): void {
    this.track = other.track;
    this.computeWith(
      () => other.value,
      () => Infinity,
    );
  }

  toJSON(): string {
    return this.name;
  }
}
