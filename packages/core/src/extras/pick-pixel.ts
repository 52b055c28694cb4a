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
  /** Looks through clear glass and water, along the bent ray. With nothing behind it, the nearest glass is hit. */
  throughGlass?: boolean | undefined;
}

export interface Hit {
  entity: number;
  /** In world space. */
  point: [number, number, number];
  /** From the camera, in a straight line. */
  distance: number;
}

/** A pixel of a camera's picture. */
export interface Aim {
  view: View;
  x: number;
  y: number;
}

/** The matrices of a view that is one pixel wide. */
export interface Lens {
  readonly viewMatrix: Float64Array;
  readonly projection: Float64Array;
}

/** Tells what the four words of a drawn pixel say, as of when it was drawn: the answer, or where to look next. */
export type Decoder = (words: Uint32Array) => Hit | Look | undefined;

/** Draws a pixel, and has `read` read it. Undefined if the context is lost. */
export type Look = <Read>(read: (painter: Painter, decode: Decoder) => Read) => Read | undefined;

/** Runs `paint` on a cleared pixel, which sees through a lens what a camera may. Undefined if the context is lost. */
export type PaintPixel = <Result>(camera: View, lens: Lens, paint: (painter: Painter) => Result) => Result | undefined;

export const MIN_ALPHA = 0.05;

/**
 * To foil fingerprinting, some browsers give noise for pixels, or flip a few of their bits. So the ten bits that an
 * entity leaves free hold a checksum of the hit. It is taken modulo a prime, so that no single flip gets past it.
 */
const ENTITY_BITS = 22;
const PRIME = 1021;

/** GLSL that adds the checksum to `hit`, whose last word is the mesh. */
export const SIGN_HIT = `
  uvec4 terms = hit % uvec4(${PRIME}) * uvec4(3, 5, 7, 11);
  hit.w |= (terms.x + terms.y + terms.z + terms.w) % ${PRIME}u << ${ENTITY_BITS};`;

export const PICK: MeshPass = {
  name: 'pick',
  unshaded: true,
  head: 'uniform float minAlpha; out uvec4 hit;',
  main: `
    if (s.opacity < minAlpha) discard;
    hit = uvec4(floatBitsToUint(s.position), vEntity);
    ${SIGN_HIT}`,
  state: OPAQUE_STATE,
};

/** Which of the meshes that were drawn a pixel shows: 0 for none, and undefined if the pixel is false. */
export function meshIn(words: Uint32Array, drawn: Map<number, unknown>, warn: Warn): number | undefined {
  const mesh = words[3] % 2 ** ENTITY_BITS;
  const checksum = (words[0] * 3 + words[1] * 5 + words[2] * 7 + mesh * 11) % PRIME;
  if (checksum === words[3] >>> ENTITY_BITS && (mesh === 0 || drawn.has(mesh))) return mesh;
  warn(
    'falsified',
    'pick() finds nothing, because this browser falsifies the pixels that a page reads. ' +
      'Allow the site to read canvas data, or exempt it from protection against fingerprinting.',
  );
  return undefined;
}

export const hitAt = (entity: number, [x, y, z]: Iterable<number>, eye: Float64Array): Hit => ({
  entity,
  point: [x, y, z],
  distance: Math.hypot(x - eye[0], y - eye[1], z - eye[2]),
});

/** Stretches the camera's picture until the pixel fills the view. */
export function lensOf({ view, x, y }: Aim): Lens {
  const { x: left, y: bottom, width, height } = view.viewport;
  const projection = new Float64Array(16);
  mat4.fromTranslation(projection, [width - 2 * (x - left) - 1, height - 2 * (y - bottom) - 1, 0]);
  mat4.multiply(projection, mat4.scale(projection, projection, [width, height, 1]), view.projection);
  return { viewMatrix: view.viewMatrix.slice(), projection };
}

export function createPixelPainter(renderer: Renderer): PaintPixel {
  const pixel = createView();
  pixel.width = pixel.height = pixel.viewport.width = pixel.viewport.height = 1;

  return (camera, { viewMatrix, projection }, paint) => {
    pixel.camera = camera.camera;
    pixel.layers = camera.layers;
    aimView(pixel, viewMatrix, projection);
    // Billboards face the camera, however the ray has turned.
    pixel.billboardAxes.set(camera.billboardAxes);
    (pixel.uniforms.billboardAxes as Float32Array).set(camera.billboardAxes);
    return renderer.paintAside(pixel, (painter) => {
      const depth = painter.image('pick depth', { format: 'depth' });
      painter.target({ colors: [painter.image('pick', { format: 'rgba32ui' })], depth });
      painter.clear({ color: [0, 0, 0, 0], depth: 1 });
      return paint(painter);
    });
  };
}

/** For picks that end at the first surface. */
export function createLooker(
  scene: Scene,
  paintPixel: PaintPixel,
  warn: Warn,
): (aim: Aim, options: PickOptions) => Look {
  const candidates = createQueue();

  /** Returns the entity for each mesh that was drawn. */
  function draw(painter: Painter, { minAlpha = MIN_ALPHA, filter }: PickOptions): Map<number, number> {
    const { visible } = painter.view;
    const owners = new Map<number, number>();
    const kept = resetQueue(candidates, visible.count);
    for (const mesh of visible.entities.subarray(0, visible.count)) {
      if (filter && !filter(scene.ownerOf(mesh))) continue;
      kept[candidates.count++] = mesh;
      owners.set(mesh, scene.ownerOf(mesh));
    }
    painter.draw(painter.batch(candidates), PICK, { minAlpha });
    return owners;
  }

  return (aim, options) => (read) =>
    paintPixel(aim.view, lensOf(aim), (painter) => {
      const [owners, eye] = [draw(painter, options), aim.view.position.slice()];
      return read(painter, (words) => {
        const mesh = meshIn(words, owners, warn);
        return mesh ? hitAt(owners.get(mesh)!, new Float32Array(words.buffer), eye) : undefined;
      });
    });
}
