import { checkFields } from '../checks/fields.ts';
import { checkSizes } from '../checks/sizes.ts';
import { readContainer } from '../files/container.ts';
import { type Resource, readBuffer, readImage } from '../files/resources.ts';
import type { ModelFiles } from '../files/source.ts';
import { checkImageSizes } from '../images/sizes.ts';
import type { TexturePlan } from '../materials/samplers.ts';
import { type Blueprint, createBlueprint } from '../scene/blueprint.ts';
import type { Drawable } from '../scene/drawables.ts';
import { readHierarchy } from '../scene/hierarchy.ts';
import type { Abilities } from '../support/abilities.ts';
import { reasonOf } from '../support/errors.ts';
import { LIGHTS, PHYSICAL_EXTENSIONS, listIgnoredExtensions } from '../support/extensions.ts';
import { WARNINGS } from '../support/warnings.ts';
import { parse } from './parse.ts';
import type { RunStage } from './progress.ts';

/** All that a model needs, read and checked, before the engine is touched. */
export interface ModelData extends Blueprint {
  drawables: Drawable[];
  /** Without those whose image could not be had. */
  textures: Map<TexturePlan, Resource>;
  warnings: string[];
}

const distinct = <Item>(items: (Item | undefined)[]): Item[] =>
  [...new Set(items)].filter((item) => item !== undefined);

export async function readModel(
  files: ModelFiles,
  runStage: RunStage,
  abilities: Abilities,
  scene?: number | string,
): Promise<ModelData> {
  // A .gltf is a small share of its model, and a .glb usually the whole.
  const isIndex = /\.gltf["?]/i.test(files.name);
  const [bytes] = await runStage(isIndex ? 0.1 : 0.7, [files], (_, transfer) => files.readModel(transfer));
  const container = readContainer(bytes);
  const { json } = container;
  checkFields(json, [
    ...(abilities.physical ? [] : PHYSICAL_EXTENSIONS),
    ...(abilities.lights ? [] : [LIGHTS]),
    ...(abilities.animation ? [] : ['animations']),
  ]);
  checkSizes(json);
  const hierarchy = readHierarchy(json, scene);
  const warnings = new Set(listIgnoredExtensions(json).map(WARNINGS.extension));
  if (container.isGarbled) warnings.add(WARNINGS.encoding);
  if (files.others.length > 0) warnings.add(WARNINGS.otherModels(files.others));

  const buffers = await runStage(isIndex ? 0.4 : 0.75, [...(json.buffers ?? []).keys()], (index, transfer) =>
    readBuffer(container, index, files, transfer),
  );
  const [document] = await runStage(isIndex ? 0.45 : 0.8, [json], () => parse(json, buffers));
  const blueprint = createBlueprint(json, document, hierarchy, abilities, (warning) => warnings.add(warning));

  const drawables = distinct(blueprint.parts.map((part) => part.drawable));
  const plans = distinct(drawables.flatMap(({ look }) => look.maps.map(({ plan }) => plan)));
  const indices = distinct(plans.map((plan) => plan.image));
  const images = await runStage(0.85, indices, (index, transfer) =>
    readImage(json, index, buffers, files, transfer).catch(reasonOf),
  );
  const textures = new Map<TexturePlan, Resource>();
  for (const plan of plans) {
    const image = images[indices.indexOf(plan.image)];
    if (typeof image === 'string') warnings.add(WARNINGS.lostTexture(image));
    else textures.set(plan, image);
  }
  checkImageSizes(textures.values());
  return { ...blueprint, drawables, textures, warnings: [...warnings] };
}
