import { type GlassBending, type Scene, type View, setPickableGlass } from '@pellucid/core/plugin';
import { hullOf } from '../shape/hull.ts';
import { Needs } from '../transmission/needs.ts';
import type { GlassStyle } from '../transmission/style.ts';
import { RowFlag } from '../transmission/surface-shader.ts';
import { placeBody } from './body.ts';
import type { OutlookRules } from './outlook.ts';
import { LEVEL, meetMedium } from './windows.ts';

/**
 * Glass is clear where one can make out what is behind it: it passes half the light or more, is not nearly black, and
 * blurs no more than glass does at a roughness of 0.3. A slab that has mostly faded shows things where they are.
 */
const OPTICS = `
  #ifdef TRANSMISSION
    if (isGlass) {
      float blur = (glazing.flags & ${RowFlag.blurs}) != 0 ? s.roughness * s.roughness * min(abs(s.ior - 1.0) * 2.0, 1.0) : 0.0;
      isClear = s.transmission * (1.0 - s.metalness) >= 0.5 && blur < 0.091 && any(greaterThan(glazing.tint, vec3(0.1)));
      ior = s.ior;
      if (ior != 1.0) thickness = (glazing.flags & ${RowFlag.measured}) != 0 ? 1.0 : glazing.thickness * step(0.5, s.opacity);
    }
  #endif`;

const SLAB: GlassBending = { form: 'slab', strength: 1 };

/** Tells `picking()`, if the game has it, how the picture bends at each mesh. */
export function describeGlassToPicks(scene: Scene, glass: GlassStyle, rules: Pick<OutlookRules, 'coverOf'>): void {
  function bendingOf(drawable: number, camera: View): GlassBending | undefined {
    const entity = scene.ownerOf(drawable);
    if (!glass.store.present[entity]) return undefined;
    if (!(glass.needsOf(drawable) & Needs.walls)) return SLAB;
    const cover = rules.coverOf(entity);
    const body = cover > 0 && drawable === entity && placeBody(scene, entity);
    if (!body)
      return {
        form: hullOf(scene.shapeOf(drawable)).isFlat ? 'surface' : 'body',
        strength: cover > 0 && cover < 0.5 ? 0 : 1,
      };
    const { strength } = meetMedium(camera, body, [], glass.iorOf(entity), cover);
    if (body.kind !== 'sheet') return { form: 'body', strength };
    return { form: body.toWorld[5] < LEVEL ? 'surface' : 'body', strength: cover < 0.5 ? 0 : strength };
  }

  setPickableGlass(scene, { optics: OPTICS, isInUse: () => glass.store.count > 0, bendingOf });
}
