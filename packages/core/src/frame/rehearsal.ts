import type { CameraView } from '../camera/cameras.ts';
import type { Batch } from '../draw/batch.ts';
import { CLAMP } from '../draw/bounds.ts';
import { type MeshRange, rangesOf } from '../draw/draw-ranges.ts';
import { COPY_DEPTH, type Painter } from '../draw/painter.ts';
import { PRESENT, pictureFormat } from '../draw/present.ts';
import type { DrawRange, Order, ScreenPass } from '../draw/programs.ts';
import type { Image } from '../gpu/images.ts';
import type { Uniforms } from '../gpu/uniforms.ts';
import { type View, createView } from '../scene/view.ts';
import { LINEAR_OUTPUT } from '../shader/feature.ts';
import { COLOR_PASS } from '../shader/mesh-pass.ts';
import type { Internals } from './internals.ts';

/** Its `features` start empty, and so hold only those that a pass has added. */
type NotedBatch = Batch & { ranges: MeshRange[] };

const nothing = (): undefined => {};

/** At once, since such an image may be disposed later. */
function upload(uniforms: Uniforms = {}): void {
  for (const value of Object.values(uniforms)) if (typeof value === 'object' && 'upload' in value) value.upload();
}

/** Runs the rehearsals for each camera, on a painter that only takes notes. Returns the shaders that are missing. */
export function rehearse({ device, scene, resources, settings, renderer }: Internals): Order[] {
  const ranges: DrawRange[] = [];
  const { features } = scene;
  const screenPasses = new Set<ScreenPass>();
  const { entities, count } = scene.inSpawnOrder();
  const everything = {
    entities,
    count,
    get revision() {
      return scene.revision;
    },
  };

  const batchOf = (meshes: Uint32Array, areListed: boolean): Batch =>
    ({ features: 0, featuresLike: 0, ranges: rangesOf(scene, resources.geometries, meshes, areListed) }) as NotedBatch;

  const widened = (range: DrawRange, set: number): DrawRange => ({
    ...range,
    least: features.union(range.least, set),
    most: features.union(range.most, set),
  });

  function painterFor(view: View & Partial<CameraView>, draws: DrawRange[]): Painter {
    const isInHost = device.isHosted && !view.target && !view.outer;
    const format = pictureFormat(settings.linearBlending, renderer.isHdr());
    const image = { format, width: view.width, height: view.height } as Image;
    return {
      view,
      samples: isInHost ? device.host!.samples : settings.antialias ? 4 : 1,
      picture: isInHost ? undefined : image,
      supports: device.gpu.supports,
      extension: (name) => device.gpu.extension?.(name),
      batch: (queue, start = 0, end = queue.count) => batchOf(queue.entities.subarray(start, end), false),
      batchTriangles: (list) => batchOf(list.entities.subarray(0, list.count), true),
      draw(batch, pass = COLOR_PASS, uniforms) {
        upload(uniforms);
        for (const range of (batch as NotedBatch).ranges)
          draws.push(widened({ ...range, pass }, features.withBits(0, batch.features)));
      },
      fill(pass, uniforms) {
        upload(uniforms);
        screenPasses.add(pass);
      },
      image: (_, spec) => ({ ...image, ...spec }),
      target: nothing,
      viewport: nothing,
      scissor: nothing,
      clear: nothing,
      discard: nothing,
      makeMipmaps: nothing,
      read: nothing,
      readLater: () => ({ take: () => false, cancel: nothing }),
      copyColor: () => image,
      sceneDepth() {
        if (isInHost && !settings.depthTexture) return undefined;
        if (isInHost) screenPasses.add(COPY_DEPTH);
        return image;
      },
    };
  }

  const cameras: (View & Partial<CameraView>)[] = renderer.views.length > 0 ? [...renderer.views] : [createView()];
  for (const camera of cameras) {
    const view = { ...camera, visible: everything, uniforms: { ...camera.uniforms } };
    const draws: DrawRange[] = [];
    const painter = painterFor(view, draws);
    for (const rehearsal of renderer.rehearsals) rehearsal(painter, view);
    upload(view.uniforms);
    if (view.target || settings.linearBlending || settings.hdr) screenPasses.add(PRESENT);
    if (renderer.isHdr()) screenPasses.add(CLAMP);
    // Last, since any rehearsal may add to the view's features.
    const shared = features.withBits(view.featureSet, view.features | (settings.linearBlending ? LINEAR_OUTPUT : 0));
    for (const draw of draws) ranges.push(widened(draw, shared));
  }
  return renderer.programs.order(ranges, screenPasses);
}
