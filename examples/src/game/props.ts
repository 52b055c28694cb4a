import { type EntityOptions, quad } from '@pellucid/core';
import { glow } from '../art/sprites.ts';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { type Profile, lathe } from './models.ts';

export const GOLD = [1, 0.72, 0.3];
export const SPECTRAL = [0.25, 0.85, 0.8];

export const MATT = { specular: 0 };

type Placement = EntityOptions<ShadowedEngine['components']>['Transform'];

/** The two kinds of thing that most of the game is made of. */
export interface Props {
  /** A light's halo: an additive billboard. */
  halo(Transform: Placement, color: number[], opacity?: number): number;
  /** A lit solid of revolution. */
  turned(Transform: Placement, sides: number, profile: Profile, emissive?: number[]): number;
}

export function createProps(engine: ShadowedEngine): Props {
  const sprite = { geometry: engine.createGeometry(quad()), texture: engine.createTexture(glow()), unlit: true };
  return {
    halo: (Transform, color, opacity = 1) =>
      engine.spawn({
        Transform,
        Mesh: { ...sprite, color },
        Billboard: {},
        Transparency: { blend: 'additive', opacity },
        SoftEdges: { distance: 0.15 },
        Shadows: { cast: false },
      }),
    turned: (Transform, sides, profile, emissive) =>
      engine.spawn({
        Transform,
        Mesh: { geometry: engine.createGeometry(lathe(sides, profile)) },
        Shading: { ...MATT, emissive },
      }),
  };
}
