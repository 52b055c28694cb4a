/** RGBA texels from 0 to 255, top row first. */
export interface Level<Data = Uint8Array | Float32Array> {
  width: number;
  height: number;
  data: Data;
}

export const levelCount = (width: number, height: number): number => 32 - Math.clz32(Math.max(width, height));

/** How much of source texel `index` lies under the smaller texel that spans from `start` to `end`. */
const overlap = (index: number, start: number, end: number): number =>
  Math.min(index + 1, end) - Math.max(index, start);

/** Averages by area, so that a size that is odd loses no row or column. */
function halve({ width, height, data }: Level): Level<Float32Array> {
  const half = { width: Math.max(1, width >> 1), height: Math.max(1, height >> 1) };
  const [stepX, stepY] = [width / half.width, height / half.height];
  const sums = new Float32Array(half.width * half.height * 4);
  for (let y = 0, to = 0; y < half.height; y++) {
    const [top, bottom] = [y * stepY, Math.min((y + 1) * stepY, height)];
    for (let x = 0; x < half.width; x++, to += 4) {
      const left = x * stepX;
      const right = Math.min(left + stepX, width);
      for (let row = Math.floor(top); row < bottom; row++) {
        for (let column = Math.floor(left); column < right; column++) {
          const weight = (overlap(row, top, bottom) * overlap(column, left, right)) / (stepX * stepY);
          const from = (row * width + column) * 4;
          for (let k = 0; k < 4; k++) sums[to + k] += data[from + k] * weight;
        }
      }
    }
  }
  return { ...half, data: sums };
}

/** `base` and every smaller level, down to one texel. They stay unrounded, so that errors do not add up. */
export function mipChain(base: Level): Level[] {
  const levels = [base];
  while (levels.length < levelCount(base.width, base.height)) levels.push(halve(levels.at(-1)!));
  return levels;
}

export const toBytes = ({ data }: Level): Uint8Array =>
  data instanceof Uint8Array ? data : new Uint8Array(new Uint8ClampedArray(data).buffer);
