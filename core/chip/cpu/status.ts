/** The status register (figure 3-6). */
export const C = 0x0001;
export const Z = 0x0002;
export const N = 0x0004;
export const GIE = 0x0008;
export const CPUOFF = 0x0010;
export const OSCOFF = 0x0020;
export const SCG0 = 0x0040;
export const SCG1 = 0x0080;
export const V = 0x0100;

export const STATUS_BITS = { C, Z, N, GIE, CPUOFF, OSCOFF, SCG0, SCG1, V };
/** The others are reserved, and read as 0. */
export const ALL_STATUS_BITS = 0x01ff;
/** CPUOFF, OSCOFF, SCG0 and SCG1. */
export const MODE_BITS = 0x00f0;

/** Figure 2-9. */
export const LOW_POWER_MODES = {
  LPM0: CPUOFF,
  LPM1: CPUOFF | SCG0,
  LPM2: CPUOFF | SCG1,
  LPM3: CPUOFF | SCG0 | SCG1,
  LPM4: CPUOFF | SCG0 | SCG1 | OSCOFF,
};

/** The operating mode as the bits of its name: 0 for active, else one of LOW_POWER_MODES. */
export function operatingMode(status: number): number {
  if ((status & CPUOFF) === 0) return 0;
  const bits = status & MODE_BITS;
  return bits === MODE_BITS ? bits : bits & ~OSCOFF;
}

export function modeName(status: number): string {
  const mode = operatingMode(status);
  return Object.entries(LOW_POWER_MODES).find(([, bits]) => bits === mode)?.[0] ?? 'active';
}
