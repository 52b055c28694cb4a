import { VERTEX_WORDS } from '../geometry/geometry-data.ts';
import { MAX_DRAW_INDICES, MAX_DRAW_VERTICES } from '../geometry/layout.ts';
import type { Device } from '../gpu/device.ts';
import type { GpuBuffer } from '../gpu/gpu.ts';
import type { Attribute, DrawCall, Program } from '../gpu/program.ts';
import { Addressing } from '../shader/vertex.ts';
import { type Batch, INSTANCE_WORDS, PAIRED, type Run } from './batch.ts';
import { createPairIndices } from './merged-indices.ts';
import type { Stats } from './stats.ts';

/** Points a call at the vertices to draw, and issues it, in pieces if they are too many for one draw. */
export interface Feeder {
  drawRun(program: Program, batch: Batch, run: Run): void;
  drawScreen(program: Program): void;
}

const INSTANCE_BYTES = INSTANCE_WORDS * 4;
const MAX_LISTED = MAX_DRAW_VERTICES - (MAX_DRAW_VERTICES % 3);

const binding = (
  size: number,
  offset: number,
  type: Attribute['type'],
  stride = VERTEX_WORDS * 4,
  divisor = 0,
): Attribute => ({
  buffer: undefined,
  size,
  offset,
  stride,
  type,
  normalized: type === 'int16' || type === 'uint8',
  divisor,
});

function point(attribute: Attribute, { handle }: GpuBuffer, offset = attribute.offset): Attribute {
  attribute.buffer = handle;
  attribute.offset = offset;
  return attribute;
}

export function createFeeder(device: Device, call: DrawCall, stats: Stats): Feeder {
  const { attributes } = call;
  const word = binding(1, 0, 'uint32', 4);
  const [listed, poolAddress] = [0, 1].map(() => binding(1, 0, 'uint32', 8));
  const [instance, ...record] = [1, 4, 4, 4, 4].map((size) => binding(size, 0, 'uint32', INSTANCE_BYTES, 1));
  const own = {
    ownPosition: binding(3, 0, 'float'),
    ownUv: binding(2, 12, 'float'),
    ownNormal: binding(3, 20, 'int16'),
    ownColor: binding(4, 28, 'uint8'),
  };
  const ownBindings = Object.values(own);
  const ownNumber = binding(1, 0, 'uint32', 4);
  Object.assign(attributes, own);
  record.forEach((texel, i) => (attributes[`record${i}`] = texel));

  const pairIndices = createPairIndices(device);
  const zero = device.lazy((gpu) => {
    const buffer = gpu.createBuffer('vertices', 'static');
    buffer.write(new Float32Array(1));
    return point(binding(1, 0, 'float', 4, 1), buffer);
  });

  function issue(program: Program, indices: GpuBuffer | null, first: number, count: number, instances = 1): void {
    call.elements = indices && indices.handle;
    call.first = first;
    call.count = count;
    call.instances = instances;
    stats.drawCalls++;
    program.draw(call);
  }

  function drawMerged(program: Program, batch: Batch, { first, count, firstWord, triangles }: Run): void {
    stats.triangles += triangles;
    attributes.reference = point(word, batch.words, firstWord * 4);
    if (first !== PAIRED) return issue(program, batch.indices, first, count);
    const shared = pairIndices(count);
    for (let at = 0; at < count; at += shared.count) {
      point(word, batch.words, (firstWord + at / 1.5) * 4);
      issue(program, shared.buffer, 0, Math.min(shared.count, count - at));
    }
  }

  function drawListed(program: Program, { references }: Batch, { first, count }: Run): void {
    for (let at = first; at < first + count; at += MAX_LISTED) {
      attributes.reference = point(listed, references, at * 8);
      attributes.poolAddress = point(poolAddress, references, at * 8 + 4);
      issue(program, null, 0, Math.min(MAX_LISTED, first + count - at));
    }
    stats.triangles += count / 3;
  }

  /** A geometry's first part fills a draw if it has others, so each instance is finished before the next. */
  function drawInstanced(program: Program, { references }: Batch, { shape, first, count }: Run): void {
    const parts = shape!.parts.get();
    if (parts.length === 0) return;
    const most = Math.floor(Math.min(MAX_DRAW_VERTICES / parts[0].vertexCount, MAX_DRAW_INDICES / parts[0].indexCount));
    for (let at = first; at < first + count; at += most) {
      attributes.reference = point(instance, references, at * INSTANCE_BYTES);
      for (let texel = 0; texel < 4; texel++) point(record[texel], references, at * INSTANCE_BYTES + 4 + texel * 16);
      for (const { vertices, numbers, indices, indexCount } of parts) {
        for (const attribute of ownBindings) point(attribute, vertices);
        attributes.poolAddress = point(ownNumber, numbers ?? vertices);
        issue(program, indices, 0, indexCount, Math.min(most, first + count - at));
      }
    }
    stats.triangles += (shape!.indices.length / 3) * count;
  }

  return {
    drawRun(program, batch, run) {
      if (run.addressing === Addressing.merged) drawMerged(program, batch, run);
      else if (run.addressing === Addressing.listed) drawListed(program, batch, run);
      else drawInstanced(program, batch, run);
    },
    drawScreen(program) {
      attributes.reference = zero.get();
      issue(program, null, 0, 3);
      stats.triangles++;
    },
  };
}
