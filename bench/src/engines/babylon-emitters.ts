import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import '@babylonjs/core/Engines/AbstractEngine/abstractEngine.alpha.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import '@babylonjs/core/Engines/Extensions/engine.rawTexture.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { ParticleSystem } from '@babylonjs/core/Particles/particleSystem.js';
import '@babylonjs/core/Particles/particleSystemComponent.js';
import { Scene as BabylonScene, ScenePerformancePriority } from '@babylonjs/core/scene.js';
import { type EmitterScene, FOUNTAIN } from '../scenes/emitters.ts';
import { BACKGROUND, LENS } from '../scenes/scene.ts';
import type { Contestant, Entry } from './contestant.ts';

/** With a constant time step, Babylon counts 16 ms a frame, and `updateSpeed` is for a sixtieth of a second. */
const FRAME_RATIO = 0.96;

function createFountain(root: BabylonScene, scene: EmitterScene, texture: RawTexture): ParticleSystem {
  const { lifetime, radius, speed, spread, gravity, spin, colors, opacities } = FOUNTAIN;
  const system = new ParticleSystem('fountain', Math.ceil(scene.rate * lifetime * 1.1), root);
  const aside = Math.tan(spread) * Math.SQRT1_2;
  const corner = Vector3.One().scale(radius);
  system.createBoxEmitter(new Vector3(-aside, 1, -aside), new Vector3(aside, 1, aside), corner.negate(), corner);
  system.emitter = Vector3.Zero();
  system.particleTexture = texture;
  system.blendMode = ParticleSystem.BLENDMODE_STANDARD;
  system.emitRate = scene.rate;
  system.minLifeTime = system.maxLifeTime = lifetime;
  system.minAngularSpeed = system.maxAngularSpeed = spin;
  [system.minEmitPower, system.maxEmitPower] = speed;
  system.gravity.fromArray(gravity);
  // From `color1` to `colorDead` is cheaper than a gradient.
  system.color1 = system.color2 = Color4.FromArray([...colors[0], opacities[0]]);
  system.colorDead = Color4.FromArray([...colors[1], opacities[1]]);
  scene.sizes.forEach((size, life) => system.addSizeGradient(life, size));
  system.updateSpeed = 1 / 60 / FRAME_RATIO;
  system.preWarmCycles = lifetime * 60;
  return system;
}

/** Babylon's CPU particles: a draw for each emitter, with no sorting within one or between them. */
export async function build({ canvas, antialias }: Entry, scene: EmitterScene): Promise<Contestant> {
  const engine = new Engine(canvas, antialias, { alpha: false, stencil: false });
  const root = new BabylonScene(engine);
  root.useRightHandedSystem = root.useConstantAnimationDeltaTime = true;
  root.clearColor = new Color4(...BACKGROUND, 1);
  root.performancePriority = ScenePerformancePriority.Intermediate;
  root.autoClear = true;
  const camera = new TargetCamera('camera', Vector3.FromArray(scene.eye), root);
  Object.assign(camera, { fov: (LENS.fov * Math.PI) / 180, minZ: LENS.near, maxZ: LENS.far });
  const origin = Vector3.Zero();
  const [{ data, width, height, mipmaps }] = scene.textures;
  const texture = RawTexture.CreateRGBATexture(data, width, height, root, mipmaps);
  texture.anisotropicFilteringLevel = 1;
  const systems = Array.from({ length: scene.emitters }, () => createFountain(root, scene, texture));

  function move(): void {
    camera.position.fromArray(scene.eye);
    camera.setTarget(origin);
    systems.forEach(({ emitter }, i) => (emitter as Vector3).fromArray(scene.positions, i * 3));
  }

  move();
  await root.whenReadyAsync();
  for (const system of systems) system.start();
  return {
    move,
    draw() {
      engine.beginFrame();
      root.render();
      engine.endFrame();
      const alive = systems.reduce((sum, system) => sum + system.getActiveCount(), 0);
      if (Math.abs(alive / scene.count - 1) > 0.05)
        throw new Error(`${alive} particles are alive, not ${scene.count}.`);
    },
  };
}
