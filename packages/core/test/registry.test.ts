import { expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createRegistry } from '../src/support/registry.ts';

it.each([1, 2, 3])('the same creations give the same ids, in whatever order others were disposed (seed %i)', (seed) => {
  const random = createRandom(seed);
  const registry = createRegistry('thing', 100);
  const create = () => Array.from({ length: 20 }, () => registry.add({}, {}, () => {}));
  const [kept, level, later] = [create(), create(), create()];
  const ids = level.map(({ id }) => id);
  while (level.length > 0) level.splice(Math.floor(random.next() * level.length), 1)[0].dispose();
  expect(create().map(({ id }) => id)).toEqual(ids);
  expect(create()[0].id).toBe(kept.length + ids.length + later.length + 1);
});
