import { volumes } from '@pellucid/render-transparency';
import { expect, test } from 'vitest';
import { RED, createStage } from '../../../test-kit/stage.ts';
import frozen from './frozen-snapshot-4.json';
import { expectToRestore } from './frozen.ts';

/** An engine with the resources that the scene needs, and no entities. */
function createBlank() {
  const stage = createStage();
  const engine = stage.engine.use(volumes());
  engine.despawn(stage.camera);
  return { ...stage, texture: engine.createTexture({ width: 6, height: 4, data: new Uint8Array(96).fill(255) }) };
}

/** Uses every component that the earlier snapshots lack. Neighbouring columns differ, so a swap shows. */
function build({ engine, pane, texture }) {
  let count = 0;
  const next = () => ++count / 256;
  const numbers = (...names) => Object.fromEntries(names.map((name) => [name, next()]));
  const lists = (...names) => Object.fromEntries(names.map((name) => [name, [next(), next(), next()]]));

  engine.spawn({ Camera: { fov: 90 } });
  pane(-5, RED, undefined, { Fade: { opacity: 0.5 }, FadeLighting: { keepShadow: true, dimLights: false } });
  engine.spawn({ Transform: { position: [0, 0, -3] }, Volume: { density: 1, color: [0, 1, 0], unlit: true } });
  engine.spawn({
    Transform: { position: [0, 0, 9] },
    Volume: {
      ...numbers('density', 'softness', 'heightFalloff', 'noise', 'noiseScale', 'forwardScattering', 'ambient'),
      ...lists('color', 'drift', 'glow'),
      shape: 'sphere',
      texture,
      slices: [3, 2],
    },
  });
}

// Never save this file again to make the test pass: a failure means that players' stored scenes no longer open.
test('a snapshot with volumes and a fade that keeps its shadow still restores, value for value', () => {
  const [red, green] = expectToRestore(frozen, createBlank, build).centre;
  expect(red).toBeCloseTo(0.5 / Math.E, 1);
  expect(green).toBeCloseTo(1 - 1 / Math.E, 1);
});
