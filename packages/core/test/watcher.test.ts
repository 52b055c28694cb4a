import { expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { number, vector } from '../src/ecs/fields.ts';
import { createStore } from '../src/ecs/store.ts';
import { createWatcher } from '../src/ecs/watcher.ts';

it('every change that can show is noticed, though idle columns and empty blocks are skipped', () => {
  const { between } = createRandom(5);
  const map = { ...vector(['texture', 'offset'], [0, 0]), isGated: true };
  const store = createStore({ name: 'Mapped', fields: { amount: number(0), map } });
  store.reset(3);
  const columns = Object.values(store.component);
  const [amount, texture, offset] = columns;
  const present = store.counts;
  let hasChanged;
  const watch = createWatcher(store, () => (hasChanged = true));
  const shown = () => (present[0] ? [amount[3], texture[3], texture[3] && offset[3]].join() : '');
  let quietFrames = 0;
  for (let frame = 0, before = shown(); frame < 20_000; frame++, before = shown()) {
    for (const column of columns) if (between(0, 1) < 0.15) column[3] = 1 - column[3];
    // Gaining or losing the component is told by an observer.
    hasChanged = between(0, 1) < 0.05;
    if (hasChanged) present[0] = 1 - present[0];
    watch();
    if (shown() !== before) expect(hasChanged, `frame ${frame}`).toBe(true);
    if (present[0] && !hasChanged) quietFrames++;
  }
  expect(quietFrames).toBeGreaterThan(1000);
});
