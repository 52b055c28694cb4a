import type { PluginContext, Poser, SetPose, Shape, Store } from '@pellucid/core/plugin';
import { VERTEX_COLORS, readOnly } from '@pellucid/core/plugin';
import { type Joints, createCast } from '../joints.ts';
import { boneBoxesOf, fitBox, targetBoxesOf } from './bounds.ts';
import type { MorphComponent, SkinnedComponent } from './components.ts';
import { BONE_TEXELS, type Figure, weightsOf } from './figure.ts';
import type { Heap } from './heap.ts';
import { Extra } from './morph-targets.ts';
import { isMirrored, readWeights, writePalette, writeWeights } from './palette.ts';
import { DEFORM } from './shader.ts';
import { poseVertices } from './vertices.ts';

export interface PoserParts {
  heap: Heap;
  joints: Joints;
  skinned: Store<SkinnedComponent>;
  morphed: Store<MorphComponent>;
  skinOf(id: number): Figure['skin'];
  morphOf(id: number): Figure['morph'];
}

/** Keeps a figure for each mesh that is drawn with a skin or morph targets, and has the heap follow it. */
export function createPoser({ engine, scene, renderer, warn }: PluginContext, parts: PoserParts): Poser {
  const { heap, joints, skinned, morphed, skinOf, morphOf } = parts;
  const { table } = heap;
  const { drawables } = scene;
  const feature = scene.declareFeature({ ...DEFORM, uniforms: { poses: table, poseDirectory: 0 } });
  const figures = new Map<number, Figure>();
  let directory = { address: 0, length: 0 };
  let setPose: SetPose;

  /** Any entity may share a draw with a figure, so each needs a texel. */
  function fitDirectory(): void {
    const old = directory;
    if (old.length >= drawables.queues.length) return;
    directory = heap.take(Math.ceil(drawables.queues.length * 1.25));
    table.words.copyWithin(directory.address * 4, old.address * 4, (old.address + old.length) * 4);
    heap.free(old);
    renderer.uniforms.poseDirectory = directory.address;
  }

  function fitting<Data extends { vertexCount: number }>(entity: number, name: string, data?: Data): Data | undefined {
    const { vertexCount } = scene.shapeOf(entity);
    if (!data || data.vertexCount === vertexCount) return data;
    const fault = `it is for ${data.vertexCount} vertices, and the geometry has ${vertexCount}`;
    warn(`${name} size`, `The ${name} of entity ${entity} does nothing: ${fault}. Make both from the same vertices.`);
    return undefined;
  }

  function createFigure(entity: number, shape: Shape, root: number, { skin, morph }: Partial<Figure>): Figure {
    const figure: Figure = {
      entity,
      shape,
      restBox: shape.box,
      skin,
      morph,
      cast: skin && createCast(skin.roster, root),
      span: heap.take((skin?.places.length ?? 0) * BONE_TEXELS + (morph?.count ?? 0)),
      boneBoxes: skin && boneBoxesOf(skin, shape),
      targetBoxes: morph && !skin ? targetBoxesOf(morph, shape) : undefined,
      weights: new Float32Array(morph?.count ?? 0),
      box: { ...shape.box },
      isInWorld: skin !== undefined,
      isMirrored: false,
      vertices: () => poseVertices(figure, table.floats),
    };
    figures.set(entity, figure);
    return figure;
  }

  function drop({ entity, span }: Figure): void {
    heap.free(span);
    figures.delete(entity);
    const entry = directory.address + entity;
    table.touch(entry, entry + 1);
    table.words.fill(0, entry * 4, entry * 4 + 4);
    setPose(entity, undefined);
  }

  function publish(figure: Figure): void {
    const { entity, span, skin } = figure;
    const entry = directory.address + entity;
    const { words, floats } = table;
    const counts = ((skin?.texels ?? 0) << 16) | writeWeights(figure, table);
    if (words[entry * 4 + 3] !== counts || words[entry * 4] !== span.address) table.touch(entry, entry + 1);
    words[entry * 4] = span.address;
    words[entry * 4 + 1] = skin?.span.address ?? 0;
    words[entry * 4 + 2] = weightsOf(figure);
    words[entry * 4 + 3] = counts;
    table.touch(span.address, span.address + span.length);
    fitBox(figure, floats);
    if (skin) figure.isMirrored = isMirrored(figure, floats);
    if (!(figure.box.halfX + figure.box.halfY + figure.box.halfZ < Infinity)) warnOfNaN(entity);
    setPose(entity, figure);
  }

  const warnOfNaN = (entity: number): void =>
    warn('broken pose', `Entity ${entity} is not drawn: one of its joints or morph weights has a NaN or an infinity.`);

  function findJoints({ entity, cast }: Figure): void {
    const { entities, roster, root } = cast!;
    if (!joints.update(cast!) || !entities.includes(0)) return;
    warn(
      'missing joint',
      `Part of entity ${entity} stays at rest: no Joint under entity ${root} is named ` +
        `'${roster.names[entities.indexOf(0)]}'. Spawn one there, or set Skinned.root to an entity above all its joints.`,
    );
  }

  function pose(entity: number): void {
    const isDrawn = drawables.queues[entity] > 0;
    const shape = scene.shapeOf(entity);
    const hasSkin = isDrawn && entity < skinned.present.length && skinned.present[entity] === 1;
    const hasMorph = isDrawn && entity < morphed.present.length && morphed.present[entity] === 1;
    const skin = hasSkin ? fitting(entity, 'skin', skinOf(skinned.component.skin[entity])) : undefined;
    const morph = hasMorph ? fitting(entity, 'Morph', morphOf(morphed.component.targets[entity])) : undefined;
    const root = skin
      ? skinned.component.root[entity] || readOnly(engine.components.Transform).parent[entity] || entity
      : 0;
    const known = figures.get(entity);
    const isCurrent =
      known &&
      known.skin === skin &&
      known.morph === morph &&
      known.restBox === shape?.box &&
      (known.cast?.root ?? 0) === root;
    if (known && !isCurrent) drop(known);
    if (!skin && !morph) return;

    const figure = isCurrent ? known : createFigure(entity, shape, root, { skin, morph });
    feature.giveTo(entity);
    if (morph && morph.extras & Extra.colors) drawables.features[entity] |= VERTEX_COLORS;
    if (skin) findJoints(figure);
    const hasMoved = skin !== undefined && writePalette(figure, drawables.records.floats, table.floats);
    if (readWeights(figure, morphed.component) || hasMoved || !isCurrent) publish(figure);
  }

  function dropIfBare(figure: Figure, entity: number): void {
    if (!skinned.present[entity] && !morphed.present[entity]) drop(figure);
  }

  function poseAll({ present, count }: Store, except?: Store): void {
    for (let entity = 0, left = count; left > 0; left--) {
      entity = present.indexOf(1, entity + 1);
      if (!except?.present[entity]) pose(entity);
    }
  }

  return (given) => {
    setPose = given;
    // Once used, the feature may stay in shaders for good.
    if (directory.length + skinned.count + morphed.count === 0) return;
    fitDirectory();
    figures.forEach(dropIfBare);
    poseAll(skinned);
    poseAll(morphed, skinned);
  };
}
