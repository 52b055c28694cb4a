import { type Component, fields } from '@pellucid/core/plugin';

/** Their order is stored in snapshots, so it never changes. */
export const CURVE_NAMES = ['neutral', 'aces', 'agx'] as const;

export type CurveName = (typeof CURVE_NAMES)[number];

export const toneMappingFields = {
  /** 'neutral' is Khronos PBR Neutral, which keeps colours as authored. 'aces' has more contrast, and 'agx' less. */
  curve: fields.choice(CURVE_NAMES),
  /** Multiplies the light first. */
  exposure: fields.number(1, { min: 0 }),
};

/** On a camera: brings light of any brightness into the screen's range. The clear colour shows as given. */
export type ToneMappingComponent = Component<typeof toneMappingFields>;

export const bloomFields = {
  /** How much of the light above the threshold is added around it. */
  strength: fields.number(0.4, { min: 0 }),
  /** In linear light, after exposure. */
  threshold: fields.number(1, { min: 0 }),
  /** How far the glow reaches, as a share of the picture's height. */
  radius: fields.number(0.2, { min: 0, max: 1 }),
};

/** On a camera: bright things glow. */
export type BloomComponent = Component<typeof bloomFields>;

export interface PostComponents {
  ToneMapping: ToneMappingComponent;
  Bloom: BloomComponent;
}

/** A system may have written anything into a store. */
export const within = (value: number, most: number): number => Math.min(Math.max(value, 0), most) || 0;
