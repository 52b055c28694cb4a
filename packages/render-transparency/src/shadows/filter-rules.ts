import { type PluginContext, RECORD_SHORT, RECORD_WORDS, VERTEX_COLORS, readOnly } from '@pellucid/core/plugin';
import { fadesByScene } from '../effects/fade.ts';
import { COVERAGE_SHIFT, OUTPUT_SHIFT, Output, SOLID_SHADOW, flagsAt } from '../flags.ts';
import { pluginParts } from '../techniques/parts.ts';
import type { FilterRules } from './filter-groups.ts';

/** Glass is as dark as its colour and its thickness make it, which only a shader can tell. */
const GLASS_DARKNESS = 0.5;

export interface BlendedCasters extends FilterRules {
  /** A light, such as a flame, casts nothing. */
  isLight(drawable: number): boolean;
  /** Whether its shadow is whole, though it is blended. As a solid it costs less, and hides the filters behind it. */
  staysSolid(drawable: number): boolean;
}

/** What the CPU can tell of the shadow of a blended mesh. */
export function createFilterRules({ scene, engine }: PluginContext): BlendedCasters {
  const { drawables } = scene;
  const Mesh = readOnly(engine.components.Mesh);
  const outputOf = (entity: number): number => (drawables.records.bytes[flagsAt(entity)] >> OUTPUT_SHIFT) & 7;
  const isGlass = (entity: number): boolean => pluginParts.get(scene)?.effects.thickens(entity) ?? false;
  const fadeOf = (entity: number): number => fadesByScene.get(scene)?.shadowOpacityOf(entity) ?? 1;

  /** `choose` takes that of the front or of the back. */
  function opacityOf(entity: number, choose: (front: number, back: number) => number): number {
    const { shorts } = drawables.records;
    const at = entity * RECORD_WORDS * 2;
    return choose(shorts[at + RECORD_SHORT.opacity], shorts[at + RECORD_SHORT.firstParameter]) / 0xffff;
  }

  const ownDarknessOf = (entity: number): number =>
    isGlass(entity) ? GLASS_DARKNESS : outputOf(entity) === Output.opaque ? 1 : opacityOf(entity, Math.max);

  function isEven(drawable: number): boolean {
    const entity = scene.ownerOf(drawable);
    const isPlain = entity === drawable && !Mesh.texture[entity] && !Mesh.material[entity];
    return outputOf(entity) === Output.opaque || (isPlain && outputOf(entity) <= Output.premultiplied);
  }

  function staysSolid(drawable: number): boolean {
    const entity = scene.ownerOf(drawable);
    if (outputOf(entity) === Output.opaque) return fadesByScene.get(scene)?.castsSolid(entity) ?? false;
    if (opacityOf(entity, Math.min) * fadeOf(entity) < SOLID_SHADOW || !isEven(drawable)) return false;
    const hasHoles =
      drawables.records.bytes[flagsAt(entity)] >> COVERAGE_SHIFT || drawables.features[entity] & VERTEX_COLORS;
    // Lines and points, whose edges are soft, are those with a reach.
    return !hasHoles && !isGlass(entity) && !scene.reachOf(entity);
  }

  return {
    darknessOf: (drawable) => ownDarknessOf(scene.ownerOf(drawable)) * fadeOf(scene.ownerOf(drawable)),
    isEven,
    bodyOf(drawable) {
      if (scene.ownerOf(drawable) !== drawable) return 0;
      if (outputOf(drawable) !== Output.opaque || isGlass(drawable)) return drawables.facing[drawable] ? 0 : drawable;
      const root = fadesByScene.get(scene)?.rootOf(drawable);
      // Negated, since the root itself may be a pane.
      return root && fadeOf(root) === fadeOf(drawable) ? -root : drawable;
    },
    staysSolid,
    isLight(drawable) {
      const output = outputOf(scene.ownerOf(drawable));
      return output === Output.additive || output === Output.screen;
    },
  };
}
