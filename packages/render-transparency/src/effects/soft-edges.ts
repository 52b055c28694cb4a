import {
  OPAQUE_STATE,
  append,
  createQueue,
  declareEntityFeature,
  fields,
  readOnly,
  resetQueue,
} from '@pellucid/core/plugin';
import type { Component, Image, MeshPass, Painter, PluginContext, Queue, Store } from '@pellucid/core/plugin';
import { standInImage, standInWords } from '../screen/private-depth.ts';

const softFields = {
  /** It fades out over this many world units in front of an opaque surface. */
  distance: fields.number(0.5, { min: 0 }),
};

/** Hides the line where a blended mesh, such as a puff of smoke, cuts into an opaque one. */
export type SoftEdgesComponent = Component<typeof softFields>;

export interface SoftEdges {
  readonly store: Store;
  /** Hands the shader the depth of the opaque meshes, and of those in `blended` that are nearly so. */
  prepare(painter: Painter, blended: Queue): void;
}

/** A blended surface counts as a wall from this opacity on, and wholly at 1, so that nothing pops as a wall fades. */
const FAINTEST_WALL = 0.5;
/** Only the nearest wall is kept, so those from this opacity on are kept again, lest a faint one hide them. */
const STRONG_WALL = 0.8;

/** From the sample whose depth a multisampled picture gives to the pixel's centre. A wall is moved so, to keep its outline. */
const FROM_FIRST_SAMPLE = [0.125, 0.375];

/** A word is the nearest such surface's view depth, with how far it counts in place of the last byte. */
const FADING_WALLS: MeshPass = {
  name: 'fading walls',
  unshaded: true,
  features: [
    {
      reads: [],
      vertexHead: 'uniform vec2 wallShift;',
      project: 'fromEye += cameraAxes * vec3(wallShift * (eyeProjection * vec4(fromEye, 1)).w, 0);',
    },
  ],
  head: 'uniform float faintestWall; out uvec2 wall;',
  main: `
    float weight = min((s.opacity - ${FAINTEST_WALL}) / ${1 - FAINTEST_WALL}, (s.opacity - faintestWall) * 10.0);
    if (weight <= 0.0) discard;
    wall = uvec2(floatBitsToUint(vDepth) & ~255u | uint(min(weight, 1.0) * 255.0 + 0.5));`,
  state: OPAQUE_STATE,
};

/** What lies behind a fading wall is left for the wall to cover. */
const SOFTEN = `
  if (hasSoftDepth && vSoftDistance > 0.0) {
    float kept = 1.0, byOpaque = 1.0;
    for (int wall = -1; wall < wallCount; wall++) {
      float own = softnessBefore(wall);
      if (wall < 0) kept = byOpaque = own;
      else if (softDepthAt(wall, ivec2(0)) > vDepth - 0.01 * vSoftDistance)
        kept = min(kept, mix(byOpaque, own, float(texelFetch(fadingWalls, ivec2(gl_FragCoord.xy), 0)[wall] & 255u) / 255.0));
    }
    s.alpha *= kept;
  }`;

/**
 * Under MSAA a pixel on a silhouette has the depth of one of its samples only. Fading for that one would leave a hole
 * over the others, so a farther neighbour counts, by as much as it is out of line with the opposite one.
 */
const HEAD = `
  uniform bool hasSoftDepth, isMultisampled;
  uniform int wallCount;
  // Wall −1 is the opaque scene.
  float softDepthAt(int wall, ivec2 offset) {
    ivec2 at = ivec2(gl_FragCoord.xy) + offset;
    if (wall >= 0) {
      uint word = texelFetch(fadingWalls, at, 0)[wall];
      return word > 0u ? uintBitsToFloat(word & ~255u) : 1e30;
    }
    float depth = texelFetch(solidDepth, at, 0).r;
    return depth < 1.0 ? viewDepthOf(depth) : 1e30;
  }
  float softnessBefore(int wall) {
    ivec2 at = ivec2(gl_FragCoord.xy), aside = min(min(at, textureSize(solidDepth, 0) - 1 - at), 1);
    float own = softDepthAt(wall, ivec2(0)), farthest = own;
    for (int i = 0; i < 2 && isMultisampled && farthest < vDepth + vSoftDistance; i++, aside.x = -aside.x) {
      float one = softDepthAt(wall, aside), other = softDepthAt(wall, -aside);
      farthest = max(farthest, min(one + other - own, max(one, other)));
    }
    return clamp((farthest - vDepth) / vSoftDistance, 0.0, 1.0);
  }`;

/** `wallCoverOf` tells how much of what is behind it a blended mesh covers, where it shows at all. */
export function addSoftEdges(context: PluginContext, wallCoverOf: (entity: number) => number): SoftEdges {
  const store = context.defineComponent({ name: 'SoftEdges', fields: softFields });
  const walls = createQueue();
  const listed = { queue: walls, revision: 0 };

  declareEntityFeature(context, {
    store,
    table: 'softDistances',
    anyRange: true,
    write: (entity, floats, at) => void (floats[at] = readOnly(store.component).distance[entity]),
    reads: ['depth'],
    constants: ['float vSoftDistance = fetch(softDistances, entity).x'],
    fragmentSamplers: ['sampler2D solidDepth', 'usampler2D fadingWalls'],
    fragmentHead: HEAD,
    atmosphere: SOFTEN,
  });

  // Opaque and cutout meshes may have the component too, and their shaders then need something to be bound.
  context.renderer.addPass('setup', (painter, { uniforms }) => {
    uniforms.hasSoftDepth = false;
    uniforms.wallCount = 0;
    uniforms.isMultisampled = painter.samples > 1;
    uniforms.solidDepth = store.count > 0 ? standInImage(painter) : undefined;
    uniforms.fadingWalls = store.count > 0 ? standInWords(painter) : undefined;
  });

  function listWalls(blended: Queue): void {
    if (listed.queue === blended && listed.revision === blended.revision) return;
    Object.assign(listed, { queue: blended, revision: blended.revision });
    resetQueue(walls, 0);
    for (let i = 0; i < blended.count; i++) {
      const entity = blended.entities[i];
      if (entity < store.present.length && store.present[entity]) continue;
      if (wallCoverOf(entity) > FAINTEST_WALL) append(walls, entity);
    }
  }

  function drawWalls(painter: Painter): Image {
    const image = painter.image('fading walls', { format: 'rg32ui' });
    const depth = painter.image('wall depth', { format: 'depth' });
    painter.target({ colors: [image], depth });
    painter.clear({ color: [0, 0, 0, 0], depth: 1 });
    const { projection, viewport } = painter.view;
    const pixel = [2 / viewport.width / projection[0], 2 / viewport.height / projection[5]];
    const wallShift = pixel.map((size, axis) => (painter.samples > 1 ? size * FROM_FIRST_SAMPLE[axis] : 0));
    const batch = painter.batch(walls);
    painter.draw(batch, FADING_WALLS, { wallShift, faintestWall: 0 }, { colorMask: [true, false, false, false] });
    painter.clear({ depth: 1 });
    painter.draw(
      batch,
      FADING_WALLS,
      { wallShift, faintestWall: STRONG_WALL },
      { colorMask: [false, true, false, false] },
    );
    painter.discard({ depth });
    painter.target();
    return image;
  }

  function prepare(painter: Painter, blended: Queue): void {
    if (store.count === 0) return;
    const depth = painter.sceneDepth();
    if (!depth)
      return context.warn('soft edges', "SoftEdges does nothing without the host's depthTexture. Give the engine one.");
    Object.assign(painter.view.uniforms, { solidDepth: depth, hasSoftDepth: true });
    listWalls(blended);
    if (walls.count > 0) Object.assign(painter.view.uniforms, { fadingWalls: drawWalls(painter), wallCount: 2 });
  }

  return { store, prepare };
}
