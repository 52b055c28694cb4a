import { type Batch, Faces, type MeshPass, type Painter, type Queue, type Scene } from '@pellucid/core/plugin';
import { type Uniforms, createQueue } from '@pellucid/core/plugin';
import type { Setting, Shells } from './shells.ts';

/** A queue that may hold members of shells, packed in the stretches that can be drawn at once. */
export interface Sequence {
  readonly queue: Queue;
  /** Where each stretch ends, and whether it shows both sides at once. Only the first `count` hold. */
  readonly stretches: { end: number; bothSides: boolean; batch: Batch | undefined }[];
  count: number;
  /** The queue's revision when it was divided. */
  dividedAt: number;
  /** Overrides each entity's own. */
  faces?: number | undefined;
}

export const createSequence = (queue = createQueue()): Sequence => ({ queue, stretches: [], count: 0, dividedAt: -1 });

export interface Sequencer {
  /**
   * Packs a sequence for this frame. `featuresLike` is given to every stretch, so that all share one shader. With
   * `inAnyOrder`, one layer of it is drawn at a time, so a mesh's back faces need not come before its front faces.
   */
  pack(painter: Painter, sequence: Sequence, featuresLike?: number, inAnyOrder?: boolean): Sequence;
  /** The painter must be set as `setting` says, and is left so. */
  draw(painter: Painter, sequence: Sequence, pass?: MeshPass, uniforms?: Uniforms, setting?: Setting): void;
}

/** A mesh with more indices than this is a draw call of its own for each side. */
const MANY_INDICES = 3072;

const isTwoSided = ({ drawables }: Scene, entity: number): boolean => drawables.faces[entity] !== Faces.front;

export function areAllTwoSided(scene: Scene, { entities, count }: Queue): boolean {
  for (let i = 0; i < count; i++) if (!isTwoSided(scene, entities[i])) return false;
  return true;
}

export function createSequencer(scene: Scene, shells: Shells): Sequencer {
  function addStretch(sequence: Sequence, end: number, bothSides: boolean): void {
    const stretch = (sequence.stretches[sequence.count++] ??= { end, bothSides, batch: undefined });
    stretch.end = end;
    stretch.bothSides = bothSides;
  }

  /** Both sides at once take half the vertices, and let like meshes be instanced together. */
  function divide(sequence: Sequence, inAnyOrder: boolean): void {
    const { entities, count } = sequence.queue;
    const areAll = inAnyOrder && areAllTwoSided(scene, sequence.queue);
    sequence.count = 0;
    let kind = 0;
    for (let i = 0; i < count && (inAnyOrder || shells.areInView); i++) {
      const entity = entities[i];
      const bothSides =
        areAll || (inAnyOrder && isTwoSided(scene, entity) && scene.shapeOf(entity).indices.length > MANY_INDICES);
      const own = shells.idOf(entity) * 4 + (shells.isSkin(entity) ? 2 : 0) + (bothSides ? 1 : 0);
      if (i > 0 && own !== kind) addStretch(sequence, i, kind % 2 === 1);
      kind = own;
    }
    if (count > 0) addStretch(sequence, count, kind % 2 === 1);
  }

  return {
    pack(painter, sequence, featuresLike = 0, inAnyOrder = false) {
      const { queue, stretches } = sequence;
      if (sequence.dividedAt !== queue.revision) divide(sequence, inAnyOrder);
      sequence.dividedAt = queue.revision;
      for (let i = 0, start = 0; i < sequence.count; start = stretches[i++].end) {
        const faces = stretches[i].bothSides ? Faces.both : sequence.faces;
        const batch = painter.batch(queue, start, stretches[i].end, faces);
        batch.featuresLike = featuresLike;
        stretches[i].batch = batch;
      }
      return sequence;
    },
    draw(painter, { queue, stretches, count }, pass, uniforms, setting) {
      for (let i = 0; i < count; i++) {
        const member = queue.entities[stretches[i].end - 1];
        if (shells.idOf(member)) shells.draw(painter, member, stretches[i].batch!, pass, uniforms, setting);
        else painter.draw(stretches[i].batch!, pass, uniforms, setting?.state);
      }
    },
  };
}
