import { type PluginContext, createResourceKind } from '@pellucid/core/plugin';
import type { Joints } from '../joints.ts';
import { type MorphComponent, type SkinnedComponent, morphDefinition, skinnedDefinition } from './components.ts';
import type { Stored } from './figure.ts';
import { createHeap } from './heap.ts';
import { type MorphData, type MorphTarget, type MorphTargets, createMorphData } from './morph-targets.ts';
import { createPoser } from './poser.ts';
import { type Skin, type SkinData, type SkinOptions, createSkinData } from './skin.ts';

export interface DeformApi {
  createSkin(options: SkinOptions): Skin;
  createMorphTargets(targets: readonly MorphTarget[]): MorphTargets;
}

export function addDeformers(
  context: PluginContext,
  joints: Joints,
): { Skinned: SkinnedComponent; Morph: MorphComponent; api: DeformApi } {
  const { engine, scene, defineComponent } = context;
  const heap = createHeap(scene.createTable(1));
  const skins = createResourceKind<Stored<SkinData>, Skin>(context, 'skin', 'engine.createSkin()');
  const morphs = createResourceKind<Stored<MorphData>, MorphTargets>(
    context,
    'set of morph targets',
    'engine.createMorphTargets()',
  );
  const skinned = defineComponent(skinnedDefinition(engine.world, skins.field));
  const morphed = defineComponent(morphDefinition(morphs.field));
  skins.follow(() => skinned.component.skin);
  morphs.follow(() => morphed.component.targets);
  scene.addPoser(createPoser(context, { heap, joints, skinned, morphed, skinOf: skins.get, morphOf: morphs.get }));

  const api: DeformApi = {
    createSkin(options) {
      const data = createSkinData(options);
      const span = heap.store(data.influences);
      return skins.add({ ...data, span }, { vertexCount: data.vertexCount }, () => heap.free(span));
    },
    createMorphTargets(targets) {
      const data = createMorphData(targets);
      const { count, vertexCount } = data;
      const span = heap.store(new Uint32Array(data.offsets.buffer));
      return morphs.add({ ...data, span }, { count, vertexCount }, () => heap.free(span));
    },
  };
  return { Skinned: skinned.component, Morph: morphed.component, api };
}
