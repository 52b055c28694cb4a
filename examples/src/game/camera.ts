import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { START } from './level.ts';
import { type Look, ease, place } from './look.ts';

export const CAMERA_OFFSET = { y: 5.4, z: 11 };

const FOV = 52;
/** An upright screen sees more above and below, so that it still sees enough to the sides. */
const UPRIGHT_FOV = 75;

/** Trails the player, low enough to keep the sunset in view. */
export function addCamera(engine: ShadowedEngine): Look {
  const { Camera } = engine.components;
  const { canvas } = engine;
  const focus = { ...START };
  const camera = engine.spawn({
    Transform: { position: [0, CAMERA_OFFSET.y, CAMERA_OFFSET.z], lookAt: [0, 2.3, 0] },
    Camera: { near: 0.5, far: 300 },
  });

  return ({ player }, dt) => {
    focus.x = ease(focus.x, player.x, 6, dt);
    focus.z = ease(focus.z, player.z, 6, dt);
    place(engine, camera, focus.x, CAMERA_OFFSET.y, focus.z + CAMERA_OFFSET.z);
    Camera.fov[camera] = canvas.width < canvas.height ? UPRIGHT_FOV : FOV;
  };
}
