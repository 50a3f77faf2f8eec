import type { Board } from '../board/board.js';
import type { AssembleOptions } from '../asm/assembly/assembly.js';
import type { Warning } from '../asm/report/diagnostics.js';
import type { Image } from '../asm/link/image.js';
import type { Source } from '../asm/object/object.js';
import type { Advice } from '../chip/advice/advice.js';
import { isCompilersHabit } from './caller.js';
import type { Chip } from '../chip/chip.js';
import { IDLE_ADDRESS, regionOf } from '../chip/memory/map.js';
import type { Part } from '../chip/part.js';
import { maskOf } from '../chip/registers/description.js';
import type { Field } from '../chip/registers/register.js';
import { finish, type Work } from '../work.js';
import { Cells } from './cells.js';
import { Saves } from './saves.js';
import { Stops, type Supervisor } from '../stops/stops.js';
import { findPart, targetOf, type PartOptions } from '../parts/index.js';
import { EmulationError, MagicError } from '../errors.js';
import { PC } from '../isa/table.js';
import type { Window } from '../recording/window.js';
import { hex } from '../units.js';
import type { CompiledCode } from '../code/library.js';
import { CodeStore, type BlockKind, type CodeLine, type FirmwareFile } from '../code/index.js';
import type { Activity, Foreground } from './foreground.js';
import { History, NO_PAST, type SessionSnapshot } from './history.js';
import { Machine } from './machine.js';
import type { BlockTag, Moment } from './moment.js';
import { Run, type Goal, type Outcome, type SnippetStart } from './run.js';
import { isStranded } from './stranded.js';

export interface LoadRequest {
  /** A cell's block, or files that are linked together. */
  sources?: readonly Source[];
  firmware?: readonly FirmwareFile[];
  compiled?: CompiledCode;
  /** Load without running. */
  define?: boolean;
  /** After how many seconds a block that has not ended pauses. */
  seconds?: number;
  readInclude?: AssembleOptions['readInclude'];
  tag?: BlockTag;
}

export interface Loaded {
  kind: BlockKind;
  image: Image;
  warnings: readonly Warning[];
  /** Whether an unfinished snippet has to make way. */
  abandons: boolean;
  /** The block's run, which has not begun. Undefined for a block that is only loaded. */
  run: Run | undefined;
}

export interface PlacedAdvice extends Advice {
  line: CodeLine<BlockTag> | undefined;
}

/** The assembler's warnings about lines that do something else than was meant. */
const SLIPS = ['wrong-register', 'missing-hash', 'address-as-value', 'bits-added-twice'];

/** An emulator that lasts: a part, the code loaded into it, and what is wired to it. */
export class Session {
  /** The names of the advice rules that are turned off. */
  readonly mutedRules = new Set<string>();
  /** Breakpoints and watches belong to whoever debugs, so no snapshot holds them. */
  readonly stops = new Stops();
  readonly cells = new Cells();
  readonly saves = new Saves();
  readonly history = new History(() => this.moment(false));
  supervisor: Supervisor | undefined = undefined;
  /** False while the part is only the default. */
  partIsChosen: boolean;
  private machine: Machine;
  private store: CodeStore<BlockTag>;
  private cellStart = 0;
  private earlierRun: Window | undefined = undefined;

  constructor(part?: string, options?: PartOptions) {
    this.partIsChosen = part !== undefined;
    this.machine = new Machine(findPart(part, options));
    this.store = this.emptyStore();
  }

  /** Another one after each program, `reset()` and `setDevice`. */
  get chip(): Chip {
    return this.machine.chip;
  }

  get board(): Board {
    return this.machine.board;
  }

  get part(): Part {
    return this.chip.part;
  }

  /** The loaded code with its symbols and source lines. It is a value: adding to it changes nothing here. */
  get code(): CodeStore<BlockTag> {
    return this.store;
  }

  get foreground(): Foreground {
    return this.machine.foreground;
  }

  get activity(): Activity {
    return this.machine.foreground.activity;
  }

  /** All the time that has passed in this cell, or else in the last cell in which any did. */
  get latestRun(): Window | undefined {
    const { now } = this.chip.time;
    return now > this.cellStart ? { from: this.cellStart, to: now } : this.earlierRun;
  }

  beginCell(): void {
    this.earlierRun = this.latestRun;
    this.cellStart = this.chip.time.now;
    this.chip.advisor.renew();
  }

  /** Starts afresh, with nothing on the board. */
  setDevice(part: string, options?: PartOptions): void {
    this.restart(new Machine(findPart(part, options)));
    this.partIsChosen = true;
    this.stops.clear();
  }

  /** Back to the ready state with no code; or a real reset, which keeps flash and lets `time` run on. */
  reset(kind?: 'por' | 'puc'): void {
    if (kind === undefined) {
      this.restart(new Machine(this.part, this.machine));
      this.stops.clear();
      return;
    }
    const { chip } = this;
    chip.resets.request(kind === 'por' ? 'POR' : 'PUC', 'it was asked for');
    chip.time.settle();
    if (this.activity === 'idle') chip.cpu.setRegister(PC, IDLE_ADDRESS);
  }

  /** Assembles a block and puts it into memory. A block that is refused changes nothing. */
  load(request: LoadRequest): Loaded {
    return finish(this.loading(request));
  }

  /** `load`, as work that can be interrupted. */
  *loading({
    sources = [],
    firmware,
    compiled,
    define = false,
    seconds,
    readInclude,
    tag,
  }: LoadRequest): Work<Loaded> {
    const roots = (): Iterable<number> => this.machine.roots();
    const plan = yield* this.store.adding({
      sources,
      firmware,
      compiled,
      use: define ? 'define' : 'run',
      readInclude,
      tag,
      roots,
    });
    const { kind, image, warnings, entry, ends } = plan;
    const { foreground } = this;
    const stranded = kind !== 'program' && isStranded(this.chip, foreground, plan.vacated);
    if (stranded && (this.activity === 'program' || foreground.visiting)) {
      throw new EmulationError(
        'An origin in this block takes the place of code in which the program is paused. ' +
          'Choose another address, let the program run on, or start afresh with %reset.',
      );
    }
    const abandons = (kind === 'snippet' || stranded) && this.activity === 'snippet' && !foreground.crashed;
    if (stranded) foreground.abandon();
    const store = kind === 'program' ? plan.store : this.machine.retireSites(this.store, plan.store);
    if (kind === 'program') this.restart(new Machine(this.part, this.machine, plan.writes));
    else this.machine.program(plan.writes);
    this.store = store;
    this.chip.cpu.stack.variables = Object.freeze(plan.store.variables());
    if (warnings.some(({ rule }) => SLIPS.includes(rule) && !this.mutedRules.has(rule)))
      this.chip.advisor.knowsOfSlip = true;
    this.chip.advisor.warnedOf = warnings
      .map(({ rule }) => rule)
      .filter((rule) => !this.mutedRules.has(rule));

    const runs = entry !== undefined || (kind === 'program' && !define);
    const run = runs ? this.begin({ seconds }, entry === undefined ? undefined : { entry, ends }) : undefined;
    return { kind, image, warnings, abandons, run };
  }

  /** Loads a block and runs it: a snippet to its end, a program for `seconds`. */
  execute(text: string, seconds?: number): Outcome | undefined {
    return this.load({ sources: [{ name: '', text }], seconds }).run?.finish();
  }

  /** Loads routines, handlers, data or a program without running anything. */
  define(text: string): void {
    this.load({ sources: [{ name: '', text }], define: true });
  }

  /** A run that the caller drives slice by slice. */
  start(goal: Goal = {}): Run {
    return this.begin(goal);
  }

  run(goal: Goal = {}): Outcome {
    return this.begin(goal).finish();
  }

  /** The advice that has come up since the last call. */
  takeAdvice(): PlacedAdvice[] {
    return this.chip.advisor
      .take()
      .filter((advice) => !this.mutedRules.has(advice.rule.name) && !isCompilersHabit(this.store, advice))
      .map((advice) => {
        const line = advice.address === undefined ? undefined : this.store.lineAt(advice.address);
        return { ...advice, line: line && this.cells.named(line) };
      });
  }

  /** Reads with no side effect. */
  peek(address: number, byte = false): number {
    return this.chip.bus.peek(address, byte);
  }

  /** Writes a register as software would, and RAM or flash as a debugger would. */
  poke(address: number, value: number, byte = false): void {
    const { bus, memory, time } = this.chip;
    const region = regionOf(this.part, address);
    this.history.disturb();
    if (region === 'ram' || region === 'flash') {
      memory.store(byte ? address : address & ~1, value, byte);
    } else if (bus.registerAt(address)?.writable) {
      bus.write(address, value & (byte ? 0xff : 0xffff), byte);
      time.settle();
    } else {
      const register = bus.registerAt(address);
      const why = register
        ? `${register.name} can only be read`
        : `there is nothing to write at ${hex(address)}`;
      throw new MagicError(why);
    }
  }

  /** Writes one field and leaves the others, supplying the register's password if it has one. */
  setField({ register, mask, name, description }: Field, value: number): void {
    if (description.access === 'read-only') throw new MagicError(`${name} can only be read`);
    const { address, width, key } = register.description;
    const present = register.peek();
    const toggling = maskOf(register.description, ({ toggles = false }) => toggles);
    const word = ((present & ~mask) | ((value << description.low) & mask)) ^ (present & toggling);
    this.poke(address, key ? key.write | (word & 0xff) : word, width === 8);
  }

  setRegister(register: number, value: number): void {
    this.history.disturb();
    this.chip.cpu.setRegister(register, value);
    this.chip.time.settle();
  }

  /** All of the session but its breakpoints and its named snapshots. It can be restored any number of times. */
  snapshot(): SessionSnapshot {
    return { ...this.moment(true), past: this.history.past };
  }

  restore(snapshot: SessionSnapshot): void {
    this.resume(snapshot);
    this.beginCell();
  }

  /** As `restore`, but into the middle of the cell that was running then. */
  resume(snapshot: SessionSnapshot): void {
    this.machine = snapshot.machine;
    this.store = snapshot.code;
    this.chip.restore(snapshot.chip);
    this.cellStart = snapshot.cellStart;
    this.earlierRun = snapshot.earlierRun;
    this.history.resume(snapshot.past);
  }

  /** A copy that is only for looking at the past. It keeps this chip and this code when the session goes on to others. */
  pinned(): Session {
    return Object.assign(Object.create(Session.prototype) as Session, this);
  }

  private moment(withPast: boolean): Moment {
    const { machine, cellStart, earlierRun } = this;
    return { machine, cellStart, earlierRun, chip: this.chip.snapshot(withPast), code: this.store };
  }

  private emptyStore(): CodeStore<BlockTag> {
    return CodeStore.empty(targetOf(this.part), (tag) => this.cells.nameOf(tag));
  }

  private restart(machine: Machine): void {
    this.machine = machine;
    this.store = this.emptyStore();
    this.cellStart = 0;
    this.earlierRun = undefined;
    this.history.resume(NO_PAST);
  }

  private begin(goal: Goal, snippet?: SnippetStart): Run {
    return new Run(this, goal, snippet);
  }
}
