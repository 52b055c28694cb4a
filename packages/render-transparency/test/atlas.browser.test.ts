import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';
import { paint } from '../../../test-kit/textures.ts';

const SIZE = 128;

/** `show` draws one cutout, of a width in pixels, and gives the picture and the share of the card that is covered. */
function cutoutStage(options) {
  const stage = createStage({ size: SIZE, camera: { projection: 'orthographic', height: SIZE }, ...options });
  function show(width, Mesh, cutoff, UvRect?) {
    const parts = { Transform: { scale: width / 2 }, Mesh, UvRect };
    const entity = stage.pane(-2, WHITE, { mode: 'cutout', cutoff }, parts);
    const picture = stage.draw();
    stage.engine.despawn(entity);
    const red = picture.bytes.reduce((sum, byte, i) => (i % 4 ? sum : sum + byte / 255), 0);
    return { ...picture, share: red / width ** 2 };
  }
  return { ...stage, show };
}

const quarter = (i) => ({ x: (i % 2) / 2, y: (i >> 1) / 2, width: 0.5, height: 0.5 });

describe.each([false, true])('a cutout from an atlas (antialias: %s)', (antialias) => {
  it('keeps the coverage of its own cell, at any size and cutoff', () => {
    const { engine, show } = cutoutStage({ antialias });
    const random = createRandom(3);
    const shares = [0.1, 0.35, 0.7];
    const alphaOf = (cell) => (cell < 3 ? random.chance(shares[cell]) * 255 : random.integer(256));
    const faded = engine.createMaterial({ fragment: 'void surface(inout Surface s) { s.alpha *= 0.95; }' });
    for (const side of [512, 602]) {
      const half = side / 2;
      const texture = engine.createTexture(
        paint(side, side, (x, y) => [255, 255, 255, alphaOf((x >= half) + (y >= half) * 2)]),
      );
      for (const [cutoff, material] of [[0.2], [0.5], [0.8], [0.5, faded]]) {
        for (const width of [128, 90, 52, 32]) {
          [...shares, 1 - cutoff / (material ? 0.95 : 1)].forEach((expected, cell) => {
            const { share } = show(width, { texture, material }, cutoff, quarter(cell));
            const what = `cell ${cell} of ${side}, ${width} pixels at ${cutoff}: ${share}`;
            expect.soft(Math.abs(share - expected), what).toBeLessThan(0.04);
          });
        }
      }
    }
  });

  it('takes no colour from the cell beside it', () => {
    const { engine, show } = cutoutStage({ antialias });
    const texelAt = (x, y) => (x >= 64 || y >= 64 ? [0, 255, 0, 255] : [255, 0, 0, x < 62 && x % 5 < 2 ? 255 : 0]);
    const texture = engine.createTexture(paint(128, 128, texelAt));
    for (const cutoff of [0.1, 0.5]) {
      for (const width of [128, 50, 21, 10]) {
        const { count, share } = show(width, { texture }, cutoff, quarter(0));
        expect([count(([, g]) => g > 0.04), share > 0.25], `${width} pixels at ${cutoff}`).toEqual([0, true]);
      }
    }
  });
});

it.each(['repeat', 'mirror'])('keeps its coverage where it is tiled by %s', (wrap) => {
  const { engine, show } = cutoutStage({ antialias: true });
  const random = createRandom(5);
  const texels = paint(256, 256, (x) => [255, 255, 255, random.chance(x < 128 ? 0.1 : 0.7) * 255]);
  const texture = engine.createTexture(texels, { wrap });
  const shares = [1, 1.5].map((x) => show(64, { texture }, 0.5, { x, y: -2, width: 0.5, height: 2 }).share);
  (wrap === 'repeat' ? [0.1, 0.7] : [0.7, 0.1]).forEach((share, i) => expect(shares[i]).toBeCloseTo(share, 1));
});

it("keeps a large shape's outline straight as it shrinks", () => {
  const { engine, show } = cutoutStage();
  const texture = engine.createTexture(paint(512, 512, (x) => [255, 255, 255, x > 100 && x < 403 ? 255 : 0]));
  for (const width of [128, 90, 64, 32]) {
    const { count, at } = show(width, { texture }, 0.5);
    expect(count(([r], x, y) => Math.abs(y - 63.5) < width / 2 && r !== at(x, 64)[0])).toBe(0);
  }
});

it('shows the colour of a clear texel at a cutoff of 0', () => {
  const { engine, show } = cutoutStage();
  const texels = paint(3, 1, (x) => (x === 1 ? [255, 0, 0, 0] : [0, 255, 0, 255]));
  expectColor(show(60, { texture: engine.createTexture(texels, { filter: 'nearest' }) }, 0).centre, [1, 0, 0, 1]);
});
