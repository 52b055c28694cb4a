// Plain-data scenes whose objects cross, nest and overlap themselves.
import { box, cylinder, quad, sphere, torus } from '@pellucid/core';
import { createRandom } from './random.ts';

/** Gives each triangle a flat colour of its own, so that the order within a mesh shows. */
function patchwork({ positions, indices }, trianglesPerPatch) {
  const colorOf = (corner) => [...createRandom(Math.floor(corner / 3 / trianglesPerPatch)).color(), 1];
  return {
    positions: indices.flatMap((vertex) => positions.slice(vertex * 3, vertex * 3 + 3)),
    colors: indices.flatMap((_, corner) => colorOf(corner)),
    indices: indices.map((_, corner) => corner),
  };
}

export const SHAPES = {
  pane: quad({ width: 2, height: 2 }),
  slope: { positions: [-1, -1, 0.6, 1, -1, -0.2, 0, 1, 0.3], indices: [0, 1, 2] },
  box: patchwork(box(), 2),
  ball: sphere({ radius: 0.7, segments: 10 }),
  cone: cylinder({ topRadius: 0, segments: 6 }),
  ring: patchwork(torus({ radius: 0.7, tube: 0.3, segments: 10, sides: 5 }), 10),
};

export const stage = (objects, camera, size = 96) => ({
  size,
  objects,
  background: [0.3, 0.3, 0.3],
  camera: { position: [0, 0, 5], fov: 45, near: 0.5, ...camera },
});

export function randomTangle(seed, { blends = ['alpha'], size } = {}) {
  const random = createRandom(seed);
  const objects = [];
  for (let count = 2 + random.integer(seed % 4 ? 7 : 30); count > 0; count--) {
    const twin = objects.length > 0 && random.chance(0.15) ? random.pick(objects) : undefined;
    const look = { color: random.color(), opacity: random.between(0.2, 0.9), blend: random.pick(blends) };
    const extent = random.pick([0.3, 0.7, 1.4]);
    const placed = {
      geometry: random.pick([SHAPES.pane, ...Object.values(SHAPES)]),
      position: random.vector(1.2),
      rotation: random.chance(0.2) ? [0, 0, 0, 1] : random.rotation(),
      scale: [random.chance(0.2) ? -1 : 1, 1, 1].map((sign) => sign * extent * random.between(0.7, 1.3)),
      doubleSided: random.chance(0.6),
    };
    objects.push(
      twin?.opacity
        ? { ...twin, ...look }
        : random.chance(0.1)
          ? { ...placed, color: look.color }
          : { ...placed, ...look },
    );
  }
  // One camera in five stands among the objects, so that the near plane cuts them.
  const position = [...random.vector(2).slice(1), seed % 5 === 2 ? 1.3 : 5];
  return stage(objects, { position, height: seed % 3 === 1 ? 4 : undefined }, size);
}

const turnedY = (degrees) => [0, Math.sin((degrees * Math.PI) / 360), 0, Math.cos((degrees * Math.PI) / 360)];
export const glass = (geometry, color, options) => ({ geometry, color, opacity: 0.5, doubleSided: true, ...options });

export const HARD_SCENES = {
  crossing: stage(
    [35, -50].map((degrees, i) =>
      glass(SHAPES.pane, [1 - i, 0.2, i], { rotation: turnedY(degrees), scale: [1.6, 1.6, 1] }),
    ),
  ),
  nested: stage(
    [glass(SHAPES.box, [1, 1, 1], { scale: [2.2, 2.2, 2.2] }), glass(SHAPES.ball, [1, 0.3, 0], { opacity: 0.8 })],
    { position: [2, 1.5, 4] },
  ),
  concave: stage([
    glass(SHAPES.ring, [1, 1, 1], { rotation: [0.62, 0, 0, Math.sqrt(1 - 0.62 ** 2)], scale: [1.7, 1.7, 1.7] }),
  ]),
  heap: stage(
    Array.from({ length: 24 }, (_, i) => {
      const random = createRandom(i);
      return glass(SHAPES.pane, random.color(), {
        opacity: 0.3,
        position: random.vector(0.7),
        rotation: random.rotation(),
      });
    }),
  ),
};

const WAVES = `void displace(inout Vertex v) {
  vec3 offset = v.position - v.origin;
  v.position.y += wave.x * sin(offset.z * wave.y + offset.x + phase);
}`;

/** By engine and wave, since each material is compiled anew. */
const waveMaterials = new WeakMap();

function materialOf(engine, wave) {
  const own = waveMaterials.get(engine) ?? waveMaterials.set(engine, new Map()).get(engine);
  const create = () => engine.createMaterial({ reach: wave[0], uniforms: { wave, phase: 0 }, vertex: WAVES });
  return own.get(`${wave}`) ?? own.set(`${wave}`, create()).get(`${wave}`);
}

/**
 * Spawns a scene, its camera included, and returns the function that takes it away again. That has the scene's
 * `camera`, and `setTime`, which moves the waves.
 */
export function spawnScene(
  engine,
  { objects, camera: { position, target = [0, 0, 0], fov, height, near, far = 50 }, background, time = 0 },
) {
  const geometries = new Map(objects.map(({ geometry }) => [geometry]));
  for (const data of geometries.keys()) geometries.set(data, engine.createGeometry(data));
  const fades = new Map(objects.flatMap(({ fade }) => (fade ? [[fade]] : [])));
  for (const Fade of fades.keys()) fades.set(Fade, engine.spawn({ Fade }));
  const lens = height ? { projection: 'orthographic', height } : { fov };
  const camera = engine.spawn({
    Transform: { position, lookAt: target },
    Camera: { ...lens, near, far, clearColor: [...background, 1] },
  });
  const entities = objects.map(
    ({ geometry, color, doubleSided, opacity, blend, passes, fade, billboard, wave, ...placement }) =>
      engine.spawn({
        Transform: { ...placement, parent: fades.get(fade) },
        Mesh: {
          geometry: geometries.get(geometry),
          color,
          doubleSided,
          unlit: true,
          material: wave && materialOf(engine, wave),
        },
        Transparency: opacity === undefined ? undefined : { opacity, blend, passes },
        Billboard: billboard && { mode: billboard },
      }),
  );
  function setTime(phase) {
    for (const material of waveMaterials.get(engine)?.values() ?? []) material.uniforms.phase = phase;
  }
  function remove() {
    [camera, ...entities, ...fades.values()].forEach(engine.despawn);
    geometries.forEach((geometry) => geometry.dispose());
  }
  setTime(time);
  return Object.assign(remove, { camera, setTime });
}
