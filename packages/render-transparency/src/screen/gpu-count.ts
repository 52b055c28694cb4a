import { OPAQUE_STATE, blendState } from '@pellucid/core/plugin';
import type { MeshPass, Painter, Queue, Rect, ScreenPass } from '@pellucid/core/plugin';
import { SKIP_CLEAR } from './layer-depth.ts';
import { createRegion } from './region.ts';
import { TILE, type Tiles, rectOfTiles } from './tiles.ts';

const COUNT_SURFACES: MeshPass = {
  name: 'count surfaces',
  unshaded: true,
  main: `${SKIP_CLEAR}
    fragColor = vec4(1.0 / 255.0);`,
  state: { ...OPAQUE_STATE, blend: blendState(['one', 'one']) },
};

/** A tile's pixel is as far from the viewport's corner as its column and row say. */
const MOST_IN_TILE: ScreenPass = {
  name: 'most in tile',
  fragment: `
    uniform sampler2D counts;
    uniform vec4 viewport;
    out vec4 color;
    void main() {
      ivec2 corner = ivec2(viewport.xy), last = corner + ivec2(viewport.zw) - 1;
      ivec2 first = corner + (ivec2(gl_FragCoord.xy) - corner) * ${TILE};
      float most = 0.0;
      for (int y = 0; y < ${TILE}; y++) {
        for (int x = 0; x < ${TILE}; x++) most = max(most, texelFetch(counts, min(first + ivec2(x, y), last), 0).r);
      }
      color = vec4(most);
    }`,
};

export function rehearseCount(painter: Painter, queue: Queue): void {
  if (queue.count === 0) return;
  painter.draw(painter.batch(queue), COUNT_SURFACES);
  painter.fill(MOST_IN_TILE);
}

const ZERO = { color: [0, 0, 0, 0] };
const pixels = createRegion();

/**
 * Counts a queue's surfaces in the tiles that `area` uses, and leaves the counts as the target. Returns the rectangle
 * that holds one pixel for each tile of the viewport.
 */
export function countOnGpu(painter: Painter, queue: Queue, { used, columns, rows }: Tiles): Rect {
  const { x, y, width, height } = painter.view.viewport;
  const counts = painter.image('surface counts', { format: 'rgba8' });
  painter.target({ colors: [counts] });
  painter.scissor(rectOfTiles(pixels, used, 0, painter.view.viewport));
  painter.clear(ZERO);
  painter.draw(painter.batch(queue), COUNT_SURFACES);

  const whole = { x, y, width: columns, height: rows };
  painter.target({ colors: [painter.image('tile counts', { format: 'rgba8', width: x + columns, height: y + rows })] });
  painter.scissor(whole);
  painter.clear(ZERO);
  const right = Math.min(used[2] + 1, Math.ceil(width / TILE));
  const top = Math.min(used[3] + 1, Math.ceil(height / TILE));
  painter.scissor({
    x: x + used[0],
    y: y + used[1],
    width: Math.max(0, right - used[0]),
    height: Math.max(0, top - used[1]),
  });
  painter.fill(MOST_IN_TILE, { counts, viewport: [x, y, width, height] });
  return whole;
}
