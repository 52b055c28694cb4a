import { expect, it } from 'vitest';
import { WHITE } from '../../../test-kit/stage.ts';
import { createAnimatedStage } from './stage.ts';

it.each(['Morph', 'Skinned'])('%s takes effect after a plain twin, and on a mesh that has been drawn', (kind) => {
  const { engine, pane, draw } = createAnimatedStage();
  const root = engine.spawn({ Transform: {} });
  engine.spawn({ Transform: { parent: root, position: [2, 0, -4] }, Joint: { name: 'a' } });
  const deformer = {
    Morph: { targets: engine.createMorphTargets([{ positions: Array(4).fill([4, 0, 0]).flat() }]), weights: [1] },
    Skinned: {
      skin: engine.createSkin({ joints: ['a'], influences: 1, indices: [0, 0, 0, 0], weights: [1, 1, 1, 1] }),
      root,
    },
  }[kind];
  pane(-4, WHITE, undefined, { Transform: { position: [0, 3, -4] } });
  const mesh = pane(-4, WHITE, undefined, { Transform: { position: [-2, 0, -4] }, [kind]: deformer });
  const leftAndRight = ({ at }) => [at(16, 32)[0], at(48, 32)[0]];

  expect(leftAndRight(draw())).toEqual([0, 1]);
  engine.set(mesh, { [kind]: null });
  expect(leftAndRight(draw())).toEqual([1, 0]);
  engine.set(mesh, { [kind]: deformer });
  expect(leftAndRight(draw())).toEqual([0, 1]);
});
