import { lines } from '@pellucid/core';
import { loadGltf } from '@pellucid/gltf';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createStage, expectColor } from '../../../test-kit/stage.ts';
import { createGltf } from './fixtures/gltf.ts';

/** Runs through the middles of the pixels 16 and 47, at a distance of 1. */
const EDGE = 15.5 / 32;
const CORNERS = [EDGE, EDGE, 0, -EDGE, -EDGE, 0, -EDGE, EDGE, 0, EDGE, -EDGE, 0];

async function show(mode, indices, material) {
  const stage = createStage();
  const file = createGltf();
  const attributes = {
    POSITION: file.accessor(CORNERS, 'VEC3'),
    COLOR_0: file.accessor(Array(4).fill([1, 1, 0]).flat(), 'VEC3'),
  };
  file.show({
    mode,
    attributes,
    indices: file.accessor(Uint16Array.from(indices), 'SCALAR'),
    material: material && file.add('materials', material),
  });
  const model = await loadGltf(stage.engine.use(lines()), file.glb());
  model.spawn({ Transform: { position: [0, 0, -1] } });
  return { model, picture: stage.draw() };
}

test.each([
  ['POINTS', 0, [1, 0, 0, 0, 0]],
  ['LINES', 1, [1, 1, 0, 1, 0]],
  ['LINE_LOOP', 2, [1, 1, 1, 1, 1]],
  ['LINE_STRIP', 3, [1, 1, 1, 1, 0]],
])('%s are drawn in the order of their indices', async (_, mode, expected) => {
  const { model, picture } = await show(mode, [2, 0, 3, 1]);
  const [corner, top, right, bottom, left] = [
    [16, 16],
    [32, 16],
    [47, 32],
    [32, 47],
    [16, 32],
  ];
  [corner, top, right, bottom, left].forEach(([x, y], i) =>
    expectColor(picture.at(x, y), [expected[i], expected[i], 0]),
  );
  expect([model.warnings, model.bounds.max]).toEqual([[], [EDGE, EDGE, 0]]);
});

test('a blended loop takes its material, and blends once where it closes', async () => {
  const { picture } = await show(2, [2, 0, 3, 1], {
    alphaMode: 'BLEND',
    pbrMetallicRoughness: { baseColorFactor: [1, 0, 1, 0.5] },
  });
  for (const [x, y] of [
    [16, 16],
    [32, 16],
  ])
    expectColor(picture.at(x, y), [0.5, 0, 0]);
});

test('an index past the vertices is refused', () => expect(show(1, [0, 9])).rejects.toThrow(/uses vertex 9/));

test('lines with morph targets say that those are not drawn', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const file = createGltf();
  const attributes = { POSITION: file.accessor(CORNERS, 'VEC3') };
  file.show({ mode: 1, attributes, targets: [attributes] });
  const { warnings } = await loadGltf(createStage().engine.use(lines()), file.glb());
  expect(warnings).toEqual([expect.stringContaining('do not follow skins or morph targets')]);
});
