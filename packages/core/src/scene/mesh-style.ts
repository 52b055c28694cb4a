import { LIT, TEXTURED } from '../shader/feature.ts';
import { FLAG_LIT, FLAG_PREMULTIPLIED, RECORD_BYTE, RECORD_SHORT, RECORD_WORDS } from '../shader/record.ts';
import type { Textures } from '../texture/textures.ts';
import type { GpuTreatment, Treatment } from '../texture/variants.ts';
import { type Drawables, Faces, Facing, OPAQUE_QUEUE } from './drawables.ts';
import type { MeshComponent } from './mesh.ts';
import type { Resources } from './resources.ts';

const toByte = (value: number): number => (value >= 1 ? 255 : value > 0 ? (value * 255 + 0.5) | 0 : 0);

/** Styles a range of entities as plain opaque meshes. Plugins then change what they need to. */
export function styleMeshes(
  {
    records,
    queues,
    states,
    features,
    featureSets,
    faces,
    facing,
    pages,
    geometries: ownGeometries,
    materials: ownMaterials,
  }: Drawables,
  Mesh: MeshComponent,
  present: Uint8Array,
  { geometries, materials }: Resources,
  start: number,
  end: number,
): void {
  const { words } = records;
  const shapes = geometries.registry.items;
  const recipes = materials.registry.items;
  const { geometry, material, unlit, doubleSided, visible } = Mesh;
  const { r, g, b } = Mesh.color;
  for (let entity = start; entity < end; entity++) {
    queues[entity] = features[entity] = featureSets[entity] = 0;
    facing[entity] = Facing.fixed;
    if (entity >= present.length) continue;
    ownGeometries[entity] = geometry[entity];
    ownMaterials[entity] = material[entity];
    const shape = present[entity] && visible[entity] ? shapes[geometry[entity]] : undefined;
    if (!shape || (material[entity] !== 0 && !recipes[material[entity]])) continue;
    const red = r[entity];
    const green = g[entity];
    const blue = b[entity];
    if (Number.isNaN(red + green + blue)) continue;
    const isLit = unlit[entity] === 0 && !shape.isStroke;
    queues[entity] = OPAQUE_QUEUE;
    states[entity] = 0;
    pages[entity] = 0;
    faces[entity] = doubleSided[entity] ? Faces.both : Faces.front;
    features[entity] = (isLit ? LIT : 0) | shape.features;

    const at = entity * RECORD_WORDS;
    const flags = isLit ? FLAG_LIT : 0;
    words[at + 12] = toByte(red) | (toByte(green) << 8) | (toByte(blue) << 16) | (flags << 24);
    words[at + 13] = 0xffff;
    words[at + 14] = shape.address & 0xffffff;
    words[at + 15] = 0;
  }
}

/** Points an entity's record at its texture as `treatment` prepares it, and returns that treatment's notes. */
export function applyTexture<Notes>(
  { records, pages, features }: Drawables,
  textures: Textures,
  entity: number,
  textureId: number,
  treatment: Treatment<Notes> | GpuTreatment,
): Notes | undefined {
  const stored = textures.registry.items[textureId];
  if (!stored) return undefined;
  const { page, layer, premultiplied, notes } = textures.sampledVariantOf(stored, treatment);
  pages[entity] = records.shorts[entity * RECORD_WORDS * 2 + RECORD_SHORT.page] = page.id;
  records.bytes[entity * RECORD_WORDS * 4 + RECORD_BYTE.layer] = layer;
  if (premultiplied) records.bytes[entity * RECORD_WORDS * 4 + RECORD_BYTE.flags] |= FLAG_PREMULTIPLIED;
  features[entity] |= TEXTURED;
  return notes;
}
