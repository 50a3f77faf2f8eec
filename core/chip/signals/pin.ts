import { product } from '../../analog/combine.js';
import { square } from '../../analog/shapes.js';
import { sameWave, type Wave } from '../../analog/wave.js';
import type { StateStore } from '../state/store.js';
import { Clock } from '../time/clock.js';
import type { Alarm, Scheduler } from '../time/scheduler.js';
import type { Burst } from './burst.js';
import { Line } from './line.js';
import type { Multiplexer } from './multiplexer.js';
import { Driver, DRIVER_STATE, FLOATING, MODULE_RANK, PORT_OHMS, PORT_RANK, resolve } from './net.js';
import type { Contact, Drive, Level, PinSource, Signal, Socket, WiredSource } from './net.js';
import { AnalogNode, GROUND } from './node.js';
import { sensed } from './schmitt.js';
import type { Solver } from './solver.js';

/** A pin of one of the ports. */
export type MuxedPin = Pin & { readonly mux: Multiplexer };

/** A pin is a net: it has the voltage and the level that the rule of net.ts gives its drivers. */
export class Pin implements Socket {
  /** Set by the port that it belongs to, if it belongs to one. Not state: it is set while the chip is built. */
  mux: Multiplexer | undefined = undefined;
  latest = 1;
  private readonly port = new Driver(undefined, PORT_RANK);
  private readonly module = new Driver(undefined, MODULE_RANK);
  /** Replaced and never changed, so that it can be gone through while drivers come and go. */
  private drivers: readonly Driver[] = [];
  /** Some of them are on the board. */
  private isWired = false;
  private result: Drive = FLOATING;
  /** The circuit that it is part of, if there is one, and the voltage and resistance that this has imposed. */
  solver: Solver | undefined = undefined;
  private solved: Wave | undefined = undefined;
  private solvedOhms = 0;
  /** The circuit will likely have imposed another voltage by then. */
  private horizon = 0;
  private moduleOhms = 0;
  private buffered = true;
  /** How many of the listeners have a gate that is low. */
  private spared = 0;
  /** Not state: subscriptions are never undone. */
  private readonly followed = new WeakSet<Line | AnalogNode | Clock>();
  /** Not state: subscriptions are never undone. */
  private readonly listeners: (() => void)[] = [];
  /** Not state: it is set while the chip is built. */
  private wiredListener: (() => void) | undefined = undefined;
  /** Rings when a voltage crosses a threshold, or when a clock that the voltage follows has changed. */
  private readonly crossing: Alarm;

  constructor(
    readonly name: string,
    /** The level at the pad. */
    readonly line: Line,
    /** The voltage at the pad, for pins with an analog function. */
    readonly node: AnalogNode | undefined,
    /** The level that it reads as while it floats. */
    private readonly resting: Level,
    private readonly vcc: AnalogNode,
    private readonly time: Scheduler,
    store: StateStore,
  ) {
    store.keep(this, [
      'latest',
      'drivers',
      'isWired',
      'result',
      'solver',
      'solved',
      'solvedOhms',
      'horizon',
      'moduleOhms',
      'buffered',
      'spared',
    ]);
    for (const own of [this.port, this.module]) store.keep(own, DRIVER_STATE).plug(this);
    this.crossing = time.alarm(() => {
      if (this.solved) this.show();
      else if (this.line.clock === undefined && this.result instanceof Driver) this.sense(this.wave);
      else this.update();
    });
    vcc.onDrive(() => {
      this.update();
    });
    this.update();
  }

  /** The voltage at the pad as things stand. A clock counts with its present level. */
  get wave(): Wave {
    this.line.catchUp();
    return this.solved ?? this.standing(this.result.signal ?? this.resting);
  }

  /** The resistance behind that voltage. */
  get ohms(): number {
    return this.solved ? this.solvedOhms : this.result.ohms;
  }

  get inCircuit(): boolean {
    return this.solver !== undefined;
  }

  /** The drivers that are not overruled, with the resistances that a circuit's load brings out. */
  get sources(): PinSource[] {
    const sources: PinSource[] = [];
    for (const driver of this.drivers) {
      const { signal, owner } = driver;
      if (signal === undefined || owner?.contacts || (driver.ohms === 0 && driver !== this.result)) continue;
      const ohms = driver === this.port ? PORT_OHMS : driver === this.module ? this.moduleOhms : driver.ohms;
      if (ohms < Infinity) sources.push({ wave: this.waveOf(signal), ohms, owner });
    }
    return sources;
  }

  get contacts(): Contact[] {
    return this.isWired ? this.drivers.flatMap(({ owner }) => owner?.contacts?.() ?? []) : [];
  }

  /** What the port drives; undefined while the pin is an input. */
  get output(): Level | Line | undefined {
    return this.port.signal as Level | Line | undefined;
  }

  /** What an analog module drives. */
  get supplied(): Wave | undefined {
    return this.module.signal as Wave | undefined;
  }

  get floats(): boolean {
    return this.result.signal === undefined && !this.inCircuit;
  }

  /** Something on the board is connected to it, whether or not that drives it now. */
  get hasDevice(): boolean {
    return this.inCircuit || this.drivers.some(({ owner }) => owner !== undefined);
  }

  get chipDrives(): boolean {
    return this.port.signal !== undefined || this.module.signal !== undefined;
  }

  get boardDrives(): boolean {
    for (const { owner, signal } of this.drivers)
      if (owner !== undefined && signal !== undefined) return true;
    return this.inCircuit && !this.chipDrives;
  }

  /** The driver that has its way; undefined while the pin floats or several resistances share it. */
  get decider(): Driver | undefined {
    return this.result instanceof Driver ? this.result : undefined;
  }

  /** The drivers on the board that ask for something else than the pin has. */
  get overruled(): Driver[] {
    const { decider, wave } = this;
    if (decider === undefined) return [];
    return this.drivers.filter(
      ({ owner, signal }) =>
        owner !== undefined && signal !== undefined && signal !== decider.signal && signal !== wave,
    );
  }

  /** Whether a driver on the board with less than this resistance is overruled. It allocates nothing. */
  isContested(ohms: number): boolean {
    const { drivers } = this;
    for (let n = 0; n < drivers.length; n++) {
      const driver = drivers[n];
      if (driver.signal !== undefined && driver !== this.result && driver.owner && driver.ohms < ohms)
        return true;
    }
    return false;
  }

  /** The pin's voltage taken apart, if it comes from a source with wires. */
  get wired(): WiredSource | undefined {
    return this.decider?.owner?.wired?.();
  }

  /** Whether the pad is in use for a voltage rather than for a level. */
  get isAnalog(): boolean {
    return this.output === undefined && (this.supplied !== undefined || !this.buffered);
  }

  /** For the port. */
  drive(output: Level | Line | undefined): void {
    this.port.drive(output);
  }

  /** For the port, while it drives a level: the other level. */
  turn(level: Level): void {
    if (this.solver !== undefined) return this.port.drive(level);
    this.port.signal = level;
    this.showLevel(level);
  }

  /**
   * For an analog module. `loadedOhms` is the resistance that only a circuit's load brings out; it is Infinity
   * if the module is itself among the circuit's elements.
   */
  supply(wave: Wave | undefined, ohms = 0, loadedOhms = ohms): void {
    if (loadedOhms !== this.moduleOhms) this.solver?.disturbed();
    this.moduleOhms = loadedOhms;
    this.module.drive(wave, ohms);
  }

  /** For a circuit, which takes the pin or lets it go. The pin stays as it is until a voltage is imposed. */
  join(solver: Solver | undefined): void {
    if (solver === this.solver) return;
    this.solver = solver;
    if (solver === undefined) this.solved = undefined;
    this.update();
  }

  impose(wave: Wave, ohms: number, horizon: number): void {
    if (this.solved && sameWave(wave, this.solved) && ohms === this.solvedOhms) return;
    this.solved = wave;
    this.solvedOhms = ohms;
    this.horizon = horizon;
    this.show();
  }

  /** What all the other drivers amount to, which is what this one works against. Read it at once. */
  without(driver: Driver): Drive {
    return resolve(this.drivers, this.waveOf, driver);
  }

  /** A signal's voltage, with the edges of a clock for as long as that clock does not change. */
  readonly waveOf = (signal: Signal): Wave => {
    if (typeof signal === 'number') return this.standing(signal);
    const clock = signal instanceof Line ? signal.clock : signal instanceof Clock ? signal : undefined;
    return (clock && this.clockWave(clock)) ?? this.standing(signal);
  };

  /** With its input buffer off, a pin reads as 0 under an analog voltage, which then costs no events. */
  setBuffer(on: boolean): void {
    if (on === this.buffered) return;
    this.buffered = on;
    this.update();
  }

  /**
   * Hears of each change of any driver or of what it gives, including a turn to high impedance. It may be spared
   * the edges that come while a `gate` is low, which must be given while the chip is built.
   */
  onUpdate(listener: () => void, gate?: Line): void {
    this.line.catchUp();
    this.listeners.push(listener);
    if (gate === undefined) return;
    this.spared += 1 - gate.level;
    gate.onEdge((level) => {
      this.line.catchUp();
      this.spared += level === 1 ? -1 : 1;
    });
  }

  /** The same, but only while the board has a driver on the pin. There can be only one listener. */
  onWiredUpdate(listener: () => void): void {
    this.wiredListener = listener;
  }

  add(driver: Driver): void {
    this.drivers = [...this.drivers, driver];
    this.isWired ||= driver.owner !== undefined;
  }

  remove(driver: Driver): void {
    this.drivers = this.drivers.filter((other) => other !== driver);
    this.isWired = this.drivers.some(({ owner }) => owner !== undefined);
    this.solver?.disturbed();
  }

  driven(driver: Driver): void {
    const { owner, rank, signal } = driver;
    if (owner !== undefined && rank > this.latest) this.latest = rank;
    if (typeof signal === 'object') this.follow(signal);
    if (typeof signal === 'number' && this.isRuledBy(driver)) this.showLevel(signal);
    else this.update();
  }

  relays(driver: Driver, burst: Burst): boolean {
    return this.isRuledBy(driver) && !this.isHeard && !this.isContested(Infinity) && this.line.join(burst);
  }

  toJSON(): string {
    return this.name;
  }

  private standing(signal: Signal): Wave {
    if (typeof signal === 'number') return signal === 1 ? this.vcc.wave : GROUND;
    if (signal instanceof Line || signal instanceof Clock) return signal.level === 1 ? this.vcc.wave : GROUND;
    return signal instanceof AnalogNode ? signal.wave : signal;
  }

  /** A subscription is never undone, so that restoring a snapshot needs none redone. */
  private follow(signal: Signal): void {
    if (!(signal instanceof Line || signal instanceof AnalogNode) || this.followed.has(signal)) return;
    this.followed.add(signal);
    const { port } = this;
    const line = signal instanceof Line ? signal : undefined;
    const listener = (): void => {
      if (line !== undefined && port.signal === line && line.clock === undefined && this.isRuledBy(port))
        this.showLevel(line.level);
      else if (this.carries(signal)) this.update();
    };
    signal.onDrive(listener, (burst) =>
      port.signal === line ? this.relays(port, burst) : !this.carries(signal),
    );
  }

  /** Whether this driver has had its way and keeps it, whatever level it gives. Most edges need no more to be asked. */
  private isRuledBy(driver: Driver): boolean {
    return driver === this.result && driver.ohms === 0 && this.solver === undefined;
  }

  /** Whether anything but its line must be told of an edge. */
  private get isHeard(): boolean {
    return this.listeners.length !== this.spared || (this.node !== undefined && !this.node.isSwinging);
  }

  private showLevel(level: number): void {
    this.crossing.cancel();
    this.line.turn(level);
    if (this.isHeard || this.isWired === true) this.announce();
  }

  private carries(signal: Signal): boolean {
    for (const driver of this.drivers) if (driver.signal === signal) return true;
    return false;
  }

  private update(): void {
    this.line.catchUp();
    const result = this.port.signal === undefined ? resolve(this.drivers, this.waveOf) : this.port;
    if (result instanceof Driver || !sameDivider(result, this.result)) this.result = result;
    this.solver?.disturbed();
    this.show();
  }

  /** Gives the line its level, and the node its voltage. In a circuit a direct driver's level still counts as it is. */
  private show(): void {
    const { result, solved } = this;
    const signal =
      solved && (result.signal === undefined || result.ohms > 0) ? solved : (result.signal ?? this.resting);
    this.crossing.cancel();
    if (typeof signal === 'number') this.line.set(signal);
    else if (signal instanceof Line) this.line.copy(signal);
    else if (signal instanceof Clock) this.line.carry(signal);
    else this.sense(this.wave);
    this.announce();
  }

  /** Those who heard of the new level may have driven the pin again, so the result is read afresh. */
  private announce(): void {
    const { node, listeners } = this;
    if (node !== undefined) this.showVoltage(node);
    if (this.isWired) this.wiredListener?.();
    for (let n = 0; n < listeners.length; n++) listeners[n]();
  }

  private showVoltage(node: AnalogNode): void {
    const { result, line } = this;
    const isLevel =
      typeof result.signal === 'number' || (result.signal instanceof Line && line.clock === undefined);
    if (isLevel && result instanceof Driver && this.isRuledBy(result)) node.follow(line, this.vcc.wave);
    else node.drive(this.solved ?? this.waveOf(this.result.signal ?? this.resting), this.ohms);
  }

  /** The voltage of a running clock, which holds until that clock changes. */
  private clockWave(clock: Clock): Wave | undefined {
    if (!this.followed.has(clock)) {
      this.followed.add(clock);
      clock.beforeChange(() => {
        const uses = ({ signal }: Driver) => (signal instanceof Line ? signal.clock : signal) === clock;
        if (!this.drivers.some(uses)) return;
        this.crossing.after(0);
        this.solver?.disturbed();
      });
    }
    if (clock.hz === 0) return undefined;
    return product(square(clock.hz, { delay: clock.timeOf(clock.ticks) }), this.vcc.wave);
  }

  private sense(wave: Wave): void {
    if (!this.buffered) {
      this.line.set(0);
      return;
    }
    const { now } = this.time;
    const { high, next } = sensed(wave, this.vcc.wave, this.line.high, now, this.horizon);
    if (next > now && next < Infinity) this.crossing.at(next);
    this.line.set(high);
  }
}

/** A divider that has not changed keeps its wave, so that nothing is recorded or solved anew. */
function sameDivider(next: Drive, before: Drive): boolean {
  const [a, b] = [next.signal, before.signal];
  if (before instanceof Driver || next.ohms !== before.ohms) return false;
  return typeof a === 'object' && typeof b === 'object' && 'kind' in a && 'kind' in b && sameWave(a, b);
}
