import type { ModuleContext } from '../../chip/module.js';
import { Register, type Field } from '../../chip/registers/register.js';
import type { Block } from './block.js';

/** The values of CLLDx (table 13-2). */
export const enum Load {
  AT_ONCE,
  AT_ZERO,
  AT_ZERO_OR_TOP,
  AT_OLD_VALUE,
}

/** Table 13-3: for each value of TBCLGRPx, the block whose CLLDx bits control each latch. */
const LEADERS = [
  [0, 1, 2, 3, 4, 5, 6],
  [0, 1, 1, 3, 3, 5, 5],
  [0, 1, 1, 1, 4, 4, 4],
  [1, 1, 1, 1, 1, 1, 1],
];

/** TBCLx has no address, but is a register so that a picture can draw the level that is really compared. */
export function latchBehind(context: ModuleContext, buffer: Register): Register {
  const name = buffer.name.replace('CCR', 'CL');
  const description = {
    ...buffer.description,
    name,
    summary: `the latch behind ${buffer.name}`,
    aliases: [],
  };
  const latch = new Register(description, context.track(name, ['value']));
  context.state({
    get writtenAt() {
      return latch.writtenAt;
    },
    set writtenAt(address) {
      latch.writtenAt = address;
    },
    get blank() {
      return latch.blank;
    },
    set blank(blank) {
      latch.blank = blank;
    },
    get value() {
      return latch.value;
    },
    set value(value) {
      latch.value = value;
    },
  });
  return latch;
}

/** Timer_B's compare latches and their groups (13.2.4). */
export class Latches {
  /** `written` has a bit for each block whose register has been written since its latch was loaded. */
  private readonly state;

  constructor(
    context: ModuleContext,
    private readonly blocks: readonly Block[],
    private readonly grouping: Field,
    /** Hears when a value waits to be loaded. */
    waits: () => void,
  ) {
    this.state = context.state({ written: 0 });
    const update = (): void => {
      for (let n = 0; this.state.written >> n !== 0; n++)
        if (this.isWaiting(blocks[n]) && this.eventOf(blocks[n]) === Load.AT_ONCE) this.transfer(blocks[n]);
      if (this.anyWaiting) waits();
    };
    grouping.onChange(update);
    for (const block of blocks) {
      const written = (): void => {
        this.state.written |= 1 << block.number;
        update();
      };
      block.value.onWrite(written);
      block.onCapture = written;
      block.control.fields.CLLD.onChange(update);
    }
  }

  get anyWaiting(): boolean {
    return this.state.written !== 0;
  }

  isWaiting(block: Block): boolean {
    return (this.state.written & (1 << block.number)) !== 0;
  }

  leaderOf(block: Block): Block {
    return this.blocks[LEADERS[this.grouping.value][block.number]];
  }

  eventOf(block: Block): Load {
    return this.leaderOf(block).control.fields.CLLD.value;
  }

  /** Loads the groups that wait for an event, among those whose leader has a bit in `leaders`. */
  load(event: Load, leaders = -1): void {
    if (this.state.written === 0) return;
    let ready = leaders;
    for (const block of this.blocks) if (!this.isWaiting(block)) ready &= ~(1 << this.leaderOf(block).number);
    for (const block of this.blocks)
      if ((ready & (1 << this.leaderOf(block).number)) !== 0 && this.eventOf(block) === event)
        this.transfer(block);
  }

  reset(): void {
    for (const block of this.blocks) this.transfer(block);
  }

  private transfer(block: Block): void {
    this.state.written &= ~(1 << block.number);
    block.compare.set(block.value.value);
  }
}
