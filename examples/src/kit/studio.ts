import { cylinder } from '@pellucid/core';
import { rgb } from './color.ts';
import type { ShadowedEngine } from './shadowed-engine.ts';
import { addSky } from './sky.ts';

const MOODS = {
  dawn: { horizon: '#f8e6de', zenith: '#7f9be6', floor: '#f6eeea', ambient: '#9e9eb8', sun: '#a09478' },
  // Its light is white, which leaves a model's colours as they are.
  noon: { horizon: '#6f8cc4', zenith: '#16306e', floor: '#5f78ac', ambient: '#a6a6a6', sun: '#a0a0a0' },
  dusk: { horizon: '#3b2f63', zenith: '#0b0e26', floor: '#434a80', ambient: '#9a98c0', sun: '#a89880' },
};

/** Tiles that melt into the horizon. */
const FLOOR = `
  void surface(inout Surface s) {
    vec2 at = s.position.xz, toLine = abs(fract(at - 0.5) - 0.5) / fwidth(at);
    float haze = smoothstep(3.0, 17.0, length(at));
    s.color *= (1.0 - 0.09 * max(1.2 - min(toLine.x, toLine.y), 0.0)) * (1.0 - haze);
    s.emissive = horizon * haze;
    s.specular = 0.0;
  }`;

/** A backdrop for things a few units wide: a sky, a floor at y = 0, and a light that casts shadows. */
export function addStudio(engine: ShadowedEngine, mood: keyof typeof MOODS = 'dawn'): { floor: number; sun: number } {
  const { horizon, zenith, floor, ambient, sun } = MOODS[mood];
  addSky(engine, { horizon: rgb(horizon), zenith: rgb(zenith), stars: mood === 'dusk' ? 0.7 : 0 });
  engine.spawn({ Light: { type: 'ambient', color: rgb(ambient) } });
  engine.spawn({ Transform: { position: [5, 1, 6], lookAt: [0, 0, 0] }, Light: { color: [0.24, 0.22, 0.22] } });
  return {
    sun: engine.spawn({
      Transform: { position: [-4, 8, 1], lookAt: [0, 0, 0] },
      Light: { color: rgb(sun), intensity: 0.7 },
      ShadowMap: {},
    }),
    floor: engine.spawn({
      Transform: { position: [0, -0.01, 0] },
      Mesh: {
        geometry: engine.createGeometry(cylinder({ radius: 17, height: 0 })),
        material: engine.createMaterial({ name: 'floor', fragment: FLOOR, uniforms: { horizon: rgb(horizon) } }),
        color: rgb(floor),
      },
      Shadows: { cast: false },
    }),
  };
}

/** The Shading of polished things. */
export const POLISHED = { specular: 1.6, shininess: 120 };
