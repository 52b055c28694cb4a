import type { ClearValues } from '@pellucid/core/backend';
import type { Rect } from '@pellucid/core/plugin';
import { clearShader, copyShader, flipShader, halveShader } from './blit-shaders.ts';
import type { Draw } from './pass.ts';
import type { Parts } from './parts.ts';
import { type Surface, keptWhileAlive } from './surface.ts';
import { type Texture, isDepth, levelView, sampledView } from './texture.ts';

/** Clears and copies that need a draw. */
export interface Blits {
  clear(surface: Surface, rect: Rect, values: ClearValues): void;
  copy(source: Texture, to: Surface, rect: Rect): void;
  /** Fills part of a mipmap level from the one before. */
  halve(texture: Texture, level: number, layer: number, rect?: Rect): void;
  /** Copies all of a texture upside down. */
  flip(source: Texture, to: Surface): void;
}

/** Which of a surface's parts a blit writes. */
interface Writes {
  color?: boolean;
  depth?: boolean;
  stencil?: boolean;
}

const GIVEN_WORDS = 8;

export const wholeOf = ({ width, height }: Pick<Rect, 'width' | 'height'>): Rect => ({ x: 0, y: 0, width, height });

export function createBlits({ device, recorder, surfaceOf }: Parts): Blits {
  const pipelines = new Map<string, { pipeline: GPURenderPipeline; layout: GPUBindGroupLayout }>();
  const groups = new Map<string, GPUBindGroup>();
  const smoothly = device.createSampler({ minFilter: 'linear', magFilter: 'linear' });
  const given = new Float32Array(GIVEN_WORDS);
  const givenWords = new Uint32Array(given.buffer);

  function createLayout(source: Texture | undefined, filters: boolean): GPUBindGroupLayout {
    const { VERTEX, FRAGMENT: visibility } = GPUShaderStage;
    const entries: GPUBindGroupLayoutEntry[] = [
      { binding: 0, visibility: VERTEX | visibility, buffer: { hasDynamicOffset: true } },
    ];
    const sampleType = filters ? 'float' : 'unfilterable-float';
    if (source) entries.push({ binding: 1, visibility, texture: { sampleType, multisampled: source.samples > 1 } });
    if (filters) entries.push({ binding: 2, visibility, sampler: {} });
    return device.createBindGroupLayout({ entries });
  }

  function createPipeline(
    code: string,
    layout: GPUBindGroupLayout,
    { colors, depth, samples }: Surface,
    writes: Writes,
  ) {
    const module = device.createShaderModule({ code });
    const stencilFront: GPUStencilFaceState = writes.stencil ? { passOp: 'replace' } : {};
    return device.createRenderPipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      vertex: { module },
      fragment: { module, targets: colors.map(({ format }) => ({ format, writeMask: writes.color ? 15 : 0 })) },
      depthStencil: depth && {
        format: depth.format,
        depthCompare: 'always',
        depthWriteEnabled: !!writes.depth,
        stencilFront,
        stencilBack: stencilFront,
      },
      multisample: { count: samples },
    });
  }

  /** With `level`, that level of the source is filtered. */
  function blit(
    name: string,
    code: () => string,
    to: Surface,
    rect: Rect,
    writes: Writes,
    source?: Texture,
    level = -1,
    layer = 0,
  ): Draw | undefined {
    const key = `${name} ${to.kind} ${source?.samples} ${writes.color} ${writes.depth} ${writes.stencil}`;
    if (!pipelines.has(key)) {
      const layout = createLayout(source, level >= 0);
      pipelines.set(key, { layout, pipeline: createPipeline(code(), layout, to, writes) });
    }
    const { pipeline, layout } = pipelines.get(key)!;
    const groupKey = `${key} ${source?.id} ${level} ${layer}`;
    if (!groups.has(groupKey)) {
      const resources: GPUBindingResource[] = [{ buffer: recorder.uniforms, size: GIVEN_WORDS * 4 }];
      if (source) resources.push(...(level < 0 ? [sampledView(source)] : [levelView(source, level, layer), smoothly]));
      const group = device.createBindGroup({
        layout,
        entries: resources.map((resource, binding) => ({ binding, resource })),
      });
      groups.set(groupKey, keptWhileAlive(group, [source], groups, groupKey));
    }
    const draw = recorder.addDraw(to, wholeOf(to), rect, givenWords);
    if (source) recorder.use(source);
    return draw && Object.assign(draw, { pipeline, group: groups.get(groupKey)! });
  }

  return {
    clear(surface, rect, { color, depth, stencil }) {
      given.set(color ?? []);
      given[4] = depth ?? 0;
      const writes = { color: !!color, depth: depth !== undefined, stencil: stencil !== undefined };
      const draw = blit('clear', () => clearShader(surface), surface, rect, writes);
      if (draw) draw.stencilReference = stencil ?? 0;
    },
    copy(source, to, rect) {
      const depth = isDepth(source.format);
      blit('copy', () => copyShader(source, to), to, rect, { color: !depth, depth }, source);
    },
    halve(texture, level, layer, rect) {
      const to = surfaceOf([texture], { level, layer });
      given.set([1 / to.width, 1 / to.height]);
      blit('halve', () => halveShader(texture), to, rect ?? wholeOf(to), { color: true }, texture, level - 1, layer);
    },
    flip(source, to) {
      given[1] = source.height;
      recorder.passOn(to).clears.color = [0, 0, 0, 0];
      blit('flip', () => flipShader(source), to, wholeOf(source), { color: true }, source);
    },
  };
}
