import { type Component, fields } from '@pellucid/core/plugin';

export const mapFields = {
  /** Texels along each side. A point light has six maps of half that. */
  resolution: fields.integer(1024, { min: 16, max: 8192 }),
  /** The width, in world units, of the square around a directional light that is shadowed; 0 fits it to all casters. */
  extent: fields.number(0, { min: 0 }),
  strength: fields.number(1, { min: 0, max: 1 }),
};

export const meshFields = { cast: fields.flag(true), receive: fields.flag(true) };

export interface ShadowComponents {
  /** Makes a directional, spot or point Light cast shadows. */
  ShadowMap: Component<typeof mapFields>;
  /** Lets a mesh opt out. Without it, every mesh casts, and every lit one receives. */
  Shadows: Component<typeof meshFields>;
}

export type ShadowMapComponent = ShadowComponents['ShadowMap'];
