import { type DrawCall, type Program, type ProgramSource, type UniformSlot, setterOf } from '@pellucid/core/backend';
import type { Translation } from '../glsl/translate.ts';
import { createBindings } from './bindings.ts';
import type { BufferHandle } from './buffers.ts';
import { wholeOf } from './blits.ts';
import type { OwnFramebuffers } from './framebuffers.ts';
import type { LibraryOf } from './library.ts';
import type { Parts } from './parts.ts';
import { blendOf, fixedStateOf, stateKeyOf } from './states.ts';
import type { Surface } from './surface.ts';
import { type VertexLayout, startOf, vertexLayoutOf } from './vertex-layout.ts';

/** More than there are kinds of surface. */
const KINDS = 1024;

function mapAt<Key, Inner, Value>(outer: Map<Key, Map<Inner, Value>>, key: Key): Map<Inner, Value> {
  return outer.get(key) ?? outer.set(key, new Map()).get(key)!;
}

/** The browser is stricter than naga in a few things, and says so only later. */
function createModule(device: GPUDevice, code: string, name: string): GPUShaderModule {
  const module = device.createShaderModule({ code, label: name });
  void module.getCompilationInfo().then(({ messages }) => {
    const problem = messages.find(({ type }) => type === 'error')?.message;
    if (problem)
      reportError(new Error(`Pellucid: WebGPU refuses the shader of ${name}. Correct the GLSL:\n${problem}`));
  });
  return module;
}

/** A program is a pipeline for each state, kind of surface and layout that it is drawn with. */
export function createProgram(
  parts: Parts,
  framebuffers: OwnFramebuffers,
  libraryOf: LibraryOf,
  { name }: ProgramSource,
  translation: Translation,
): Program {
  const { device, recorder } = parts;
  const library = translation.pragmas.map(libraryOf).find(Boolean);
  const vertex = createModule(device, translation.vertex, name);
  const fragment = createModule(device, library?.link(translation.fragment) ?? translation.fragment, name);
  const bindings = createBindings(parts, translation);
  const pipelines = new Map<GPUBindGroupLayout, Map<number, Map<number, GPURenderPipeline>>>();
  let secondGroup: GPUBindGroup | undefined;
  let vertexLayout: VertexLayout | undefined;

  const slots: UniformSlot[] = [...bindings.slots];
  if (library) slots.push({ name: library.uniform, isImage: true, set: (group) => (secondGroup = group as never) });
  const uniforms = setterOf(slots, name);
  const isWritten = (location: number): boolean => translation.outputs.some((output) => output.location === location);

  function createPipeline(call: DrawCall, surface: Surface, layout: GPUBindGroupLayout): GPURenderPipeline {
    const { targets, ...state } = fixedStateOf(call, surface, isWritten);
    return device.createRenderPipeline({
      label: name,
      layout: device.createPipelineLayout({ bindGroupLayouts: library ? [layout, library.layout] : [layout] }),
      vertex: { module: vertex, buffers: vertexLayout!.buffers },
      fragment: { module: fragment, targets },
      ...state,
    });
  }

  function pipelineFor(call: DrawCall, surface: Surface, layout: GPUBindGroupLayout): GPURenderPipeline {
    const known = mapAt(mapAt(pipelines, layout), stateKeyOf(call));
    const key = (blendOf(call.state)?.id ?? 0) * KINDS + surface.kind;
    return known.get(key) ?? known.set(key, createPipeline(call, surface, layout)).get(key)!;
  }

  function gpuOf(handle: object | undefined): GPUBuffer {
    recorder.use(handle as BufferHandle);
    return (handle as BufferHandle).gpu!;
  }

  return {
    isFedBy: uniforms.areIn,
    draw(call) {
      uniforms.set(call.uniforms, call.series);
      if (call.count === 0) return;
      const { leaders } = (vertexLayout ??= vertexLayoutOf(translation.attributes, call.attributes));
      const { viewport, scissor } = framebuffers.aim;
      const surface = framebuffers.surface();
      const { layout, group } = bindings.current();
      const pipeline = pipelineFor(call, surface, layout);
      const draw = recorder.addDraw(surface, viewport, scissor ?? wholeOf(surface), bindings.words);
      if (!draw) return;
      bindings.textures.forEach(recorder.use);
      draw.pipeline = pipeline;
      draw.group = group;
      draw.secondGroup = secondGroup;
      for (; draw.bufferCount < leaders.length; draw.bufferCount++) {
        const attribute = call.attributes[leaders[draw.bufferCount]];
        draw.buffers[draw.bufferCount] = gpuOf(attribute.buffer);
        draw.offsets[draw.bufferCount] = startOf(attribute);
      }
      draw.indices = call.elements ? gpuOf(call.elements) : undefined;
      draw.first = call.first;
      draw.count = call.count;
      draw.instances = call.instances;
      draw.blendConstant = blendOf(call.state)?.constant;
      draw.stencilReference = call.state.stencil?.ref ?? 0;
    },
    destroy() {
      pipelines.clear();
      bindings.forget();
    },
  };
}
