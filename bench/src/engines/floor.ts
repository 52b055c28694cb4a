// The least that a sorted frame can do: keys, a radix sort, packing and one draw. No culling, hierarchy or matrices.
import { BACKGROUND, type Scene } from '../scenes/scene.ts';
import type { Contestant, Entry } from './contestant.ts';
import { ENTITY_FLOATS, VERTEX_BITS, createFloorRenderer } from './floor-renderer.ts';

const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

function writeKeys({ count, positions, eye }: Scene, keys: Float32Array): void {
  const [eyeX, eyeY, eyeZ] = eye;
  for (let i = 0; i < count; i++) {
    const x = positions[i * 3] - eyeX;
    const y = positions[i * 3 + 1] - eyeY;
    const z = positions[i * 3 + 2] - eyeZ;
    keys[i] = x * x + y * y + z * z;
  }
}

/** Sorts by one digit. The keys are never negative, so their bits are in the order of their values. */
function sortPass(bits: Uint32Array, shift: number, from: Uint32Array, to: Uint32Array, starts: Uint32Array): void {
  starts.fill(0);
  for (let i = 0; i < bits.length; i++) starts[(bits[i] >>> shift) & DIGIT_MASK]++;
  for (let digit = DIGIT_MASK, start = 0; digit >= 0; digit--) {
    const size = starts[digit];
    starts[digit] = start;
    start += size;
  }
  for (let i = 0; i < from.length; i++) to[starts[(bits[from[i]] >>> shift) & DIGIT_MASK]++] = from[i];
}

function packPoses({ count, positions, rotations }: Scene, entities: Float32Array, turns: boolean): void {
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < 3; k++) entities[i * ENTITY_FLOATS + k] = positions[i * 3 + k];
    if (turns) for (let k = 0; k < 4; k++) entities[i * ENTITY_FLOATS + 4 + k] = rotations[i * 4 + k];
  }
}

function packIndices({ shapes, shapeOf }: Scene, order: Uint32Array, out: Uint32Array): void {
  for (let i = 0, written = 0; i < order.length; i++) {
    const { indices } = shapes[shapeOf[order[i]]];
    const base = order[i] << VERTEX_BITS;
    for (let k = 0; k < indices.length; k++) out[written++] = base + indices[k];
  }
}

export function build({ canvas, antialias, scene }: Entry): Contestant {
  const gl = canvas.getContext('webgl2', { antialias, alpha: false })!;
  gl.clearColor(...BACKGROUND, 1);
  const { entities, indices, draw } = createFloorRenderer(gl, scene);
  const keys = new Float32Array(scene.count);
  const bits = new Uint32Array(keys.buffer);
  const unsorted = Uint32Array.from(keys, (_, i) => i);
  const [order, spare] = [unsorted.slice(), unsorted.slice()];
  const starts = new Uint32Array(DIGIT_MASK + 1);

  packPoses(scene, entities, true);

  return {
    move: () => packPoses(scene, entities, scene.motion === 'move and turn'),
    draw() {
      writeKeys(scene, keys);
      sortPass(bits, 0, unsorted, order, starts);
      sortPass(bits, DIGIT_BITS, order, spare, starts);
      sortPass(bits, 2 * DIGIT_BITS, spare, order, starts);
      packIndices(scene, order, indices);
      draw();
    },
  };
}
