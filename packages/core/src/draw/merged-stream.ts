import { type Layout, MAX_DRAW_INDICES, MAX_DRAW_VERTICES } from '../geometry/layout.ts';
import { Faces } from '../scene/drawables.ts';
import { resized } from '../support/arrays.ts';
import { PAIRED, type Run } from './batch.ts';
import { writeBothSides, writeIndices, writePairIndices } from './merged-indices.ts';

/** No small mesh adds more vertices or indices than this, with both its sides. */
export const MESH_ROOM = 6144;

/**
 * What a batch's merged runs are drawn from. Each vertex that is drawn has a word, which names its entity, its side
 * and its vertex in the geometry, so a run's indices count from 0 without a gap. While a run holds only pairs of
 * triangles its indices are always the same, and none are written.
 *
 * A table in a texture would need a quarter of the words, but each batch would then upload a texture between two
 * draws, which can make a tiled GPU store and load its picture.
 */
export interface MergedStream {
  words: Uint32Array;
  wordCount: number;
  indices: Uint32Array;
  indexCount: number;
  /** The words before this one have their indices. */
  indexedUntil: number;
}

/** A stream's length is not known beforehand, so it grows in large steps: a first frame would copy it a hundred times. */
export const withRoom = (array: Uint32Array, length: number): Uint32Array =>
  array.length >= length ? array : resized(array, Math.ceil(length * 1.4));

export const createMergedStream = (): MergedStream => ({
  words: new Uint32Array(0),
  wordCount: 0,
  indices: new Uint32Array(0),
  indexCount: 0,
  indexedUntil: 0,
});

/** Returns the number that the first of them has in the run. */
function writeVertices(stream: MergedStream, run: Run, { vertices }: Layout, base: number): number {
  const { words, wordCount } = stream;
  for (let i = 0; i < vertices.length; i++) words[wordCount + i] = base | vertices[i];
  stream.indexedUntil = stream.wordCount += vertices.length;
  return wordCount - run.firstWord;
}

function indexPairs(stream: MergedStream, { firstWord }: Run): void {
  const { indexCount, indexedUntil, wordCount } = stream;
  stream.indices = withRoom(stream.indices, indexCount + (wordCount - indexedUntil) * 1.5 + MESH_ROOM);
  stream.indexCount = writePairIndices(stream.indices, indexCount, indexedUntil - firstWord, wordCount - firstWord);
}

/** Adds a mesh with indices of its own, which gives the whole run some. `front` and `back` start its sides' words. */
export function addIndexed(
  stream: MergedStream,
  run: Run,
  layout: Layout,
  faces: number,
  front: number,
  back: number,
  mirrored: number,
): void {
  if (run.first === PAIRED) run.first = stream.indexCount;
  indexPairs(stream, run);
  const { indices } = stream;
  let at = stream.indexCount;
  if (faces === Faces.both) {
    const forward = writeVertices(stream, run, layout, mirrored ? back : front);
    const reversed = writeVertices(stream, run, layout, mirrored ? front : back);
    at = writeBothSides(indices, at, layout.indices, forward, reversed);
  } else {
    if (faces !== Faces.front)
      at = writeIndices(indices, at, layout.indices, writeVertices(stream, run, layout, back), 1 - mirrored);
    if (faces !== Faces.back)
      at = writeIndices(indices, at, layout.indices, writeVertices(stream, run, layout, front), mirrored);
  }
  stream.indexCount = at;
}

/** The last word at which another mesh is sure to fit in the run. */
export function lastStart({ indexCount, indexedUntil }: MergedStream, { first, firstWord }: Run): number {
  const indicesLeft = MAX_DRAW_INDICES - (first === PAIRED ? 0 : indexCount - first);
  return Math.min(firstWord + MAX_DRAW_VERTICES, indexedUntil + Math.floor(indicesLeft / 1.5)) - MESH_ROOM;
}

export function endRun(stream: MergedStream, run: Run): void {
  if (run.first !== PAIRED) indexPairs(stream, run);
  run.count = run.first === PAIRED ? (stream.wordCount - run.firstWord) * 1.5 : stream.indexCount - run.first;
  stream.indexedUntil = stream.wordCount;
}
