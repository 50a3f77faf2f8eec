import type { Track } from '../recording/track.js';
import type { StateStore } from './state/store.js';
import type { Alarm, Scheduler } from './time/scheduler.js';

export type Reset = 'POR' | 'PUC';

export interface ResetRecord {
  readonly kind: Reset;
  /** In words: `the watchdog expired`. */
  readonly cause: string;
}

/** The reset logic of figure 2-1. A reset takes effect once the present instruction or event is over. */
export class Resets {
  /** The resets so far. One that lasts counts once, though the track has its start and its end. */
  count = 0;
  private requested: ResetRecord | undefined = undefined;
  private holders: string[] = [];
  private wasHeld = false;
  private readonly alarm: Alarm;

  constructor(
    private readonly time: Scheduler,
    store: StateStore,
    /** Every reset so far. */
    readonly track: Track<ResetRecord>,
    private readonly apply: (kind: Reset) => void,
  ) {
    store.keep(this, ['count', 'requested', 'holders', 'wasHeld']);
    this.alarm = time.alarm(() => {
      this.carryOut();
    });
  }

  /** What keeps the chip in reset, if anything does. */
  get heldBy(): string | undefined {
    return this.holders.length === 0 ? undefined : this.holders[0];
  }

  /** When the latest reset happened. */
  get latest(): number {
    return this.track.length === 0 ? 0 : this.track.time(this.track.length - 1);
  }

  /** The latest reset in words: `a PUC (the watchdog expired)`. */
  describeLatest(): string {
    const record = this.track.payload(this.track.length - 1);
    return record ? `a ${record.kind} (${record.cause})` : 'a reset';
  }

  request(kind: Reset, cause: string): void {
    if (this.requested?.kind !== 'POR') this.requested = Object.freeze({ kind, cause });
    this.alarm.after(0);
  }

  /** Starts or ends a POR that lasts as long as its cause. The CPU starts when the last cause has ended. */
  hold(cause: string, active: boolean): void {
    if (active === this.holders.includes(cause)) return;
    this.holders = active ? [...this.holders, cause] : this.holders.filter((holder) => holder !== cause);
    this.request('POR', cause);
  }

  private carryOut(): void {
    const { requested } = this;
    if (requested === undefined) return;
    this.requested = undefined;
    if (!this.wasHeld) this.count++;
    this.wasHeld = this.holders.length > 0;
    this.track.append();
    this.track.attach(requested);
    this.apply(requested.kind);
  }
}
