import { angles } from '../kit/motion.ts';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { CAMERA_OFFSET } from './camera.ts';
import { DISTANT_TREES, type Spot, TREES, type Tree, groundHeight } from './level.ts';
import { type Look, ease } from './look.ts';
import { pine } from './models.ts';
import { MATT } from './props.ts';

const FADED = 0.35;

/** Whether the line from the player to the camera passes through the tree's cone, or close by it. */
function hides(tree: Tree, player: Spot): boolean {
  const along = (tree.z - player.z) / CAMERA_OFFSET.z;
  if (along < 0 || along > 1.1) return false;
  const coneRadius = 0.33 * (tree.height - along * CAMERA_OFFSET.y);
  return Math.abs(tree.x - player.x) < Math.max(coneRadius, 0.5) + 0.9;
}

export function addTrees(engine: ShadowedEngine): Look {
  const { Fade } = engine.components;
  const geometry = engine.createGeometry(pine());
  const trees = [...TREES, ...DISTANT_TREES];
  const entities = trees.map(({ x, z, height }, i) =>
    engine.spawn({
      Transform: { position: [x, groundHeight(x, z), z], rotation: angles(0, i * 57), scale: height },
      Mesh: { geometry, color: [1, 0.9 + 0.1 * Math.sin(i * 1.7), 0.9 + 0.1 * Math.cos(i)] },
      Shading: MATT,
      // Unlike a lower Transparency opacity, Fade shows none of the boughs and trunk inside.
      Fade: {},
      FadeLighting: { keepShadow: true },
    }),
  );

  return ({ player }, dt) => {
    for (let i = 0; i < trees.length; i++) {
      Fade.opacity[entities[i]] = ease(Fade.opacity[entities[i]], hides(trees[i], player) ? FADED : 1, 7, dt);
    }
  };
}
