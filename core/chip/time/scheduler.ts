import type { StateStore } from '../state/store.js';

/** What an alarm needs of a clock. */
export interface TickSource {
  readonly ticks: number;
  timeOf(tick: number): number;
}

/**
 * One event that may be pending. A module creates its alarms when it is built and sets them again and
 * again, so a pending event is plain data and scheduling allocates nothing.
 */
export class Alarm {
  armed = false;
  time = Infinity;
  clock: TickSource | undefined = undefined;
  tick = NaN;
  /** The next in the scheduler's queue; itself while it is not in the queue. */
  later: Alarm = this;

  constructor(
    private readonly scheduler: Scheduler,
    readonly order: number,
    readonly ring: () => void,
  ) {}

  /** Its time has come, but another alarm of the same instant is ringing first. */
  get due(): boolean {
    return this.armed && this.time <= this.scheduler.now;
  }

  at(time: number): void {
    this.clock = undefined;
    this.time = time;
    this.scheduler.arm(this);
  }

  after(seconds: number): void {
    this.at(this.scheduler.now + seconds);
  }

  /**
   * Rings at a clock's rising edge number `tick`, or at the falling edge after it for `tick + 0.5`.
   * It follows the clock through every change of frequency and waits while the clock is stopped.
   */
  atTick(clock: TickSource, tick: number): void {
    this.tick = tick;
    this.scheduler.armOn(clock, this);
  }

  afterTicks(clock: TickSource, ticks: number): void {
    this.atTick(clock, clock.ticks + ticks);
  }

  cancel(): void {
    if (this.armed === true) this.scheduler.disarm(this);
  }

  toJSON(): number {
    return this.order;
  }
}

const LAST = 0x3fffffff;
const ALARM_STATE = ['armed', 'time', 'clock', 'tick', 'later'];

/** The chip's time, in seconds. Alarms that are due together ring in the order of their creation. */
export class Scheduler {
  now = NaN;
  /**
   * Set by whatever may end the CPU's stretch early, such as an alarm that has come first, so that most accesses
   * need to ask nothing else. Not state: each stretch clears it.
   */
  hasNews = false;
  /** Someone looks at the chip after each event, so none may be put off. Not state: each run sets it. */
  isWatched = false;
  /** The order up to which the alarms of the present instant have had their turn. */
  turn = LAST;
  /** Ends the queue, and never rings. */
  private readonly never = new Alarm(this, LAST, () => undefined);
  private first = this.never;
  private stale = false;
  /** State, since a device that is attached later makes alarms too. */
  private created = 0;

  constructor(private readonly store: StateStore) {
    // It begins as NaN so that it is stored as a fraction from the start; see docs/performance.md.
    this.now = 0;
    store.keep(this, ['now', 'turn', 'first', 'stale', 'created']);
    store.keep(this.never, ALARM_STATE);
  }

  alarm(ring: () => void): Alarm {
    return this.store.keep(new Alarm(this, this.created++, ring), ALARM_STATE);
  }

  /** The alarm that rings next; its time is Infinity if there is none. */
  get next(): Alarm {
    return this.stale === true ? this.retime() : this.first;
  }

  /** Whether an alarm may ring before `time`. Unlike `next` it changes nothing, so it can be asked at any moment. */
  mayRingBefore(time: number): boolean {
    return this.stale === true || this.first.time < time;
  }

  /** Moves time to that of the next alarm, which must be finite, and rings it. */
  ringNext(): void {
    const alarm = this.first;
    this.first = alarm.later;
    alarm.later = alarm;
    alarm.armed = false;
    if (alarm.time > this.now || alarm.order > this.turn) this.turn = alarm.order;
    this.now = alarm.time;
    alarm.ring();
  }

  /** Rings whatever is due without letting time pass. */
  settle(): void {
    while (this.next.time <= this.now) this.ringNext();
    this.endTurns();
  }

  /** No alarm is due any more. */
  endTurns(): void {
    this.turn = LAST;
  }

  /** Alarms that wait for it get their new times when the queue is next looked at. */
  clockChanged(clock: TickSource): void {
    this.hasNews = true;
    for (let alarm = this.first; alarm !== this.never; alarm = alarm.later)
      if (alarm.clock === clock) this.stale = true;
  }

  armOn(clock: TickSource, alarm: Alarm): void {
    if (alarm.clock !== clock) alarm.clock = clock;
    alarm.time = clock.timeOf(alarm.tick);
    this.arm(alarm);
  }

  /** Puts an alarm where its time belongs. The time is no argument, since a fraction is allocated to be passed. */
  arm(alarm: Alarm): void {
    if (alarm.armed === true) this.disarm(alarm);
    const time = alarm.time > this.now ? alarm.time : this.now;
    let before: Alarm | undefined;
    let after = this.first;
    while (after.time < time || (after.time === time && after.order < alarm.order)) {
      before = after;
      after = after.later;
    }
    alarm.armed = true;
    alarm.time = time;
    alarm.later = after;
    if (before !== undefined) {
      before.later = alarm;
    } else {
      this.first = alarm;
      this.hasNews = true;
    }
  }

  disarm(alarm: Alarm): void {
    if (this.first === alarm) {
      this.first = alarm.later;
    } else {
      let before = this.first;
      while (before.later !== alarm) before = before.later;
      before.later = alarm.later;
    }
    alarm.later = alarm;
    alarm.armed = false;
  }

  private retime(): Alarm {
    this.stale = false;
    let alarm = this.first;
    while (alarm !== this.never) {
      const next = alarm.later;
      // An alarm that is due has had its edge, whatever has become of the clock since.
      if (alarm.clock !== undefined && alarm.time > this.now) {
        const time = alarm.clock.timeOf(alarm.tick);
        if (time !== alarm.time) this.armOn(alarm.clock, alarm);
      }
      alarm = next;
    }
    return this.first;
  }
}
