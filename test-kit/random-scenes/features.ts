// Every feature of the engine, as the random scenes use it. A new one takes one entry, and its plugin in rig.ts.
//
//   on        what it is given to: a 'mesh', a 'camera', or an entity of its own in the 'world'
//   give      makes the components. It gets `random`; `asset(name)` from assets.ts; the `entity`; and `child(components)`
//   needs     what its plugin would otherwise supply for good, given an entity's components
//   rewinds   for what remembers the time gone by: the components that make it start afresh
//   layered   it shows surfaces behind others of its own, which only some techniques order
//   solid     it brings surfaces that are not blended
//   fadeOnly  `Transparency.opacity` is not meant to take it away, though `Fade` is
//   notUnder  techniques that by the manual draw it out of order
//   pops      why it is left out of the scenes in which nothing may pop

const shape = (name, traits) => ({
  on: 'mesh',
  give: ({ asset }) => ({ Mesh: { geometry: asset(name) } }),
  ...traits,
});

const onMesh = (give, traits) => ({ on: 'mesh', give, ...traits });

const blended = (options, traits) =>
  onMesh(({ random }) => ({ Transparency: { mode: 'blend', opacity: random.between(0.3, 0.8), ...options } }), traits);

const holed = (mode, traits) =>
  onMesh(({ asset }) => ({ Mesh: { texture: asset('holes') }, Transparency: { mode, opacity: 1 } }), {
    solid: true,
    ...traits,
  });

const glass = (options, traits) =>
  onMesh(() => ({ Transmission: { thickness: 0, roughness: 0, measured: false, ...options } }), traits);

const lamp = (type, others) => ({
  on: 'world',
  give: ({ random }) => ({
    Transform: { position: [random.between(-2, 2), 2, 3], rotation: [-0.28, 0, 0, 0.96] },
    Light: { type, color: random.color(), intensity: 0.6, range: 12 },
    ...others,
  }),
});

function skinned({ random, asset, entity, child }) {
  const hip = child({ Joint: { name: 'hip' } });
  child({ Transform: { parent: hip, position: random.vector(0.2) }, Joint: { name: 'knee' } }, { isDriven: true });
  return { Skinned: { skin: asset('skin'), root: entity } };
}

const sparks = (random) => ({
  seed: 1 + random.integer(99),
  age: random.between(1, 2),
  rate: 4,
  space: 'local',
  spread: 3,
  speed: 0.8,
  size: 0.5,
});

const emitter = (give) =>
  onMesh(give, {
    layered: true,
    needs: ({ Emitter, Mesh }) => Emitter && { Mesh: {}, Transparency: {}, ...(!Mesh?.geometry && { Billboard: {} }) },
    rewinds: ({ Emitter }, random) => Emitter && { Emitter: { age: random.between(1, 2) } },
  });

const trail = (give) =>
  onMesh(give, {
    layered: true,
    fadeOnly: true,
    needs: ({ Trail }) => Trail && { Mesh: {}, Transparency: {} },
    rewinds: ({ Trail }) => Trail && { Trail: { age: 0 } },
  });

const OUT_OF_ORDER = 'it asks to be drawn out of order with blended meshes, which a fading one becomes';

export const FEATURES = {
  sheet: shape('sheet'),
  ring: shape('ring', { layered: true }),
  'large geometry': shape('large'),
  'vertex colours': shape('painted'),
  lines: shape('line', { layered: true }),
  points: shape('points', { layered: true }),
  'two sides': onMesh(() => ({ Mesh: { doubleSided: true } }), { layered: true }),
  mirrored: onMesh(() => ({ Transform: { scale: [-1, 1, 0.8] } })),
  unlit: onMesh(() => ({ Mesh: { unlit: true } })),
  texture: onMesh(({ asset }) => ({ Mesh: { texture: asset('checks') } })),
  UvRect: onMesh(({ random, asset }) => ({
    Mesh: { texture: asset('checks') },
    UvRect: { x: random.between(0, 0.4), width: 0.5 },
  })),
  Shading: onMesh(({ random }) => ({ Shading: { emissive: [random.between(0, 0.3), 0, 0.1], specular: 0.4 } })),
  'surface material': onMesh(({ asset }) => ({ Mesh: { material: asset('stripes') } })),
  'displacing material': onMesh(({ asset }) => ({ Mesh: { material: asset('waves') } }), { layered: true }),
  physical: onMesh(({ random }) => ({ Physical: { metalness: random.next(), roughness: random.between(0.4, 1) } })),
  'physical maps': onMesh(({ asset }) => ({
    Physical: { normalMap: asset('bumps'), occlusionMap: asset('checks') },
    Clearcoat: { roughness: 0.4 },
  })),
  'physical layers': onMesh(({ random, asset }) => ({
    Physical: {},
    ...random.pick([{ Iridescence: {} }, { Specular: { colorMap: asset('checks') } }, { DiffuseTransmission: {} }]),
  })),
  'second coordinates': onMesh(({ random, asset }) => ({
    Mesh: { geometry: asset('mapped'), texture: asset('checks') },
    TexturePlacement: { uvSet: 1, rotation: random.next() },
  })),

  blend: blended({ blend: 'alpha' }),
  premultiplied: blended({ blend: 'premultiplied' }),
  additive: blended({ blend: 'additive' }),
  multiply: blended({ blend: 'multiply' }, { notUnder: ['weighted', 'dual-peel'] }),
  screen: blended({ blend: 'screen' }, { notUnder: ['weighted', 'dual-peel'] }),
  'custom blend': blended(
    { blend: { src: 'src alpha', dst: 'one minus src alpha', srcAlpha: 'one' } },
    { notUnder: ['weighted', 'dual-peel', 'a-buffer'] },
  ),
  nearest: blended({ passes: 'nearest' }),
  'five passes': blended({ passes: 'five-pass' }),
  order: blended({ order: 1, bias: 0.5 }, { pops: OUT_OF_ORDER }),
  'no depth test': blended({ depthTest: false }, { pops: OUT_OF_ORDER }),
  'depth write': blended({ depthWrite: true }, { pops: 'it asks to hide what is behind it, however faint it is' }),
  cutout: holed('cutout', { fadeOnly: true }),
  hashed: holed('hashed', { fadeOnly: true }),
  hybrid: holed('hybrid'),
  fade: onMesh(({ random }) => ({ Fade: { opacity: random.pick([1, 0.7, 0.4, 0]) } })),
  'soft edges': onMesh(({ random }) => ({
    Transparency: { mode: 'blend', opacity: 0.7 },
    SoftEdges: { distance: random.between(0.5, 1.5) },
  })),
  'glassy rim': onMesh(() => ({ Transparency: { mode: 'blend', opacity: 0.3 }, Glass: {} }), { fadeOnly: true }),
  'thin glass': glass({}),
  'thick glass': glass({ thickness: 0.4 }),
  'rough glass': glass({ roughness: 0.3 }),
  'measured glass': glass(
    { measured: true, attenuationColor: [0.6, 0.9, 0.8] },
    { pops: 'its rays end only at opaque meshes' },
  ),
  tank: onMesh(
    ({ random, asset, child }) => {
      const Mesh = { geometry: asset('solid'), color: random.color() };
      child({
        Transform: { position: random.vector(0.3), scale: 0.4 },
        Mesh,
        Transparency: random.pick([null, { opacity: 0.6 }]),
      });
      return { Mesh: { geometry: asset('solid') }, Transmission: { measured: true, attenuationColor: random.color() } };
    },
    { layered: true, solid: true, pops: 'the rays of measured glass end only at opaque meshes' },
  ),

  billboard: onMesh(({ random }) => ({ Billboard: { mode: random.pick(['camera', 'upright']), roll: random.next() } })),
  'billboard group': onMesh(
    ({ random, asset, child }) => {
      child({ Transform: { position: [0.4, 0.3, 0.1], scale: 0.4 }, Mesh: { geometry: asset('sheet') } });
      return { Billboard: { roll: random.next() }, BillboardGroup: {} };
    },
    { layered: true, solid: true },
  ),
  decal: onMesh(
    ({ random, asset, child }) => {
      const Transparency = random.chance(0.5) ? { opacity: 0.7 } : null;
      const Mesh = { geometry: asset('sheet'), color: random.color() };
      child({ Transform: { scale: 0.5 }, Mesh, Transparency, Decal: { layer: random.integer(3) } });
      return { Mesh: { geometry: asset('sheet') } };
    },
    { layered: true, solid: true },
  ),
  skin: onMesh(skinned, { layered: true }),
  clip: onMesh((kit) => ({ ...skinned(kit), Animator: { clip: kit.asset('kick'), time: kit.random.between(0, 1) } }), {
    layered: true,
    rewinds: ({ Animator }, random) => Animator && { Animator: { time: random.next() } },
  }),
  morph: onMesh(({ random, asset }) => ({ Morph: { targets: asset('targets'), weights: [random.next(), 1] } })),
  'emitter of meshes': emitter(({ random }) => ({ Emitter: sparks(random) })),
  'emitter of cards': emitter(({ random }) => ({ Emitter: sparks(random), Mesh: { geometry: null } })),
  'trail beside a mesh': trail(({ random }) => ({ Trail: { width: 0.4, color: random.color() } })),
  'trail alone': trail(({ random }) => ({ Trail: { width: 0.4, color: random.color() }, Mesh: { geometry: null } })),

  hidden: onMesh(({ random }) => (random.chance(0.5) ? { Hidden: {} } : { Mesh: { visible: random.chance(0.5) } })),
  layers: onMesh(({ random }) => ({ Layers: { mask: random.pick([1, 2, 3, 3]) } })),
  'no shadows': onMesh(({ random }) => ({ Shadows: { cast: random.chance(0.5), receive: random.chance(0.5) } })),

  sun: {
    on: 'world',
    // A map that is fitted to the casters has other texels once one is gone.
    give: ({ random }) => ({
      Transform: { position: [0, 0, 0], rotation: [-0.5, random.between(-0.2, 0.2), 0, 0.85] },
      Light: { intensity: 0.6 },
      ShadowMap: { resolution: 128, extent: 12 },
    }),
  },
  'fitted shadows': {
    ...lamp('directional', { ShadowMap: { resolution: 64 } }),
    pops: 'the map is fitted anew when a caster is gone',
  },
  'point light': lamp('point', { InverseSquare: {} }),
  'spot light': lamp('spot', { SpotCone: { outerAngle: 0.6 } }),
  fog: { on: 'world', give: ({ random }) => ({ Fog: { color: random.color(), density: 0.06 } }) },
  environment: {
    on: 'world',
    give: ({ random }) => ({
      Environment: { intensity: 0.4, rotation: random.next(), background: random.chance(0.5) },
    }),
  },
  'inset camera': {
    on: 'world',
    give: ({ random }) => ({
      Transform: { position: [random.between(-0.5, 0.5), 0.5, 9] },
      Camera: { viewport: [0.6, 0, 0.4, 0.4], fov: 35, clear: random.chance(0.7) },
      Layers: { mask: random.pick([1, 2, 3]) },
    }),
  },
  'render target': {
    on: 'world',
    // A target keeps its last picture, so the two stay together as they are, and the camera does not see the screen.
    give({ asset, child }) {
      const target = asset('target');
      const screen = { Transform: { position: [-2, 2, -4] }, Mesh: { geometry: asset('sheet'), texture: target } };
      child({ Transform: { position: [0, 0, 7] }, Camera: { target }, Layers: { mask: 2 } }, { isSealed: true });
      child(screen, { isSealed: true });
      return {};
    },
  },

  orthographic: { on: 'camera', give: () => ({ Camera: { projection: 'orthographic', height: 5 } }) },
  'own fog': { on: 'camera', give: ({ random }) => ({ Fog: { color: random.color(), density: 0.04 } }) },
  'all layers': { on: 'camera', give: () => ({ Layers: { mask: 3 } }) },
  'tone mapping': { on: 'camera', give: () => ({ ToneMapping: {} }) },
  bloom: { on: 'camera', give: () => ({ Bloom: { threshold: 0.6 } }) },
  'own sorting': {
    on: 'camera',
    give: ({ random }) => ({ TransparencyView: { sortBy: random.pick(['depth', 'distance']) } }),
  },
};
