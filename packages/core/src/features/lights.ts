import { query } from 'bitecs';
import type { Component } from '../ecs/component.ts';
import { choice, color, number } from '../ecs/fields.ts';
import type { Internals } from '../frame/internals.ts';
import type { Scene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';
import { LIT } from '../shader/feature.ts';
import { toLinear } from '../support/srgb.ts';
import { BLINN_PHONG, MAX_LIGHTS } from './light-shader.ts';

const fields = {
  /** A directional or spot light shines along its −z axis. */
  type: choice(['directional', 'point', 'ambient', 'spot']),
  color: color([1, 1, 1]),
  intensity: number(1, { min: 0 }),
  /** A point or spot light fades smoothly to nothing at this distance. */
  range: number(10, { min: 1e-6 }),
};

const OUTER_ANGLE = Math.PI / 4;

/** In radians, from the light's axis. */
const coneFields = {
  /** Within this the light is at its full strength. */
  innerAngle: number(0, { min: 0, max: Math.PI }),
  /** Beyond this there is none. */
  outerAngle: number(OUTER_ANGLE, { min: 0, max: Math.PI }),
};

export type LightComponent = Component<typeof fields>;
/** The beam of a spot light. */
export type SpotConeComponent = Component<typeof coneFields>;
/** Makes a point or spot light fall off as a real one does. Its intensity is then what arrives at a distance of 1. */
export type InverseSquareComponent = Component<Record<never, never>>;

const [DIRECTIONAL, AMBIENT, SPOT] = [0, 2, 3];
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

/** Gives the share of its intensity with which a light shines. It is asked in the queue stage. */
export type LightDimmer = (light: number) => number;

const dimmers = new WeakMap<Scene, LightDimmer[]>();

export const addLightDimmer = (scene: Scene, dimmer: LightDimmer): void =>
  void dimmers.set(scene, [...(dimmers.get(scene) ?? []), dimmer]);

type LightUniforms = Record<'lights' | 'lightCones' | 'linearLights', Float32Array>;

export function addLights({ world, entities, scene, layers, renderer, schedule, warn }: Internals): void {
  const Light = entities.define({ name: 'Light', fields, needsTransform: true }).component;
  const cones = entities.define({ name: 'SpotCone', fields: coneFields });
  const inverseSquares = entities.define({ name: 'InverseSquare', fields: {} });
  const terms = [Light, entities.components.Transform];
  const rows = new Float64Array(12);
  const ambient = new Float32Array(3);
  const shining: number[] = [];
  scene.features.define(LIT, BLINN_PHONG);

  const channelOf = (entity: number, k: number): number => Light.color[CHANNELS[k]][entity];

  function intensityOf(entity: number): number {
    const own = dimmers.get(scene);
    let intensity = Light.intensity[entity];
    for (let i = 0; own && i < own.length; i++) intensity *= own[i](entity);
    return intensity;
  }

  /** Finds the lights that a view sees. Returns whether the scene has any at all, seen or not. */
  function gather(view: View): boolean {
    const linearAmbient = (view.uniforms.linearAmbient ??= new Float32Array(3)) as Float32Array;
    const all = query(world, terms);
    const { r, g, b } = Light.color;
    ambient.fill(0);
    linearAmbient.fill(0);
    shining.length = 0;
    for (const entity of all) {
      if (!(layers.shownOn(entity) & view.layers)) continue;
      const intensity = intensityOf(entity);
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

  /** The cosine of the angle from the axis, times a slope and plus an offset, goes from 0 to 1 across the cone's edge. */
  function writeCone(lightCones: Float32Array, at: number, entity: number): void {
    const { present, component } = cones;
    const outer = Math.cos(present[entity] ? component.outerAngle[entity] || 0 : OUTER_ANGLE);
    const inner = Math.cos((present[entity] && component.innerAngle[entity]) || 0);
    const slope = Light.type[entity] === SPOT ? 1 / Math.max(inner - outer, 1e-5) : 0;
    const length = Math.hypot(rows[2], rows[6], rows[10]) || 1;
    for (let axis = 0; axis < 3; axis++) lightCones[at + axis] = (rows[axis * 4 + 2] / length) * slope || 0;
    lightCones[at + 3] = slope ? -outer * slope : 1;
  }

  function writeLight({ lights, lightCones, linearLights }: LightUniforms, index: number, entity: number): void {
    const at = index * 8;
    const intensity = intensityOf(entity);
    const isPlaced = Light.type[entity] !== DIRECTIONAL;
    scene.matrixOf(entity, rows);
    for (let axis = 0; axis < 3; axis++) lights[at + axis] = rows[axis * 4 + (isPlaced ? 3 : 2)];
    lights[at + 3] = isPlaced ? Math.max(Light.range[entity], 1e-6) * (inverseSquares.present[entity] ? -1 : 1) : 0;
    writeCone(lightCones, index * 4, entity);
    for (let k = 0; k < 3; k++) {
      lights[at + 4 + k] = channelOf(entity, k) * intensity;
      linearLights[index * 3 + k] = toLinear(channelOf(entity, k)) * intensity;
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
    for (const view of renderer.views) {
      const hasLights = gather(view);
      const lights = (view.uniforms.lights ??= new Float32Array(MAX_LIGHTS * 8)) as Float32Array;
      view.uniforms.lightCones ??= new Float32Array(MAX_LIGHTS * 4);
      view.uniforms.linearLights ??= new Float32Array(MAX_LIGHTS * 3);
      const ownAmbient = (view.uniforms.ambient ??= new Float32Array(3)) as Float32Array;
      const sky = skyLights.get(view);
      if (shining.length > MAX_LIGHTS) keepNearest(view);
      const count = (view.uniforms.entityLightCount = Math.min(shining.length, MAX_LIGHTS));
      const hasStandIn = sky ? count < MAX_LIGHTS : !hasLights;
      for (let i = 0; i < count; i++) writeLight(view.uniforms as LightUniforms, i, shining[i]);
      for (let k = 0; k < 3; k++) ownAmbient[k] = ambient[k] + (sky?.ambient[k] ?? (hasLights ? 0 : DEFAULT_AMBIENT));
      if (hasStandIn && sky) writeSkyLight(lights, count, sky);
      else if (hasStandIn) writeDefaultLight(lights, view);
      view.uniforms.lightCount = count + Number(hasStandIn);
    }
  });
}
