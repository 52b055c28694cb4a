import { type Document, type GLTF, Logger, WebIO } from '@gltf-transform/core';
import type { Resource } from '../files/resources.ts';
import { damaged, reasonOf } from '../support/errors.ts';
import { DRACO, MESHOPT, PARSED_EXTENSIONS, extensionOf, meshoptOf } from '../support/extensions.ts';
import { loadDecoder } from '../support/load-decoder.ts';

// A decoder for each model: its memory never shrinks, and a damaged stream can leave it unusable.
const loadDraco = async (): Promise<unknown> => (await import('../draco.generated.ts')).createDecoder();

async function loadMeshopt(): Promise<unknown> {
  const { MeshoptDecoder } = await import('meshoptimizer/decoder');
  await MeshoptDecoder.ready;
  return MeshoptDecoder;
}

/** Left out, the offsets of sparse data would be taken from their accessor by the parser. */
function withSparseOffsets(accessor: GLTF.IAccessor): GLTF.IAccessor {
  const { sparse } = accessor;
  if (!sparse) return accessor;
  const [indices, values] = [sparse.indices, sparse.values].map((part) => ({ byteOffset: 0, ...part }));
  return { ...accessor, sparse: { ...sparse, indices, values } as GLTF.IAccessorSparse };
}

/**
 * What the parser gets to see. Nodes and materials are read straight from the JSON: the parser's nodes take kilobytes
 * each and lose the rotation of a matrix with a zero scale, and its materials want every image fetched.
 */
function selectForParser(json: GLTF.IGLTF, extensionsUsed: string[]): GLTF.IGLTF {
  return {
    asset: { version: '2.0' },
    extensionsUsed,
    buffers: json.buffers?.map(({ byteLength }, index) => ({ byteLength, uri: String(index) })),
    bufferViews: json.bufferViews?.map((view) => ({
      ...view,
      byteStride: view.byteStride || undefined,
      extensions: { [MESHOPT]: meshoptOf(view) },
    })),
    accessors: json.accessors?.map(withSparseOffsets),
    materials: json.materials?.map(() => ({})),
    meshes: json.meshes,
  };
}

/** Decodes accessors and meshes, which keep the indices that they have in the file. */
export async function parse(json: GLTF.IGLTF, buffers: Resource[]): Promise<Document> {
  const usesDraco = json.meshes?.some((mesh) => mesh.primitives.some((primitive) => extensionOf(primitive, DRACO)));
  const usesMeshopt = json.bufferViews?.some((view) => meshoptOf(view));
  const [draco, meshopt] = await Promise.all([
    usesDraco && loadDecoder('Draco', loadDraco),
    usesMeshopt && loadDecoder('meshopt', loadMeshopt),
  ]);
  const io = new WebIO()
    .setLogger(new Logger(Logger.Verbosity.SILENT))
    .registerExtensions(PARSED_EXTENSIONS)
    .registerDependencies({ 'draco3d.decoder': draco, 'meshopt.decoder': meshopt });
  // Exporters forget to declare extensions, so all are read.
  const used = PARSED_EXTENSIONS.map((extension) => extension.EXTENSION_NAME).filter(
    (name) => (name !== DRACO || usesDraco) && (name !== MESHOPT || usesMeshopt),
  );
  const resources = Object.fromEntries(buffers.map(({ bytes }, index) => [index, bytes]));
  try {
    return await io.readJSON({ json: selectForParser(json, used), resources });
  } catch (cause) {
    const where = buffers.flatMap(({ label, bytes }) => (bytes.length > 0 ? label : [])).join(' or ') || 'it';
    throw damaged(`the data in ${where} could not be decoded (${reasonOf(cause)})`, cause);
  }
}
