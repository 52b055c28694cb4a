import type { View } from '../camera/view.ts';
import type { Resources } from '../engine/resources.ts';
import type { Stats } from '../engine/stats.ts';
import { VERTEX_WORDS } from '../geometry/geometry-data.ts';
import type { DrawCall } from '../gpu/commands.ts';
import type { Device } from '../gpu/device.ts';
import { type DrawState, OPAQUE_STATE } from '../gpu/draw-state.ts';
import type { Uniforms } from '../gpu/uniforms.ts';
import type { Scene } from '../scene/scene.ts';
import { TEXTURED } from '../shader/feature.ts';
import type { MeshPass } from '../shader/surface.ts';
import { Addressing } from '../shader/vertex.ts';
import { type Batch, INSTANCE_WORDS, MAX_PAGES, type Run } from './batch.ts';
import type { Programs, ScreenPass } from './programs.ts';

/** Turns batches and screen passes into draw calls. */
export interface Submitter {
  drawBatch(view: View, batch: Batch, pass: MeshPass, uniforms?: Uniforms, state?: Partial<DrawState>): void;
  drawScreen(view: View, pass: ScreenPass, uniforms?: Uniforms): void;
}

export interface SubmitterParts {
  device: Device;
  scene: Scene;
  resources: Resources;
  programs: Programs;
  states: readonly DrawState[];
  sharedUniforms: Uniforms;
  stats: Stats;
}

const SCREEN_STATE: Partial<DrawState> = { ...OPAQUE_STATE, depthTest: 'always', depthWrite: false };
const INSTANCE_BYTES = INSTANCE_WORDS * 4;
const PAGE_NAMES = Array.from({ length: MAX_PAGES }, (_, slot) => `page${slot + 1}`);

const binding = (size: number, offset: number, type = 'float', stride = VERTEX_WORDS * 4) => ({
  buffer: undefined as object | undefined,
  size,
  offset,
  stride,
  type,
  normalized: type === 'int16' || type === 'uint8',
  divisor: 0,
});

export function createSubmitter(parts: SubmitterParts): Submitter {
  const { device, scene, resources, programs, states, sharedUniforms, stats } = parts;
  const { geometries, textures, materials } = resources;
  const reference = binding(1, 0);
  const poolAddress = binding(1, 4, 'float', 8);
  const own = {
    ownPosition: binding(3, 0),
    ownUv: binding(2, 12),
    ownNormal: binding(3, 20, 'int16'),
    ownColor: binding(4, 28, 'uint8'),
  };
  const ownBindings = Object.values(own);
  const record = [0, 1, 2, 3].map(() => ({ ...binding(4, 0, 'uint32', INSTANCE_BYTES), divisor: 1 }));
  const runUniforms: Uniforms = { records: scene.drawables.records, pool: geometries.pool.table };
  const call: DrawCall = {
    state: { ...OPAQUE_STATE },
    cull: 'none',
    clockwise: false,
    attributes: {
      reference,
      poolAddress,
      ...own,
      ...Object.fromEntries(record.map((texel, i) => [`record${i}`, texel])),
    },
    elements: null,
    first: 0,
    count: 0,
    instances: 1,
    uniforms: [undefined, runUniforms, undefined, undefined, sharedUniforms],
  };
  // With attribute 0 switched off, some browsers fake it with a buffer as long as the largest index, which is huge.
  const zero = device.lazy((gpu) => {
    const buffer = gpu.createBuffer('vertices', 'static');
    buffer.write(new Float32Array(1));
    return buffer.handle;
  });

  function setReference(buffer: object, offset: number, stride: number, divisor: number): void {
    reference.buffer = buffer;
    reference.offset = offset;
    reference.stride = stride;
    reference.divisor = divisor;
  }

  function setRange(elements: object | null, first: number, count: number, instances: number): void {
    call.elements = elements;
    call.first = first;
    call.count = count;
    call.instances = instances;
    stats.drawCalls++;
    stats.triangles += (count / 3) * instances;
  }

  function setGeometry(batch: Batch, { addressing, shape, first, count }: Run): void {
    if (addressing === Addressing.merged) {
      setReference(zero.get(), 0, 4, 1);
      setRange(batch.indices.handle, first, count, 1);
    } else if (addressing === Addressing.listed) {
      setReference((poolAddress.buffer = batch.references.handle), 0, 8, 0);
      setRange(null, first, count, 1);
    } else {
      const { vertices, indices } = shape!.buffers.get();
      for (const attribute of ownBindings) attribute.buffer = vertices.handle;
      for (let texel = 0; texel < 4; texel++) {
        record[texel].buffer = batch.references.handle;
        record[texel].offset = first * INSTANCE_BYTES + 4 + texel * 16;
      }
      setReference(batch.references.handle, first * INSTANCE_BYTES, INSTANCE_BYTES, 1);
      setRange(indices.handle, 0, shape!.indices.length, count);
    }
  }

  /** Returns how many samplers the shader is to have: 0, 1, 4 or 8, so that few variants are compiled. */
  function setPages({ pages, pageCount }: Run, features: number): number {
    if (!(features & TEXTURED)) return 0;
    const samplers = pageCount <= 1 ? 1 : pageCount <= 4 ? 4 : MAX_PAGES;
    for (let slot = 0; slot < samplers; slot++) {
      runUniforms[PAGE_NAMES[slot]] = (slot < pageCount && textures.pages.all[pages[slot]]) || resources.blank;
    }
    runUniforms.boundPages = pages;
    return samplers;
  }

  return {
    drawBatch(view, batch, pass, uniforms, state) {
      const features = batch.features | view.features;
      runUniforms.vertexBits = batch.vertexBits;
      call.uniforms[0] = uniforms;
      call.uniforms[3] = view.uniforms;
      for (let i = 0; i < batch.runCount; i++) {
        const run = batch.runs[i];
        if (run.count === 0 || run.shape?.indices.length === 0) continue;
        const recipe = materials.registry.items[run.material];
        call.uniforms[2] = recipe && materials.uniformsOf(recipe);
        Object.assign(call.state, OPAQUE_STATE, states[run.state], pass.state, state);
        call.cull = run.cull;
        call.clockwise = run.clockwise;
        setGeometry(batch, run);
        programs.forMeshes(pass, run.addressing, features, setPages(run, features), run.material).draw(call);
      }
    },
    drawScreen(view, pass, uniforms) {
      call.uniforms[0] = uniforms;
      call.uniforms[2] = undefined;
      call.uniforms[3] = view.uniforms;
      Object.assign(call.state, SCREEN_STATE, pass.state);
      call.cull = 'none';
      setReference(zero.get(), 0, 4, 1);
      setRange(null, 0, 3, 1);
      programs.forScreen(pass).draw(call);
    },
  };
}
