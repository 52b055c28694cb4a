import type { Painter, Rect, ScreenPass } from '@pellucid/core/plugin';
import type { Choice } from './choose.ts';
import { atlasSide } from './grid-layout.ts';
import { Detail, samplingPass, summingPass } from './grid-passes.ts';
import type { Room } from './ray-shader.ts';
import { backgroundPass } from './surface-shader.ts';

const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;

/** A pass is known by its identity, so each is made once. They are by room, plus 16 times what else they depend on. */
const [samplingPasses, summingPasses, backgroundPasses]: ScreenPass[][] = [[], [], []];
const rect: Rect = { x: 0, y: 0, width: 0, height: 0 };
const airViewport = new Float32Array(4);

export const roomFor = ({ total }: Choice): Room => (total > 4 ? 8 : 4);

/** Fills the image of this name, and gives it to the view. */
export function drawGrid(painter: Painter, choice: Choice, name: string): void {
  const { uniforms } = painter.view;
  const cells = uniforms.airCells as Float32Array;
  const [width, height] = [atlasSide(cells[0]), atlasSide(cells[1])];
  const spec = { format: 'rgba8', isFine: true, sampling: SMOOTH, width, height } as const;
  const [airSamples, airGrid] = [painter.image('air samples', spec), painter.image(name, spec)];
  const room = roomFor(choice);
  const details = choice.details | (choice.details & Detail.AIR_LIT && uniforms.solidShadow ? Detail.SHADOWS : 0);

  painter.target({ colors: [airSamples] });
  painter.viewport({ x: 0, y: 0, width, height });
  painter.fill((samplingPasses[room + details * 16] ??= samplingPass(room, details)));
  painter.target({ colors: [airGrid] });
  painter.fill((summingPasses[room] ??= summingPass(room)), { airSamples });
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
  const { viewport } = painter.view;
  const [room, hasGrid] = [roomFor(choice), choice.details > 0];
  airViewport.set([viewport.x, viewport.y, viewport.width, viewport.height]);
  painter.scissor(outlineOf(choice, viewport));
  painter.fill((backgroundPasses[room + (hasGrid ? 16 : 0)] ??= backgroundPass(room, hasGrid)), { airViewport });
  painter.scissor();
}
