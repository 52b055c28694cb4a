import { Facing } from '../../scene/drawables.ts';
import type { OwnScene, Scene } from '../../scene/scene.ts';
import type { View } from '../../scene/view.ts';
import { RECORD_WORDS } from '../../shader/record.ts';
import type { Queue } from '../../support/queue.ts';
import { mixList, mixWord } from './hash.ts';
import { createInputs } from './inputs.ts';
import { type StampOf, createStamps } from './stamps.ts';

/** Tells whether an `unshaded` pass would draw some meshes as it did before, so that its image can be kept. */
export interface ShapeWatch {
  /** Whether one of them may look different from camera to camera. */
  readonly readsCamera: boolean;
  /** Watches these meshes from now on. Returns whether they are others than before, or have moved or been changed. */
  follow(meshes: Queue, view: View): boolean;
  /** Whether a texture or a uniform that they read has changed since the last call. The time and the camera count. */
  haveNewInputs(camera: View): boolean;
}

const stampsByScene = new WeakMap<Scene, StampOf>();
const rows = new Float64Array(12);

/** It is to be asked from the queue stage on. */
export function watchShapes(given: Scene): ShapeWatch {
  const scene = given as OwnScene;
  if (!stampsByScene.has(scene)) stampsByScene.set(scene, createStamps(scene));
  const stampOf = stampsByScene.get(scene)!;
  const { drawables } = scene;
  const inputs = createInputs(scene);
  let [meshHash, inputHash] = [NaN, NaN];

  function mixRecord(hash: number, id: number): number {
    const { words } = drawables.records;
    for (let at = id * RECORD_WORDS; at < (id + 1) * RECORD_WORDS; at++) hash = mixWord(hash, words[at]);
    return mixWord(hash, id);
  }

  function mixEntity(hash: number, entity: number, view: View): number {
    inputs.add(entity);
    // Such a mesh is placed by another entity.
    if (drawables.facing[entity] === Facing.custom) hash = mixList(hash, scene.matrixOf(entity, rows, view));
    return mixWord(mixWord(mixRecord(hash, entity), stampOf(entity)), drawables.featureSets[entity]);
  }

  return {
    get readsCamera() {
      return inputs.readsCamera;
    },
    follow({ entities, count }, view) {
      const before = meshHash;
      let hash = count;
      inputs.clear();
      for (let i = 0, last = 0; i < count; i++) {
        const owner = scene.ownerOf(entities[i]);
        if (owner !== entities[i]) hash = mixRecord(hash, entities[i]);
        if (owner !== last) hash = mixEntity(hash, (last = owner), view);
      }
      return (meshHash = hash) !== before;
    },
    haveNewInputs(camera) {
      const before = inputHash;
      return (inputHash = inputs.hash(camera)) !== before;
    },
  };
}
