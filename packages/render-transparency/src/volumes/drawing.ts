import type { Painter, Rect } from '@pellucid/core/plugin';
import type { Choice } from './choose.ts';
import { atlasSide } from './grid-layout.ts';
import { samplingPass, summingPass } from './grid-passes.ts';
import { backgroundPass } from './surface-shader.ts';
import { Detail, type Room, SURFACE_DETAILS, madeOnce } from './variant.ts';

const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;

const samplingPassFor = /* @__PURE__ */ madeOnce(samplingPass);
const summingPassFor = /* @__PURE__ */ madeOnce(summingPass);
const backgroundPassFor = /* @__PURE__ */ madeOnce(backgroundPass);
const rect: Rect = { x: 0, y: 0, width: 0, height: 0 };
const airViewport = /* @__PURE__ */ new Float32Array(4);

export const roomFor = ({ total }: Choice): Room => (total > 4 ? 8 : 4);

/** Fills the image of this name, and gives it to the view. */
export function drawGrid(painter: Painter, choice: Choice, name: string, hasShadows: boolean): void {
  const { uniforms } = painter.view;
  const cells = uniforms.airCells as Float32Array;
  const [width, height] = [atlasSide(cells[0]), atlasSide(cells[1])];
  const spec = { format: 'rgba8', isFine: true, sampling: SMOOTH, width, height } as const;
  const [airSamples, airGrid] = [painter.image('air samples', spec), painter.image(name, spec)];
  const room = roomFor(choice);
  const details = choice.details | (choice.details & Detail.AIR_LIT && hasShadows ? Detail.AIR_SHADOWS : 0);

  painter.target({ colors: [airSamples] });
  painter.viewport({ x: 0, y: 0, width, height });
  painter.fill(samplingPassFor(room, details));
  painter.target({ colors: [airGrid] });
  painter.fill(summingPassFor(room, details & SURFACE_DETAILS), { airSamples });
  uniforms.airGrid = airGrid;
}

/** The pixels that the volumes may cover. */
function outlineOf({ bodies, count }: Choice, viewport: Rect): Rect {
  let [left, bottom, right, top] = [1, 1, -1, -1];
  for (let i = 0; i < count; i++) {
    const { outline } = bodies[i];
    left = Math.min(left, outline[0]);
    bottom = Math.min(bottom, outline[1]);
    right = Math.max(right, outline[2]);
    top = Math.max(top, outline[3]);
  }
  rect.x = viewport.x + Math.floor(((left + 1) / 2) * viewport.width);
  rect.y = viewport.y + Math.floor(((bottom + 1) / 2) * viewport.height);
  rect.width = Math.max(viewport.x + Math.ceil(((right + 1) / 2) * viewport.width) - rect.x, 0);
  rect.height = Math.max(viewport.y + Math.ceil(((top + 1) / 2) * viewport.height) - rect.y, 0);
  return rect;
}

export function drawBackground(painter: Painter, choice: Choice): void {
  const { viewport, uniforms } = painter.view;
  // The grid holds the fog already.
  const details = choice.details & SURFACE_DETAILS || (uniforms.fogDensity ? Detail.CAMERA_FOG : 0);
  airViewport.set([viewport.x, viewport.y, viewport.width, viewport.height]);
  painter.scissor(outlineOf(choice, viewport));
  painter.fill(backgroundPassFor(roomFor(choice), details), { airViewport });
  painter.scissor();
}
