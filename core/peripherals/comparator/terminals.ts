/** What reaches the comparator: the input switches (17.2.2) and the reference generator (17.2.4). */
import { scale, weightedSum } from '../../analog/combine.js';
import { sameWave, valueAt, type Wave } from '../../analog/wave.js';
import { link, type Link } from '../../chip/advice/chain.js';
import { waitingOn, wrongBits, wrongSetting, type Reason } from '../../chip/advice/reason.js';
import type { ModuleContext } from '../../chip/module.js';
import type { Field } from '../../chip/registers/register.js';
import type { Line } from '../../chip/signals/line.js';
import { GROUND, type AnalogNode } from '../../chip/signals/node.js';
import type { Pin } from '../../chip/signals/pin.js';
import { engineering } from '../../units.js';
import { REFERENCES, type Registers, type Variant } from './registers.js';
import { RULES } from './rules.js';
import { Short } from './short.js';

/** The guide's 0.55 V, taken as the value at 25 °C, and the data sheet's 0.49 V at 85 °C. */
const DIODE = { volts: 0.55, degrees: 25, voltsPerDegree: -1e-3 };

/** By CAREFx. A divider that draws 45 µA at 3 V (recalled) has 67 kΩ; the diode is assumed to match its lower tap. */
const REFERENCE_OHMS = [0, 12.5e3, 16.7e3, 12.5e3];

/** One of the pins CAx. */
interface Input {
  number: number;
  name: string;
  pin: Pin;
  selected: Line;
}

/** One of the two multiplexers, ahead of the exchange. */
interface Side {
  number: number;
  bits: Field[];
  /** By the value of its bits. */
  inputs: (Input | undefined)[];
}

function inputOf({ bits, inputs }: Side): Input | undefined {
  return inputs[bits.reduce((value, bit, n) => value | (bit.value << n), 0)];
}

function floatingCure({ bits, number }: Side): string {
  const names = bits.map(({ name }) => name).join(', ');
  return `${bits.length > 1 ? 'Choose a pin with' : 'Set'} ${names} in CACTL2, or choose a reference with CAREFx and CARSEL = ${number}.`;
}

export class Terminals {
  readonly short: Short;
  private readonly control;
  private readonly shorts: Field | undefined;
  private readonly inputs: Input[];
  private readonly sides: Side[];
  private readonly reference: AnalogNode;
  private readonly offset: AnalogNode;
  private readonly vcc: AnalogNode;
  private readonly temperature: AnalogNode;
  /** A bit for each input that has the reference on its pin. Other modules may drive the same pins. */
  private readonly state: { supplied: number };
  /** Not state: it is true only during one call. */
  private routing = false;

  constructor(
    private readonly context: ModuleContext,
    private readonly variant: Variant,
    registers: Registers,
    private readonly changed: () => void,
  ) {
    const { signals } = context;
    this.control = context.register(registers.CACTL1);
    this.shorts = 'CASHORT' in registers.CACTL2.fields ? context.field('CACTL2.CASHORT') : undefined;
    this.short = new Short(context);
    this.state = context.state({ supplied: 0 });
    this.inputs = [...new Set(variant.multiplexers.flatMap(({ inputs }) => inputs))].map((number) => {
      const name = `CA${number}`;
      return { number, name, pin: signals.pin(name), selected: signals.line(`${name}.ON`) };
    });
    this.sides = variant.multiplexers.map(({ bits, inputs }, number) => ({
      number,
      bits: bits.map((bit) => context.field(`CACTL2.${bit}`)),
      inputs: [undefined, ...inputs.map((input) => this.inputs[input])],
    }));
    this.reference = signals.node('VCAREF', `${variant.name}'s reference`);
    this.offset = signals.node('CA.OFFSET', `the offset of ${variant.name}, which adds to its + terminal`);
    this.vcc = signals.node('VCC');
    this.temperature = signals.node('TEMP');
    const route = (): void => {
      this.route();
    };
    for (const node of [this.vcc, this.temperature, this.offset]) node.onDrive(route);
    for (const { pin, selected } of this.inputs) {
      pin.onUpdate(() => {
        if (selected.high) route();
      }, selected);
    }
  }

  get isShorted(): boolean {
    return this.shorts?.on === true;
  }

  /** The + terminal less the - terminal. */
  get difference(): Wave {
    if (this.isShorted) return this.offset.wave;
    const sign = this.control.fields.CAEX.on ? -1 : 1;
    return weightedSum([
      { weight: sign, wave: this.waveOf(this.sides[0]) },
      { weight: -sign, wave: this.waveOf(this.sides[1]) },
      { weight: 1, wave: this.offset.wave },
    ]);
  }

  /** Why no pin can move the output. */
  get whyDeaf(): Reason | undefined {
    const { name } = this.variant;
    if (this.shorts?.on) return wrongSetting(this.shorts, `CASHORT joins the terminals of ${name}`, 0);
    if (this.sides.some(inputOf)) return undefined;
    const bits = this.shorts ? 'P2CA0 to P2CA4' : 'P2CA0 and P2CA1';
    return wrongSetting(this.sides[0].bits[0], `no pin is connected to ${name} (${bits} are clear)`);
  }

  /** What is on the side of CA0 and on that of CA1. */
  get descriptions(): string[] {
    return this.sides.map((side) => {
      const input = inputOf(side);
      if (input && (this.isDriven(input) || !this.hasReference(side)))
        return `${input.name} (${input.pin.name})`;
      return this.hasReference(side) ? 'the reference' : 'a floating terminal';
    });
  }

  /** One for each terminal. */
  get links(): Link[] {
    const { descriptions, context } = this;
    return this.sides.map((side) => {
      const level = engineering(valueAt(this.waveOf(side), context.time.now), 'V', 3);
      return link('input', `${descriptions[side.number]} is at ${level}`, this.whyUseless(side));
    });
  }

  private whyUseless(side: Side): Reason | undefined {
    const input = inputOf(side);
    if (!input)
      return this.hasReference(side)
        ? undefined
        : waitingOn('software', 'a terminal floats', floatingCure(side));
    const { name, pin } = input;
    if (pin.mux && pin.output !== undefined && pin.overruled.length > 0) {
      const words = `${pin.name} is an output, which overrides the source on ${name}`;
      return wrongBits(pin.mux.port.dir.fields.PINS, pin.mux.mask, words, 0);
    }
    if (this.hasReference(side)) {
      const words = `the reference is on the same terminal as ${name}, whose signal overrides it`;
      return this.isDriven(input)
        ? wrongSetting(this.control.fields.CARSEL, words, 1 - side.number)
        : undefined;
    }
    const cure = `Give it a voltage, as with %input ${name} 1V.`;
    return pin.floats ? waitingOn('board', `nothing is connected to ${name}`, cure) : undefined;
  }

  get referenceDescription(): string | undefined {
    const side = this.sides.find((candidate) => this.hasReference(candidate));
    if (!side) return undefined;
    const volts = engineering(this.reference.value, 'V');
    const input = inputOf(side);
    const pin = input ? `, also on the pin ${input.name} (${input.pin.name})` : '';
    return `${REFERENCES[this.control.fields.CAREF.value]}: ${volts}${pin}`;
  }

  route(): void {
    if (this.routing) return;
    this.routing = true;
    try {
      const wave = this.referenceWave();
      if (!sameWave(wave, this.reference.wave)) this.reference.drive(wave);
      const chosen = this.sides.map(inputOf);
      const { CAREF, CARSEL } = this.control.fields;
      const referenced = CAREF.on
        ? (chosen[CARSEL.value] ?? (this.isShorted && chosen[1 - CARSEL.value]))
        : false;
      for (const input of this.inputs) {
        input.selected.set(chosen.includes(input));
        this.offerReference(input, input === referenced);
      }
      if (this.isShorted) this.short.set(chosen[0]?.pin, chosen[1]?.pin);
      else this.short.set();
    } finally {
      this.routing = false;
    }
    this.changed();
  }

  review(): void {
    const { context, control } = this;
    for (const side of this.sides) {
      const input = inputOf(side);
      if (!input || !this.hasReference(side) || !this.isDriven(input)) continue;
      const bits = side.bits.filter(({ on }) => on).map(({ name }) => name);
      const message =
        `The reference is on the same terminal as ${input.name}, whose signal overrides it. ` +
        `${side.number === 0 ? 'Set' : 'Clear'} CARSEL to put it on the other terminal, or clear ${bits.join(' and ')}.`;
      context.advise(RULES.overridden, message, control);
      return;
    }
    if (!this.isShorted) for (const side of this.sides) this.reviewSide(side);
  }

  /** The generator is weak, so that anything else on the pin wins. Only a circuit shares the pin with it. */
  private offerReference(input: Input, offered: boolean): void {
    const { pin, number } = input;
    const had = this.supplies(input);
    const reaches = offered && (pin.inCircuit || !pin.boardDrives) && (had || pin.supplied === undefined);
    if (reaches !== had) this.state.supplied ^= 1 << number;
    if (reaches)
      pin.supply(this.reference.wave, pin.inCircuit ? REFERENCE_OHMS[this.control.fields.CAREF.value] : 0);
    else if (had) pin.supply(undefined);
  }

  private supplies({ number }: Input): boolean {
    return (this.state.supplied & (1 << number)) !== 0;
  }

  private reviewSide(side: Side): void {
    const { context, control } = this;
    const { number, bits } = side;
    const input = inputOf(side);
    if (!input && !this.hasReference(side)) {
      const sign = number === control.fields.CAEX.value ? '+' : '-';
      const message =
        `${this.variant.name} is on with its ${sign} terminal floating, so on a real chip CAOUT is unpredictable. ` +
        floatingCure(side);
      context.advise(RULES.floating, message, control);
    } else if (input?.pin.output !== undefined && input.pin.overruled.length > 0) {
      const { name, pin } = input;
      const message = `${pin.name} is an output, which overrides the source on ${name}. Clear its bit in ${pin.mux?.port.dir.name}, or set it in CAPD.`;
      context.advise(RULES.pinIsOutput, message, bits[0].register);
    }
  }

  private isDriven(input: Input): boolean {
    const { pin } = input;
    return (
      (pin.chipDrives && !this.supplies(input)) ||
      pin.output !== undefined ||
      (pin.boardDrives && !pin.inCircuit)
    );
  }

  private hasReference({ number }: Side): boolean {
    const { CAREF, CARSEL } = this.control.fields;
    return CAREF.on && CARSEL.value === number;
  }

  private waveOf(side: Side): Wave {
    return inputOf(side)?.pin.wave ?? (this.hasReference(side) ? this.reference.wave : GROUND);
  }

  private referenceWave(): Wave {
    const selection = this.control.fields.CAREF.value;
    if (selection < 3) return scale(this.vcc.wave, selection / 4);
    const { volts, degrees, voltsPerDegree } = DIODE;
    return scale(this.temperature.wave, voltsPerDegree, volts - degrees * voltsPerDegree);
  }
}
