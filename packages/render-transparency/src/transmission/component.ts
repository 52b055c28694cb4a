import { type Component, type MapField, fields } from '@pellucid/core/plugin';

export const transmissionFields = (map: MapField) => ({
  /** The share of the light that passes through instead of being scattered. `Mesh.color` and `Mesh.texture` tint it. */
  amount: fields.number(1, { min: 0, max: 1 }),
  /** Red. */
  map,
  /** The index of refraction: 1.33 for water, 1.5 for glass, 2.42 for diamond. At 1 nothing is reflected or bent. */
  ior: fields.number(1.5, { min: 0 }),
  /** Blurs what is behind. That of `Physical` takes its place. */
  roughness: fields.number(0, { min: 0, max: 1 }),
  /** In the geometry's units, so it grows with the entity. At 0 the glass is a thin wall, which bends nothing. */
  thickness: fields.number(0, { min: 0 }),
  /** Green. */
  thicknessMap: map,
  /** Follows light to the mesh's back faces, or to something opaque before them. `thickness` serves where it finds neither. */
  measured: fields.flag(false),
  /** What is left of white light after `attenuationDistance` inside. */
  attenuationColor: fields.color([1, 1, 1]),
  /** In world units. */
  attenuationDistance: fields.number(1, { min: 1e-9 }),
  /** How far colours part: 20 divided by the Abbe number, which gives 0.33 for crown glass. */
  dispersion: fields.number(0, { min: 0 }),
});

/** Real glass: it tints, bends and blurs what is behind it. */
export type TransmissionComponent = Component<ReturnType<typeof transmissionFields>>;
