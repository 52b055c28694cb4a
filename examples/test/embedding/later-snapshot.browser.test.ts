import { physical } from '@pellucid/render-physical';
import { test } from 'vitest';
import { BLUE, RED, createStage, expectColor } from '../../../test-kit/stage.ts';
import frozen from './frozen-snapshot-2.json';
import { expectToRestore } from './frozen.ts';

/** An engine with the resources that the scene needs, and no entities. */
function createBlank() {
  const stage = createStage();
  stage.engine.use(physical()).despawn(stage.camera);
  const texture = stage.engine.createTexture({ width: 1, height: 1, data: new Uint8Array([128, 128, 255, 255]) });
  return { ...stage, texture };
}

/** Uses every component that the first snapshot lacks. No two neighbouring columns are alike, so a swap shows. */
function build({ engine, pane, texture }) {
  let count = 0;
  const next = () => ++count / 256;
  const placement = () => ({ uvSet: 1, offset: [next(), next()], rotation: next(), scale: [next(), next()] });
  const maps = (...names) => Object.fromEntries(names.map((name) => [name, { texture, ...placement() }]));
  const numbers = (...names) => Object.fromEntries(names.map((name) => [name, next()]));
  const color = () => [next(), next(), next()];

  pane(-3, RED, undefined, { Decal: { layer: 2 } });
  pane(-3, BLUE);
  engine.spawn({ Camera: { fov: 90 }, TransparencyBudget: { budget: 8 } });
  engine.spawn({ Environment: { ...numbers('intensity', 'rotation', 'blur'), background: true } });
  engine.spawn({
    Physical: {
      ...numbers('metalness', 'roughness', 'normalScale', 'occlusionStrength', 'emissiveStrength'),
      ...maps('metalnessRoughnessMap', 'normalMap', 'occlusionMap', 'emissiveMap'),
      emissive: color(),
      ior: 1.25,
    },
    Specular: { amount: next(), color: color(), ...maps('map', 'colorMap') },
    Clearcoat: { ...numbers('amount', 'roughness', 'normalScale'), ...maps('map', 'roughnessMap', 'normalMap') },
    Iridescence: { amount: next(), ior: 1.75, thickness: 300, minThickness: 50, ...maps('map', 'thicknessMap') },
    DiffuseTransmission: { amount: next(), color: color(), ...maps('map', 'colorMap') },
    TexturePlacement: placement(),
  });
}

// Never save this file again to make the test pass: a failure means that players' stored scenes no longer open.
test('a snapshot with decals, budgets and physical surfaces still restores, value for value', () => {
  expectColor(expectToRestore(frozen, createBlank, build).centre, RED);
});
