import type { Attribute } from '@pellucid/core/backend';

export interface VertexLayout {
  buffers: GPUVertexBufferLayout[];
  /** For each of those, the name of an attribute that lies in it. */
  leaders: string[];
}

const TYPES = { float: 'float32', uint32: 'uint32', int16: 'snorm16', uint8: 'unorm8' };

/** WebGPU has no three small numbers, so a fourth is read and ignored. */
const formatOf = ({ type, size, normalized }: Attribute): GPUVertexFormat =>
  (TYPES[type] + (size === 1 ? '' : `x${normalized && size === 3 ? 4 : size}`)) as GPUVertexFormat;

/** Where in its buffer the first vertex or instance starts. */
export const startOf = ({ offset, stride }: Attribute): number => offset - (offset % stride);

/** Attributes that are interleaved share a slot, of which WebGPU has only eight. */
export function vertexLayoutOf(names: string[], attributes: Record<string, Attribute>): VertexLayout {
  const layout: VertexLayout = { buffers: [], leaders: [] };
  names.forEach((name, shaderLocation) => {
    const attribute = attributes[name];
    const { buffer, stride, divisor, offset } = attribute;
    let slot = layout.leaders.findIndex(
      (other) => attributes[other].buffer === buffer && attributes[other].stride === stride,
    );
    if (slot < 0) slot = layout.leaders.push(name) - 1;
    layout.buffers[slot] ??= { arrayStride: stride, stepMode: divisor ? 'instance' : 'vertex', attributes: [] };
    layout.buffers[slot].attributes.push({ shaderLocation, offset: offset % stride, format: formatOf(attribute) });
  });
  return layout;
}
