import { type AnyEngine, insidesOf } from '../engine/live-engines.ts';
import { numbersUpTo } from '../geometry/changing-buffers.ts';
import type { Geometry, Shape } from '../geometry/geometries.ts';
import { GEOMETRY_OPTIONS, type GeometryChanges, VERTEX_WORDS } from '../geometry/geometry-data.ts';
import { checkList, checkLists, checkTriples, interleave } from '../geometry/geometry-data.ts';
import { FLAT_SHADED, VERTEX_COLORS } from '../shader/feature.ts';
import { withLength } from '../support/arrays.ts';
import { checkOptions, fail } from '../support/errors.ts';
import { replaceableShape, reshape } from './reshape.ts';

const U_WORD = 3;

function hasUvs({ vertices }: Shape): boolean {
  for (let at = U_WORD; at < vertices.length; at += VERTEX_WORDS) if (vertices[at] || vertices[at + 1]) return true;
  return false;
}

function isIndexed({ indices, vertexCount }: Shape): boolean {
  for (let i = 0; i < indices.length; i++) if (indices[i] !== i) return true;
  return indices.length !== vertexCount;
}

/** What was made for the old vertices means nothing for another number of them. */
function checkNothingIsLeft(shape: Shape, changes: GeometryChanges, vertexCount: number): void {
  const held = {
    normals: !(shape.features & FLAT_SHADED),
    uvs: !changes.uvs && hasUvs(shape),
    colors: shape.features & VERTEX_COLORS,
    tangents: shape.tangents,
    secondUvs: shape.secondUvs,
    indices: !changes.indices && isIndexed(shape),
  };
  const missing = (Object.keys(held) as (keyof typeof held)[]).filter((name) => held[name] && !changes[name]);
  if (missing.length > 0) {
    fail(
      `This geometry goes from ${shape.vertexCount} to ${vertexCount} vertices. Give its ${missing.join(' and ')} again too.`,
    );
  }
  if (!changes.indices) checkTriples(vertexCount);
}

function copied<List extends Float32Array | Uint32Array>(list: List, values: ArrayLike<number>): List {
  const copy = withLength(list, values.length);
  copy.set(values);
  return copy;
}

const copiedIfGiven = (
  list: Float32Array | undefined,
  values: ArrayLike<number> | undefined,
): Float32Array | undefined => (values ? copied(list ?? new Float32Array(0), values) : list);

/**
 * Changes a geometry for all who use it, every frame if need be. Lists that are left out stay as they are, but another
 * number of vertices needs all of them again. The lists are copied. If one is wrong it throws, and nothing changes.
 */
export function updateGeometry(engine: AnyEngine, geometry: Geometry, changes: GeometryChanges): void {
  const internals = insidesOf(engine, 'updateGeometry');
  const old = replaceableShape(internals, geometry, 'updateGeometry()');
  if (old.isStroke) fail('Lines and points are changed with their own update().');
  checkOptions('updateGeometry()', changes, GEOMETRY_OPTIONS);
  const { positions, normals, colors } = changes;
  if (positions !== undefined) checkList('positions', positions);
  const vertexCount = positions ? Math.ceil(positions.length / 3) : old.vertexCount;
  const isResized = vertexCount !== old.vertexCount;
  checkLists(changes, vertexCount);
  if (isResized) checkNothingIsLeft(old, changes, vertexCount);

  const vertices = withLength(old.vertices, vertexCount * VERTEX_WORDS);
  const indices = changes.indices ?? (isResized ? numbersUpTo(vertexCount) : undefined);
  reshape(internals, geometry, {
    vertices: interleave(isResized ? vertices.fill(0) : vertices, changes, !colors && !isResized),
    indices: indices ? copied(old.indices, indices) : old.indices,
    tangents: copiedIfGiven(old.tangents, changes.tangents),
    secondUvs: copiedIfGiven(old.secondUvs, changes.secondUvs),
    features: (old.features & ~(normals ? FLAT_SHADED : 0)) | (colors ? VERTEX_COLORS : 0),
  });
}
