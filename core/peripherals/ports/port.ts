import type { Bits, Link, Unmet } from '../../chip/advice/chain.js';
import { wrongSetting } from '../../chip/advice/reason.js';
import type { Finding, Module, ModuleContext } from '../../chip/module.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import { Multiplexer } from '../../chip/signals/multiplexer.js';
import type { PinFunctions } from '../../chip/part.js';
import type { Field, Register } from '../../chip/registers/register.js';
import type { LiveBit, PinRoute } from '../../chip/routes.js';
import type { SetUpWrite } from '../../chip/set-up.js';
import type { Line } from '../../chip/signals/line.js';
import { Driver } from '../../chip/signals/net.js';
import type { Pin } from '../../chip/signals/pin.js';
import {
  flagChain,
  likelyPins,
  misreading,
  pinChain,
  unmetEdges,
  unmetLevels,
  unmetOutputs,
} from './chain.js';
import { watchConflicts } from './conflict.js';
import type { PortRegisters } from './registers.js';
import { reviewPort } from './review.js';
import type { Connection, PortPin, PortView } from './view.js';

/** The data sheets' typical pull resistor. */
const PULL_OHMS = 35e3;
const NO_LINES: readonly Line[] = [];

/** A digital port (chapter 9), with the multiplexers that share its pins with other modules. */
export class Port implements Module, PortView {
  readonly pins: PortPin[] = [];
  readonly out: Register;
  readonly dir: Register;
  readonly sel: Register;
  readonly sel2: Register | undefined;
  readonly ren: Register | undefined;
  readonly interrupts: PortView['interrupts'];
  private readonly input: Register;
  private readonly afterReset: Alarm;
  private readonly byBit = new Array<PortPin | undefined>(8).fill(undefined);

  constructor(
    private readonly context: ModuleContext,
    port: number,
    registers: PortRegisters,
    functions: Readonly<Record<string, PinFunctions | undefined>>,
  ) {
    this.input = context.register(registers.IN);
    this.out = context.register(registers.OUT);
    this.dir = context.register(registers.DIR);
    this.sel = context.register(registers.SEL);
    this.sel2 = registers.SEL2 && context.register(registers.SEL2);
    this.ren = registers.REN && context.register(registers.REN);
    if (registers.interrupts !== undefined) {
      const ifg = context.register(registers.interrupts.IFG);
      const ie = context.register(registers.interrupts.IE);
      this.interrupts = { ifg, ie, ies: context.register(registers.interrupts.IES) };
      context.interrupt({
        vector: `PORT${port}_VECTOR`,
        flag: ifg.fields.PINS,
        enable: ie.fields.PINS,
        likely: () => likelyPins(this),
        stalled: (pins = ie.value) =>
          (pins & ~this.sel.value) === 0
            ? wrongSetting(this.sel.fields.PINS, `${this.sel.name} gives its pins to a module`)
            : undefined,
      });
    }
    for (let bit = 0; bit < 8; bit++) {
      const name = `P${port}.${bit}`;
      const pin = context.signals.pins.get(name);
      if (pin !== undefined) this.addPin(pin, bit, functions[name] ?? {});
    }
    this.afterReset = context.alarm(() => this.interrupts?.ifg.set(0));
    watchConflicts(
      context,
      this.pins.map(({ pin }) => pin),
      this.dir,
    );
    this.out.onChange(0xff, (changed) => {
      this.outChanged(changed);
    });
    this.input.computeWith(
      () => this.levels,
      (bits) => this.steadyUntil(bits),
    );
  }

  private get levels(): number {
    const { pins } = this;
    let levels = 0;
    for (let n = 0; n < pins.length; n++) levels |= pins[n].pin.line.level * pins[n].mask;
    return levels;
  }

  private steadyUntil(bits: number): number {
    let time = Infinity;
    for (const { pin, mask } of this.pins)
      if ((bits & mask) !== 0) time = Math.min(time, pin.line.steadyUntil);
    return time;
  }

  /** Pins move as the reset lets go of them. The flags are held clear meanwhile (table 9-1). */
  reset(): void {
    this.afterReset.after(0);
  }

  isSelected({ mask }: PortPin): boolean {
    return (this.sel.value & mask) !== 0;
  }

  isOutput(pin: PortPin): boolean {
    const direction = this.connection(pin)?.direction;
    return direction ? direction.high : (this.dir.value & pin.mask) !== 0;
  }

  routes(): PinRoute[] {
    return this.pins.flatMap((pin) => {
      const { mask, takenBy, first, second } = pin;
      return (second ? [first, second] : [first]).map((connection) => ({
        name: pin.pin.name,
        mask,
        select: this.sel,
        select2: this.sel2 && { register: this.sel2, set: connection === second },
        direction: this.dir,
        moduleDirects: connection.direction !== undefined,
        // A pin that serves the crystal is not one that was meant for an output.
        out: pin.selected?.high && !this.isOutput(pin) ? undefined : connection.out,
        inputs: connection.allInputs,
        float: connection.float,
        takenBy,
      }));
    });
  }

  liveBits(register: Register): LiveBit[] | undefined {
    return register === this.input
      ? this.pins.map(({ pin, mask }) => ({ mask, sources: [pin.line] }))
      : undefined;
  }

  explain(): Finding[] {
    return this.pins.flatMap((pin) => {
      const text = this.describe(pin);
      return text === undefined ? [] : [{ subject: pin.pin.name, text }];
    });
  }

  /** A set bit of PxOUT reaches its pin only if that is an output which no module has. */
  effectOf(register: Register): string | undefined {
    if (register !== this.out) return undefined;
    const groups = new Map<string, string[]>();
    for (const pin of this.pins.filter(({ mask }) => register.value & mask)) {
      const driven = pin.pin.line.high ? 'high' : 'set, but held low from outside';
      const effect =
        this.isSelected(pin) || pin.takenBy.some((owner) => owner.high)
          ? 'set, but given to a module'
          : this.isOutput(pin)
            ? driven
            : this.isPulled(pin)
              ? 'pulled up'
              : 'set, but still an input';
      groups.set(effect, [...(groups.get(effect) ?? []), pin.pin.name]);
    }
    return (
      [...groups].map(([effect, names]) => `${effect}: ${names.join(', ')}`).join('; ') ||
      'drives no pin high'
    );
  }

  unmet(): Unmet[] {
    return [...unmetLevels(this), ...unmetOutputs(this), ...unmetEdges(this)];
  }

  chain(end: Line | Field, bits = 0): Link[] | undefined {
    if (end === this.interrupts?.ifg.fields.PINS) return flagChain(this, bits);
    const pin = this.pins.find((each) => each.pin.line === end);
    return pin && pinChain(this, pin);
  }

  misread(bits: Bits): ReturnType<typeof misreading> {
    return misreading(this, this.input, bits);
  }

  review(): void {
    reviewPort(this, this.context);
  }

  /** Levels come before directions, and edges before enables, so that nothing glitches. */
  setUp(writes: SetUpWrite[]): SetUpWrite[] {
    const { ies, ifg, ie } = this.interrupts ?? {};
    const order = [this.out, this.ren, this.sel2, this.sel, this.dir, ies, ifg, ie];
    const reason = 'the writes above may have set flags';
    const clear = ifg && ie && ie.value !== 0 ? [{ register: ifg, value: 0, bits: ie.value, reason }] : [];
    return [...writes, ...clear].sort((a, b) => order.indexOf(a.register) - order.indexOf(b.register));
  }

  /** What PxSEL and PxSEL2 connect the pin to, if anything. */
  private connection(pin: PortPin): Connection | undefined {
    if (!this.isSelected(pin)) return undefined;
    return this.sel2 !== undefined && (this.sel2.value & pin.mask) !== 0 ? pin.second : pin.first;
  }

  private isPulled({ mask }: PortPin): boolean {
    return ((this.ren?.value ?? 0) & mask) !== 0;
  }

  private describe(pin: PortPin): string | undefined {
    const { functions, mask } = pin;
    const output = this.isOutput(pin);
    const high = (this.out.value & mask) !== 0;
    const pulled = this.isPulled(pin) && !output ? `, pulled ${high ? 'up' : 'down'}` : '';
    const owner = pin.takenBy.find((line) => line.high)?.name.replace(/\.(PIN\d\.)?ON$/, '');
    const isSet = ((this.dir.value | this.sel.value) & mask) !== 0;
    if (owner !== undefined) return isSet ? `in use as ${owner}, whatever the port's settings` : undefined;
    if (this.isSelected(pin)) {
      if (pin.selected?.high) return functions.selectedAtReset && !output ? undefined : functions.selects;
      if (functions.analogSelected) return `analog: ${(functions.analog ?? []).join(', ')}`;
      const names = this.connection(pin)?.names;
      if (names?.label) return `${names.label}${pulled}`;
      const name = output ? names?.out : (names?.in ?? names?.gated)?.join(', ');
      const shown = name?.replace(/^(FLL|BCS)\.|\.(IN|OUT)$/g, '') ?? 'no module function';
      return `${output ? 'output' : 'input'}: ${shown}${pulled}`;
    }
    const enabled = ((this.interrupts?.ie.value ?? 0) & mask) !== 0;
    const edge = (this.interrupts?.ies.value ?? 0) & mask ? 'falling' : 'rising';
    const interrupt = enabled ? `, interrupt on the ${edge} edge` : '';
    if (output) return `output, ${high ? 'high' : 'low'}${interrupt}`;
    return enabled || pulled ? `input${pulled}${interrupt}` : undefined;
  }

  private addPin(pad: Pin, bit: number, functions: PinFunctions): void {
    const { context } = this;
    const mask = 1 << bit;
    const line = (name: string): Line => context.signals.line(name);
    const optional = (name: string | undefined): Line | undefined =>
      name === undefined ? undefined : line(name);
    const connect = (names: Connection['names']): Connection => {
      const [inputs, gated] = [names.in ?? [], names.gated ?? []].map((each) => each.map(line));
      return {
        names,
        inputs,
        gated,
        allInputs: [...gated, ...inputs],
        out: optional(names.out),
        direction: optional(names.direction),
        float: optional(names.float),
      };
    };
    const pin: PortPin = {
      pin: pad,
      mask,
      functions,
      first: connect(functions),
      second: functions.second && connect(functions.second),
      takenBy: (functions.takenBy ?? []).map(line),
      selected: optional(functions.selects && `${functions.selects}.SELECTED`),
      edges: undefined,
      pull: this.ren && context.state(new Driver(undefined)),
    };
    const { first, second } = pin;
    pad.mux = new Multiplexer(
      pad.name,
      { input: this.input, out: this.out, dir: this.dir },
      this.sel,
      bit,
      (second ?? first).allInputs,
      pin.takenBy,
      second && this.sel2,
    );
    pin.pull?.plug(pad);
    this.pins.push(pin);
    this.byBit[bit] = pin;
    const route = (): void => {
      this.route(pin);
    };
    for (const register of [this.dir, this.sel, this.sel2, this.ren]) register?.onChange(mask, route);
    for (const control of [first.direction, first.float, second?.direction, second?.float, ...pin.takenBy])
      control?.onDrive(route);
    if (this.interrupts !== undefined) this.addInterrupt(pin, this.interrupts.ifg, this.interrupts.ies);
    if (functions.selectedAtReset) route();
  }

  /** The flag is set when pin XOR PxIES rises, which a change of PxIES can also bring about (9.2.5). */
  private addInterrupt(pin: PortPin, ifg: Register, ies: Register): void {
    const detect = (level: number): void => {
      if ((ifg.value & pin.mask) !== 0 || this.context.resets.heldBy !== undefined) return;
      if ((level === 1) !== ((ies.value & pin.mask) !== 0)) ifg.set(ifg.value | pin.mask);
    };
    pin.edges = pin.pin.line.onEdge(detect);
    // While its flag is set a pin's edges change nothing.
    ifg.onChange(pin.mask, () => {
      pin.edges?.idle((ifg.value & pin.mask) !== 0);
    });
    ies.onChange(pin.mask, () => {
      // A floating input's level is our own convention, which must not raise a flag.
      if (!this.isSelected(pin) && !pin.pin.floats) detect(pin.pin.line.level);
    });
  }

  /** A plain output only takes its new level. */
  private outChanged(changed: number): void {
    const special = this.sel.value | (this.ren?.value ?? 0);
    for (let rest = changed; rest !== 0; rest &= rest - 1) {
      const mask = rest & -rest;
      const pin = this.byBit[31 - Math.clz32(mask)];
      if (pin === undefined) continue;
      if ((special & mask) !== 0 || pin.pin.output === undefined) this.route(pin);
      else pin.pin.turn((this.out.value & mask) === 0 ? 0 : 1);
    }
  }

  private route(pin: PortPin): void {
    const selected = this.isSelected(pin);
    const connection = this.connection(pin);
    const output = this.isOutput(pin);
    const level = (this.out.value & pin.mask) === 0 ? 0 : 1;
    const isOwned = pin.pin.mux?.taken === true;
    const taken = isOwned || (selected && pin.functions.analogSelected === true);
    const inputs =
      connection === undefined ? NO_LINES : output || isOwned ? connection.inputs : connection.allInputs;
    const { fed } = pin.pin.line;
    pin.pin.line.feed(inputs);
    pin.edges?.enable(!selected && !taken);
    pin.selected?.set(selected && !(output && connection?.out && !connection.float?.high));
    pin.pin.setBuffer(!taken);
    const driven =
      taken || !output || connection?.float?.high ? undefined : selected ? (connection?.out ?? 0) : level;
    // The output takes over before the resistor changes, and lets go after, so that the pin does not glitch.
    if (driven !== undefined) pin.pin.drive(driven);
    pin.pull?.drive(this.isPulled(pin) ? level : undefined, PULL_OHMS);
    if (driven === undefined) pin.pin.drive(undefined);
    if (fed.length + inputs.length > 0) passInward(pin, fed);
  }
}

/** Several pins may offer one input, so a pin lets go only of those that it has `fed`. */
function passInward({ pin: { line }, first, second }: PortPin, fed: readonly Line[]): void {
  for (const input of fed) {
    if (line.fed.includes(input)) continue;
    input.set(first.gated.includes(input) || second?.gated.includes(input) ? 0 : input.level);
  }
  for (const input of line.fed) input.copy(line);
}
