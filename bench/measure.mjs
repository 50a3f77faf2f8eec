import assert from 'node:assert/strict';
import { Emulator } from '../dist/index.js';

/** The CPU time of all of this process's threads, which other work on the machine disturbs less than the wall clock. */
export async function secondsFor(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

async function middle(rounds, measure, rank) {
  const results = [];
  for (let round = 0; round < rounds; round++) results.push(await measure());
  return results.sort((a, b) => rank(a) - rank(b))[rounds >> 1];
}

/** The median of three measurements. */
export const median = (measure) => middle(3, measure, (result) => result);

/** Of five pairs of measurements, the one with the median ratio. */
export const medianPair = (measure) => middle(5, measure, ([ours, peers]) => ours / peers);

/** Runs a cell that is correct, and so must draw no advice. */
export async function runClean(emulator, cell) {
  const output = await emulator.run(cell);
  assert.equal(output.warnings, '');
  return output;
}

export const figure = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 });

export const near = (value, expected, tolerance) =>
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected}`);

/**
 * Sets a workload up with its `cell` and `prepare`, and times a run of its `seconds`. `before` is evaluated ahead
 * of that run and handed to `check`.
 */
export async function timedRun({ device, cell, prepare = '', seconds, before = '0', check }) {
  const chip = new Emulator({ device });
  await runClean(chip, cell);
  await runClean(chip, prepare);
  const start = chip.evaluate(before);
  const taken = await secondsFor(() => runClean(chip, `%run ${seconds}s`));
  check(chip, start);
  return { chip, taken };
}
