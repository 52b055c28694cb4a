import type { Geometries } from '../geometry/geometries.ts';
import type { Device } from '../gpu/device.ts';
import type { OwnScene } from '../scene/scene.ts';
import { type Queue, isKeptSince } from '../support/queue.ts';
import { type Batch, OWN_FACES, createBatch } from './batch.ts';
import { createPacker } from './packer.ts';
import { type TriangleList, createTrianglePacker } from './triangle-packer.ts';

/** Hands out batches that last until the end of the frame. */
export interface Batches {
  ofQueue(queue: Queue, start?: number, end?: number, faces?: number): Batch;
  ofTriangles(list: TriangleList): Batch;
  endFrame(): void;
}

/** This many unused batches are kept, so that a number that wavers from frame to frame makes no new buffers. */
const SPARE_BATCHES = 16;

/** What is kept of a list that the GPU has no room for. In a sorted one, that is the nearer half. */
const laterHalf = (start: number, end: number): number => Math.ceil((start + end) / 2);

/** Batches are handed out in the same order every frame, so in a still scene each already holds what is asked of it. */
export function createBatches(device: Device, scene: OwnScene, geometries: Geometries): Batches {
  const { pack, writeInstances } = createPacker(scene, geometries);
  const packTriangles = createTrianglePacker(scene, geometries);
  const pool = device.lazy((): Batch[] => []);
  let used = 0;

  const next = (): Batch => (pool.get()[used++] ??= createBatch(device));

  /** What was added to a kept batch's features in the last frame does not stay. */
  function withOwnFeatures(batch: Batch): Batch {
    batch.featureSet = batch.featuresLike = 0;
    for (let i = 0; i < batch.runCount; i++)
      batch.featureSet = scene.features.union(batch.featureSet, batch.runs[i].featureSet);
    batch.features = scene.features.bitsOf(batch.featureSet);
    return batch;
  }

  return {
    ofQueue(queue, start = 0, end = queue.count, faces = OWN_FACES) {
      const batch = next();
      const { source } = batch;
      const isSameRange = source.start === start && source.end === end && source.faces === faces;
      const isKept =
        source.list === queue &&
        source.roomRevision === scene.pageRoom.revision &&
        isSameRange &&
        isKeptSince(queue, source.revision);
      const hasMoved = source.sceneRevision !== scene.revision && source.revision !== queue.revision;
      source.revision = queue.revision;
      source.sceneRevision = scene.revision;
      source.roomRevision = scene.pageRoom.revision;
      if (isKept && (!hasMoved || writeInstances(batch))) return withOwnFeatures(batch);
      let from = start;
      while (!pack(batch, queue.entities, from, end, faces)) from = laterHalf(from, end);
      source.list = from === start ? queue : undefined;
      source.start = start;
      source.end = end;
      source.faces = faces;
      return withOwnFeatures(batch);
    },
    ofTriangles(list) {
      const batch = next();
      batch.source.list = undefined;
      for (let from = 0; !packTriangles(batch, list, from);) from = laterHalf(from, list.count);
      return withOwnFeatures(batch);
    },
    endFrame() {
      const batches = pool.get();
      while (batches.length > used + SPARE_BATCHES) {
        const { words, indices, references } = batches.pop()!;
        for (const buffer of [words, indices, references]) buffer.destroy();
      }
      used = 0;
    },
  };
}
