import { type Component, type MapField, type Maps, type Store, fields } from '@pellucid/core/plugin';

const share = (initial: number) => fields.number(initial, { min: 0, max: 1 });

// A map's channels are glTF's, and multiply the number or the colour before it. Colours are sRGB.

const physicalFields = (map: MapField) => ({
  metalness: share(0),
  roughness: share(0.5),
  /** Blue is metalness, and green is roughness. */
  metalnessRoughnessMap: map,
  /** Red leans to the image's right, and green to its top. */
  normalMap: map,
  normalScale: fields.number(1),
  /** Red is how much of the environment and of ambient light arrives. */
  occlusionMap: map,
  occlusionStrength: share(1),
  emissive: fields.color([0, 0, 0]),
  emissiveMap: map,
  /** Multiplies the emitted light, which may then be far above 1. */
  emissiveStrength: fields.number(1, { min: 0 }),
  /** The index of refraction, which sets how much a non-metal reflects. That of a `Transmission` takes its place. */
  ior: fields.number(1.5, { min: 0 }),
});

const specularFields = (map: MapField) => ({
  amount: share(1),
  /** Alpha. */
  map,
  /** Tints the reflection where it is seen head on. A channel may be above 1. */
  color: fields.color([1, 1, 1], { max: Infinity }),
  colorMap: map,
});

const clearcoatFields = (map: MapField) => ({
  amount: share(1),
  /** Red. */
  map,
  roughness: share(0),
  /** Green. */
  roughnessMap: map,
  /** Without one the coat is smooth, whatever bumps lie under it. */
  normalMap: map,
  normalScale: fields.number(1),
});

const iridescenceFields = (map: MapField) => ({
  amount: share(1),
  /** Red. */
  map,
  /** The film's index of refraction. */
  ior: fields.number(1.3, { min: 1 }),
  /** In nanometres. */
  thickness: fields.number(400, { min: 0 }),
  /** Green goes from `minThickness` to `thickness`. */
  thicknessMap: map,
  minThickness: fields.number(100, { min: 0 }),
});

const diffuseTransmissionFields = (map: MapField) => ({
  /** The share of the scattered light that leaves on the far side. */
  amount: share(0.5),
  /** Alpha. */
  map,
  color: fields.color([1, 1, 1]),
  colorMap: map,
});

const placementFields = {
  /** 0 for the geometry's `uvs`, and 1 for its `secondUvs`. */
  uvSet: fields.integer(0, { min: 0, max: 1 }),
  offset: fields.vector(['x', 'y'], [0, 0]),
  /** In radians. */
  rotation: fields.number(0),
  scale: fields.vector(['x', 'y'], [1, 1]),
};

export interface SurfaceComponents {
  /** Shades a lit mesh as glTF does. Its base colour is `Mesh.color` and `Mesh.texture`. */
  Physical: Component<ReturnType<typeof physicalFields>>;
  /** Weakens or tints the reflection of a physical non-metal. */
  Specular: Component<ReturnType<typeof specularFields>>;
  /** A layer of varnish over a physical surface. */
  Clearcoat: Component<ReturnType<typeof clearcoatFields>>;
  /** A thin film on a physical surface, as of soap or oil. */
  Iridescence: Component<ReturnType<typeof iridescenceFields>>;
  /** Lets light from behind glow through a thin physical surface, such as a leaf or a lampshade. */
  DiffuseTransmission: Component<ReturnType<typeof diffuseTransmissionFields>>;
  /** Where `Mesh.texture` lies, on any mesh. Each map has a placement of its own. */
  TexturePlacement: Component<typeof placementFields>;
}

export type SurfaceStores = { [Name in keyof SurfaceComponents]: Store<SurfaceComponents[Name]> };

export const defineSurfaceComponents = ({ defineComponent: define, field }: Maps): SurfaceStores => ({
  Physical: define({ name: 'Physical', fields: physicalFields(field) }),
  Specular: define({ name: 'Specular', fields: specularFields(field) }),
  Clearcoat: define({ name: 'Clearcoat', fields: clearcoatFields(field) }),
  Iridescence: define({ name: 'Iridescence', fields: iridescenceFields(field) }),
  DiffuseTransmission: define({ name: 'DiffuseTransmission', fields: diffuseTransmissionFields(field) }),
  TexturePlacement: define({ name: 'TexturePlacement', fields: placementFields }),
});
