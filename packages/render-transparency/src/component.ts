import { type Component, type ComponentDefinition, type Field, fields } from '@pellucid/core/plugin';
import type { BlendPreset, CustomBlend } from './blending/blend.ts';

const MODES = ['blend', 'cutout', 'hashed', 'hybrid'] as const;
const PASSES = ['two-pass', 'single-pass', 'nearest', 'five-pass'] as const;

export const Mode = { blend: 0, cutout: 1, hashed: 2, hybrid: 3 } as const;
export const Passes = { twoPass: 0, singlePass: 1, nearest: 2, fivePass: 3 } as const;

export const isBlendedMode = (mode: number): boolean => mode === Mode.blend || mode === Mode.hybrid;

/** Stored in `backOpacity` while it follows `opacity`. */
const SAME_OPACITY = -1;

export type TransparencyFields = {
  /**
   * 'blend' is sorted and blended. 'cutout' keeps or discards each fragment, and 'hashed' does so by chance. 'hybrid'
   * draws the solid part with the cutouts and blends the rest.
   */
  mode: Field<(typeof MODES)[number], Uint8Array>;
  opacity: Field<number, Float32Array>;
  /** Of a double-sided mesh's back faces; `null` follows `opacity`. */
  backOpacity: Field<number | null, Float32Array>;
  blend: Field<BlendPreset | CustomBlend, Uint16Array>;
  /** A cutout keeps the fragments whose alpha is at least this. */
  cutoff: Field<number, Float32Array>;
  /** Whether a cutout's edges use MSAA's samples. */
  smoothEdges: Field<boolean, Uint8Array>;
  /** A higher order is drawn later, whatever its distance. */
  order: Field<number, Int32Array>;
  /** Added to its distance: a positive bias draws it earlier. */
  bias: Field<number, Float32Array>;
  depthTest: Field<boolean, Uint8Array>;
  /** For blended fragments; cutouts always write depth. */
  depthWrite: Field<boolean, Uint8Array>;
  /**
   * 'two-pass' draws back faces, then front faces. 'single-pass' draws both at once, for flat things. 'nearest' blends
   * only the nearest surface. 'five-pass' hides the wrong order within a concave mesh.
   */
  passes: Field<(typeof PASSES)[number], Uint8Array>;
};

export type TransparencyComponent = Component<TransparencyFields>;

export function transparencyDefinition(blend: TransparencyFields['blend']): ComponentDefinition<TransparencyFields> {
  const opacity = fields.number(1, { min: 0, max: 1 });
  return {
    name: 'Transparency',
    fields: {
      mode: fields.choice(MODES),
      opacity,
      backOpacity: {
        ...opacity,
        initial: SAME_OPACITY,
        encode: (value) => (value === null ? SAME_OPACITY : opacity.encode(value)),
      },
      blend,
      cutoff: fields.number(0.5, { min: 0 }),
      smoothEdges: fields.flag(true),
      order: fields.integer(0),
      bias: fields.number(0),
      depthTest: fields.flag(true),
      depthWrite: fields.flag(false),
      passes: fields.choice(PASSES),
    },
  };
}
