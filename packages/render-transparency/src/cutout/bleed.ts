import type { Level } from '@pellucid/core/plugin';

/** Sums the premultiplied texels within `radius` of (x, y) into `sum`. */
function gather(sum: Float64Array, { width, height, data }: Level, x: number, y: number, radius: number): void {
  sum.fill(0);
  for (let row = Math.max(0, y - radius); row <= Math.min(height - 1, y + radius); row++) {
    for (let column = Math.max(0, x - radius); column <= Math.min(width - 1, x + radius); column++) {
      const at = (row * width + column) * 4;
      if (data[at + 3] > 0) for (let k = 0; k < 4; k++) sum[k] += data[at + k];
    }
  }
}

function straightLevel(level: Level, smaller: Level<Uint8Array> | undefined): Level<Uint8Array> {
  const { width, height } = level;
  const bytes = new Uint8ClampedArray(width * height * 4);
  const sum = new Float64Array(4);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      bytes[at + 3] = level.data[at + 3];
      gather(sum, level, x, y, level.data[at + 3] > 0 ? 0 : 1);
      if (sum[3] > 0) for (let k = 0; k < 3; k++) bytes[at + k] = (sum[k] * 255) / sum[3];
      else if (smaller) {
        const row = Math.floor((y * smaller.height) / height);
        const from = (row * smaller.width + Math.floor((x * smaller.width) / width)) * 4;
        for (let k = 0; k < 3; k++) bytes[at + k] = smaller.data[from + k];
      }
    }
  }
  return { width, height, data: new Uint8Array(bytes.buffer) };
}

/**
 * Turns a premultiplied mipmap chain into a straight one. A texel with any alpha gets its own colour back. A clear one
 * takes its neighbours', or failing that the next level's, so that filtering never mixes in a colour that was hidden.
 */
export function bleed(chain: Level[]): Level<Uint8Array>[] {
  const levels: Level<Uint8Array>[] = [];
  for (let i = chain.length - 1; i >= 0; i--) levels[i] = straightLevel(chain[i], levels[i + 1]);
  return levels;
}
