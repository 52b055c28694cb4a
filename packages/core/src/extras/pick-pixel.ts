import { mat4 } from 'gl-matrix';
import type { Painter } from '../draw/painter.ts';
import type { Renderer } from '../draw/renderer.ts';
import { OPAQUE_STATE } from '../gpu/draw-state.ts';
import type { Scene } from '../scene/scene.ts';
import { type View, aimView, createView } from '../scene/view.ts';
import type { MeshPass } from '../shader/mesh-pass.ts';
import type { Warn } from '../support/errors.ts';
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

/** A pixel of a camera's picture. */
export interface Aim {
  view: View;
  x: number;
  y: number;
}

/** Tells what the four words of a drawn pixel say, as of when it was drawn. */
export type Decoder = (words: Uint32Array) => Hit | undefined;

/** Draws the pixel, and has `read` read it. Undefined if the context is lost. */
export type DrawPixel = <Read>(
  aim: Aim,
  options: PickOptions,
  read: (painter: Painter, decode: Decoder) => Read,
) => Read | undefined;

/**
 * To foil fingerprinting, some browsers give noise for pixels, or flip a few of their bits. So the ten bits that an
 * entity leaves free hold a checksum of the hit. It is taken modulo a prime, so that no single flip gets past it.
 */
const ENTITY_BITS = 22;
const PRIME = 1021;

export const PICK: MeshPass = {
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

/** `owners` has the entity for each mesh that was drawn. */
function decoderOf(owners: Map<number, number>, [eyeX, eyeY, eyeZ]: View['position'], warn: Warn): Decoder {
  return (words) => {
    const mesh = words[3] % 2 ** ENTITY_BITS;
    const checksum = (words[0] * 3 + words[1] * 5 + words[2] * 7 + mesh * 11) % PRIME;
    if (checksum !== words[3] >>> ENTITY_BITS || (mesh !== 0 && !owners.has(mesh))) {
      warn(
        'falsified',
        'pick() finds nothing, because this browser falsifies the pixels that a page reads. ' +
          'Allow the site to read canvas data, or exempt it from protection against fingerprinting.',
      );
      return undefined;
    }
    if (mesh === 0) return undefined;
    const [x, y, z] = new Float32Array(words.buffer);
    return { entity: owners.get(mesh)!, point: [x, y, z], distance: Math.hypot(x - eyeX, y - eyeY, z - eyeZ) };
  };
}

export function createPixelDrawer(scene: Scene, renderer: Renderer, warn: Warn): DrawPixel {
  const pixel = createView();
  const candidates = createQueue();
  const projection = new Float64Array(16);
  pixel.width = pixel.height = pixel.viewport.width = pixel.viewport.height = 1;

  /** Stretches the camera's picture until the pixel fills the view. */
  function aimAt({ view, x, y }: Aim): void {
    const { x: left, y: bottom, width, height } = view.viewport;
    mat4.fromTranslation(projection, [width - 2 * (x - left) - 1, height - 2 * (y - bottom) - 1, 0]);
    mat4.multiply(projection, mat4.scale(projection, projection, [width, height, 1]), view.projection);
    pixel.camera = view.camera;
    pixel.layers = view.layers;
    aimView(pixel, view.viewMatrix, projection);
  }

  function draw(painter: Painter, { minAlpha = 0.05, filter }: PickOptions): Map<number, number> {
    const owners = new Map<number, number>();
    const kept = resetQueue(candidates, pixel.visible.count);
    for (const mesh of pixel.visible.entities.subarray(0, pixel.visible.count)) {
      if (filter && !filter(scene.ownerOf(mesh))) continue;
      kept[candidates.count++] = mesh;
      owners.set(mesh, scene.ownerOf(mesh));
    }
    const depth = painter.image('pick depth', { format: 'depth' });
    painter.target({ colors: [painter.image('pick', { format: 'rgba32ui' })], depth });
    painter.clear({ color: [0, 0, 0, 0], depth: 1 });
    painter.draw(painter.batch(candidates), PICK, { minAlpha });
    return owners;
  }

  return (aim, options, read) => {
    aimAt(aim);
    return renderer.paintAside(pixel, (painter) =>
      read(painter, decoderOf(draw(painter, options), aim.view.position, warn)),
    );
  };
}
