import type { Architecture } from '../../isa/architecture.js';
import type { Track } from '../../recording/track.js';
import type { Advisor } from '../advice/advice.js';
import type { Bus } from '../memory/bus.js';
import type { StateStore } from '../state/store.js';
import type { Clock } from '../time/clock.js';
import type { Scheduler } from '../time/scheduler.js';
import type { Interrupts } from './interrupts.js';
import type { StackMonitor } from './stack.js';

/** What the chip builds its CPU from. */
export interface CpuParts {
  architecture: Architecture;
  time: Scheduler;
  store: StateStore;
  mclk: Clock;
  bus: Bus;
  interrupts: Interrupts;
  stack: StackMonitor;
  advisor: Advisor;
  modeTrack: Track;
  vectorName: (vector: number) => string;
  latestReset: () => string;
  requestPuc: (cause: string) => void;
}
