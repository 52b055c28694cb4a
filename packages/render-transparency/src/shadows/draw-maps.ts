import { Faces } from '@pellucid/core/plugin';
import type { Attachments, Batch, MeshPass, Painter, Renderer, Uniforms, View } from '@pellucid/core/plugin';
import { FADE_OF_SHADOW } from '../effects/fade.ts';
import { HybridPart } from '../flags.ts';
import type { Atlas } from './atlas.ts';
import { CAST_SOLID, CAST_TINT, CAST_TINT_DEPTH } from './cast-shader.ts';
import type { Face, LightMaps } from './light-maps.ts';

/** A stale face, with its solids and then its groups. */
interface Job {
  face: Face;
  camera: View;
  batches: Batch[];
}

const [FARTHEST, WHITE] = [{ depth: 1 }, { color: [1, 1, 1, 1] }];

/** How many layers of depth a face fills. One that sees nothing is neither drawn nor looked up. */
export const layerCountOf = ({ casters }: Face): number =>
  casters.solids.count + casters.groupCount > 0 ? casters.groupCount + 1 : 0;

/**
 * Both sides cast, so that a one-sided wall or pane does with its back to the light. Faces that are not drawn take their
 * batches too: those are handed out in turn, and all that follow would otherwise be packed again.
 */
function listJobs(painter: Painter, inUse: readonly LightMaps[]): Job[] {
  const jobs: Job[] = [];
  for (const { faces, camera } of inUse) {
    for (const face of faces) {
      const { solids, groups, groupCount } = face.casters;
      const queues = [solids, ...groups.slice(0, groupCount)];
      const batches = queues.map((queue) => painter.batch(queue, 0, queue.count, Faces.both));
      if (face.isStale) jobs.push({ face, camera, batches });
    }
  }
  return jobs;
}

/** A material sees the real camera. Decals sink by a texel, whose width under perspective is for a depth of 1. */
function uniformsOf({ camera, face: { view } }: Job, pass: MeshPass): Uniforms {
  const { cameraPosition, cameraAxes, isOrthographic } = camera.uniforms;
  const hybridPart = pass === CAST_SOLID ? HybridPart.solid : HybridPart.fringe;
  const decalSink = 2 / (view.projection[0] * view.width);
  return { cameraPosition, cameraAxes, isOrthographic, hybridPart, decalSink, fadeWeights: FADE_OF_SHADOW };
}

/** Draws the stale faces layer by layer, so that a tiled GPU takes each layer up once. */
export function drawMaps(renderer: Renderer, outer: Painter, atlas: Atlas, inUse: readonly LightMaps[]): void {
  const { sheets, depths, tints } = atlas;
  const jobs = listJobs(outer, inUse);
  const wholeLayer = { x: 0, y: 0, width: depths.width, height: depths.height };

  /** A layer of which nothing is kept is cleared as a whole, and so need not be loaded. */
  function drawLayer(own: Job[], keepsSome: boolean, batch: number, pass: MeshPass, target: Attachments): void {
    own.forEach((job, i) =>
      renderer.paintAside(job.face.view, (painter) => {
        painter.target(target);
        if (!keepsSome) painter.scissor(wholeLayer);
        if (keepsSome || i === 0) painter.clear(pass === CAST_TINT ? WHITE : FARTHEST);
        painter.scissor();
        painter.draw(job.batches[batch], pass, uniformsOf(job, pass));
      }),
    );
  }

  for (const sheet of jobs.length > 0 ? sheets : []) {
    const { depthLayer, tintLayer } = sheet[0];
    for (let i = 0; ; i++) {
      const own = jobs.filter(({ face }) => face.depthLayer === depthLayer && layerCountOf(face) > i);
      if (own.length === 0) break;
      const keepsSome = sheet.some((face) => !face.isStale && layerCountOf(face) > i);
      if (i > 0)
        drawLayer(own, keepsSome, i, CAST_TINT, {
          colors: [tints],
          layer: tintLayer + i - 1,
          depth: depths,
          depthLayer,
        });
      drawLayer(own, keepsSome, i, i > 0 ? CAST_TINT_DEPTH : CAST_SOLID, { depth: depths, layer: depthLayer + i });
    }
  }
  for (const { face } of jobs) face.isStale = false;
}
