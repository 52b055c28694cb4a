import { animation } from '@pellucid/animation';
import { createEngine } from '@pellucid/core';
import { transparency } from '@pellucid/render-transparency';
import { BONE_LENGTH, type CharacterScene, timeOf } from '../scenes/characters.ts';
import { BACKGROUND, LENS } from '../scenes/scene.ts';
import type { Contestant, Entry } from './contestant.ts';

/** Each bone is an entity. */
export function build({ canvas, antialias }: Entry, scene: CharacterScene): Contestant {
  const engine = createEngine({ canvas, antialias, pixelRatio: 1, clearColor: [...BACKGROUND, 1] })
    .use(transparency())
    .use(animation());
  const camera = engine.spawn({ Transform: {}, Camera: LENS });
  const geometry = engine.createGeometry(scene.shapes[0]);
  const joints = scene.turns.map((_, bone) => `bone ${bone}`);
  const pivots = joints.flatMap((_, bone) => [0, bone * BONE_LENGTH, 0]);
  const skin = engine.createSkin({ joints, pivots, indices: scene.boneIndices, weights: scene.boneWeights });
  const clip = engine.createClip({
    tracks: joints.map((joint, bone) => ({
      joint,
      property: 'rotation',
      times: scene.keyTimes,
      values: scene.turns[bone],
    })),
  });
  const roots = Array.from(scene.lookOf, (look, i) => {
    const { color, opacity } = scene.looks[look];
    const Transform = { rotation: scene.rotations.subarray(i * 4, i * 4 + 4), scale: scene.scales[i] };
    const root = engine.spawn({
      Transform,
      Mesh: { geometry, color, unlit: true },
      Transparency: { opacity },
      Skinned: { skin },
    });
    joints.reduce(
      (parent, name, bone) =>
        engine.spawn({ Transform: { parent, position: [0, bone && BONE_LENGTH, 0] }, Joint: { name } }),
      root,
    );
    engine.play(root, clip);
    return root;
  });

  return {
    move() {
      const { Transform, Animator } = engine.components;
      const { x, y, z } = Transform.position;
      for (let i = 0; i < roots.length; i++) {
        x[roots[i]] = scene.positions[i * 3];
        y[roots[i]] = scene.positions[i * 3 + 1];
        z[roots[i]] = scene.positions[i * 3 + 2];
        Animator.time[roots[i]] = timeOf(i, scene.seconds);
      }
      engine.set(camera, { Transform: { position: scene.eye, lookAt: [0, 0, 0] } });
    },
    draw: () => engine.step(0),
  };
}
