import { Accessor, type GLTF } from '@gltf-transform/core';
import { damaged, labelOf } from '../support/errors.ts';
import { meshoptOf } from '../support/extensions.ts';
import { createBudget } from '../support/limits.ts';

function checkBufferViews({ buffers = [], bufferViews = [] }: GLTF.IGLTF): void {
  bufferViews.forEach((view, index) => {
    const packed = meshoptOf(view);
    const { buffer, byteOffset = 0, byteLength } = packed ?? view;
    const [end, size] = [byteOffset + byteLength, buffers[buffer].byteLength];
    if (end > size) throw damaged(`bufferView ${index} ends at byte ${end} of buffer ${buffer}, which has ${size}`);
  });
}

function checkRun(
  { bufferViews = [] }: GLTF.IGLTF,
  label: string,
  { bufferView, byteOffset = 0 }: { bufferView?: number; byteOffset?: number },
  count: number,
  elementSize: number,
): void {
  if (bufferView === undefined || count === 0) return;
  const view = bufferViews[bufferView];
  const packed = meshoptOf(view);
  const size = packed ? packed.count * packed.byteStride : view.byteLength;
  const end = byteOffset + (count - 1) * (view.byteStride || elementSize) + elementSize;
  if (end > size) throw damaged(`${label} ends at byte ${end} of bufferView ${bufferView}, which has ${size}`);
}

/** Refuses, from the JSON alone, sizes that are absurd or that do not fit the data declared for them. */
export function checkSizes(json: GLTF.IGLTF): void {
  const spendOnBuffers = createBudget('bytes of buffers');
  const spendOnDecoding = createBudget('bytes of decoded data');
  json.buffers?.forEach(({ byteLength, name }, index) => spendOnBuffers(byteLength, labelOf('buffer', index, name)));
  json.bufferViews?.forEach((view, index) => {
    const packed = meshoptOf(view);
    if (packed) spendOnDecoding(packed.count * packed.byteStride, `bufferView ${index}`);
  });
  checkBufferViews(json);

  json.accessors?.forEach((accessor, index) => {
    const { type, componentType, count, sparse, name } = accessor;
    const label = labelOf('accessor', index, name);
    const elementSize = Accessor.getElementSize(type) * Accessor.getComponentSize(componentType);
    spendOnDecoding((count + (sparse?.count ?? 0)) * elementSize, label);
    checkRun(json, label, accessor, count, elementSize);
    if (!sparse) return;
    checkRun(json, label, sparse.indices, sparse.count, Accessor.getComponentSize(sparse.indices.componentType));
    checkRun(json, label, sparse.values, sparse.count, elementSize);
  });
}
