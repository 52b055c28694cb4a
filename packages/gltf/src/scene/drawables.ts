import type { Document, GLTF, Primitive } from '@gltf-transform/core';
import type { Components, Look } from '../materials/draft.ts';
import { createLookReader } from '../materials/look.ts';
import { layOutUvs } from '../materials/uv-sets.ts';
import type { Abilities } from '../support/abilities.ts';
import { labelOf } from '../support/errors.ts';
import { createBudget } from '../support/limits.ts';
import { remember } from '../support/remember.ts';
import { WARNINGS, type Warn } from '../support/warnings.ts';
import { type Deformers, MAX_TARGETS, readDeformers } from './animation/deformers.ts';
import { type Box, boxAround } from './bounds.ts';
import { isClosed } from './closed.ts';
import { type Shape, readShape } from './geometry.ts';
import type { Pose } from './pose.ts';
import { STROKE_KINDS, type StrokeKind, readStrokes, strokeLookOf } from './strokes.ts';
import { TRIANGLES } from './triangles.ts';

/** A primitive, ready for the engine. */
export interface Drawable {
  label: string;
  shape: Shape;
  box: Box;
  look: Look;
  /** Of lines or points, whose shape lists its points in order. */
  stroke?: StrokeKind;
  /** Its index in the file. */
  material: number | undefined;
  /** With these, the shape is at rest, and the box is around its first pose. */
  deformers?: Deformers;
}

/**
 * The front faces of a volume stand for all of it, so its back faces would count it twice. An open mesh is no volume,
 * whatever its material says, and keeps them.
 */
function fitVolume(components: Components, shape: Shape, box: Box, measured: boolean): Components {
  const { Mesh, Transmission } = components;
  if (!Transmission?.thickness || !(Mesh?.doubleSided || measured) || !isClosed(shape, box)) return components;
  return { ...components, Mesh: { ...Mesh, doubleSided: false }, Transmission: { ...Transmission, measured } };
}

/** Reads a mesh's primitives on first use, so that nodes share them and other scenes cost nothing. */
export function createMeshReader(
  json: GLTF.IGLTF,
  document: Document,
  abilities: Abilities,
  warn: Warn,
): (mesh: number, pose: Pose) => Drawable[] {
  const meshes = document.getRoot().listMeshes();
  const lookOf = createLookReader(json, abilities, warn);
  const spendVertices = createBudget('vertices');
  const spendIndices = createBudget('indices');
  const rigid = new Map<string, Drawable[]>();

  function readStrokesOf(primitive: Primitive, material: number | undefined, pose: Pose, label: string): Drawable[] {
    const vertexCount = primitive.getAttribute('POSITION')?.getCount();
    if (!vertexCount) return [];
    if (pose.joints || primitive.listTargets().length > 0) warn(WARNINGS.deformedStrokes);
    const stroke = STROKE_KINDS[primitive.getMode()];
    // The engine spreads each point into four vertices, and each segment into eight.
    spendVertices(
      Math.max(vertexCount, (primitive.getIndices()?.getCount() ?? vertexCount) * (stroke === 'strip' ? 8 : 4)),
      label,
    );
    const look = strokeLookOf(material === undefined ? undefined : json.materials![material]);
    return readStrokes(primitive, label).map((shape) => ({
      label,
      shape,
      box: boxAround(shape.positions, shape.indices),
      look,
      material,
      stroke,
    }));
  }

  function readPrimitive(
    primitive: Primitive,
    material: number | undefined,
    pose: Pose,
    label: string,
  ): Drawable | undefined {
    const vertexCount = primitive.getAttribute('POSITION')?.getCount();
    if (primitive.getMode() < TRIANGLES) warn(WARNINGS.pointsAndLines);
    if (primitive.getMode() < TRIANGLES || !vertexCount) return undefined;
    const targetCount = primitive.listTargets().length;
    if (targetCount > 0 && !abilities.animation) warn(WARNINGS.morphTargets);
    else if (targetCount > MAX_TARGETS) warn(WARNINGS.manyTargets);
    const corners = primitive.getIndices()?.getCount() ?? vertexCount;
    spendVertices(vertexCount, label);
    spendIndices(primitive.getMode() === TRIANGLES ? corners : corners * 3, label);

    const look = lookOf(material);
    const hasSet = (set: number): boolean => primitive.getAttribute(`TEXCOORD_${set}`) !== null;
    const { sets, maps } = layOutUvs(look.maps, hasSet, abilities.physical, warn);
    const needs = { sets, needsTangents: maps.some(({ slot }) => slot[1] === 'normalMap') };
    const shape = readShape(primitive, needs, pose, label);
    if (shape.indices.length === 0) return undefined;
    const box = boxAround(shape.positions, shape.indices);
    const components = fitVolume(look.components, shape, box, abilities.measureThickness);
    const drawable = { label, shape, box, material, look: { ...look, components, maps } };
    const canMove =
      abilities.animation && targetCount <= MAX_TARGETS && (pose.joints ? pose.skeleton : targetCount > 0);
    if (!canMove) return drawable;
    const atRest = readShape(primitive, needs, { morphWeights: [] }, label);
    return { ...drawable, shape: atRest, deformers: readDeformers(primitive, needs, pose, label) };
  }

  return (mesh, pose) => {
    const { name, primitives } = json.meshes![mesh];
    const label = labelOf('mesh', mesh, name);
    const read = (): Drawable[] =>
      meshes[mesh]
        .listPrimitives()
        .flatMap((primitive, i) =>
          abilities.lines && primitive.getMode() in STROKE_KINDS
            ? readStrokesOf(primitive, primitives[i].material, pose, label)
            : (readPrimitive(primitive, primitives[i].material, pose, label) ?? []),
        );
    return pose.joints ? read() : remember(rigid, `${mesh} ${pose.morphWeights}`, read);
  };
}
