import { wrongSetting, type Reason } from '../../chip/advice/reason.js';
import type { Finding } from '../../chip/module.js';
import type { Register } from '../../chip/registers/register.js';
import type { UartPort } from '../serial/port.js';
import { UartView } from '../serial/views.js';
import type { ControlsOfA } from './controls.js';
import { explainUart } from './explain.js';
import { Receiver } from './receiver.js';
import { RULES } from './rules.js';
import { Transmitter } from './transmitter.js';
import { Usci } from './usci.js';

/** USCI_A: a UART (chapter 19 of edition J), or for SPI. */
export class UsciA extends Usci<ControlsOfA> {
  readonly transmitter: Transmitter;
  readonly receiver: Receiver;
  readonly uartPort: UartPort;
  /** `seenClear`: software has read UCAxSTAT while a character waited, and found UCOE clear. */
  private readonly overrun;

  constructor(controls: ControlsOfA) {
    super(controls);
    const { context, registers, bits } = controls;
    this.transmitter = new Transmitter(controls);
    this.receiver = new Receiver(controls, this.transmitter);
    this.uartPort = new UartView(this, this.transmitter, this.receiver);
    this.overrun = context.state({ seenClear: false });
    registers.STAT.onRead(() => {
      this.overrun.seenClear = controls.isUart && controls.state.unread && !registers.STAT.fields.UCOE.on;
    });
    this.connectSettings();
    this.connectSharedPin();
    bits.LISTEN.onChange(() => {
      this.receiver.selectInput();
    });
    registers.IRTCTL.fields.UCIREN.onChange(() => {
      if (!this.transmitter.busy) this.restartOwn();
    });
    registers.STAT.onWrite(() => {
      if (!registers.CTL0.fields.UCPEN.on) registers.STAT.fields.UCPE.set(0);
    });
    for (const way of ['RX', 'TX'] as const) context.interrupt(this.interruptOf(way));
  }

  get settings(): Register[] {
    const { CTL0, CTL1, BR0, BR1, MCTL, IRTCTL, IRRCTL } = this.controls.registers;
    return [CTL0, CTL1, BR0, BR1, MCTL, IRTCTL, IRRCTL];
  }

  override receiveProblem(): Reason | undefined {
    const { isUart, variant, registers, name } = this.controls;
    const { UCDORM } = registers.CTL1.fields;
    const words = `UCDORM is set, with which ${name} takes no character as a plain UART`;
    return (
      super.receiveProblem() ??
      (isUart && variant === 0 && UCDORM.on ? wrongSetting(UCDORM, words, 0) : undefined)
    );
  }

  override review(): void {
    const { isSpi, isSlave, registers, context, name } = this.controls;
    const { MCTL } = registers;
    super.review();
    if (!isSpi || isSlave || MCTL.value === 0) return;
    context.advise(
      RULES.modulation,
      `${name} is an SPI master, which takes no modulation. Clear ${MCTL.name}.`,
      MCTL,
    );
  }

  protected explainOwn(): Finding[] {
    return explainUart(this.controls);
  }

  /** An overrun between the reads of UCAxSTAT and of the buffer would go unseen, so UCOE stays set (19.3.6). */
  protected override read(): void {
    const { UCOE } = this.controls.registers.STAT.fields;
    const stays = UCOE.on && this.overrun.seenClear;
    this.overrun.seenClear = false;
    super.read();
    UCOE.set(stays);
  }

  protected restartOwn(): void {
    this.overrun.seenClear = false;
    this.transmitter.restart();
    this.receiver.restart();
  }

  protected sendOwn(): void {
    this.transmitter.written();
  }

  protected override holdFlags(): void {
    const { UCSTOE, UCBTOE } = this.controls.registers.ABCTL.fields;
    super.holdFlags();
    UCSTOE.set(0);
    UCBTOE.set(0);
  }

  /** On most parts TXD and SIMO have one pin, which belongs to whichever the mode uses. */
  private connectSharedPin(): void {
    const { controls, transmitter } = this;
    const { simo } = this.spi;
    const name = `${controls.wires.TXD}/${controls.wires.SIMO}`;
    const [output, direction] = ['OUT', 'DIR'].map((part) =>
      controls.context.signals.line(`${name}.${part}`),
    );
    const route = (): void => {
      const { setToSpi } = controls;
      transmitter.line.feed(setToSpi ? [] : [output]);
      output.copy(setToSpi ? simo.output : transmitter.line);
      direction.set(!setToSpi || simo.direction.high);
    };
    for (const line of [simo.output, simo.direction]) line.onDrive(route);
    controls.registers.CTL0.fields.UCSYNC.onChange(route);
    route();
  }
}
