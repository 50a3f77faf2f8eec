import { RAM_START } from '../../chip/memory/map.js';
import { wasLatelySet } from '../../chip/registers/recent.js';
import { link, unwritten, type Link, type Unmet } from '../../chip/advice/chain.js';
import { wrongSetting, type Reason } from '../../chip/advice/reason.js';
import { load, type Load } from '../../chip/load.js';
import type { Finding, Module, ModuleContext } from '../../chip/module.js';
import type { RegisterDescription } from '../../chip/registers/description.js';
import type { Field, Register } from '../../chip/registers/register.js';
import type { Reset } from '../../chip/resets.js';
import type { SetUpWrite } from '../../chip/set-up.js';
import type { Line } from '../../chip/signals/line.js';
import type { Track } from '../../recording/track.js';
import { counted, hex } from '../../units.js';
import { Channel } from './channel.js';
import { TRIGGER_FIELDS } from './log.js';
import { CHAIN_TRIGGER, DMACTL1, SOFTWARE_TRIGGER, DMAIV, type ChannelRegisters } from './registers.js';
import { RULES } from './rules.js';
import { Sequencer } from './sequencer.js';
import { connectTrigger, type Trigger, type TriggerWiring } from './triggers.js';

export interface DmaDescription {
  selections: RegisterDescription;
  channels: readonly ChannelRegisters[];
  /** By DMAxTSELx. */
  wiring: Readonly<Record<number, TriggerWiring>>;
  triggerNames: readonly string[];
  /** It has 20-bit addresses and DMAIV. */
  wide: boolean;
}

/** The DMA controller (chapter 8): its channels and what triggers them. */
export class Dma implements Module {
  readonly channels: Channel[];
  readonly triggerTrack: Track;
  /** By DMAxTSELx. */
  readonly triggerNames: readonly string[];
  private readonly sequencer: Sequencer;
  private readonly selections: Register;

  constructor(
    private readonly context: ModuleContext,
    description: DmaDescription,
  ) {
    this.triggerNames = description.triggerNames;
    this.selections = context.register(description.selections);
    this.channels = description.channels.map(
      (registers, number) =>
        new Channel(context, number, registers, this.selections.fields[`DMA${number}TSEL`]),
    );
    this.triggerTrack = context.track('DMA triggers', TRIGGER_FIELDS);
    this.sequencer = new Sequencer(context, this.channels);

    const shared: Trigger[] = [];
    for (const [key, wiring] of Object.entries(description.wiring)) {
      const number = Number(key);
      shared[number] = connectTrigger(context, wiring, () => {
        for (const channel of this.channels) if (channel.selection.value === number) this.look(channel);
      });
    }
    const choose = (): void => {
      shared.forEach((trigger, number) =>
        trigger.choose?.(this.channels.some(({ selection }) => selection.value === number)),
      );
    };
    this.selections.onChange(0xffff, choose);
    choose();
    for (const channel of this.channels) this.connect(channel, shared);
    if (description.wide) this.connectVector(context.register(DMAIV));
  }

  get transferTrack(): Track {
    return this.sequencer.transfers;
  }

  reset(kind: Reset): void {
    this.sequencer.reset(kind);
  }

  explain(): Finding[] {
    const findings = this.channels
      .filter((channel) => channel.control.value !== 0)
      .map((channel) => ({ subject: channel.name, text: this.describe(channel) }));
    const { DMAONFETCH, ROUNDROBIN, ENNMI } = this.context.register(DMACTL1).fields;
    const options = [
      ...(DMAONFETCH.on ? ['the CPU finishes its instruction first'] : []),
      ...(ROUNDROBIN.on ? ['channels take turns'] : []),
      ...(ENNMI.on ? ['an NMI stops a transfer'] : []),
    ];
    return options.length === 0 ? findings : [...findings, { subject: 'DMA', text: options.join('; ') }];
  }

  /** DMAEN copies the addresses and the size, so DMAxCTL is last. */
  setUp(writes: SetUpWrite[]): SetUpWrite[] {
    const isControl = (write: SetUpWrite): number =>
      Number(this.channels.some(({ control }) => control === write.register));
    const ordered = this.withWholeAddresses(writes).toSorted((a, b) => isControl(a) - isControl(b));
    return [...ordered, ...this.channels.flatMap((channel) => this.firstEdge(channel))];
  }

  /** DMAxSZ counts down during a block. */
  programmed(register: Register): number | undefined {
    return this.channels.find(({ size, enabled }) => size === register && enabled)?.state.size;
  }

  listensTo(signal: Line | Field): boolean {
    return this.channels.some(({ trigger }) => trigger?.flag === signal);
  }

  /** No data sheet has a figure. A transfer runs MCLK and the bus as the CPU does, so it is taken to draw the same. */
  loads(): Load[] {
    return [load('DMA', [this.context.signals.line('DMA.MCLK_REQUEST')], ([on]) => (on ? 'active' : 0))];
  }

  busMaster(): string | undefined {
    return this.channels.find(({ busy }) => busy.high)?.name;
  }

  /** A channel that fills RAM is taken to reach all of it. */
  movesData(address: number): boolean {
    return this.channels.some(({ enabled, destinationAddress: { value }, control, state }) => {
      const reach = control.fields.DMADSTINCR.value < 2 ? 1 : 2 * state.size;
      return enabled && (value >= RAM_START ? address >= RAM_START : Math.abs(address - value) <= reach);
    });
  }

  unmet(): Unmet[] {
    return this.channels.flatMap(({ name, control, size, sourceAddress, destinationAddress }) => {
      const { DMAEN } = control.fields;
      const addresses = [sourceAddress.low, destinationAddress.low];
      if (wasLatelySet(control, DMAEN.mask)) return unwritten(addresses, name, control);
      if (size.value === 0 || addresses.some(({ blank }) => blank)) return [];
      const message = `${name} has its addresses and its size, but is never enabled. Add bis #DMAEN, &${control.name}.`;
      return [{ rule: RULES.neverEnabled, message, culprit: size, unless: [DMAEN], halfDone: true }];
    });
  }

  review(): void {
    for (const channel of this.channels) {
      const problem = channel.enabled ? this.whyUntriggered(channel) : undefined;
      if (problem !== undefined) this.context.advise(RULES.noTrigger, problem, channel.control);
    }
  }

  /** Why an enabled channel's trigger cannot start it, if that is so. */
  whyUntriggered(channel: Channel): string | undefined {
    const { trigger, selection, name, state } = channel;
    const triggerName = this.triggerNames[selection.value];
    if (trigger === undefined) {
      return `${name} waits for trigger ${selection.value} (${triggerName}), which this part lacks. Choose another in DMACTL0.`;
    }
    if (trigger.enable === undefined || this.sequencer.active === channel) return undefined;
    if (trigger.enable.on) {
      return `${name} cannot be triggered by ${triggerName} while ${trigger.enable.name} is set. Clear that bit.`;
    }
    if (state.transfers > 0 || channel.followsLevel || !state.triggerHigh || state.triggered)
      return undefined;
    return (
      `${name} waits for a rising edge of ${triggerName}, which was already set when the channel was enabled. ` +
      'Clear the flag, set it again by software, or use DMALEVEL.'
    );
  }

  chain(end: Line | Field): Link[] | undefined {
    const channel = this.channels.find(({ busy }) => busy === end);
    return channel && [link('channel', this.describe(channel), this.stalled(channel))];
  }

  private stalled(channel: Channel): Reason | undefined {
    const { name, control, selection, state } = channel;
    const { DMAEN, DMAREQ } = control.fields;
    if (!channel.enabled) return wrongSetting(DMAEN, `${name} is not enabled`, 1);
    const isUnderWay = DMAREQ.on || this.sequencer.active === channel;
    if (selection.value !== SOFTWARE_TRIGGER || isUnderWay) return undefined;
    const words = `the trigger of ${name} is DMAREQ, which is not set${state.transfers > 0 ? ' again' : ''}`;
    return wrongSetting(DMAREQ, words, 1);
  }

  /** An address above 64 KB is one write of 20 bits. */
  private withWholeAddresses(writes: readonly SetUpWrite[]): SetUpWrite[] {
    const addresses = this.channels.flatMap((channel) => [channel.sourceAddress, channel.destinationAddress]);
    return writes.flatMap((write) => {
      const address = addresses.find(({ low, high }) => write.register === low || write.register === high);
      if (!address?.high?.value) return write;
      return write.register === address.high
        ? { register: address.low, value: address.value, reason: 'all 20 bits' }
        : [];
    });
  }

  /** 10.2.9 of edition J. */
  private connectVector(vector: Register): void {
    const first = (): Channel | undefined =>
      this.channels.find(({ control }) => control.fields.DMAIFG.on && control.fields.DMAIE.on);
    const update = (): void => vector.set(2 * ((first()?.number ?? -1) + 1));
    const acknowledge = (): undefined => void first()?.control.fields.DMAIFG.set(0);
    for (const { control } of this.channels)
      control.onChange(control.fields.DMAIFG.mask | control.fields.DMAIE.mask, update);
    vector.onRead(acknowledge, () => vector.value !== 0);
    vector.filterWrites(acknowledge);
  }

  /** A transmit flag is set from the start, so a channel that runs on its edges was given the first by software. */
  private firstEdge({ enabled, followsLevel, state, trigger }: Channel): SetUpWrite[] {
    const flag = trigger?.flag;
    if (!enabled || followsLevel || state.transfers === 0 || flag?.description.initial !== 1) return [];
    const { register, mask, name } = flag;
    return [
      { register, value: 0, bits: mask, reason: `${name} is already set` },
      { register, value: mask, bits: mask, reason: 'its rising edge starts the first transfer' },
    ];
  }

  private connect(channel: Channel, shared: readonly Trigger[]): void {
    const { context, channels } = this;
    const { control, state, selection } = channel;
    const { DMAREQ, DMAEN, DMAIFG, DMAIE } = control.fields;
    const ownFlag = (flag: Field, resets: boolean): Trigger => {
      flag.onChange(() => {
        this.look(channel);
      });
      return { isHigh: () => flag.on, acknowledge: () => flag.set(flag.on && !resets) };
    };
    channel.triggers = [...shared];
    channel.triggers[SOFTWARE_TRIGGER] = ownFlag(DMAREQ, true);
    if (channels.length > 1) {
      const before = channels[(channel.number + channels.length - 1) % channels.length];
      channel.triggers[CHAIN_TRIGGER] = ownFlag(before.control.fields.DMAIFG, false);
    }
    context.interrupt({
      vector: 'DMA_VECTOR',
      flag: DMAIFG,
      enable: DMAIE,
      stalled: () => this.stalled(channel),
    });

    selection.onChange(() => {
      state.triggerHigh = channel.trigger?.isHigh() ?? false;
      if (!channel.enabled || context.bus.instruction < 0) return;
      context.advise(
        RULES.triggerChanged,
        `The trigger of ${channel.name} is changed while DMAEN is set, which can start a transfer. Write DMACTL0 first.`,
      );
    });
    control.onWrite((_, previous) => {
      if (DMAEN.on && DMAEN.of(previous) === 0) this.enable(channel);
      this.sequencer.wake();
    });
  }

  private enable(channel: Channel): void {
    const { state } = channel;
    channel.load();
    state.triggered = false;
    state.transfers = 0;
    if (channel.requesting) this.note(channel, false);
    if (channel.size.value > 0) return;
    const message = `${channel.name} is enabled with ${channel.size.name} = 0, so it moves nothing. Write the size before DMAEN.`;
    this.context.advise(RULES.sizeZero, message);
  }

  /** The channel's trigger may have moved. */
  private look(channel: Channel): void {
    const { state } = channel;
    const high = channel.trigger?.isHigh() ?? false;
    const rose = high && !state.triggerHigh;
    state.triggerHigh = high;
    if (!rose || !channel.armed) return;
    const inBlock = this.sequencer.active === channel && channel.mode !== 'single';
    const lost = !channel.control.fields.DMALEVEL.on && (inBlock || state.triggered);
    this.note(channel, lost);
    if (lost) {
      // A request during a block is ignored (8.2.2), and so must not wait in DMAREQ either.
      if (channel.followsLevel) channel.trigger?.acknowledge();
      return;
    }
    state.triggered = true;
    this.sequencer.wake();
  }

  private note(channel: Channel, lost: boolean): void {
    const { triggerTrack: track } = this;
    const { now } = this.context.time;
    if (!lost) {
      // DMAEN and DMAREQ in one write are one trigger.
      if (channel.state.triggeredAt === now && track.length > 0 && track.time(track.length - 1) === now)
        return;
      channel.state.triggeredAt = now;
    }
    const at = track.append();
    track.data[at] = channel.number;
    track.data[at + 1] = lost ? 1 : 0;
  }

  private describe(channel: Channel): string {
    const { DMASRCINCR, DMASRCBYTE, DMADSTINCR, DMADSTBYTE, DMALEVEL } = channel.control.fields;
    const end = (address: number, increment: Field, byte: Field): string => {
      const place = this.context.bus.registerAt(address)?.name ?? hex(address);
      const step = ['', '', ' downward', ' upward'][increment.value];
      return `${byte.on ? 'bytes' : 'words'} at ${place}${step}`;
    };
    const size = channel.enabled ? channel.state.size : channel.size.value;
    return (
      `${end(channel.sourceAddress.value, DMASRCINCR, DMASRCBYTE)} to ` +
      `${end(channel.destinationAddress.value, DMADSTINCR, DMADSTBYTE)}; ` +
      `${channel.repeats ? 'repeated ' : ''}${channel.mode} mode, ${counted(size, 'transfer')}, ` +
      `${DMALEVEL.on ? 'while' : 'on'} ${this.triggerNames[channel.selection.value]}${DMALEVEL.on ? ' is high' : ''}` +
      (channel.enabled ? '' : '; not enabled')
    );
  }
}
