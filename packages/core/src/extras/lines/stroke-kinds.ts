import type { Scene } from '../../scene/scene.ts';

/** A 'line' is one drawable, and a 'plain line' one without colours. A 'ribbon' is all the copies of an entity, in a row. */
type StrokeKind = 'line' | 'plain line' | 'ribbon';

const kinds = new WeakMap<Scene, Map<number, StrokeKind>>();

/** By geometry id: the lines and ribbons that can overlap themselves, for a plugin that blends them only once there. */
export const strokeKindsOf = (scene: Scene): Map<number, StrokeKind> =>
  kinds.get(scene) ?? kinds.set(scene, new Map()).get(scene)!;
