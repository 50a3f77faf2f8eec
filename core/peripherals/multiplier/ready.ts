import type { ModuleContext } from '../../chip/module.js';
import { clockRequest } from '../../chip/signals/request.js';

/** A result takes this many cycles of MCLK, or its first word does. */
export const FIRST_RESULT = 3;

/**
 * The DMA's trigger "multiplier ready": the line MPY.READY, which is low while a product is worked out. It moves
 * only while a channel has it as its trigger. The returned function is told in how many cycles it is to rise.
 */
export function readySignal(context: ModuleContext): (cycles: number) => void {
  const { signals } = context;
  const [ready, awaited] = ['MPY.READY', 'MPY.READY.AWAITED'].map((name) => signals.line(name));
  const mclk = signals.clock('MCLK');
  const request = clockRequest(signals, 'MPY', 'MCLK');
  const alarm = context.alarm(() => {
    ready.set(1);
    request.set(0);
  });
  ready.set(1);
  return (cycles) => {
    if (awaited.level === 0) return;
    request.set(1);
    ready.set(0);
    alarm.afterTicks(mclk, cycles);
  };
}
