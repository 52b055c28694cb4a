import { expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { number, vector } from '../src/ecs/fields.ts';
import { createStore } from '../src/ecs/store.ts';
import { createWatcher } from '../src/ecs/watcher.ts';

it('every change that can show is noticed, though idle columns and empty blocks are skipped', () => {
  const { between } = createRandom(5);
  const map = { ...vector(['texture', 'offset'], [0, 0]), isGated: true };
  const store = createStore({ name: 'Mapped', fields: { amount: number(0), map } });
  const { present, churned, columns } = (store.reset(3), store);
  const [amount, texture, offset] = columns;
  const watch = createWatcher(store);
  const shown = () => (present[3] ? [amount[3], texture[3], texture[3] && offset[3]].join() : '');
  let quietFrames = 0;
  for (let frame = 0, before = shown(); frame < 20_000; frame++, before = shown()) {
    for (const column of columns) if (between(0, 1) < 0.15) column[3] = 1 - column[3];
    if (between(0, 1) < 0.05) [present[3], churned[0]] = [1 - present[3], 1];
    const changed = new Uint8Array(1);
    watch(changed);
    if (shown() !== before) expect(changed[0], `frame ${frame}`).toBe(1);
    if (present[3] && !changed[0]) quietFrames++;
  }
  expect(quietFrames).toBeGreaterThan(1000);
});
