import { quad } from '@pellucid/core';
import { expect, it } from 'vitest';
import { GREEN, RED, expectColor } from '../../../test-kit/stage.ts';
import { createAnimatedStage } from './stage.ts';

const forEachVertex = ({ positions }, numbers) =>
  Array(positions.length / 3)
    .fill(numbers)
    .flat();

it.each([1, -2])('a pane that a weight of %i carries in front of another is sorted there', (weight) => {
  const { engine, pane, draw } = createAnimatedStage();
  const targets = engine.createMorphTargets([{ positions: forEachVertex(quad(), [0, 0, 2 / weight]) }]);
  pane(-4, GREEN, { opacity: 0.8 }, { Morph: { targets, weights: [weight] } });
  pane(-2.2, RED, { opacity: 0.8 });
  expectColor(draw().centre, [0.16, 0.8, 0]);
});

it('a target that moves vertices within the bounds leaves the order alone', () => {
  const { engine, pane, draw } = createAnimatedStage();
  // Only the middle one of three triangles moves, so the mesh's centre stays at −4.
  const triangle = (z) => [-1, -1, z, 1, -1, z, 0, 1, z];
  const geometry = engine.createGeometry({ positions: [-6, -5, -2].flatMap(triangle) });
  const positions = [0, 2.9, 0].flatMap((z) => [0, 0, z, 0, 0, z, 0, 0, z]);
  pane(
    0,
    GREEN,
    { opacity: 1 },
    { Mesh: { geometry }, Morph: { targets: engine.createMorphTargets([{ positions }]), weights: [1] } },
  );
  pane(-3.5, RED, { opacity: 1 });
  expectColor(draw().centre, RED);
});

it.each([1, 40])('colours morph in linear light, from white if there are none (%i cells across)', (cells) => {
  const { engine, pane, draw } = createAnimatedStage();
  const shape = quad({ width: 2, height: 2, columns: cells, rows: cells });
  const positions = forEachVertex(shape, [0, 0, 0]);
  const targets = engine.createMorphTargets([
    { positions, uvs: forEachVertex(shape, [1, 1]), tangents: positions },
    { positions, colors: forEachVertex(shape, [0, -1, -4, 0]) },
  ]);
  pane(-2, [1, 1, 1], undefined, {
    Mesh: { geometry: engine.createGeometry(shape) },
    Morph: { targets, weights: [1, 0.5] },
  });
  expectColor(draw().centre, [1, 188 / 255, 0]);
  expect(() => engine.createMorphTargets([{ positions, colors: positions }])).toThrow(
    /list of colors.*4 for each vertex/,
  );
});
