import { type PluginContext, RECORD_SHORT, RECORD_WORDS, readOnly } from '@pellucid/core/plugin';
import { fadesByScene } from '../effects/fade.ts';
import { OUTPUT_SHIFT, Output, flagsAt } from '../flags.ts';
import { pluginParts } from '../techniques/parts.ts';
import type { FilterRules } from './filter-groups.ts';

/** Glass is as dark as its colour and its thickness make it, which only a shader can tell. */
const GLASS_DARKNESS = 0.5;

export interface BlendedCasters extends FilterRules {
  /** A light, such as a flame, casts nothing. */
  isLight(drawable: number): boolean;
  /** Whether it is blended only by fades that leave its shadow whole. */
  staysSolid(drawable: number): boolean;
}

/** What the CPU can tell of the shadow of a blended mesh. */
export function createFilterRules({ scene, engine }: PluginContext): BlendedCasters {
  const { drawables } = scene;
  const Mesh = readOnly(engine.components.Mesh);
  const outputOf = (entity: number): number => (drawables.records.bytes[flagsAt(entity)] >> OUTPUT_SHIFT) & 7;
  const isGlass = (entity: number): boolean => pluginParts.get(scene)?.effects.thickens(entity) ?? false;
  const fadeOf = (entity: number): number => fadesByScene.get(scene)?.shadowOpacityOf(entity) ?? 1;

  function ownDarknessOf(entity: number): number {
    if (isGlass(entity)) return GLASS_DARKNESS;
    if (outputOf(entity) === Output.opaque) return 1;
    const { shorts } = drawables.records;
    const at = entity * RECORD_WORDS * 2;
    return Math.max(shorts[at + RECORD_SHORT.opacity], shorts[at + RECORD_SHORT.firstParameter]) / 0xffff;
  }

  return {
    darknessOf: (drawable) => ownDarknessOf(scene.ownerOf(drawable)) * fadeOf(scene.ownerOf(drawable)),
    isEven(drawable) {
      const entity = scene.ownerOf(drawable);
      const isPlain = entity === drawable && !Mesh.texture[entity] && !Mesh.material[entity];
      return outputOf(entity) === Output.opaque || (isPlain && outputOf(entity) <= Output.premultiplied);
    },
    bodyOf(drawable) {
      if (scene.ownerOf(drawable) !== drawable) return 0;
      if (outputOf(drawable) !== Output.opaque || isGlass(drawable)) return drawables.facing[drawable] ? 0 : drawable;
      const root = fadesByScene.get(scene)?.rootOf(drawable);
      // Negated, since the root itself may be a pane.
      return root && fadeOf(root) === fadeOf(drawable) ? -root : drawable;
    },
    staysSolid: (drawable) => fadesByScene.get(scene)?.castsSolid(scene.ownerOf(drawable)) ?? false,
    isLight(drawable) {
      const output = outputOf(scene.ownerOf(drawable));
      return output === Output.additive || output === Output.screen;
    },
  };
}
