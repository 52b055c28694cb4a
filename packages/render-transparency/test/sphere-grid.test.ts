import { append, createQueue } from '@pellucid/core/plugin';
import { expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createSphereGrid } from '../src/queue/sphere-grid.ts';

it('finds just the spheres that hold a point, whatever their sizes', () => {
  const random = createRandom(7);
  const [grid, places, found] = [createSphereGrid(), createQueue(), createQueue()];
  for (const count of [500, 1, 40]) {
    const spheres = Float32Array.from({ length: count * 4 }, (_, i) =>
      i % 4 === 3 ? 10 ** random.between(-2, 1.3) : random.between(-10, 10),
    );
    const entities = new Uint32Array(count).map((_, i) => i);
    places.count = 0;
    for (const entity of entities) append(places, entity);
    grid.fill(spheres, entities, places, 1);
    for (const entity of entities) {
      const holds = (other) =>
        Math.hypot(...[0, 1, 2].map((k) => spheres[other * 4 + k] - spheres[entity * 4 + k])) <= spheres[other * 4 + 3];
      grid.findAround(found, spheres, entity);
      expect([...new Set(found.entities.slice(0, found.count).sort())]).toEqual(Array.from(entities).filter(holds));
    }
  }
});
