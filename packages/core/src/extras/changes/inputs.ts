import type { Table } from '../../gpu/table.ts';
import type { Uniform, Uniforms } from '../../gpu/uniforms.ts';
import { OPAQUE_QUEUE } from '../../scene/drawables.ts';
import type { OwnScene } from '../../scene/scene.ts';
import type { View } from '../../scene/view.ts';
import { type Feature, showsInShape } from '../../shader/feature.ts';
import { globalsIn, tokensOf } from '../../shader/glsl.ts';
import type { Recipe } from '../../shader/recipe.ts';
import { mixList, mixWord } from './hash.ts';

/** What the shapes of some meshes depend on besides their components: textures, uniforms, the time and the camera. */
export interface Inputs {
  /** Whether they have a material or a feature that reads where the camera is. */
  readsCamera: boolean;
  clear(): void;
  add(entity: number): void;
  hash(camera: View): number;
}

const CAMERA_UNIFORMS = ['cameraPosition', 'cameraAxes', 'isOrthographic'];

const namesRead = new WeakMap<Feature | Recipe, string[]>();

/** The engine's uniforms that a feature's shape may follow. Its `projected` hook only lifts depth for the camera itself. */
function namesOfFeature(feature: Feature): string[] {
  const { vertexHead, fragmentHead, identify, place, vertex, displaced, project, surface, coverage } = feature;
  const code = [vertexHead, fragmentHead, identify, place, vertex, displaced, project, surface, coverage].join('\n');
  const { uniforms, vertexTables, fragmentTables, vertexSamplers = [], fragmentSamplers = [] } = feature;
  const samplers = globalsIn(`${[...vertexSamplers, ...fragmentSamplers].join(';')};`);
  const declared = globalsIn(`${vertexHead ?? ''}\n${fragmentHead ?? ''}`).filter((it) =>
    it.qualifiers.includes('uniform'),
  );
  return [
    ...Object.keys({ ...uniforms, ...vertexTables, ...fragmentTables }),
    ...[...samplers, ...declared].map(({ name }) => name),
    ...['time', ...CAMERA_UNIFORMS].filter((name) => tokensOf(code).includes(name)),
  ];
}

function namesOf(reader: Feature | Recipe): string[] {
  if (namesRead.has(reader)) return namesRead.get(reader)!;
  if (!('values' in reader)) namesRead.set(reader, namesOfFeature(reader));
  else namesRead.set(reader, tokensOf(`${reader.vertex}\n${reader.fragment}`).includes('time') ? ['time'] : []);
  return namesRead.get(reader)!;
}

const single = new Float64Array(1);
const objectIds = new WeakMap<object, number>();
/** Never the same twice: for what the GPU draws, since nothing tells whether that has changed. */
let serial = 0;

function mixUniform(hash: number, value: Uniform | undefined): number {
  if (typeof value !== 'object') return mixList(hash, single.fill(Number(value)));
  if ('length' in value) return mixList(hash, value);
  if (!('upload' in value)) return mixWord(hash, ++serial);
  if (!objectIds.has(value)) objectIds.set(value, ++serial);
  return mixWord(mixWord(hash, objectIds.get(value)!), (value as Partial<Table>).looseEdits ?? 0);
}

function mixNamed(hash: number, names: Iterable<string>, uniforms: Uniforms): number {
  for (const name of names) hash = mixUniform(hash, uniforms[name]);
  return hash;
}

export function createInputs(scene: OwnScene): Inputs {
  const { drawables, features, textureColumns } = scene;
  const { materials, textures } = scene.resources;
  const [featureSets, materialIds, textureIds] = [0, 0, 0].map(() => new Set<number>());
  const names = new Set<string>();

  function addFeatures(set: number): void {
    featureSets.add(set);
    for (const { feature } of features.membersOf(set))
      if (showsInShape(feature)) for (const name of namesOf(feature)) names.add(name);
    inputs.readsCamera ||= CAMERA_UNIFORMS.some((name) => names.has(name));
  }

  function addMaterial(id: number, entity: number): void {
    materialIds.add(id);
    for (const name of namesOf(materials.registry.items[id]!)) names.add(name);
    inputs.readsCamera ||= scene.readsCamera(entity);
  }

  function mixTexture(hash: number, id: number): number {
    const stored = textures.registry.items[id];
    return mixWord(mixWord(hash, id), stored?.isTarget ? ++serial : (stored?.fills ?? 0));
  }

  function mixMaterial(hash: number, { values, textures: used }: Recipe): number {
    for (const { id } of used.values()) hash = mixTexture(hash, id);
    // A texture's place is filled in by the first draw.
    for (const name in values) if (!used.has(name.replace(/_(page|layer)$/, ''))) hash = mixUniform(hash, values[name]);
    return hash;
  }

  const inputs: Inputs = {
    readsCamera: false,
    clear() {
      for (const set of [featureSets, materialIds, textureIds, names]) set.clear();
      inputs.readsCamera = false;
    },
    add(entity) {
      const material = drawables.materials[entity];
      if (!featureSets.has(drawables.featureSets[entity])) addFeatures(drawables.featureSets[entity]);
      if (material && !materialIds.has(material)) addMaterial(material, entity);
      // A screen that plays a video keeps its shape.
      if (drawables.queues[entity] === OPAQUE_QUEUE && !material) return;
      for (let i = 0; i < (drawables.mapPages ? textureColumns.length : 1); i++) {
        const ids = textureColumns[i]();
        if (entity < ids.length && ids[entity]) textureIds.add(ids[entity]);
      }
    },
    hash(camera) {
      let hash = mixNamed(0, names, features.uniforms);
      if (inputs.readsCamera) hash = mixNamed(hash, CAMERA_UNIFORMS, camera.uniforms);
      for (const id of textureIds) hash = mixTexture(hash, id);
      for (const id of materialIds) hash = mixMaterial(hash, materials.registry.items[id]!);
      return hash;
    },
  };
  return inputs;
}
