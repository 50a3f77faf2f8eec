/** What the CPUX's instructions do. Sections and figures are those of edition J. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CpuFault } from '../../../core/chip/cpu/faults.js';
import { encode } from '../../../core/isa/encode.js';
import { rig } from '../../support/chip.js';
import { absolute, at, constant, indexed, next, number, op, R, symbolic } from '../../support/operations.js';
import { bit, model } from './arithmetic.js';

const [PC, SP, SR] = [0, 1, 2];
const CODE = 0x12000;
const STACK = 0x3000;
const [C, GIE, CPUOFF] = [1, 8, 0x10];

function machine() {
  const t = rig('fg4618');
  const { chip } = t;
  const { cpu, memory, time } = chip;
  const word = (address) => memory.load(address, false);
  const put = (start, ...operations) =>
    operations.reduce((address, operation) => {
      const code = encode(operation, address);
      code.forEach((each, n) => memory.store(address + 2 * n, each, false));
      return address + 2 * code.length;
    }, start);
  const step = (count = 1) => chip.run({ time: time.now + 1, instructions: cpu.instructions + count });
  /** `given` has registers as `R4`, and words by address. Returns the cycles. */
  function run(operations, given = {}, start = CODE) {
    const list = [operations].flat();
    put(start, ...list);
    for (const [place, value] of Object.entries({ R0: start, R1: STACK, R2: 0, ...given })) {
      if (place.startsWith('R')) cpu.setRegister(Number(place.slice(1)), value);
      else memory.store(Number(place), value, false);
    }
    const before = cpu.cycles;
    step(list.length);
    return cpu.cycles - before;
  }
  return {
    t,
    chip,
    r: cpu.registers,
    word,
    words: (address) => [word(address), word(address + 2)],
    put,
    step,
    run,
  };
}

function after(operations, given = {}, start = CODE) {
  const made = machine();
  return { ...made, cycles: made.run(operations, given, start) };
}

describe('against plain arithmetic', () => {
  const { r, run, word } = machine();
  const edges = [0, 1, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff, 0x10000, 0x7ffff, 0x80000, 0xfffff];
  const value = fc.oneof(fc.nat(0xfffff), fc.constantFrom(...edges));
  const valueFor = (name) => (name === 'DADD' ? fc.nat(99999).map((n) => parseInt(String(n), 16)) : value);
  const flags = fc.nat(15).map((n) => (n & 7) | ((n & 8) << 5));
  const suffix = fc.constantFrom('B', 'W', 'A');
  const SIZES = { B: 2 ** 8, W: 2 ** 16, A: 2 ** 20 };
  const NAMES = [
    'MOV',
    'ADD',
    'ADDC',
    'SUB',
    'SUBC',
    'CMP',
    'DADD',
    'AND',
    'BIT',
    'BIC',
    'BIS',
    'XOR',
    'RRA',
    'RRC',
  ];
  const isShift = (name) => name.startsWith('RR');
  const writes = (name) => name !== 'CMP' && name !== 'BIT';

  /** The destination and SR after so many passes. */
  function expected(name, size, source, destination, status, passes = 1, zeroCarry = false) {
    for (let pass = 0; pass < passes; pass++) {
      const from = source === 'itself' ? destination : source;
      const [result, c, v] = model(name, from % size, destination % size, zeroCarry ? 0 : status & C, size);
      if (c !== null) status = c | (bit(result === 0) << 1) | (bit(result >= size / 2) << 2) | (v << 8);
      if (writes(name)) destination = result;
    }
    return [destination, status];
  }

  test.each(NAMES)('%s, plain and extended, with each kind of operand', (name) => {
    const sources = fc.constantFrom('register', 'immediate', 'pointer', 'absolute');
    const [FROM, TO] = [0x1a000, 0x2000];
    const choices = fc.record({
      extended: fc.boolean(),
      width: suffix,
      from: sources,
      inMemory: fc.boolean(),
    });
    fc.assert(
      fc.property(
        valueFor(name),
        valueFor(name),
        flags,
        choices,
        (a, b, status, { extended, width, from, inMemory }) => {
          const mnemonic = `${name}${extended || width === 'A' ? 'X' : ''}.${width}`;
          const source = { register: R(4), immediate: number(a), pointer: at(6), absolute: absolute(0x2100) }[
            from
          ];
          const destination = inMemory ? absolute(TO) : R(5);
          // Bits 31-20 of 20 bits in memory are ignored when they are read, and written as zeros (figure 4-30).
          const stored = (address, n) => ({ [address]: n & 0xffff, [address + 2]: 0xabc0 | (n >> 16) });
          const given = {
            R2: status,
            R4: a,
            R5: b,
            R6: FROM,
            ...stored(FROM, a),
            ...stored(0x2100, a),
            ...stored(TO, b),
          };
          run(isShift(name) ? op(mnemonic, destination) : op(mnemonic, source, destination), given);
          const size = SIZES[width];
          const [result, newStatus] = expected(name, size, a, b, status);
          const old = 0xabc00000 + b;
          const inWords = !writes(name) ? old : width === 'A' ? result : old - (old % size) + result;
          expect([r[5], word(TO) + 2 ** 16 * word(TO + 2), r[SR]]).toEqual([
            inMemory ? b : result,
            inMemory ? inWords : old,
            newStatus,
          ]);
        },
      ),
      { numRuns: 300 },
    );
  });

  test.each(NAMES)('%sX, repeated by a count or a register, with and without ZC', (name) => {
    const choices = fc.record({
      width: suffix,
      count: fc.integer({ min: 1, max: 16 }),
      byRegister: fc.boolean(),
      zeroCarry: fc.boolean(),
      itself: fc.boolean(),
    });
    fc.assert(
      fc.property(
        valueFor(name),
        valueFor(name),
        flags,
        choices,
        (a, b, status, { width, count, byRegister, zeroCarry, itself }) => {
          const once = isShift(name)
            ? op(`${name}X.${width}`, R(5))
            : op(`${name}X.${width}`, R(itself ? 5 : 4), R(5));
          const repeat = byRegister ? { register: 9 } : { count };
          const cycles = run(
            { ...once, repeat, zeroCarry },
            { R2: status, R4: a, R5: b, R9: 0x340 + count - 1 },
          );
          const wanted = expected(name, SIZES[width], itself ? 'itself' : a, b, status, count, zeroCarry);
          expect([r[5], r[SR], cycles, r[PC]]).toEqual([...wanted, 1 + count, CODE + 4]);
        },
      ),
      { numRuns: 200 },
    );
  });

  test.each(['MOV', 'ADD', 'SUB', 'CMP'])('%sA', (name) => {
    fc.assert(
      fc.property(value, value, flags, fc.boolean(), (a, b, status, isImmediate) => {
        run(op(`${name}A`, isImmediate ? number(a) : R(4), R(5)), { R2: status, R4: a, R5: b });
        expect([r[5], r[SR]]).toEqual(expected(name, SIZES.A, a, b, status));
      }),
    );
  });

  test.each([
    ['RLAM', (x, n, size) => [(x * 2 ** n) % size, Math.floor((x * 2 ** n) / size) % 2]],
    ['RRUM', (x, n) => [x >> n, (x >> (n - 1)) & 1]],
    [
      'RRAM',
      (x, n, size) => [
        (Math.floor((x >= size / 2 ? x - size : x) / 2 ** n) + size) % size,
        (x >> (n - 1)) & 1,
      ],
    ],
    [
      'RRCM',
      (x, n, size, c) => [Math.floor((x + size * (c + 2 * (x % 8))) / 2 ** n) % size, (x >> (n - 1)) & 1],
    ],
  ])('%s', (name, shifted) => {
    fc.assert(
      fc.property(
        value,
        flags,
        fc.integer({ min: 1, max: 4 }),
        fc.constantFrom('W', 'A'),
        (x, status, n, width) => {
          const cycles = run(op(`${name}.${width}`, n, 5), { R2: status, R5: x });
          const size = SIZES[width];
          const [result, c] = shifted(x % size, n, size, status & C);
          const mask = name === 'RLAM' ? 7 : 0x107;
          expect([r[5], r[SR] & mask, cycles]).toEqual([
            result,
            c | (bit(result === 0) << 1) | (bit(result >= size / 2) << 2),
            n,
          ]);
        },
      ),
    );
  });
});

describe('SWPB and SXT (figures 4-55 to 4-60)', () => {
  test.each([
    ['SWPB', 0x05694, [0x5694, 0xfff2]],
    ['SWPBX', 0x05694, [0x5694, 0xfff2]],
    ['SWPBX.A', 0x25694, [0x5694, 0x0002]],
  ])('%s', (name, inRegister, inMemory) => {
    const { r, words } = after([op(name, R(5)), op(name, absolute(0x2000))], {
      R5: 0x29456,
      0x2000: 0x9456,
      0x2002: 0xfff2,
    });
    expect([r[5], words(0x2000)]).toEqual([inRegister, inMemory]);
  });

  test.each([
    ['SXT', [0xff80, 0xaaa2]],
    ['SXTX', [0xff80, 0xaaa2]],
    ['SXTX.A', [0xff80, 0x000f]],
  ])('%s fills all 20 bits of a register', (name, inMemory) => {
    const operations = [op(name, R(6)), op(name, absolute(0x2000)), op(name, R(5))];
    const { r, words } = after(operations, { R5: 0x21280, R6: 0xfff7f, 0x2000: 0x1280, 0x2002: 0xaaa2 });
    expect([r[5], r[6], words(0x2000), r[SR]]).toEqual([0xfff80, 0x7f, inMemory, 5]);
  });
});

describe('addresses (4.4)', () => {
  test.each([
    ['a plain index wraps round in the lowest 64 KB', 'MOV', 0xf000, 0x3000, 0x2000],
    ['and backwards too', 'MOV', 0x0002, 0xfefe, 0xff00],
    ['from above it is signed', 'MOV', 0x1f456, 0x8346, 0x1779c],
    ['and may lead down into the lowest 64 KB', 'MOV', 0x10000, 0xff00, 0xff00],
    ['an extended index has 20 bits', 'MOVX', 0xf000, 0x3000, 0x12000],
    ['and wraps round at 1 MB', 'MOVX', 0x03000, 0xff000, 0x2000],
    ["MOVA's is like a plain one (erratum CPU16)", 'MOVA', 0xfffe, 0x2002, 0x2000],
  ])('%s', (_, name, base, index, address) => {
    const { r } = after(
      op(name, indexed(index, 5), R(6)),
      { R5: base, [address]: 0x1234, [address + 2]: 0 },
      0x8000,
    );
    expect(r[6]).toBe(0x1234);
  });

  test('a destination is reached in the same ways', () => {
    const operations = [
      op('MOV', R(4), indexed(0x3000, 5)),
      op('MOVX', R(4), indexed(0xf3010, 5)),
      op('MOVA', R(4), indexed(0x3020, 5)),
    ];
    const { word, words } = after(operations, { R4: 0x54321, R5: 0xf000 });
    expect([word(0x2000), word(0x2010), words(0x2020)]).toEqual([0x4321, 0x4321, [0x4321, 5]]);
  });

  test.each([
    ['MOV', 0xf000, 0x2000],
    ['MOV', 0x12000, 0x19000],
    ['MOV', 0x10000, 0xf000],
    ['MOVX', 0x1f000, 0x2000],
    ['MOVX', 0x4000, 0x1f000],
    ['MOVA', 0x12000, 0x11000],
  ])('%s at %i reaches %i in symbolic mode', (name, start, address) => {
    expect(
      after(op(name, symbolic(address), R(6)), { [address]: 0x1234, [address + 2]: 0 }, start).r[6],
    ).toBe(0x1234);
  });

  test('@Rn+ moves by 1, 2 or 4, and on past 64 KB', () => {
    const operations = [
      op('MOV.B', next(4), R(9)),
      op('MOV', next(5), R(9)),
      op('MOVX.A', next(6), R(9)),
      op('MOVA', next(7), R(9)),
    ];
    const { r } = after(operations, { R4: 0xffff, R5: 0xfffe, R6: 0xfffc, R7: 0x14000 });
    expect([...r.slice(4, 8)]).toEqual([0x10000, 0x10000, 0x10000, 0x14004]);
  });

  test('20 bits whose second word needs the bus take it: unwritten, watched for code, or the start of flash', () => {
    expect(after(op('MOVA', absolute(0x2000), R(4)), { 0x2000: 1 }).t.advice()).toEqual(['unwritten-ram']);
    expect(after(op('MOVA', R(4), absolute(0x30fe)), { 0x30fe: 1 }).word(0x3100)).toBe(0xffff);
    // The upper word of R4 replaces the first instruction with MOVA @R0, R5, which reads the two words after it.
    const { r, step } = after(
      [op('MOVA', R(6), R(7)), op('MOVA', R(4), absolute(0x1ffe)), op('JMP', 0x2000)],
      { R4: 0x50000, 0x1ffe: 0 },
      0x2000,
    );
    step();
    expect(r[5]).toBe(0xe0460);
  });

  test('the generated −1 has all 20 bits', () => {
    expect(
      after([op('MOVX.A', constant(0xffff), R(4)), op('MOV', constant(0xffff), R(5))]).r.slice(4, 6),
    ).toEqual(Int32Array.of(0xfffff, 0xffff));
  });

  test.each([
    ['BR clears the upper bits of PC', op('MOV', R(5), R(PC)), 0x4000],
    ['BRA does not', op('MOVA', R(5), R(PC)), 0x14000],
    ['ADDA counts from the next instruction', op('ADDA', number(4), R(PC)), CODE + 8],
    ['a jump stays up there', op('JMP', CODE - 100), CODE - 100],
  ])('%s (4.3.1)', (_, operation, pc) => expect(after(operation, { R5: 0x14000 }).r[PC]).toBe(pc));

  test('a jump crosses 64 KB, and one past the end of flash is an error', () => {
    expect(after(op('JMP', 0x10010), {}, 0xffb0).r[PC]).toBe(0x10010);
    expect(after(op('MOVA', number(0xabcde), R(PC))).step).toThrow(/0xABCDE, where there is no memory/);
  });
});

describe('the stack', () => {
  const TARGET = 0x1a344;

  test.each([
    ['Rn', R(4)],
    ['@Rn', at(5)],
    ['@Rn+', next(5)],
    ['#N', number(TARGET)],
    ['X(Rn)', indexed(0, 5)],
    ['EDE', symbolic(0x2000)],
    ['&EDE', absolute(0x2000)],
    ['X(SP), before SP moves', indexed(0xf000, SP)],
  ])('CALLA %s saves 20 bits, and RETA takes them back (figure 4-4)', (_, operand) => {
    const { r, words, put, step, t } = machine();
    const back = put(CODE, op('CALLA', operand));
    put(TARGET, op('MOVA', next(SP), R(PC)));
    [TARGET & 0xffff, 1].forEach((half, n) => t.session.poke(0x2000 + 2 * n, half));
    Object.entries({ 0: CODE, 1: STACK, 4: TARGET, 5: 0x2000 }).forEach(([n, value]) =>
      t.session.setRegister(Number(n), value),
    );
    step();
    expect([r[PC], r[SP], words(STACK - 4)]).toEqual([TARGET, STACK - 4, [back & 0xffff, 1]]);
    step();
    expect([r[PC], r[SP], t.advice()]).toEqual([back, STACK, []]);
  });

  test('PUSH and CALL take an operand through SP before they move it, but PUSH SP stores the new SP', () => {
    const given = { [STACK]: 0x4000, [STACK + 2]: 0x5000 };
    expect(after(op('PUSH', indexed(2, SP)), given).word(STACK - 2)).toBe(0x5000);
    expect(after(op('CALL', at(SP)), given, 0x8000).r[PC]).toBe(0x4000);
    expect(after(op('PUSH', R(SP))).word(STACK - 2)).toBe(STACK - 2);
  });

  test('PUSHX.A puts the upper bits at the higher address (figure 4-7)', () => {
    const { r, words } = after([op('PUSHX.A', R(4)), op('MOVX.A', next(SP), R(5))], { R4: 0xabcde });
    expect([words(STACK - 4), r[5], r[SP]]).toEqual([[0xbcde, 0xa], 0xabcde, STACK]);
  });

  test('PUSHM and POPM move any run of registers, the highest first', () => {
    const { r, run, word } = machine();
    const registers = fc.array(fc.nat(0xfffff), { minLength: 16, maxLength: 16 });
    const range = fc
      .integer({ min: 4, max: 15 })
      .chain((high) => fc.tuple(fc.constant(high), fc.integer({ min: 1, max: high - 3 })));
    fc.assert(
      fc.property(registers, range, fc.boolean(), (values, [high, count], wide) => {
        const given = (value) => Object.fromEntries(values.map((own, n) => [`R${n}`, value ?? own]).slice(4));
        const moved = values.slice(high - count + 1, high + 1);
        const stacked = moved.flatMap((value) => (wide ? [value & 0xffff, value >> 16] : [value & 0xffff]));
        const sp = STACK - 2 * stacked.length;
        run(op(wide ? 'PUSHM.A' : 'PUSHM', count, high), given(undefined));
        expect([r[SP], stacked.map((_, n) => word(sp + 2 * n))]).toEqual([sp, stacked]);
        run(op(wide ? 'POPM.A' : 'POPM', count, high), { ...given(0xf0000), R1: sp });
        const isMoved = (n) => n <= high && n > high - count;
        const wanted = values.map((value, n) => (!isMoved(n) ? 0xf0000 : wide ? value : value & 0xffff));
        expect([r[SP], ...r.slice(4)]).toEqual([STACK, ...wanted.slice(4)]);
      }),
    );
  });

  test('POPM can load SR, and so put the CPU to sleep', () => {
    const { r, chip } = after(op('POPM', 3, 4), { [STACK]: CPUOFF | C, [STACK + 2]: 5, [STACK + 4]: 7 });
    expect([r[SR], r[3], r[4], chip.signals.clock('MCLK').hz]).toEqual([CPUOFF | C, 0, 7, 0]);
  });

  test.each([
    ['RET after CALLA', 'CALLA', 'MOV', 0x8000, ['return-width']],
    ['RETA after CALL', 'CALL', 'MOVA', 0x8000, ['return-width']],
    ['CALL from above 64 KB', 'CALL', 'MOV', CODE, ['upper-pc']],
  ])('%s gets advice', (_, call, move, start, advice) => {
    const { t, put, step, run } = machine();
    put(0x9000, op(move, next(SP), R(PC)));
    run(op(call, number(0x9000)), { [STACK]: 0 }, start);
    step();
    expect(t.advice()).toEqual(advice);
  });
});

describe('interrupts', () => {
  test('the upper bits of PC are saved above SR, in 5 cycles, and RETI takes 3 (figure 4-2, table 4-8)', () => {
    const { t, r, words, put, step, run, chip } = machine();
    put(0x8000, op('MOV.B', constant(0), absolute(0x23)), op('RETI'));
    t.write({ P1IE: 1 });
    run(op('MOV.B', constant(1), absolute(0x23)), { R2: GIE | C, 0xffe8: 0x8000 }, 0x1a000);
    const { cycles } = chip.cpu;
    step();
    expect([words(STACK - 4), chip.cpu.cycles - cycles]).toEqual([[0x1000 | GIE | C, 0xa004], 5 + 3]);
    step();
    expect([r[PC], r[SR], r[SP], chip.cpu.cycles - cycles]).toEqual([0x1a004, GIE | C, STACK, 5 + 3 + 3]);
  });

  test('a vector below FFE0h is served, after those above it', () => {
    const { t, put, step, run, word, r } = machine();
    for (const [handler, register] of [
      [0x8000, 0x23],
      [0x8100, 0x1c0],
    ])
      put(handler, op('MOV.B', constant(0), absolute(register)), op('RETI'));
    t.write({ P1IE: 1, P1IFG: 1, DAC12_0CTL: 'DAC12IE+DAC12IFG' });
    run(op('JMP', CODE), { R2: GIE, 0xffe8: 0x8000, 0xffdc: 0x8100 });
    expect([r[PC], word(STACK - 2)]).toEqual([0x8004, CODE & 0xffff]);
    step(2);
    expect(r[PC]).toBe(0x8104);
  });

  test('a repeated instruction is not interrupted, and takes effect at its end wherever a run is cut', () => {
    const { chip, r, put, t } = machine();
    put(CODE, { ...op('ADDX', constant(1), R(5)), repeat: { register: 9 } }, op('JMP', CODE));
    Object.entries({ 0: CODE, 9: 9 }).forEach(([n, value]) => t.session.setRegister(Number(n), value));
    const mclk = chip.signals.clock('MCLK');
    const start = chip.cpu.stretch.start;
    for (const cycles of [5, 10, 11, 12, 23, 24, 100, 128, 141]) {
      chip.run({ time: mclk.timeOf(start + cycles) });
      // Ten passes take 11 cycles, and the jump 2.
      expect([cycles, r[5]]).toEqual([cycles, 10 * Math.floor((cycles + 2) / 13)]);
    }
  });
});

describe('the mirror of RAM', () => {
  test('0200h-09FFh is 1100h-18FFh', () => {
    const operations = [
      op('MOV', R(4), absolute(0x200)),
      op('MOV', absolute(0x1100), R(5)),
      op('MOVA', R(4), absolute(0x18fc)),
      op('MOVA', absolute(0x9fc), R(6)),
    ];
    const { r, t } = after(operations, { R4: 0x12345 });
    expect([r[5], r[6], t.advice()]).toEqual([0x2345, 0x12345, []]);
    expect(after(op('MOV', R(4), absolute(0xa00))).t.advice()).toEqual(['absent-address']);
  });

  test('can hold the stack', () => {
    const { r, t, word } = after([op('PUSHM.A', 1, 4), op('POPM.A', 1, 5)], { R1: 0xa00, R4: 0x12345 });
    expect([r[5], word(0x18fc), t.advice()]).toEqual([0x12345, 0x2345, []]);
  });

  test.each([
    [0x300, 0x1200],
    [0x1200, 0x300],
  ])('code at %i is changed by a write to %i', (start, twin) => {
    const { r, step } = after(
      [op('MOV', number(5), R(4)), op('MOV', number(7), absolute(twin + 2)), op('JMP', start)],
      {},
      start,
    );
    step();
    expect(r[4]).toBe(7);
  });
});

test('random words crash nothing, and leave every register within 20 bits', () => {
  const { chip, r, step } = machine();
  const word = fc.oneof(fc.nat(0xffff), fc.nat(0x1fff), fc.integer({ min: 0x1300, max: 0x18ff }));
  const registers = fc.array(fc.oneof(fc.nat(0xfffff), fc.nat(0x3100)), { minLength: 16, maxLength: 16 });
  const start = fc.constantFrom(0x400, 0x2000, 0xfff0, 0x1ffe0);
  const clean = chip.snapshot(true);
  fc.assert(
    fc.property(
      fc.array(word, { minLength: 16, maxLength: 16 }),
      registers,
      start,
      (code, values, address) => {
        chip.restore(clean);
        code.forEach((each, n) => chip.memory.store(address + 2 * n, each, false));
        values.forEach((value, n) =>
          chip.cpu.setRegister(n, n === PC ? address : n === SR ? value & 0x107 : value),
        );
        try {
          step(20);
        } catch (error) {
          if (!(error instanceof CpuFault)) throw error;
        }
        expect([r.every((value) => value >= 0 && value <= 0xfffff), r[PC] % 2, r[SP] % 2, r[3]]).toEqual([
          true,
          0,
          0,
          0,
        ]);
      },
    ),
    { numRuns: 500 },
  );
});
