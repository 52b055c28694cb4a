import type { Engine, Material, Texture } from '@pellucid/core';

export type PlantMaterial = Material<{ wind: number; keepCoverage: boolean; cleanFringes: boolean }>;

/** Gusts roll across the field, and bend each vertex by its height above the root. */
const WIND = `
  void displace(inout Vertex v) {
    float gust = sin(time * 1.3 - v.position.x * 0.35 - v.position.z * 0.2) * 0.5 + 0.4;
    float flutter = sin(time * 4.0 + v.position.x * 3.1 + v.position.z * 2.3) * 0.15;
    v.position.xz += vec2(1, 0.4) * (gust + flutter) * (v.position.y - v.origin.y) * pliancy * wind;
  }`;

/**
 * The engine always keeps a cutout's coverage and cleans its fringes. To show what they are worth, this can read the
 * picture again as `plain`: a material's own textures get ordinary mipmaps.
 */
const LEAF = `
  void surface(inout Surface s) {
    if (s.isBack) s.normal = -s.normal;
    s.specular = 0.0;
    if (!cleanFringes) s.color *= plain(s.uv).rgb / max(sampleTexture(s.uv).rgb, 0.01);
    if (!keepCoverage) {
      s.alpha = plain(s.uv).a;
      s.mipLevel = 0.0;
    }
  }`;

export const createPlantMaterial = (
  engine: Pick<Engine, 'createMaterial'>,
  plain: Texture,
  pliancy: number,
): PlantMaterial =>
  engine.createMaterial({
    name: 'plant',
    vertex: WIND,
    fragment: LEAF,
    uniforms: { plain, pliancy, wind: 0.5, keepCoverage: true, cleanFringes: true },
    reach: 0.8,
  });
