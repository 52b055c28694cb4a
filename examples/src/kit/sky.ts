import { sphere } from '@pellucid/core';
import { NOISE } from './noise.ts';
import type { ShadowedEngine } from './shadowed-engine.ts';

export interface Sky {
  horizon: number[];
  zenith: number[];
  /** The direction of the sun or moon, and the colour of the sky around it. */
  sun?: number[];
  glow?: number[];
  /** How strongly each shows, from 0 to 1. */
  clouds?: number;
  stars?: number;
}

const SKY = `${NOISE}
  void surface(inout Surface s) {
    vec3 ray = -s.toCamera;
    float height = max(ray.y, 0.0), toSun = distance(ray, normalize(sun));
    s.color = mix(horizon, zenith, 1.0 - exp(-height * 5.0));
    s.color += glow * (exp(-toSun * 4.0) * 0.5 * smoothstep(0.0, 0.06, height) + smoothstep(0.022, 0.019, toSun) * 2.0);
    if (stars > 0.0) {
      vec2 at = vec2(atan(ray.x, ray.z), ray.y) * 90.0;
      float size = pow(hash(at), 24.0) * 0.2, away = distance(fract(at), 0.2 + 0.6 * vec2(hash(at + 7.0), hash(at - 9.0)));
      s.color += stars * smoothstep(0.0, 0.12, size - away) * smoothstep(0.02, 0.2, height) * 1.5;
    }
    if (clouds > 0.0) {
      float cover = smoothstep(0.48, 0.78, billows(ray.xz / (height + 0.12) * 1.1 + time * 0.015));
      s.color = mix(s.color, horizon * 0.35 + 0.66, cover * clouds * smoothstep(0.0, 0.15, height));
    }
    // Half a step of noise hides the bands in so gentle a gradient.
    s.color += (hash(gl_FragCoord.xy) - 0.5) / 255.0;
    s.fogAmount = 0.0;
  }`;

export function addSky(engine: ShadowedEngine, sky: Sky): number {
  const uniforms = { sun: [0, 1, 0], glow: [0, 0, 0], clouds: 0, stars: 0, ...sky };
  return engine.spawn({
    Mesh: {
      geometry: engine.createGeometry(sphere({ radius: 500, segments: 12 })),
      material: engine.createMaterial({ name: 'sky', fragment: SKY, uniforms }),
      unlit: true,
      doubleSided: true,
    },
    Shadows: { cast: false },
  });
}
