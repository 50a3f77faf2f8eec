import { createHash } from 'node:crypto';

/** A chip's whole state, recording and advice, for comparing two ways to the same moment. */
export function everythingOf(chip): string {
  const { state, recording } = chip.snapshot(true);
  const plain = (key, value) => {
    if (ArrayBuffer.isView(value)) return createHash('md5').update(value).digest('hex');
    return key === 'track' ? value.name : value;
  };
  const advice = chip.advisor.take().map(({ message, address, time }) => [message, address, time]);
  return JSON.stringify([state.values, recording, advice], plain, 1);
}
