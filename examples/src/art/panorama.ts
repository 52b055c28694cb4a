import { TURN } from '../kit/motion.ts';

/** Linear light from a direction, in radians: `around` is 0 toward -z and grows toward +x, and `up` is 0 at the horizon. */
export type Surroundings = (around: number, up: number) => number[];

/** The bytes of a Radiance .hdr file, for `loadEnvironment`. Unlike a canvas, it holds light that is brighter than white. */
export function panorama(width: number, lightFrom: Surroundings): Uint8Array {
  const height = width / 2;
  const header = new TextEncoder().encode(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`);
  const bytes = new Uint8Array(header.length + width * height * 4);
  bytes.set(header);
  for (let y = 0, at = header.length; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const around = ((((x + 0.5) / width + 0.25) % 1) - 0.5) * TURN;
      const light = lightFrom(around, (0.25 - (y + 0.5) / width) * TURN);
      // Three bytes share one exponent.
      const exponent = Math.floor(Math.log2(Math.max(light[0], light[1], light[2], 1e-6))) + 1;
      const scale = 2 ** (8 - exponent);
      for (let k = 0; k < 3; k++) bytes[at + k] = light[k] * scale;
      bytes[at + 3] = exponent + 128;
    }
  }
  return bytes;
}

/** Goes smoothly from 0 at `from` to 1 at `to`, either of which may be the greater. */
export function ease(from: number, to: number, value: number): number {
  const t = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return t * t * (3 - 2 * t);
}

export const plus = (light: number[], added: number[], amount: number): number[] => [
  light[0] + added[0] * amount,
  light[1] + added[1] * amount,
  light[2] + added[2] * amount,
];

/** The unit vector of a direction in a panorama. */
export const toward = (around: number, up: number): number[] => [
  Math.sin(around) * Math.cos(up),
  Math.sin(up),
  -Math.cos(around) * Math.cos(up),
];

/** An uneven line, from about -1 to 1, that meets itself after a turn if `waves` is whole. */
export const skyline = (around: number, waves: number): number =>
  0.55 * Math.sin(around * waves + waves) +
  0.3 * Math.sin(around * (waves * 2 + 1) + 2) +
  0.15 * Math.sin(around * (waves * 5 + 2));
