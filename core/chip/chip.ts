import { constant } from '../analog/wave.js';
import { PC, SP } from '../isa/table.js';
import { Recording, type RecordingMark } from '../recording/recording.js';
import { Advisor } from './advice/advice.js';
import { Bus } from './memory/bus.js';
import { Cpu } from './cpu/cpu.js';
import { HANDLER_FIELDS, StackMonitor } from './cpu/stack.js';
import { Interrupts } from './cpu/interrupts.js';
import { IDLE_ADDRESS } from './memory/map.js';
import { Memory } from './memory/memory.js';
import type { Module, ModuleContext, ModuleDescription } from './module.js';
import { registersOf, vectorName, wordsOf, type Part } from './part.js';
import {
  pending,
  register,
  type FieldDescriptions,
  type RegisterDescription,
} from './registers/description.js';
import { Register, type Field } from './registers/register.js';
import { Resets, type Reset, type ResetRecord } from './resets.js';
import type { LiveBit, PinRoute } from './routes.js';
import { run, type RunEnd, type RunLimits } from './run.js';
import { Signals } from './signals/signals.js';
import { StateStore, type SavedState } from './state/store.js';
import type { Clock } from './time/clock.js';
import { Scheduler } from './time/scheduler.js';

/** The surroundings in which a session starts. A crystal's node holds its frequency, and 0 if there is none. */
export const SURROUNDINGS = {
  VCC: { value: 3, unit: 'V', summary: 'the supply voltage' },
  TEMP: { value: 25, unit: '°C', summary: 'the temperature of the chip' },
  LFXT1: { value: 32768, unit: 'Hz', summary: 'the crystal on LFXT1' },
  XT2: { value: 0, unit: 'Hz', summary: 'the crystal on XT2' },
};

/** A moment of one chip. It can be restored into that chip only. */
export interface ChipSnapshot {
  readonly state: SavedState;
  readonly recording: RecordingMark;
}

/** A part, built: the CPU, the bus and the modules, wired as the part's data says. */
export class Chip {
  readonly store = new StateStore();
  readonly time = new Scheduler(this.store);
  readonly recording = new Recording(this.time);
  readonly advisor = new Advisor(this.time);
  readonly interrupts: Interrupts;
  readonly signals: Signals;
  readonly memory: Memory;
  readonly bus: Bus;
  readonly cpu: Cpu;
  readonly resets: Resets;
  /** By the guide's names. */
  readonly registers = new Map<string, Register>();
  /** Pairs of byte registers by the names of their words. They hold nothing of their own. */
  readonly words = new Map<string, Register>();
  readonly modules = new Map<ModuleDescription, Module>();
  /** For building the modules, and equipment on the board before `powerUp`. */
  readonly context: ModuleContext;
  private readonly latches: Register[] = [];
  private readonly mclk: Clock;
  private readonly holdInReset: (held: boolean) => void;

  constructor(readonly part: Part) {
    const { store, time, recording, advisor } = this;
    const interrupts = (this.interrupts = new Interrupts(part.vectorTable, time, store));
    this.resets = new Resets(time, store, recording.track<ResetRecord>('resets', []), (kind) => {
      this.reset(kind);
    });
    this.signals = new Signals(part.wires, time, store, recording);
    this.memory = new Memory(part, store);
    this.bus = new Bus(this.memory, advisor, store);
    this.mclk = this.signals.clock('MCLK');
    this.cpu = new Cpu({
      architecture: part.cpu,
      time,
      store,
      interrupts,
      advisor,
      mclk: this.mclk,
      bus: this.bus,
      stack: new StackMonitor(recording.track('isr', HANDLER_FIELDS), this.memory, advisor, store),
      modeTrack: recording.track('mode'),
      vectorName: (vector) => vectorName(part, vector),
      requestPuc: (cause) => {
        this.resets.request('PUC', cause);
      },
      latestReset: () => this.resets.describeLatest(),
    });
    this.holdInReset = this.cpu.holder();
    this.addPins();
    for (const description of registersOf(part)) {
      const built = this.build(description);
      this.registers.set(description.name, built);
      this.bus.attach(built);
    }
    for (const description of wordsOf(part)) {
      const word = this.build(description);
      word.computeWith(() => this.bus.peek(description.address));
      this.words.set(description.name, word);
      this.bus.join(description.address);
    }
    for (const { factoryData } of part.modules)
      if (factoryData) this.memory.program(factoryData.address, factoryData.bytes);
    this.context = this.createContext();
    for (const description of part.modules) this.modules.set(description, description.create(this.context));
  }

  /**
   * The first POR. `ready` then skips what a program would have to do first: it sets SP, holds the watchdog,
   * locks the FLL and leaves the CPU idle.
   */
  powerUp(state: 'ready' | 'cold'): void {
    this.resets.request('POR', 'power-up');
    this.time.settle();
    if (state === 'cold') return;
    for (const module of this.modules.values()) module.ready?.();
    this.cpu.setRegister(SP, this.part.ram.end);
    this.cpu.setRegister(PC, IDLE_ADDRESS);
    this.time.settle();
  }

  /** `work` bounds the effort, at about one unit for each event; see `RunEnd`. */
  run(limits: RunLimits, work = Infinity): RunEnd {
    this.time.isWatched = limits.until !== undefined || limits.singly === true;
    if (this.time.isWatched) this.signals.catchUp();
    const end = run(this.cpu, this.mclk, this.time, limits, work);
    // Slices go by the wall clock, which must have no say in the order in which the recording fills.
    if (end !== 'work') this.signals.catchUp();
    return end;
  }

  /** The modules of one class, in the part's order. */
  modulesOf<Kind>(kind: abstract new (...parameters: never[]) => Kind): Kind[] {
    return [...this.modules.values()].filter((module): module is Module & Kind => module instanceof kind);
  }

  /** The bits of a register that show the levels of lines. */
  liveBits(register: Register): LiveBit[] {
    return [...this.modules.values()].flatMap((module) => module.liveBits?.(register) ?? []);
  }

  /** Every port pin, with the lines that it can carry. */
  get routes(): PinRoute[] {
    return [...this.modules.values()].flatMap((module) => module.routes?.() ?? []);
  }

  /** `WDTIFG` for a bit in an SFR, or `TACTL.MC`. */
  field(name: string): Field | undefined {
    const [first, second] = name.split('.') as [string, string?];
    const owners = second === undefined ? this.part.sfrs.map((sfr) => sfr.name) : [first];
    const fields = owners.flatMap((owner) => Object.values(this.registers.get(owner)?.fields ?? {}));
    return fields.find((field) => field.name === (second ?? first));
  }

  /** Without the past it is small, but can only be used to go back along the run that it was taken from. */
  snapshot(withPast: boolean): ChipSnapshot {
    return { state: this.store.save(), recording: this.recording.mark(withPast) };
  }

  restore(snapshot: ChipSnapshot): void {
    this.recording.restore(snapshot.recording);
    this.store.restore(snapshot.state);
  }

  private reset(kind: Reset): void {
    this.holdInReset(this.resets.heldBy !== undefined);
    for (const register of [...this.registers.values(), ...this.latches]) register.reset(kind);
    for (const module of this.modules.values()) module.reset?.(kind);
    this.cpu.reset();
  }

  private addPins(): void {
    const { signals, part } = this;
    for (const [name, { value, unit, summary }] of Object.entries(SURROUNDINGS)) {
      if (name === 'XT2' && !part.hasXt2) continue;
      const node = signals.node(name, summary);
      node.unit = unit;
      node.drive(constant(value));
    }
    signals.line('HIGH').set(1);
    signals.addPin('RST', 'the RST/NMI pin', [], 1);
    for (const [name, { analog = [] }] of Object.entries(part.pins))
      signals.addPin(name, `pin ${name}`, analog, 0);
    for (const name of part.inputs) signals.node(name, `the differential input ${name}`);
  }

  private build(description: RegisterDescription): Register {
    const built = new Register(description, this.recording.track(description.name), this.registers);
    return this.store.keep(built, ['value', 'writtenAt', 'blank']);
  }

  private createContext(): ModuleContext {
    const { time, signals, cpu, resets, bus, part } = this;
    const required = <Found>(found: Found | undefined, name: string): Found => {
      if (found === undefined) throw new Error(`the data of ${part.name} lacks ${name}`);
      return found;
    };
    return {
      time,
      signals,
      cpu,
      resets,
      bus,
      register: <Fields extends FieldDescriptions>({ name }: RegisterDescription<Fields>) =>
        required(this.registers.get(name), name) as Register<Fields>,
      field: (name) => required(this.field(name), name),
      latch: (name) => {
        const heading = { name, summary: name, address: -1, width: 8, reset: 'PUC', guide: '' } as const;
        const latch = this.build(register(heading, { [name]: pending(0, name) }));
        this.latches.push(latch);
        return latch.fields[name];
      },
      interrupt: (source) => {
        this.interrupts.add(source, required(part.vectors[source.vector], source.vector));
      },
      alarm: (ring) => time.alarm(ring),
      settledHz: (clock) =>
        [...this.modules.values()].flatMap((module) => module.settledHz?.(clock) ?? []).at(0) ?? clock.hz,
      cure: (reason) => [...this.modules.values()].flatMap((module) => module.cure?.(reason) ?? []).at(0),
      state: (initial) => this.store.keep(initial),
      track: (name, fields) => this.recording.track(name, fields),
      advise: (rule, message, culprit) => {
        this.advisor.advise(
          rule,
          message,
          bus.instruction >= 0 ? bus.instruction : (culprit?.writtenAt ?? -1),
        );
      },
    };
  }
}
