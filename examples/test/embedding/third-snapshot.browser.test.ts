import { animation } from '@pellucid/animation';
import { billboardGroups } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { physical } from '@pellucid/render-physical';
import { test } from 'vitest';
import { GREEN, RED, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';
import frozen from './frozen-snapshot-3.json';
import { expectToRestore } from './frozen.ts';

/** An engine with the resources that the scene needs, and no entities. */
function createBlank() {
  const stage = createStage();
  const engine = stage.engine.use(physical()).use(particles()).use(animation()).use(billboardGroups());
  engine.despawn(stage.camera);
  return {
    ...stage,
    texture: engine.createTexture({ width: 1, height: 1, data: new Uint8Array([255, 255, 255, 255]) }),
    skin: engine.createSkin({ joints: ['arm'], influences: 1, indices: [0, 0, 0, 0], weights: [1, 1, 1, 1] }),
    targets: engine.createMorphTargets([0, 1].map(() => ({ positions: new Float32Array(12) }))),
    clip: engine.createClip({
      tracks: [{ joint: 'arm', property: 'Transform.position.x', times: [0, 1], values: [0, 4] }],
    }),
  };
}

/** Uses every component that the earlier snapshots lack. Neighbouring columns differ, so a swap shows. */
function build({ engine, pane, texture, skin, targets, clip }) {
  let count = 0;
  const next = () => ++count / 256;
  const some = (length) => Array.from({ length }, next);
  const numbers = (...names) => Object.fromEntries(names.map((name) => [name, next()]));
  const lists = (length, ...names) => Object.fromEntries(names.map((name) => [name, some(length)]));
  const map = () => ({ texture, uvSet: 1, ...lists(2, 'offset', 'scale'), rotation: next() });

  engine.spawn({ Camera: { fov: 90 }, Layers: { mask: 3 } });
  const root = engine.spawn({ Transform: { position: [0, 0, -4] } });
  engine.spawn({ Transform: { parent: root }, Joint: { name: 'arm' } });
  pane(0, GREEN, undefined, { Skinned: { skin, root }, Morph: { targets, weights: some(2) } });
  engine.set(root, { Animator: { clip, time: 0.625, speed: 2, loop: false, paused: true } });
  pane(-5, WHITE);
  pane(-4, RED, undefined, { Transmission: { ior: 1 } });
  pane(-3, GREEN, undefined, { Hidden: {}, Billboard: {}, BillboardGroup: {} });

  engine.spawn({
    Camera: { active: false },
    ToneMapping: { curve: 'agx', exposure: next() },
    Bloom: numbers('strength', 'threshold', 'radius'),
  });
  engine.spawn({ Light: { type: 'spot' }, SpotCone: numbers('innerAngle', 'outerAngle'), InverseSquare: {} });
  engine.spawn({
    Transmission: {
      ...numbers('amount', 'ior', 'roughness', 'thickness', 'attenuationDistance', 'dispersion'),
      attenuationColor: some(3),
      measured: true,
      map: map(),
      thicknessMap: map(),
    },
  });
  engine.spawn({
    Hidden: {},
    Emitter: {
      ...numbers('rate', 'perDistance', 'burstInterval', 'duration', 'age', 'spread', 'inheritVelocity', 'drag'),
      ...numbers('stretch', 'frameRate'),
      ...lists(2, 'lifetime', 'speed', 'outwardSpeed', 'sizeFactor', 'roll', 'spinFactor'),
      ...lists(3, 'radius', 'direction', 'gravity'),
      ...lists(8, 'opacity', 'size', 'spin'),
      emitting: false,
      burst: 3,
      limit: 50,
      seed: 7,
      space: 'local',
      shape: 'ring',
      color: ['#123', '#456'],
      colorBy: 'chance',
      flipbook: [4, 2],
      frameCount: 5,
      playback: 'random',
    },
  });
  engine.spawn({
    Trail: {
      ...numbers('lifetime', 'age', 'spacing', 'tileLength'),
      ...lists(8, 'width', 'opacity'),
      color: ['#789', '#abc'],
      emitting: false,
    },
  });
}

// Never save this file again to make the test pass: a failure means that players' stored scenes no longer open.
test('a snapshot with glass, layers, animation and particles still restores, value for value', () => {
  const picture = expectToRestore(frozen, createBlank, build);
  expectColor(picture.centre, RED);
  expectColor(picture.at(52, 32), GREEN);
});
