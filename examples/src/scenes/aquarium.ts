/**
 * An aquarium
 *
 * The water is one measured box, and its murk a volume of the same size, which the sun shines into through a skylight.
 * Each fish, leaf and jellyfish is tinted by its own depth. Click a fish, and zoom right through the glass.
 */
import { box, picking } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { shadows, transparency, volumes } from '@pellucid/render-transparency';
import { addBubbles, addJellyfish } from '../art/aquarium/drifters.ts';
import { addFish } from '../art/aquarium/fish.ts';
import { plantKelp } from '../art/aquarium/kelp.ts';
import { buildSeabed } from '../art/aquarium/seabed.ts';
import { RIPPLES, TANK, buildHall, hallLight } from '../art/aquarium/tank.ts';
import { panorama, toward } from '../art/panorama.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { type Orbit, orbitCamera } from '../kit/orbit.ts';
import { type Stop, createTour } from '../kit/tour.ts';

const SUN = toward(-1.2, 1.15);
/** The camera keeps above the gravel. */
const LOWEST = 0.9;

const STOPS = {
  front: { target: [0, 2, 0], distance: 8.5, yaw: 0.2, pitch: 0.06, span: 1.5, seconds: 9 },
  atTheGlass: { target: [0, 2.1, 0], distance: 6.5, yaw: -0.15, pitch: 0.02, span: 0.8, seconds: 8 },
  inside: { target: [-0.6, 2.2, 0], distance: 2.9, yaw: 0.95, pitch: -0.08, span: 0, seconds: 8 },
  lookingUp: { target: [-0.7, 3.4, 0.2], distance: 2.7, yaw: 1.1, pitch: -0.85, span: 0, seconds: 7 },
  amongKelp: { target: [0.8, 1.9, 0], distance: 2.3, yaw: -0.7, pitch: 0.05, span: 0, seconds: 11 },
  above: { target: [0, 2, 0], distance: 11, yaw: -0.65, pitch: 0.55, span: 1.4, seconds: 9 },
} satisfies Record<string, Stop>;
const BUTTONS = { 'dive in': STOPS.inside, 'look up': STOPS.lookingUp, 'swim out': STOPS.front };

export default async function (stage: Stage): Promise<{ orbit: Orbit; isInWater(): boolean }> {
  const engine = (await createEngine({ canvas: stage.canvas, hdr: true, linearBlending: true }))
    .use(transparency())
    .use(shadows())
    .use(volumes())
    .use(physical())
    .use(picking());
  const orbit = orbitCamera(engine, stage.canvas, {
    ...STOPS.front,
    sway: 0,
    maxZoom: 30,
    lens: { fov: 52, near: 0.05, far: 400 },
  });
  engine.set(orbit.camera, { ToneMapping: { exposure: 1.1 }, Bloom: { strength: 0.25 } });
  const tour = createTour(engine, stage.canvas, orbit, Object.values(STOPS));

  engine.spawn({ Environment: { map: await engine.loadEnvironment(panorama(128, hallLight)) } });
  engine.spawn({ Light: { type: 'ambient', color: '#d8ecff', intensity: 0.7 } });
  engine.spawn({
    Transform: { position: SUN, lookAt: [0, 0, 0] },
    Light: { color: '#fff4d8', intensity: 2 },
    ShadowMap: {},
  });

  const settings = { murk: 0.07, ior: 1.33 };
  const ripples = engine.createMaterial({ name: 'ripples', fragment: RIPPLES, uniforms: { height: 1 } });
  const water = engine.spawn({
    Transform: { position: [0, TANK.height / 2, 0], scale: [TANK.width, TANK.height, TANK.depth] },
    Mesh: { geometry: engine.createGeometry(box()), material: ripples },
    Physical: { roughness: 0 },
    Transmission: { measured: true, ior: settings.ior, attenuationColor: '#a0e4f0', attenuationDistance: 5 },
    Volume: { density: settings.murk, color: [0.4, 0.83, 1.22], forwardScattering: 0.15, ambient: 0.42 },
    Shadows: { cast: false },
  });

  buildHall(engine, SUN);
  buildSeabed(engine, SUN);
  plantKelp(engine);
  addJellyfish(engine);
  addBubbles(engine);
  const fish = addFish(engine);

  engine.addSystem('update', function keepAboveGravel() {
    orbit.minPitch = Math.asin(Math.max((LOWEST - orbit.target[1]) / (orbit.distance * orbit.zoom), -0.99));
    orbit.pitch = Math.max(orbit.pitch, orbit.minPitch);
  });

  stage.canvas.addEventListener('click', async ({ offsetX, offsetY }) => {
    // Nothing but a fish is hit, so kelp does not get in the way. The water still bends the ray.
    const hit = await engine.pickAsync(offsetX, offsetY, { throughGlass: true, filter: (entity) => fish.has(entity) });
    const startled = hit && fish.get(hit.entity);
    if (startled) startled.fright = 1;
    stage.say(startled?.name ?? '');
  });

  stage.gui.add(tour, 'isOn').name('tour').listen();
  for (const [label, stop] of Object.entries(BUTTONS))
    stage.gui.add({ go: () => tour.goTo(stop, 4) }, 'go').name(label);
  stage.gui.add(engine.transparency, 'technique', stage.techniques(['sorted', 'exact']));
  stage.gui.add(settings, 'murk', 0, 0.5);
  stage.gui.add(settings, 'ior', 1, 1.6).name('index of refraction');
  stage.gui.add(ripples.uniforms, 'height', 0, 3).name('ripples');
  stage.gui.onChange(() =>
    engine.set(water, { Volume: { density: settings.murk }, Transmission: { ior: settings.ior } }),
  );
  stage.run(engine);

  function isInWater(): boolean {
    const [x, y, z] = engine.worldMatrix(orbit.camera).slice(12);
    return Math.abs(x) < TANK.width / 2 && y > 0 && y < TANK.height && Math.abs(z) < TANK.depth / 2;
  }
  return { orbit, isInWater };
}
