// What an engine holds, for telling whether anything has leaked.
import { getAllEntities } from 'bitecs';
import { insidesOf } from '../../packages/core/src/engine/live-engines.ts';
import { ASSETS } from './assets.ts';
import { createRandom } from '../random.ts';

/** Longer than working images are kept. */
const IDLE_FRAMES = 125;
/** More vertices than any gap holds, so that they go after all that is in use. */
const MANY = 2 ** 13;

function endOfPool({ resources }) {
  const { pool } = resources.geometries;
  const address = pool.add(new Float32Array(MANY * 8));
  pool.remove(address, MANY);
  return address;
}

function endOfHeap(engine, { renderer }) {
  const table = renderer.uniforms.poses;
  const { onTouch } = table;
  let address;
  table.onTouch = (start, end) => ((address = start), onTouch?.(start, end));
  engine.createMorphTargets([{ positions: new Float32Array(MANY * 3).fill(1) }]).dispose();
  table.onTouch = onTouch;
  return address;
}

/** The ids that one of each asset gets. */
export function nextIds(engine) {
  const random = createRandom(0);
  const made = Object.values(ASSETS).map(({ kind, make }) => engine[`create${kind}`](make(random, [0, 0, 0])));
  for (const resource of made) resource.dispose();
  return made.map(({ id }) => id);
}

/** Follows an engine from now on. The function that it returns lets it idle, and then counts. */
export function watchHoldings(engine) {
  const insides = insidesOf(engine, 'watchHoldings');
  const { gpu } = insides.device;
  const [images, buffers] = [new Set(), new Set()];
  const [{ create, destroy }, { createBuffer }] = [gpu.images, gpu];
  gpu.images.create = (spec) => {
    const image = create(spec);
    images.add(image);
    return image;
  };
  gpu.images.destroy = (image) => (images.delete(image), destroy(image));
  gpu.createBuffer = (...options) => {
    const buffer = createBuffer(...options);
    buffers.add(buffer);
    return { ...buffer, destroy: () => (buffers.delete(buffer), buffer.destroy()) };
  };

  return () => {
    for (let frame = 0; frame < IDLE_FRAMES; frame++) engine.step(0);
    return {
      entities: getAllEntities(engine.world).length,
      images: images.size,
      buffers: buffers.size,
      pool: endOfPool(insides),
      heap: endOfHeap(engine, insides),
    };
  };
}
