import { cylinder, torus } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { mat3, mat4, vec3 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { BLUE, RED, TECHNIQUES, WHITE, countDifferences, expectColor } from '../../../test-kit/stage.ts';
import { createAnimatedStage } from './stage.ts';

const JOINTS = ['hip', 'knee', 'foot', 'toe', 'tail'];
const PIVOTS = [0, -1, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, -1, 0, 0];
const isDrawn = ([r, g, b]) => r + g + b > 0;
const triples = (list) => Array.from({ length: list.length / 3 }, (_, i) => Array.from(list.slice(i * 3, i * 3 + 3)));

/** Weights as the GPU keeps them: whole numbers that add up to 65,535. */
function inSteps(weights) {
  const total = weights.reduce((sum, weight) => sum + weight);
  const steps = weights.map((weight) => Math.floor((weight / total) * 65535));
  return steps.with(0, steps[0] + 65535 - steps.reduce((sum, step) => sum + step));
}

/** A shape with five influences a vertex and two morph targets, in a random pose; and the same posed on the CPU. */
function createFigure({ engine }, shape, seed) {
  const random = createRandom(seed);
  const [positions, normals] = [triples(shape.positions), triples(shape.normals)];
  const weights = positions.map((at) =>
    inSteps(triples(PIVOTS).map((pivot) => Math.exp(-3 * vec3.distance(at, pivot)))),
  );
  const targets = [
    { positions: positions.flatMap(([x]) => [x, 0, 0]), normals: normals.flatMap(([x]) => [-x / 2, 0, 0]) },
    { positions: positions.flatMap(([, y]) => [0, 0, y * y]), normals: normals.flatMap(() => [0, 0, 0]) },
  ];
  const morphWeights = [random.between(0, 0.5), random.between(-0.5, 0.5)];
  const root = engine.spawn({ Transform: { position: [0, 0, -3.5] } });
  const joints = JOINTS.map((name, i) => {
    const position = vec3.add([], triples(PIVOTS)[i], random.vector(0.5));
    const Transform = { parent: root, position, rotation: [...random.vector(0.4), 1], scale: random.between(0.8, 1.2) };
    return engine.spawn({ Transform, Joint: { name } });
  });
  const indices = positions.flatMap(() => [0, 1, 2, 3, 4]);
  const skin = engine.createSkin({ joints: JOINTS, pivots: PIVOTS, influences: 5, indices, weights: weights.flat() });

  const palette = joints.map((joint, i) =>
    mat4.translate([], engine.worldMatrix(joint), vec3.negate([], triples(PIVOTS)[i])),
  );
  const morphed = (list, name, vertex) =>
    targets.reduce(
      (sum, target, t) => vec3.scaleAndAdd([], sum, target[name].slice(vertex * 3), morphWeights[t]),
      list[vertex],
    );
  const blends = weights.map((own) =>
    palette.reduce((sum, matrix, j) => mat4.multiplyScalarAndAdd(sum, sum, matrix, own[j]), Array(16).fill(0)),
  );
  const reference = engine.createGeometry({
    indices: shape.indices,
    positions: blends.flatMap((blend, v) => vec3.transformMat4([], morphed(positions, 'positions', v), blend)),
    normals: blends.flatMap((blend, v) =>
      vec3.normalize([], vec3.transformMat3([], morphed(normals, 'normals', v), mat3.normalFromMat4([], blend))),
    ),
  });
  const moving = {
    Transform: { parent: root, scale: 0 },
    Mesh: { geometry: engine.createGeometry(shape) },
    Skinned: { skin },
    Morph: { targets: engine.createMorphTargets(targets), weights: morphWeights },
  };
  return { root, joints, moving, frozen: { Mesh: { geometry: reference } } };
}

/** Rounding may move an edge past a pixel's centre, so a few pixels may differ. */
function expectAsOnTheCpu(stage, { moving, frozen }, { Mesh, ...others } = {}) {
  const [animated, expected] = [moving, frozen].map((components) => {
    const entity = stage.engine.spawn({ ...components, ...others, Mesh: { ...components.Mesh, ...Mesh } });
    const picture = stage.draw();
    stage.engine.despawn(entity);
    return picture;
  });
  expect(countDifferences(expected, stage.draw(), 2)).toBeGreaterThan(200);
  expect(countDifferences(animated, expected, 2)).toBeLessThanOrEqual(2);
}

const RING = torus({ radius: 1, tube: 0.4, segments: 12, sides: 8 });

describe('a skinned and morphed mesh is drawn as when posed on the CPU', () => {
  it.each([
    ['merged', RING],
    ['instanced', torus({ radius: 1, tube: 0.4, segments: 48, sides: 24 })],
  ])('lit, %s, whatever its own scale', (_, shape) => {
    const stage = createAnimatedStage();
    for (const seed of [1, 2]) expectAsOnTheCpu(stage, createFigure(stage, shape, seed));
  });

  it.each(TECHNIQUES)('see-through and crossed by a pane, under %s', (technique) => {
    const stage = createAnimatedStage({ technique });
    // The weights of 'weighted' depend on the bounds, which are looser for a pose. In one colour they cancel.
    const color = technique === 'weighted' ? RED : BLUE;
    stage.pane(-3.7, color, { opacity: 0.5 }, { Transform: { rotation: [0, 0.3, 0, 1] } });
    const Mesh = { color: RED, unlit: true, doubleSided: true };
    expectAsOnTheCpu(stage, createFigure(stage, RING, 3), { Mesh, Transparency: { opacity: 0.4 } });
  });

  it('in a fade, as glass, and in its shadow', () => {
    const stage = createAnimatedStage({ technique: 'exact' });
    const Transform = { position: [1, 1, 0], lookAt: [0, 0, -3] };
    stage.engine.use(shadows()).spawn({ Transform, Light: {}, ShadowMap: { resolution: 64, extent: 12 } });
    stage.pane(-6, WHITE, undefined, { Transform: { scale: 6 }, Mesh: { unlit: false } });
    const figure = createFigure(stage, RING, 4);
    const Mesh = { color: RED, unlit: true };
    expectAsOnTheCpu(stage, figure, { Mesh, Fade: { opacity: 0.5 } });
    expectAsOnTheCpu(stage, figure, { Mesh, Transmission: {} });
  });
});

it('bounds and picks follow the pose, and a copy has joints of its own', () => {
  const { engine, draw } = createAnimatedStage();
  const shape = cylinder({ radius: 0.3 });
  const ones = Array(shape.positions.length / 3).fill(1);
  const skin = engine.createSkin({ joints: ['all'], influences: 1, indices: ones.map(() => 0), weights: ones });
  const root = engine.spawn({ Transform: { position: [0, 0, 50] } });
  const joint = engine.spawn({ Transform: { parent: root }, Joint: { name: 'all' } });
  const Mesh = { geometry: engine.createGeometry(shape), color: RED, unlit: true };
  const mesh = engine.spawn({ Transform: { parent: root }, Mesh, Skinned: { skin } });
  expect([draw().count(isDrawn), engine.stats.visible]).toEqual([0, 0]);

  engine.set(joint, { Transform: { position: [0, 0, -53] } });
  expectColor(draw().centre, RED);
  expect(engine.pick(32, 32).entity).toBe(mesh);
  engine.clone(root, { Transform: { position: [1.5, 0, 50] } });
  engine.set(joint, { Transform: { position: [0, 0, 0] } });
  expectColor(draw().at(48, 32), RED);
  expect([isDrawn(draw().centre), engine.stats.visible]).toEqual([false, 1]);
});

it('a skinned mesh stays with its joints when its own position is written directly', () => {
  const { engine, pane, draw } = createAnimatedStage();
  const root = engine.spawn({ Transform: { position: [0, 0, -4] }, Joint: { name: 'a' } });
  const skin = engine.createSkin({ joints: ['a'], influences: 1, indices: [0, 0, 0, 0], weights: [1, 1, 1, 1] });
  const mesh = pane(-4, [1, 1, 1], undefined, { Skinned: { skin, root } });
  const { x } = engine.components.Transform.position;
  for (let frame = 0; frame < 3; frame++) expect(draw().centre[0]).toBe(1);
  x[mesh] = 50;
  expect(draw().centre[0]).toBe(1);
});
