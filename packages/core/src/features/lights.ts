import { query } from 'bitecs';
import type { View } from '../camera/view.ts';
import type { Component } from '../ecs/component.ts';
import { choice, color, number } from '../ecs/fields.ts';
import type { Internals } from '../engine/internals.ts';
import { FLAG_LIT } from '../scene/record.ts';
import { LIT } from '../shader/feature.ts';
import { toLinear } from '../support/srgb.ts';

const fields = {
  /** A directional light shines along its −z axis. */
  type: choice(['directional', 'point', 'ambient']),
  color: color([1, 1, 1]),
  intensity: number(1, { min: 0 }),
  /** A point light fades smoothly to nothing at this distance. */
  range: number(10, { min: 1e-6 }),
};

export type LightComponent = Component<typeof fields>;

const [DIRECTIONAL, POINT, AMBIENT] = [0, 1, 2];
const MAX_LIGHTS = 16;
const CHANNELS = ['r', 'g', 'b'] as const;

/** Without any light, a scene gets these two: an ambient one, and one from over the camera's left shoulder. */
const DEFAULT_AMBIENT = 0.45;
const DEFAULT_LIGHT = { intensity: 0.6, toward: [-0.35, 0.5, 0.8] };

/** What stands in for a sky on Blinn-Phong meshes: an ambient light, and a directional one. Its colours are sRGB. */
export interface SkyLight {
  ambient: ArrayLike<number>;
  color: ArrayLike<number>;
  toward: ArrayLike<number>;
}

const skyLights = new WeakMap<View, SkyLight | undefined>();

/** From the cull stage: gives a view a sky's light, or takes it away. It counts as a light, so there is no default pair. */
export const setSkyLight = (view: View, light: SkyLight | undefined): void => void skyLights.set(view, light);

/**
 * Each light is two vec4s: direction or position and range (0 if directional); colour and entity. The first
 * `entityLightCount` are entities. They and their ambient light are also given in linear light, for physical shading.
 *
 * `lightReaching` gives the direction toward a light, and how much of its colour arrives past distance and shadow.
 */
const BLINN_PHONG = {
  fragmentHead: `
    uniform vec4 lights[${MAX_LIGHTS * 2}];
    uniform vec3 linearLights[${MAX_LIGHTS}], ambient, linearAmbient;
    uniform int lightCount, entityLightCount;
    vec3 lightReaching(int i, Surface s, out vec3 toLight) {
      vec4 place = lights[i * 2];
      toLight = place.w > 0.0 ? ((place.xyz - eyeOrigin) - (vFromEye + (s.position - vPosition))) / place.w : place.xyz;
      float falloff = place.w > 0.0 ? max(1.0 - dot(toLight, toLight), 0.0) : 1.0;
      toLight = normalize(toLight);
      return falloff * falloff * (lights[i * 2 + 1].w == s.shadedLight ? s.shade : vec3(1));
    }`,
  light: `
    if ((lookFlags & ${FLAG_LIT}) != 0 && s.passed.r < 0.0) {
      vec3 diffuse = ambient, highlight = vec3(0), toLight;
      for (int i = 0; i < lightCount; i++) {
        vec3 arriving = lights[i * 2 + 1].rgb * lightReaching(i, s, toLight);
        float facing = max(dot(s.normal, toLight), 0.0);
        float alignment = max(dot(s.normal, normalize(toLight + s.toCamera)), 1e-6);
        diffuse += arriving * facing;
        highlight += arriving * pow(alignment, s.shininess) * min(facing * 8.0, 1.0);
      }
      s.color *= diffuse;
      s.highlight = highlight * s.specular;
    }`,
};

export function addLights({ world, entities, scene, renderer, schedule, warn }: Internals): void {
  const Light = entities.define({ name: 'Light', fields, needsTransform: true }).component;
  const terms = [Light, entities.components.Transform];
  const rows = new Float64Array(12);
  const ambient = new Float32Array(3);
  const linearAmbient = new Float32Array(3);
  const shining: number[] = [];
  renderer.defineFeature(LIT, { ...BLINN_PHONG, uniforms: { linearAmbient } });

  const channelOf = (entity: number, k: number): number => Light.color[CHANNELS[k]][entity];

  /** Returns whether the scene has any light at all. */
  function gather(): boolean {
    const all = query(world, terms);
    const { r, g, b } = Light.color;
    ambient.fill(0);
    linearAmbient.fill(0);
    shining.length = 0;
    for (const entity of all) {
      const intensity = Light.intensity[entity];
      scene.matrixOf(entity, rows);
      const sum = rows[2] + rows[3] + rows[7] + rows[11] + r[entity] + g[entity] + b[entity] + Light.range[entity];
      if (!(intensity > 0) || !Number.isFinite(sum + intensity)) continue;
      if (Light.type[entity] !== AMBIENT) shining.push(entity);
      else {
        for (let k = 0; k < 3; k++) {
          ambient[k] += channelOf(entity, k) * intensity;
          linearAmbient[k] += toLinear(channelOf(entity, k)) * intensity;
        }
      }
    }
    return all.length > 0;
  }

  function keepNearest({ position }: View): void {
    warn('lights', `More than ${MAX_LIGHTS} lights shine, so each camera uses those nearest to it.`);
    const distance = (entity: number): number => {
      if (Light.type[entity] === DIRECTIONAL) return -1;
      scene.matrixOf(entity, rows);
      return Math.hypot(rows[3] - position[0], rows[7] - position[1], rows[11] - position[2]);
    };
    shining.sort((a, b) => distance(a) - distance(b));
  }

  function writeLight(lights: Float32Array, linearLights: Float32Array, index: number, entity: number): void {
    const at = index * 8;
    const isPoint = Light.type[entity] === POINT;
    scene.matrixOf(entity, rows);
    for (let axis = 0; axis < 3; axis++) lights[at + axis] = rows[axis * 4 + (isPoint ? 3 : 2)];
    lights[at + 3] = isPoint ? Math.max(Light.range[entity], 1e-6) : 0;
    for (let k = 0; k < 3; k++) {
      lights[at + 4 + k] = channelOf(entity, k) * Light.intensity[entity];
      linearLights[index * 3 + k] = toLinear(channelOf(entity, k)) * Light.intensity[entity];
    }
    lights[at + 7] = entity;
  }

  function writeDefaultLight(lights: Float32Array, { axes }: View): void {
    const [x, y, z] = DEFAULT_LIGHT.toward;
    for (let k = 0; k < 3; k++) lights[k] = axes[k] * x + axes[3 + k] * y + axes[6 + k] * z;
    lights[3] = lights[7] = 0;
    lights.fill(DEFAULT_LIGHT.intensity, 4, 7);
  }

  function writeSkyLight(lights: Float32Array, index: number, sky: SkyLight): void {
    lights.fill(0, index * 8, index * 8 + 8).set(sky.toward, index * 8);
    lights.set(sky.color, index * 8 + 4);
  }

  schedule.add('queue', function collectLights() {
    const hasLights = gather();
    for (const view of renderer.views) {
      const lights = (view.uniforms.lights ??= new Float32Array(MAX_LIGHTS * 8)) as Float32Array;
      const linearLights = (view.uniforms.linearLights ??= new Float32Array(MAX_LIGHTS * 3)) as Float32Array;
      const ownAmbient = (view.uniforms.ambient ??= new Float32Array(3)) as Float32Array;
      const sky = skyLights.get(view);
      if (shining.length > MAX_LIGHTS) keepNearest(view);
      const count = (view.uniforms.entityLightCount = Math.min(shining.length, MAX_LIGHTS));
      const hasStandIn = sky ? count < MAX_LIGHTS : !hasLights;
      for (let i = 0; i < count; i++) writeLight(lights, linearLights, i, shining[i]);
      for (let k = 0; k < 3; k++) ownAmbient[k] = ambient[k] + (sky?.ambient[k] ?? (hasLights ? 0 : DEFAULT_AMBIENT));
      if (hasStandIn && sky) writeSkyLight(lights, count, sky);
      else if (hasStandIn) writeDefaultLight(lights, view);
      view.uniforms.lightCount = count + Number(hasStandIn);
    }
  });
}
