import { removeComponent } from 'bitecs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { RED, countDifferences } from '../../../test-kit/stage.ts';
import { createAnimatedStage } from './stage.ts';

const NAMES = ['left', 'right', 'spare'];
const NODES = 7;

/** A square whose two sides follow joints, among nodes that each have a place, a parent and perhaps a name. */
function build({ engine, square }, { nodes, root }) {
  const skin = engine.createSkin({
    joints: NAMES.slice(0, 2),
    influences: 1,
    indices: [0, 1, 0, 1],
    weights: [1, 1, 1, 1],
  });
  const ids = nodes.map(({ position, name }) => engine.spawn({ Transform: { position }, Joint: name && { name } }));
  nodes.forEach(({ parent }, i) => engine.set(ids[i], { Transform: { parent: ids[parent] ?? null } }));
  const Mesh = { geometry: square, color: RED, unlit: true, doubleSided: true };
  return { ids, skin, mesh: engine.spawn({ Transform: {}, Mesh, Skinned: { skin, root: ids[root] } }) };
}

it.each([1, 2, 3])('after any change of parents, names and roots, a skin is as if just spawned (seed %i)', (seed) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const random = createRandom(seed);
  const [edited, fresh] = [0, 1].map(() => createAnimatedStage({ size: 32 }));
  for (const { engine, camera } of [edited, fresh]) engine.set(camera, { Transform: { position: [0, 0, 4] } });
  const nodes = Array.from({ length: NODES }, (_, i) => ({
    position: random.vector(0.7),
    parent: i ? 0 : -1,
    name: NAMES[i % 4],
  }));
  const state = { nodes, root: 0 };
  const { ids, mesh } = build(edited, state);
  const { engine } = edited;
  const { Transform, Joint } = engine.components;
  const earlier = (i) => (nodes[i].parent = random.integer(i + 1) - 1);
  const edits = [
    (i) => engine.set(ids[i], { Transform: { parent: ids[earlier(i)] ?? null } }),
    (i) => (Transform.parent[ids[i]] = ids[earlier(i)] ?? 0),
    (i) => engine.set(ids[i], { Joint: { name: (nodes[i].name = NAMES[random.integer(3)]) } }),
    (i) => (removeComponent(engine.world, ids[i], Joint), (nodes[i].name = undefined)),
    (i, from = random.integer(NODES)) => {
      if (nodes[i].name && nodes[from].name)
        [Joint.name[ids[i]], nodes[i].name] = [Joint.name[ids[from]], nodes[from].name];
    },
    (i) => engine.set(mesh, { Skinned: { root: ids[(state.root = i % 2)] } }),
  ];

  let [changes, last] = [0, edited.draw()];
  for (let step = 0; step < 60; step++) {
    edits[random.integer(edits.length)](random.integer(NODES));
    const again = build(fresh, state);
    const picture = edited.draw();
    expect(countDifferences(picture, fresh.draw()), `step ${step}`).toBe(0);
    for (const entity of [again.mesh, ...again.ids.toReversed()]) fresh.engine.despawn(entity);
    again.skin.dispose();
    changes += Number(countDifferences(picture, last) > 0);
    last = picture;
  }
  expect(changes).toBeGreaterThan(5);
});

it('a clip takes up a joint that comes under its root, and lets go of one that leaves', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { engine, clipOf, positionOf } = createAnimatedStage();
  const [root, arm] = [0, 1].map(() => engine.spawn({ Transform: {} }));
  const hand = engine.spawn({ Transform: { parent: arm }, Joint: { name: 'hand' } });
  engine.play(root, clipOf({ joint: 'hand', property: 'Transform.position.x', times: [0, 8], values: [0, 8] }));
  const xs = [null, root, null, root].map((parent) => {
    engine.set(arm, { Transform: { parent } });
    engine.step(1);
    return positionOf(hand)[0];
  });
  expect(xs).toEqual([0, 2, 2, 4]);
});
