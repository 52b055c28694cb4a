import type { Image, UniformSlot } from '@pellucid/core/backend';
import type { Stage } from '../glsl/compiler.ts';
import type { SamplerBinding, Translation } from '../glsl/translate.ts';
import type { Member } from '../glsl/uniform-block.ts';
import type { Parts } from './parts.ts';
import { keptWhileAlive } from './surface.ts';
import { type Texture, sampledView, textureOf } from './texture.ts';

/** A bind group, and the layout that its pipelines must have. */
export interface Binding {
  layout: GPUBindGroupLayout;
  group: GPUBindGroup;
}

/** A program's uniforms, as they were last set. */
export interface Bindings {
  readonly slots: UniformSlot[];
  readonly words: Uint32Array;
  readonly textures: readonly Texture[];
  current(): Binding;
  forget(): void;
}

const visibilityOf = (stages: Stage[]): number =>
  (stages.includes('vertex') ? GPUShaderStage.VERTEX : 0) | (stages.includes('fragment') ? GPUShaderStage.FRAGMENT : 0);

function layoutEntriesOf(
  { type, binding, readBy, filteredBy }: SamplerBinding,
  isSmooth: boolean,
): GPUBindGroupLayoutEntry[] {
  const compares = type.endsWith('Shadow');
  const sampleType = compares ? 'depth' : type[0] === 'u' ? 'uint' : isSmooth ? 'float' : 'unfilterable-float';
  const viewDimension = type.includes('Array') ? '2d-array' : '2d';
  const texture: GPUBindGroupLayoutEntry = {
    binding,
    visibility: visibilityOf(readBy),
    texture: { sampleType, viewDimension },
  };
  if (filteredBy.length === 0) return [texture];
  const sampler = { type: compares ? 'comparison' : isSmooth ? 'filtering' : 'non-filtering' } as const;
  return [texture, { binding: binding + 1, visibility: visibilityOf(filteredBy), sampler }];
}

function numberSlot({ name, scalar, word, rows, count }: Member, { buffer }: Uint32Array): UniformSlot {
  const numbers = scalar === 'float' ? new Float32Array(buffer) : new Int32Array(buffer);
  return {
    name,
    isImage: false,
    set(value) {
      if (typeof value !== 'object') return void (numbers[word] = Number(value));
      const list = value as ArrayLike<number>;
      for (let i = 0, at = word; i < Math.min(list.length, rows * count); at += 4)
        for (let row = 0; row < rows; row++) numbers[at + row] = list[i++];
    },
  };
}

/** Depth, integers and 32-bit floats cannot be filtered, and a layout must say beforehand if it is to get one of those. */
const canFilter = ({ format }: Texture): boolean => /8unorm|16float/.test(format);

export function createBindings({ device, recorder }: Parts, { members, words: size, samplers }: Translation): Bindings {
  const words = new Uint32Array(size);
  const textures: Texture[] = [];
  const layouts = new Map<string, GPUBindGroupLayout>();
  const groups = new Map<string, Binding>();
  let last: Binding | undefined;

  const samplerSlot = ({ name }: SamplerBinding, i: number): UniformSlot => ({
    name,
    isImage: true,
    set(image) {
      const texture = textureOf(image as Image);
      if (texture !== textures[i]) last = undefined;
      textures[i] = texture;
    },
  });

  function layoutFor(areSmooth: boolean[]): GPUBindGroupLayout {
    const key = areSmooth.join();
    if (layouts.has(key)) return layouts.get(key)!;
    const block = { binding: 0, visibility: visibilityOf(['vertex', 'fragment']), buffer: { hasDynamicOffset: true } };
    const entries = [block, ...samplers.flatMap((sampler, i) => layoutEntriesOf(sampler, areSmooth[i]))];
    return layouts.set(key, device.createBindGroupLayout({ entries })).get(key)!;
  }

  function create(): Binding {
    const layout = layoutFor(
      samplers.map(({ filteredBy }, i) => filteredBy.length > 0 && (canFilter(textures[i]) || !!textures[i].isSmooth)),
    );
    const entries = samplers.flatMap(({ binding, filteredBy }, i) => [
      { binding, resource: sampledView(textures[i]) },
      ...(filteredBy.length > 0 ? [{ binding: binding + 1, resource: textures[i].sampler! }] : []),
    ]);
    const block = { binding: 0, resource: { buffer: recorder.uniforms, size: size * 4 } };
    return { layout, group: device.createBindGroup({ layout, entries: [block, ...entries] }) };
  }

  return {
    slots: [...members.map((member) => numberSlot(member, words)), ...samplers.map(samplerSlot)],
    words,
    textures,
    current() {
      if (last) return last;
      const key = textures.map(({ id }) => id).join();
      if (!groups.has(key)) groups.set(key, keptWhileAlive(create(), [...textures], groups, key));
      return (last = groups.get(key)!);
    },
    forget: () => groups.clear(),
  };
}
