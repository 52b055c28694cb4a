import type { Renderer } from '../draw/renderer.ts';
import type { Store } from '../ecs/store.ts';
import type { Scene } from '../scene/scene.ts';
import type { StylerOptions } from '../scene/styling.ts';
import type { Feature } from '../shader/feature.ts';

/** A shader feature that a component switches on, with a few numbers for each entity that has it. */
export interface EntityFeature extends Omit<Feature, 'uniforms'>, StylerOptions {
  store: Store;
  /** The name of the table in GLSL: `fetch(name, entity * texels + i)` gives zeros for an entity without it. */
  table: string;
  /** How many vec4s an entity has: 1, 2 or 4. */
  texels?: number;
  write(entity: number, floats: Float32Array, at: number): void;
}

const SAMPLERS = /uniform[\w ]*sampler[^;]*/g;

/** Returns the feature's bit. Room is kept for the samplers that its `fragmentHead` declares. */
export function addEntityFeature(
  { scene, renderer }: { scene: Scene; renderer: Renderer },
  { store, anyRange, table: name, texels = 1, write, vertexHead = '', ...glsl }: EntityFeature,
): number {
  const table = scene.createTable(texels);
  const size = texels * 4;
  const bit = renderer.addFeature({
    ...glsl,
    vertexHead: `uniform usampler2D ${name};\n${vertexHead}`,
    uniforms: { [name]: table },
  });

  scene.reserveSamplers(bit, glsl.fragmentHead?.match(SAMPLERS)?.join().split(',').length ?? 0);

  scene.addStyler(
    store,
    (start, end) => {
      if (start >= end) return;
      table.touch(start, end);
      const floats = table.floats.fill(0, start * size, end * size);
      for (let entity = start; entity < end; entity++) {
        if (!store.present[entity]) continue;
        write(entity, floats, entity * size);
        scene.drawables.features[entity] |= bit;
      }
    },
    { anyRange },
  );
  return bit;
}
