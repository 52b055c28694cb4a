import type { Document, GLTF, Material, Primitive } from '@gltf-transform/core';
import { labelOf } from '../errors.ts';
import { createBudget } from '../limits.ts';
import { WARNINGS, type Warn } from '../warnings.ts';
import { type Box, boxAround } from './bounds.ts';
import { type Shape, readShape } from './geometry.ts';
import { type Look, type LookContext, readLook } from './material.ts';
import type { Pose } from './pose.ts';
import { type TexturePlan, readSampler } from './samplers.ts';
import { TRIANGLES } from './triangles.ts';

/** A primitive, ready for the engine. */
export interface Drawable {
  label: string;
  shape: Shape;
  box: Box;
  look: Look;
}

function remember<Key, Value>(cache: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!cache.has(key)) cache.set(key, create());
  return cache.get(key)!;
}

function createLookReader(json: GLTF.IGLTF, document: Document, warn: Warn): (material: Material | null) => Look {
  const imageIndices = new Map(
    document
      .getRoot()
      .listTextures()
      .map((texture, index) => [texture, index]),
  );
  const plans = new Map<string, TexturePlan>();
  const looks = new Map<Material | null, Look>();
  const planTexture: LookContext['planTexture'] = (texture, info) => {
    const plan = { image: imageIndices.get(texture)!, options: readSampler(info) };
    if (json.images?.[plan.image]) return remember(plans, JSON.stringify(plan), () => plan);
    warn(WARNINGS.imageFormat);
    return undefined;
  };
  // The default material is a metal, but no author has chosen it, so it gets no warning.
  const createPlain = (): Material => document.createMaterial().setMetallicFactor(0);
  return (material) => remember(looks, material, () => readLook(material ?? createPlain(), { warn, planTexture }));
}

function withoutMaps(look: Look): Look {
  const shading = look.shading && look.emissiveMap ? { ...look.shading, emissive: [0, 0, 0] } : look.shading;
  return { ...look, shading, colorMap: undefined, emissiveMap: undefined } as Look;
}

/** Reads a mesh's primitives on first use, so that nodes share them and other scenes cost nothing. */
export function createMeshReader(
  json: GLTF.IGLTF,
  document: Document,
  warn: Warn,
): (mesh: number, pose: Pose) => Drawable[] {
  const meshes = document.getRoot().listMeshes();
  const lookOf = createLookReader(json, document, warn);
  const spendVertices = createBudget('vertices');
  const spendIndices = createBudget('indices');
  const rigid = new Map<string, Drawable[]>();

  function readPrimitive(primitive: Primitive, pose: Pose, label: string): Drawable | undefined {
    const vertexCount = primitive.getAttribute('POSITION')?.getCount();
    if (primitive.getMode() < TRIANGLES) warn(WARNINGS.pointsAndLines);
    if (primitive.getMode() < TRIANGLES || !vertexCount) return undefined;
    if (primitive.listTargets().length > 0) warn(WARNINGS.morphTargets);
    const corners = primitive.getIndices()?.getCount() ?? vertexCount;
    spendVertices(vertexCount, label);
    spendIndices(primitive.getMode() === TRIANGLES ? corners : corners * 3, label);

    const look = lookOf(primitive.getMaterial());
    const mapping = (look.colorMap ?? look.emissiveMap)?.mapping;
    const shape = readShape(primitive, mapping, pose, label);
    if (shape.indices.length === 0) return undefined;
    const lacksUvs = mapping && !shape.uvs;
    if (lacksUvs) warn(WARNINGS.missingUvs);
    return { label, shape, box: boxAround(shape.positions, shape.indices), look: lacksUvs ? withoutMaps(look) : look };
  }

  return (mesh, pose) => {
    const label = labelOf('mesh', mesh, json.meshes![mesh].name);
    const read = (): Drawable[] =>
      meshes[mesh].listPrimitives().flatMap((primitive) => readPrimitive(primitive, pose, label) ?? []);
    return pose.joints ? read() : remember(rigid, `${mesh} ${pose.morphWeights}`, read);
  };
}
