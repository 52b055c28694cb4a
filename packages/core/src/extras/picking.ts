import { mat4 } from 'gl-matrix';
import type { CameraView } from '../camera/cameras.ts';
import type { Painter } from '../draw/painter.ts';
import type { Plugin } from '../engine/engine.ts';
import { OPAQUE_STATE } from '../gpu/draw-state.ts';
import { type View, aimView, createView } from '../scene/view.ts';
import type { MeshPass } from '../shader/surface.ts';
import { contentBoxOf } from '../support/content-box.ts';
import { checkOptions, fail, show } from '../support/errors.ts';
import { createQueue, resetQueue } from '../support/queue.ts';

export interface PickOptions {
  /** By default, the last camera to draw at that place on the canvas; past one that does not clear, the one before. */
  camera?: number | undefined;
  /** A blended surface that is fainter than this is seen through. 0.05 by default. */
  minAlpha?: number | undefined;
  /** Entities for which this gives false are seen through. */
  filter?: ((entity: number) => boolean) | undefined;
}

export interface Hit {
  entity: number;
  /** In world space. */
  point: [number, number, number];
  /** From the camera. */
  distance: number;
}

export interface PickingApi {
  /** What is drawn at a place on the canvas, in CSS pixels as an event's `offsetX` and `offsetY`. It waits for the GPU. */
  pick(x: number, y: number, options?: PickOptions): Hit | undefined;
}

/**
 * To foil fingerprinting, some browsers give noise for pixels, or flip a few of their bits. So the ten bits that an
 * entity leaves free hold a checksum of the hit. It is taken modulo a prime, so that no single flip gets past it.
 */
const ENTITY_BITS = 22;
const PRIME = 1021;

const PICK: MeshPass = {
  name: 'pick',
  unshaded: true,
  head: 'uniform float minAlpha; out uvec4 hit;',
  main: `
    if (s.opacity < minAlpha) discard;
    hit = uvec4(floatBitsToUint(s.position), vEntity);
    uvec4 terms = hit % uvec4(${PRIME}) * uvec4(3, 5, 7, 11);
    hit.w |= (terms.x + terms.y + terms.z + terms.w) % ${PRIME}u << ${ENTITY_BITS};`,
  state: OPAQUE_STATE,
};

const contains = ({ viewport }: View, x: number, y: number): boolean =>
  x >= viewport.x && x < viewport.x + viewport.width && y >= viewport.y && y < viewport.y + viewport.height;

/** Picks by drawing one pixel with the real shaders, so cut-away texels, billboards and materials all count. */
export const picking = (): Plugin<unknown, PickingApi> => (context) => {
  const { engine, scene, renderer } = context;
  const pixel = createView();
  const candidates = createQueue();
  const projection = new Float64Array(16);
  const words = new Uint32Array(4);
  pixel.width = pixel.height = pixel.viewport.width = pixel.viewport.height = 1;

  /** Stretches the camera's picture until the pixel at (x, y) fills the view. */
  function aimAt({ camera, layers, viewport, viewMatrix, projection: whole }: View, x: number, y: number): void {
    const { width, height } = viewport;
    mat4.fromTranslation(projection, [width - 2 * (x - viewport.x) - 1, height - 2 * (y - viewport.y) - 1, 0]);
    mat4.multiply(projection, mat4.scale(projection, projection, [width, height, 1]), whole);
    pixel.camera = camera;
    pixel.layers = layers;
    aimView(pixel, viewMatrix, projection);
  }

  function drawPixel(painter: Painter, { minAlpha = 0.05, filter }: PickOptions): number {
    const kept = resetQueue(candidates, pixel.visible.count);
    for (const entity of pixel.visible.entities.subarray(0, pixel.visible.count)) {
      if (!filter || filter(scene.ownerOf(entity))) kept[candidates.count++] = entity;
    }
    const depth = painter.image('pick depth', { format: 'depth' });
    painter.target({ colors: [painter.image('pick', { format: 'rgba32ui' })], depth });
    painter.clear({ color: [0, 0, 0, 0], depth: 1 });
    painter.draw(painter.batch(candidates), PICK, { minAlpha });
    painter.read(pixel.viewport, words);
    return checkedEntity();
  }

  /** The entity in `words`; 0 for a miss, and for words that the GPU cannot have written. */
  function checkedEntity(): number {
    const entity = words[3] % 2 ** ENTITY_BITS;
    const checksum = (words[0] * 3 + words[1] * 5 + words[2] * 7 + entity * 11) % PRIME;
    const wasDrawn = entity === 0 || candidates.entities.subarray(0, candidates.count).includes(entity);
    if (wasDrawn && checksum === words[3] >>> ENTITY_BITS) return scene.ownerOf(entity);
    context.warn(
      'falsified',
      'pick() finds nothing, because this browser falsifies the pixels that a page reads. ' +
        'Allow the site to read canvas data, or exempt it from protection against fingerprinting.',
    );
    return 0;
  }

  function pick(cssX: number, cssY: number, options: PickOptions = {}): Hit | undefined {
    checkOptions('pick()', options, ['camera', 'minAlpha', 'filter']);
    if (!Number.isFinite(cssX + cssY)) fail(`pick() takes x and y in pixels, not ${show(cssX)} and ${show(cssY)}.`);
    context.refresh();
    const { width, height } = engine.canvas;
    const box = contentBoxOf(engine.canvas) ?? { x: 0, y: 0, width, height };
    const x = Math.floor(((cssX - box.x) * width) / box.width);
    const y = height - 1 - Math.floor(((cssY - box.y) * height) / box.height);
    for (const view of [...(renderer.views as CameraView[])].reverse()) {
      if (view.target || !contains(view, x, y) || (options.camera ?? view.camera) !== view.camera) continue;
      const hit = hitIn(view, x, y, options);
      if (hit || view.clears) return hit;
    }
    return undefined;
  }

  function hitIn(view: View, x: number, y: number, options: PickOptions): Hit | undefined {
    aimAt(view, x, y);
    const entity = renderer.paintAside(pixel, (painter) => drawPixel(painter, options));
    if (!entity) return undefined;
    const [pointX, pointY, pointZ] = new Float32Array(words.buffer);
    const [eyeX, eyeY, eyeZ] = view.position;
    return {
      entity,
      point: [pointX, pointY, pointZ],
      distance: Math.hypot(pointX - eyeX, pointY - eyeY, pointZ - eyeZ),
    };
  }

  renderer.addRehearsal((painter, view) => painter.draw(painter.batch(view.visible), PICK));
  return { api: { pick } };
};
