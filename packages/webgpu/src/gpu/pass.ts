import type { ClearValues } from '@pellucid/core/backend';
import type { Rect } from '@pellucid/core/plugin';
import type { Surface } from './surface.ts';
import { type Texture, hasStencil, isInteger, levelView } from './texture.ts';

/** One draw, noted down. */
export interface Draw {
  pipeline: GPURenderPipeline;
  /** Its uniforms lie at `uniformOffset` of the buffer at binding 0. */
  group: GPUBindGroup;
  uniformOffset: number;
  secondGroup: GPUBindGroup | undefined;
  readonly buffers: GPUBuffer[];
  readonly offsets: number[];
  bufferCount: number;
  indices: GPUBuffer | undefined;
  first: number;
  count: number;
  instances: number;
  readonly viewport: Rect;
  readonly scissor: Rect;
  blendConstant: number[] | undefined;
  stencilReference: number;
}

/**
 * A render pass must say at its start what it loads, stores and resolves, and the engine says so at its end, as GL
 * allows. A tiled GPU saves much by knowing. So the draws are noted down, and encoded once the pass is over.
 */
export interface Pass {
  surface: Surface;
  clears: ClearValues;
  readonly discarded: Set<Texture>;
  resolvesTo: Texture | undefined;
  /** Only the first `count` hold. */
  readonly draws: Draw[];
  count: number;
}

const createRect = (): Rect => ({ x: 0, y: 0, width: 0, height: 0 });

export const createDraw = (): Draw => ({
  pipeline: undefined!,
  group: undefined!,
  uniformOffset: 0,
  secondGroup: undefined,
  buffers: [],
  offsets: [],
  bufferCount: 0,
  indices: undefined,
  first: 0,
  count: 0,
  instances: 1,
  viewport: createRect(),
  scissor: createRect(),
  blendConstant: undefined,
  stencilReference: 0,
});

function describe({ surface, clears, discarded, resolvesTo }: Pass): GPURenderPassDescriptor {
  const { colors, colorViews, depth, depthView, isDepthFixed } = surface;
  const loadOf = (value: unknown): GPULoadOp => (value === undefined ? 'load' : 'clear');
  const storeOf = (texture: Texture): GPUStoreOp => (discarded.has(texture) ? 'discard' : 'store');
  const colorAttachments = colors.map((texture, i) => ({
    view: colorViews[i],
    loadOp: loadOf(clears.color),
    storeOp: storeOf(texture),
    clearValue: clears.color && !isInteger(texture.format) ? Array.from(clears.color) : [0, 0, 0, 0],
    resolveTarget: resolvesTo && i === 0 ? levelView(resolvesTo) : undefined,
  }));
  if (!depth) return { colorAttachments };
  const use = isDepthFixed
    ? { depthReadOnly: true, stencilReadOnly: true }
    : {
        depthLoadOp: loadOf(clears.depth),
        depthStoreOp: storeOf(depth),
        depthClearValue: clears.depth,
        ...(hasStencil(depth.format) && {
          stencilLoadOp: loadOf(clears.stencil),
          stencilStoreOp: storeOf(depth),
          stencilClearValue: clears.stencil,
        }),
      };
  return { colorAttachments, depthStencilAttachment: { view: depthView!, ...use } };
}

const isSame = (a: Rect, b: Rect | undefined): boolean =>
  a.x === b?.x && a.y === b.y && a.width === b.width && a.height === b.height;

const dynamicOffset = new Uint32Array(1);

export function encodePass(commands: GPUCommandEncoder, pass: Pass): void {
  const encoder = commands.beginRenderPass(describe(pass));
  for (let i = 0, last: Draw | undefined; i < pass.count; last = pass.draws[i++]) {
    const draw = pass.draws[i];
    const { viewport, scissor, indices, secondGroup } = draw;
    if (draw.pipeline !== last?.pipeline) encoder.setPipeline(draw.pipeline);
    if (!isSame(viewport, last?.viewport))
      encoder.setViewport(viewport.x, viewport.y, viewport.width, viewport.height, 0, 1);
    if (!isSame(scissor, last?.scissor)) encoder.setScissorRect(scissor.x, scissor.y, scissor.width, scissor.height);
    if (draw.blendConstant) encoder.setBlendConstant(draw.blendConstant);
    if (draw.stencilReference !== (last?.stencilReference ?? 0)) encoder.setStencilReference(draw.stencilReference);
    dynamicOffset[0] = draw.uniformOffset;
    encoder.setBindGroup(0, draw.group, dynamicOffset, 0, 1);
    if (secondGroup && secondGroup !== last?.secondGroup) encoder.setBindGroup(1, secondGroup);
    for (let slot = 0; slot < draw.bufferCount; slot++)
      encoder.setVertexBuffer(slot, draw.buffers[slot], draw.offsets[slot]);
    if (indices && indices !== last?.indices) encoder.setIndexBuffer(indices, 'uint32');
    if (indices) encoder.drawIndexed(draw.count, draw.instances, draw.first);
    else encoder.draw(draw.count, draw.instances, draw.first);
  }
  encoder.end();
}
