// Programs that only compute, against mspdebug's simulator.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Emulator } from '../dist/index.js';
import { figure, medianPair, runClean, secondsFor } from './measure.mjs';

const directory = fileURLToPath(new URL('programs', import.meta.url));
/** Where each program ends, with its result in R12. */
const DONE = 0x400e;

/** What calls.s43 must come to, worked out without an emulator. */
function calls() {
  const [rounds, words] = [60000, 64];
  const table = Uint16Array.from({ length: words }, (_, index) => 0x200 + 2 * index);
  let sum = 0;
  for (let left = rounds; left > 0; left--) {
    table.forEach((word, index) => {
      sum = (sum + word) >>> 0;
      table[index] = (((word << 8) | (word >> 8)) ^ sum) + left;
    });
  }
  return {
    file: 'calls.s43',
    result: (sum ^ (sum >>> 16)) & 0xffff,
    instructions: 10 + 4 * words + rounds * (3 + 12 * words),
    cycles: 36 + 9 * words + rounds * (8 + 48 * words),
  };
}

/** The figures of the two compiled programs agree with MSPSim's. */
const PROGRAMS = [
  { file: 'crc.hex', result: 0x2f7c, instructions: 47_634_210, cycles: 67_613_865 },
  { file: 'sort.hex', result: 0xf1a7, instructions: 94_501_281, cycles: 173_135_633 },
  calls(),
];

/** The FG4618 has the CPUX, with other cycles, and at these programs' addresses the mirror of its RAM. */
const CPUS = { CPU: 'fg439', CPUX: 'fg4618' };

async function ours({ file, result, cycles }, device) {
  const emulator = new Emulator({ directory, device });
  await runClean(emulator, `%load ${file}`);
  const seconds = await secondsFor(() => runClean(emulator, `%run to ${DONE} --max 1000s`));
  assert.equal(emulator.evaluate('R12'), result);
  if (device === CPUS.CPU) assert.equal(emulator.evaluate('cycles'), cycles);
  return seconds;
}

/** The shell's `times` ends the output with the user and system time of its children. */
function mspdebug(hex, ...commands) {
  const script = ['-c', 'mspdebug -n sim "$@" && times', 'sh', `prog ${hex}`, ...commands];
  const output = execFileSync('sh', script, { encoding: 'utf8' });
  const times = [...output.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return { output, seconds: times.reduce((sum, [, minutes, rest]) => sum + 60 * minutes + Number(rest), 0) };
}

/** One run. Its start-up is measured apart and taken off. */
async function peer({ file, result }) {
  const folder = mkdtempSync(join(tmpdir(), 'msp430-bench-'));
  const hex = join(folder, 'program.hex');
  try {
    await runClean(new Emulator({ directory }), `%load ${file}\n%export ${JSON.stringify(hex)}`);
    const { output, seconds } = mspdebug(hex, `setbreak ${DONE}`, 'run');
    assert.equal(parseInt(/R12: (\w+)/.exec(output)[1], 16), result);
    return seconds - mspdebug(hex).seconds;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** mspdebug's cycles a second on crc.hex, against which code that works the peripherals is measured too. */
export async function yardstick() {
  const [crc] = PROGRAMS;
  return crc.cycles / (await peer(crc));
}

export async function* compute(isWanted) {
  for (const program of PROGRAMS) {
    for (const [cpu, device] of Object.entries(CPUS)) {
      const name = `${program.file} on the ${cpu}`;
      if (!isWanted(name)) continue;
      const rate = (seconds) => program.instructions / 1e6 / seconds;
      const [ourRate, peerRate] = await medianPair(async () => [
        rate(await ours(program, device)),
        rate(await peer(program)),
      ]);
      const rates = `${figure(ourRate)} against ${figure(peerRate)} million instructions/s`;
      yield [name, `${figure(ourRate / peerRate)} × mspdebug (${rates})`];
    }
  }
}
