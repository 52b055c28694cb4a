import { cylinder, sphere, torus } from '@pellucid/core';
import { describe, expect, test } from 'vitest';
import { BLACK, BLUE, GREEN, RED, WHITE, expectColor } from '../../../test-kit/stage.ts';
import { createGlassStage, srgb, turned } from './glass-stage.ts';

const shiftOf = (ior, thickness) => thickness * Math.sin(Math.PI / 4 - Math.asin(Math.SQRT1_2 / ior));
const leaning = (scale = 2) => ({ Transform: { rotation: turned(Math.PI / 4), scale: [scale, scale, 1] } });
const isReddish = ([r, g]) => r - g > 3 / 255;

/** Where the middle row is darkest in a channel, weighted. */
function darkSpotOf(picture, channel) {
  let [sum, total] = [0, 0];
  for (let x = 0; x < picture.width; x++) {
    const weight = Math.max(0.9 - picture.at(x, picture.height >> 1)[channel], 0);
    [sum, total] = [sum + weight * (x + 0.5), total + weight];
  }
  return (sum / total / picture.width) * 4 - 2;
}

describe('thick glass', () => {
  test("shifts what is behind it by Snell's law, each colour by its own index", () => {
    const { engine, glass, bar, draw } = createGlassStage({ size: 128 });
    bar(-0.5, -9, 0.25, BLACK);
    const prism = glass(-5, WHITE, { ior: 1.5, thickness: 2 }, leaning());
    expect(darkSpotOf(draw(), 1)).toBeCloseTo(-0.5 + shiftOf(1.5, 2), 1.7);
    engine.set(prism, { Transmission: { dispersion: 16 } });
    [1.3, 1.5, 1.7].forEach((ior, k) => expect(darkSpotOf(draw(), k)).toBeCloseTo(-0.5 + shiftOf(ior, 2), 1.7));
  });

  test("is bent by a material's normal", () => {
    const { engine, glass, bar, draw } = createGlassStage({ size: 128 });
    bar(-0.5, -9, 0.25, BLACK);
    const material = engine.createMaterial({
      fragment: 'void surface(inout Surface s) { s.normal = normalize(vec3(1, 0, 1)); }',
    });
    glass(-5, WHITE, { ior: 1.5, thickness: 2 }, { Mesh: { material } });
    expect(darkSpotOf(draw(), 1)).toBeCloseTo(-0.5 + shiftOf(1.5, 2), 1.7);
  });

  test('shows only what is on the screen when its rays leave it', () => {
    const { glass, draw } = createGlassStage({ wall: GREEN });
    glass(-5, WHITE, { ior: 1.5, thickness: 20 }, leaning(3));
    expect(draw().count(([, g]) => g < 0.95)).toBe(0);
  });

  test('of a concave mesh, sorted shows the nearest surface', () => {
    const { engine, draw } = createGlassStage();
    const ring = torus({ radius: 1, tube: 0.3 });
    const colors = Array.from({ length: ring.positions.length / 3 }, (_, i) =>
      ring.positions[i * 3] > 0 ? [1, 0, 0, 1] : [0, 0, 1, 1],
    ).flat();
    const Mesh = { geometry: engine.createGeometry({ ...ring, colors }), unlit: true };
    const entity = engine.spawn({ Transform: {}, Mesh, Transmission: { ior: 1.001, thickness: 0.1 } });
    for (const side of [1, -1]) {
      engine.set(entity, { Transform: { position: [0, 0, -5], rotation: turned((-side * Math.PI) / 2) } });
      expectColor(draw().centre, side > 0 ? RED : BLUE);
    }
  });
});

test('rough glass blurs the more the rougher it is, and keeps the light', () => {
  const { engine, glass, bar, draw } = createGlassStage({ size: 128 });
  bar(-5, -9, 10, BLACK);
  const pane = glass(-5, WHITE, { ior: 1.5 }, { Transform: { scale: [1.9, 1.9, 1] } });
  const widths = [0, 0.3, 0.6].map((roughness) => {
    engine.set(pane, { Transmission: { roughness } });
    const picture = draw();
    const light = (x) => ((picture.at(x, 64)[0] + 0.055) / 1.055) ** 2.4;
    expect(light(63) + light(64)).toBeCloseTo(0.96, 1.4);
    return picture.count(([r], x, y) => y === 64 && r > 0.2 && r < 0.95);
  });
  expect(widths[0]).toBe(0);
  expect(widths[1]).toBeGreaterThan(3);
  expect(widths[2] / widths[1]).toBeGreaterThan(3);
});

test('rough glass shows what stands inside it', () => {
  const { engine, glass, pane, draw } = createGlassStage();
  const geometry = engine.createGeometry(torus({ radius: 1, tube: 0.3 }));
  pane(-5, RED, undefined, { Transform: { scale: 0.6 } });
  for (const side of [1, -1]) {
    const Transform = { rotation: turned((side * Math.PI) / 2) };
    const ring = glass(-5, WHITE, { ior: 1.5, roughness: 0.3 }, { Transform, Mesh: { geometry } });
    expectColor(draw().centre, srgb(0.96, 0, 0));
    engine.despawn(ring);
  }
});

test('smooth glass beside rough glass shows what is nearer than that', () => {
  const { glass, bar, draw, at } = createGlassStage();
  bar(0.5, -5, 1, RED);
  glass(0, WHITE, { ior: 1.5, roughness: 0.5 }, { Transform: { position: [-0.6, 0, -8], scale: 0.5 } });
  glass(0, WHITE, { ior: 1.5, thickness: 0.1 }, { Transform: { position: [0.5, 0, -3], scale: 0.4 } });
  expectColor(at(draw(), 0.5), srgb(0.96, 0, 0));
});

describe.each(['sorted', 'exact'])('under %s, what is in front of glass does not leak into it', (technique) => {
  test('whether it is opaque or blended, and however the glass bends', () => {
    const { engine, glass, bar, draw } = createGlassStage({ technique, antialias: true });
    const geometry = engine.createGeometry(sphere({ radius: 1.2 }));
    const kinds = [
      [{ thickness: 2 }, leaning(1.5)],
      [{ thickness: 2, dispersion: 10 }, leaning(1.5)],
      [{ roughness: 0.7 }, {}],
      [{ thickness: 1, roughness: 0.4 }, { Mesh: { geometry } }],
      [{ measured: true }, { Mesh: { geometry } }],
    ];
    for (const Transparency of [undefined, { opacity: 0.8 }]) {
      const bars = [0.03, -1.36].map((x) => bar(x, -2, 0.2, RED, Transparency));
      const alone = draw();
      for (const [Transmission, more] of kinds) {
        const own = glass(-5, WHITE, { ior: 1.5, ...Transmission }, more);
        const leaks = draw().count((pixel, x, y) => isReddish(pixel) && !isReddish(alone.at(x, y)));
        expect(leaks, JSON.stringify([Transparency, Transmission])).toBe(0);
        engine.despawn(own);
      }
      bars.forEach((entity) => engine.despawn(entity));
    }
  });
});

describe('under exact', () => {
  const BARELY = { ior: 1.001, thickness: 0.1 };

  test('glass is right where it crosses smoke and other glass', () => {
    const { engine, glass, pane, draw, at } = createGlassStage({ technique: 'exact', linearBlending: false });
    const ball = { Mesh: { geometry: engine.createGeometry(sphere({ radius: 0.9 })) } };
    // Its left side is nearer.
    pane(-5, BLUE, { opacity: 0.5 }, { Transform: { rotation: turned(1.2), scale: [3, 1, 1] } });
    for (const Transmission of [{}, BARELY, { ...BARELY, measured: true }]) {
      for (const more of [{}, ball]) {
        const own = glass(-5, [1, 0.5, 0.2], Transmission, more);
        expectColor(at(draw(), -0.6), [0.5, 0.25, 0.6]);
        expectColor(at(draw(), 0.6), [0.5, 0.25, 0.2]);
        engine.despawn(own);
      }
    }
    glass(-5, [1, 0.5, 0.2], BARELY, { Shading: { emissive: [0, 0, 0.2] } });
    glass(-5, [0.5, 1, 1], {}, { Transform: { rotation: turned(-1.2), scale: [3, 1, 1] } });
    expectColor(at(draw(), -0.6), [0.25, 0.25, 0.7]);
    expectColor(at(draw(), 0.6), [0.25, 0.25, 0.4]);
  });

  test('smoke that crosses leaning glass is bent only where it is behind', () => {
    const { glass, pane, draw, at } = createGlassStage({ technique: 'exact', size: 128 });
    glass(-5, WHITE, { ior: 1.5, thickness: 2 }, leaning());
    // The glass is in front of it on the left, and its rays go left.
    pane(-5, RED, { opacity: 0.5 }, { Transform: { scale: [0.9, 3, 1] } });
    const [once, none] = [srgb(0.958, 0.479, 0.479), srgb(0.958, 0.958, 0.958)];
    const picture = draw();
    expectColor(at(picture, -0.6), none);
    expectColor(at(picture, -0.15), once);
    expectColor(at(picture, 0.75), srgb(0.979, 0.479, 0.479));
    expectColor(at(picture, 1.2), none);
  });

  test('what floats in moving water does not leak into the water beside it', () => {
    const { engine, glass, draw } = createGlassStage({ technique: 'exact' });
    const geometry = engine.createGeometry(torus({ radius: 0.5, tube: 0.2 }));
    const material = engine.createMaterial({ vertex: 'void displace(inout Vertex v) {}', reach: 1 });
    const Transform = { position: [-0.4, 0, -3.8], rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] };
    for (const Transmission of [{}, BARELY]) {
      const ring = glass(0, RED, Transmission, { Transform, Mesh: { geometry, doubleSided: true } });
      const alone = draw();
      const water = glass(-5, WHITE, { ior: 1.5, thickness: 2 }, { ...leaning(), Mesh: { material } });
      const picture = draw();
      expect(engine.transparency.stats.tangled).toBe(2);
      expect(picture.count(isReddish)).toBeGreaterThan(50);
      expect(picture.count((pixel, x, y) => isReddish(pixel) && !isReddish(alone.at(x, y)))).toBe(0);
      [ring, water].forEach((entity) => engine.despawn(entity));
    }
  });

  test('a concave glass shows no seams between its triangles under MSAA', () => {
    const { engine, draw } = createGlassStage({ technique: 'exact', antialias: true, linearBlending: false });
    const geometry = engine.createGeometry(torus({ radius: 1.3, tube: 0.6, segments: 12, sides: 8 }));
    const Transform = { position: [0, 0, -5], rotation: [0.2, 0.1, 0, 1] };
    const Mesh = { geometry, color: [0.5, 0.5, 0.5], unlit: true, doubleSided: true };
    const ring = engine.spawn({ Transform, Mesh, Transmission: { ior: 1 } });
    const thin = draw();
    engine.set(ring, { Transmission: BARELY });
    const isTwoDeep = (x, y) => Math.abs(thin.at(x, y)[0] - 0.25) < 0.005;
    // At the outline, a pixel is only partly covered.
    const isInside = (x, y) => [-2, 2].every((step) => isTwoDeep(x + step, y) && isTwoDeep(x, y + step));
    expect(thin.count((_, x, y) => isInside(x, y))).toBeGreaterThan(1000);
    expect(draw().count(([r], x, y) => isInside(x, y) && r < 0.235)).toBe(0);
  });

  test('every wall of a vase counts, with the smoke inside it between them', () => {
    const { engine, pane, draw } = createGlassStage({ technique: 'exact', linearBlending: false });
    const [outer, inner] = [1, 0.7].map((radius) => cylinder({ radius, height: 2 }));
    const offset = outer.positions.length / 3;
    const geometry = engine.createGeometry({
      positions: [...outer.positions, ...inner.positions],
      normals: [...outer.normals, ...Array.from(inner.normals, (n) => -n)],
      indices: [...outer.indices, ...Array.from(inner.indices, (index) => index + offset).reverse()],
    });
    const Mesh = { geometry, color: [0.8, 0.8, 1], unlit: true };
    const vase = engine.spawn({ Transform: { position: [0, 0, -5] }, Mesh, Transmission: BARELY });
    pane(-5, RED, { opacity: 0.5 }, { Transform: { scale: [0.4, 0.4, 1] } });
    expectColor(draw().centre, [0.8 * 0.9, 0.8 * 0.4, 0.5]);

    // Each of the two walls is 0.3 thick.
    const Transmission = { measured: true, attenuationColor: [1, 1, 0.5], attenuationDistance: 0.6 };
    engine.set(vase, { Mesh: { color: WHITE }, Transmission });
    expectColor(draw().centre, [1, 0.5, 0.5 * 0.5], 3);
  });
});
