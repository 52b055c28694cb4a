// History does not matter: what an engine shows and holds depends on its scene, and not on how that came about.
import { readOnly } from '@pellucid/core/plugin';
import { getAllEntities } from 'bitecs';
import { expect, it } from 'vitest';
import { runLength, seedsOf } from '../test-kit/length.ts';
import { dealFeatures, play } from '../test-kit/random-scenes/dresser.ts';
import { createEditor } from '../test-kit/random-scenes/editor.ts';
import { nextIds, watchHoldings } from '../test-kit/random-scenes/holdings.ts';
import { createModel, describeFailure } from '../test-kit/random-scenes/model.ts';
import { SIZE, createRig, pictureOptionsOf, techniquesOf } from '../test-kit/random-scenes/rig.ts';
import { createRandom } from '../test-kit/random.ts';
import { countDifferences } from '../test-kit/stage.ts';

const HANDS = 4;
const ROUNDS = runLength(6, 16);

/** A clip writes its joints' Transforms, and leaves them so when it is taken away. */
function noteJoints({ engine, entities }) {
  const { rotation } = readOnly(engine.components.Transform);
  for (const { live, components, isDriven } of entities)
    if (isDriven) components.Transform.rotation = [...'xyzw'].map((axis) => rotation[axis][live]);
}

/** Edits a scene in rounds, calls `check` after each, and leaves the engine empty. The same seed makes the same calls. */
function live(seed, { engine, canvas }, check) {
  const random = createRandom(seed);
  const model = createModel(engine);
  const editor = createEditor(model, random, ['blend', ...dealFeatures(seed, HANDS)]);
  const techniques = techniquesOf(seed);
  [engine.transparency.technique, canvas.width] = [techniques[0], SIZE];
  for (let round = 0; round < ROUNDS; round++) {
    const log = [];
    if (round === ROUNDS / 2) log.push((engine.transparency.technique = techniques[1]));
    // After a single edit, nothing else comes to refresh what it has left stale.
    for (let edits = round === 0 ? 30 : random.pick([1, 1, 2, 5, 20]); edits > 0; edits--) {
      log.push(editor.edit());
      if (random.chance(0.03)) log.push(`width ${(canvas.width = random.pick([40, SIZE]))}`);
      if (random.chance(0.04)) log.push((engine.transparency.technique = random.pick(techniques)));
      while (random.chance(0.15)) log.push((engine.step(0), 'frame'));
    }
    const plays = random.chance(0.25);
    check(
      model,
      plays,
      `seed ${seed}, round ${round}, under ${engine.transparency.technique}, after ${log.join(', ')}`,
    );
    if (plays) editor.dresser.rewind();
  }
  model.clear();
}

it.each(seedsOf(4, 12))('any edits leave what a fresh engine makes of the scene, and leak nothing: seed %i', (seed) => {
  // The second engine is fresh in the first round. Later it is emptied and built again, which spares its shaders.
  const [edited, built] = [0, 1].map(() => createRig(pictureOptionsOf(seed)));
  const countHoldings = watchHoldings(edited.engine);
  const [ids, empty] = [nextIds(built.engine), countHoldings()];
  let colors = 0;

  live(seed, edited, (model, plays, story) => {
    const picture = edited.draw();
    noteJoints(model);
    built.canvas.width = edited.canvas.width;
    built.engine.transparency.technique = edited.engine.transparency.technique;
    const copy = model.copyTo(built.engine);
    function expectSame(first, when) {
      const count = countDifferences(first, built.draw(), 1);
      const differ = () => countDifferences(edited.draw(), built.draw(), 1) > 0;
      if (count > 0) expect.fail(`${count} pixels differ ${when}, ${story}\n${describeFailure([model, copy], differ)}`);
    }
    expectSame(picture, 'at once');
    expect(getAllEntities(edited.engine.world), story).toHaveLength(getAllEntities(built.engine.world).length);
    if (plays) {
      [model, copy].forEach(play);
      expectSame(edited.draw(), 'once time has passed');
    }
    colors = Math.max(colors, new Set(new Uint32Array(picture.bytes.buffer)).size);
    copy.clear();
    built.engine.step(0);
  });
  expect(colors, 'the colours of the richest picture').toBeGreaterThan(20);

  // Tables and the like are made on first use and then kept, so a leak is what grows when all is done again.
  const once = countHoldings();
  live(seed, edited, (model, plays) => (plays ? play(model) : edited.engine.step(0)));
  expect(countHoldings()).toEqual({ ...once, entities: empty.entities, pool: empty.pool });
  expect(nextIds(edited.engine)).toEqual(ids);
});
