import { CPUOFF } from '../../chip/cpu/status.js';
import { regionOf } from '../../chip/memory/map.js';
import type { ModuleContext } from '../../chip/module.js';
import type { Field } from '../../chip/registers/register.js';
import type { Line } from '../../chip/signals/line.js';
import { clockRequest } from '../../chip/signals/request.js';
import type { Clock } from '../../chip/time/clock.js';
import type { Alarm } from '../../chip/time/scheduler.js';
import type { Track } from '../../recording/track.js';
import type { Channel } from './channel.js';
import { packDetails, TRANSFER_FIELDS } from './log.js';
import { DMACTL1 } from './registers.js';
import { RULES } from './rules.js';

/** Cycles of MCLK (8.2.6). Together they make the 4 and 5 cycles of table 8-3. */
const SYNC = 1;
const SYNC_CPU_OFF = 2;
const TRANSFER = 2;
const WAIT = 1;
/** In a burst the CPU gets 2 cycles after every 4 transfers. */
const BURST_TRANSFERS = 4;
const BURST_PAUSE = 2;

type Phase = 'idle' | 'fetch' | 'sync' | 'transfer' | 'pause' | 'wait';

/** Gives the bus to one channel at a time, and takes the CPU's cycles for it. */
export class Sequencer {
  readonly transfers: Track;
  private readonly control;
  private readonly state;
  private readonly mclk: Clock;
  private readonly mclkRequest: Line;
  private readonly blockWrite: Field;
  private readonly holdCpu: (held: boolean) => void;
  private readonly alarm: Alarm;

  constructor(
    private readonly context: ModuleContext,
    private readonly channels: readonly Channel[],
  ) {
    this.transfers = context.track('DMA transfers', TRANSFER_FIELDS);
    this.control = context.register(DMACTL1);
    this.mclk = context.signals.clock('MCLK');
    this.mclkRequest = clockRequest(context.signals, 'DMA', 'MCLK');
    this.blockWrite = context.field('FCTL1.BLKWRT');
    this.holdCpu = context.cpu.holder();
    this.alarm = context.alarm(() => {
      this.step();
    });
    this.state = context.state({
      phase: 'idle' as Phase,
      active: undefined as Channel | undefined,
      /** The channel with the highest priority (8.2.5). */
      first: 0,
      syncedAt: 0,
      startedAt: 0,
      inBurst: 0,
    });
    this.control.fields.ROUNDROBIN.onChange(() => (this.state.first = 0));
  }

  /** The channel that has the bus, or is between two bursts. */
  get active(): Channel | undefined {
    return this.state.active;
  }

  /** A channel may have a request. */
  wake(): void {
    const { state, context } = this;
    if (state.phase !== 'idle' || this.choose() === undefined) return;
    state.phase = this.control.fields.DMAONFETCH.on ? 'fetch' : 'sync';
    this.mclkRequest.set(1);
    state.syncedAt = this.mclk.ticks + ((context.cpu.status & CPUOFF) === 0 ? SYNC : SYNC_CPU_OFF);
    if (state.phase === 'fetch') context.cpu.atNextFetch(this.alarm);
    else this.alarm.atTick(this.mclk, state.syncedAt);
  }

  /** Only a POR resets the controller, but any reset makes the CPU forget that it was to halt. */
  reset(kind: 'POR' | 'PUC'): void {
    if (kind === 'POR') this.release();
    if (kind === 'POR' || this.state.phase === 'fetch') this.alarm.after(0);
  }

  private choose(): Channel | undefined {
    const { channels } = this;
    for (let rank = 0; rank < channels.length; rank++) {
      const channel = channels[(this.state.first + rank) % channels.length];
      if (channel.requesting) return channel;
    }
    return undefined;
  }

  private step(): void {
    const { state } = this;
    const { active } = state;
    if (state.phase === 'fetch') {
      state.phase = 'sync';
      this.alarm.atTick(this.mclk, Math.max(state.syncedAt, Math.ceil(this.mclk.lastEdge)));
    } else if (state.phase === 'sync') {
      this.grant(this.choose());
    } else if (active === undefined) {
      this.rest();
    } else if (state.phase === 'pause') {
      this.proceed(active);
    } else {
      this.transfer(active);
    }
  }

  private rest(): void {
    this.state.phase = 'idle';
    this.wake();
    if (this.choose() === undefined) this.mclkRequest.set(0);
  }

  private grant(channel: Channel | undefined): void {
    if (channel === undefined) {
      this.rest();
      return;
    }
    this.state.active = channel;
    this.state.inBurst = 0;
    channel.state.triggered = false;
    this.begin(channel);
    channel.trigger?.acknowledge();
  }

  private begin(channel: Channel): void {
    this.state.phase = 'transfer';
    this.state.startedAt = this.context.time.now;
    this.holdCpu(true);
    channel.busy.set(1);
    this.alarm.afterTicks(this.mclk, TRANSFER);
  }

  private transfer(channel: Channel): void {
    const { state } = this;
    if (this.waitsForFlash(channel)) {
      this.alarm.afterTicks(this.mclk, 1);
      return;
    }
    this.move(channel);
    const last = channel.advance();
    const endless = channel.mode === 'burst-block' && channel.repeats;
    if (this.control.fields.ENNMI.on && this.context.cpu.nmiRequested && (!last || endless)) {
      channel.control.fields.DMAABORT.set(1);
      this.finish(channel);
    } else if (channel.mode === 'single' || (last && !endless)) {
      this.finish(channel);
    } else if (channel.mode === 'burst-block' && ++state.inBurst % BURST_TRANSFERS === 0) {
      state.phase = 'pause';
      this.holdCpu(false);
      channel.busy.set(0);
      this.alarm.afterTicks(this.mclk, BURST_PAUSE);
    } else {
      this.proceed(channel);
    }
  }

  /** Goes on with a block, unless software has stopped it or its level has fallen. */
  private proceed(channel: Channel): void {
    const level = channel.control.fields.DMALEVEL.on;
    if (!channel.enabled) channel.size.set(channel.state.size);
    if (!channel.armed || (level && !channel.state.triggerHigh)) {
      this.finish(channel);
      return;
    }
    this.begin(channel);
    if (level) channel.trigger?.acknowledge();
  }

  private finish(channel: Channel): void {
    if (this.control.fields.ROUNDROBIN.on) this.state.first = (channel.number + 1) % this.channels.length;
    this.release();
    this.alarm.afterTicks(this.mclk, WAIT);
  }

  private release(): void {
    this.state.active?.busy.set(0);
    this.state.active = undefined;
    this.state.phase = 'wait';
    this.holdCpu(false);
  }

  /** The DMA stands still, as the CPU does, while a byte or word is being programmed. */
  private waitsForFlash({ state }: Channel): boolean {
    const { bus } = this.context;
    return (
      bus.flashBusy && !this.blockWrite.on && (this.isFlash(state.source) || this.isFlash(state.destination))
    );
  }

  private isFlash(address: number): boolean {
    return regionOf(this.context.bus.memory.map, address) === 'flash';
  }

  private move(channel: Channel): void {
    const { bus, cpu } = this.context;
    const { source, destination, triggeredAt } = channel.state;
    const fromByte = channel.control.fields.DMASRCBYTE.on;
    const toByte = channel.control.fields.DMADSTBYTE.on;
    const stalled = (cpu.status & CPUOFF) === 0;
    const details = packDetails(channel.number, channel.selection.value, channel.control.value, stalled);
    // What goes wrong in a transfer is blamed on the instruction that started the channel.
    bus.instruction = channel.control.writtenAt;
    bus.byDma = true;
    if (!this.control.fields.DMAONFETCH.on && this.isFlash(destination)) {
      this.context.advise(
        RULES.flash,
        `${channel.name} writes to flash, which is unpredictable unless DMAONFETCH is set in DMACTL1.`,
      );
    }
    const value = bus.read(source, fromByte) & (toByte ? 0xff : 0xffff);
    bus.write(destination, value, toByte);
    bus.instruction = -1;
    bus.byDma = false;

    const at = this.transfers.append();
    const { data } = this.transfers;
    data[at] = this.state.startedAt;
    data[at + 1] = triggeredAt;
    data[at + 2] = fromByte ? source : source & ~1;
    data[at + 3] = toByte ? destination : destination & ~1;
    data[at + 4] = value;
    data[at + 5] = details;
  }
}
