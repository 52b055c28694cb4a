import { box, sphere } from '@pellucid/core';
import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { BLACK, WHITE, expectColor } from '../../../test-kit/stage.ts';
import { createGlassStage, srgb, toSrgb, turned } from './glass-stage.ts';

const SIZE = 128;
const [CENTRE, RADIUS, WALL, HALF_WALL] = [[0.2, -0.1, -5], 1, -10, 8];
const ATTENUATION = [1, 0.8, 0.6];

const along = (from, ray, distance) => vec3.scaleAndAdd([], from, ray, distance);
const reflectanceOf = (ior, cosine) => {
  const headOn = ((ior - 1) / (ior + 1)) ** 2;
  return headOn + (Math.min(headOn * 50, 1) - headOn) * (1 - cosine) ** 5;
};

function refract(ray, normal, ratio) {
  const cosine = -vec3.dot(ray, normal);
  return along(vec3.scale([], ray, ratio), normal, ratio * cosine - Math.sqrt(1 - ratio ** 2 * (1 - cosine ** 2)));
}

/** Red grows to the right and green to the top, so a colour says where on the wall a ray has ended. */
const wallLightAt = (x, y) => [x / HALF_WALL / 2 + 0.5, y / HALF_WALL / 2 + 0.5, 1];
const WALL_SHADER = `void surface(inout Surface s) { s.color = toSrgb(vec3(s.position.xy / ${HALF_WALL * 2}.0 + 0.5, 1)); }`;

/** The light along a ray through the ball, or undefined if it misses or grazes the ball or ends off the screen. */
function trace(eye, ray, ior, reach) {
  const toCentre = vec3.sub([], CENTRE, eye);
  const nearest = vec3.dot(toCentre, ray);
  const aside = vec3.sqrLen(toCentre) - nearest ** 2;
  if (aside > (RADIUS * 0.9) ** 2) return undefined;
  const entry = along(eye, ray, nearest - Math.sqrt(RADIUS ** 2 - aside));
  const front = vec3.normalize([], vec3.sub([], entry, CENTRE));
  const inside = refract(ray, front, 1 / ior);
  const chord = -2 * RADIUS * vec3.dot(inside, front);
  const exit = along(entry, inside, chord);
  const leaving = refract(inside, vec3.normalize([], vec3.sub([], CENTRE, exit)), ior);
  const [x, y] = along(exit, leaving, (WALL - exit[2]) / leaving[2]);
  if (!(Math.max(Math.abs(x), Math.abs(y)) < reach * 0.95) || leaving[2] > 0) return undefined;
  const kept = (1 - reflectanceOf(ior, -vec3.dot(ray, front))) ** 2;
  return wallLightAt(x, y).map((light, k) => toSrgb(light * kept * ATTENUATION[k] ** chord));
}

test.each([
  ['perspective', 'sorted'],
  ['orthographic', 'exact'],
])('a measured ball matches a ray tracer, in %s under %s', (projection, technique) => {
  const camera = { projection, fov: 50, height: 4 };
  const { engine, wall, draw } = createGlassStage({ size: SIZE, camera, technique });
  engine.set(wall, { Mesh: { material: engine.createMaterial({ fragment: WALL_SHADER }) } });
  const Mesh = { geometry: engine.createGeometry(sphere({ radius: RADIUS, segments: 64 })), unlit: true };
  const ball = engine.spawn({ Transform: { position: CENTRE }, Mesh });
  const slope = Math.tan((25 * Math.PI) / 180);
  for (const ior of [1.1, 1.5, 2]) {
    engine.set(ball, { Transmission: { ior, measured: true, attenuationColor: srgb(...ATTENUATION) } });
    const picture = draw();
    let compared = 0;
    const wrong = picture.count((pixel, column, row) => {
      const [x, y] = [((column + 0.5) / SIZE) * 2 - 1, 1 - ((row + 0.5) / SIZE) * 2];
      const expected =
        projection === 'perspective'
          ? trace([0, 0, 0], vec3.normalize([], [x * slope, y * slope, -1]), ior, -WALL * slope)
          : trace([x * 2, y * 2, 0], [0, 0, -1], ior, 2);
      compared += expected ? 1 : 0;
      return expected?.some((channel, k) => Math.abs(channel - pixel[k]) > 2 / 255);
    });
    expect(compared).toBeGreaterThan(300);
    expect(wrong, `at an index of ${ior}`).toBe(0);
  }
});

test('a measured ball turns the room upside down', () => {
  const { engine, pane, draw } = createGlassStage({ camera: { fov: 50 } });
  pane(0, BLACK, undefined, { Transform: { position: [0, -5, -9], scale: [10, 5, 1] } });
  const Mesh = { geometry: engine.createGeometry(sphere({ radius: 1 })), unlit: true };
  engine.spawn({ Transform: { position: [0, 0, -4] }, Mesh, Transmission: { measured: true } });
  const picture = draw();
  expect([4, 24, 40, 60].map((y) => Math.round(picture.at(32, y)[0]))).toEqual([1, 0, 1, 0]);
});

test('a measured block shifts light as a thick window does, and absorbs along the bent ray', () => {
  const { engine, bar, draw, at } = createGlassStage({ size: SIZE });
  bar(-5.5, -9, 10, BLACK);
  const Mesh = { geometry: engine.createGeometry(box({ width: 5, height: 3, depth: 1 })), unlit: true };
  const Transmission = { measured: true, attenuationColor: srgb(1, 0.5, 1) };
  engine.spawn({ Transform: { position: [0, 0, -5], rotation: turned(Math.PI / 4) }, Mesh, Transmission });
  const inside = Math.asin(Math.SQRT1_2 / 1.5);
  const edge = -0.5 + Math.sin(Math.PI / 4 - inside) / Math.cos(inside);
  const kept = (1 - reflectanceOf(1.5, Math.SQRT1_2)) ** 2;
  expectColor(at(draw(), edge - 0.05), BLACK);
  expectColor(at(draw(), edge + 0.05), srgb(kept, kept * 0.5 ** (1 / Math.cos(inside)), kept));
});

test('measured water absorbs down to whatever lies in it', () => {
  const { engine, glass, bar, wall, draw, at } = createGlassStage({ clearColor: [1, 1, 1, 1] });
  bar(-0.5, -6, 1, WHITE);
  glass(-5, WHITE, { measured: true, thickness: 2, attenuationColor: srgb(0.5, 1, 1) });
  expectColor(at(draw(), -0.5), srgb(0.5, 1, 1));
  expectColor(at(draw(), 0.5), srgb(0.5 ** 5, 1, 1));

  engine.set(wall, { Transparency: {} });
  expectColor(at(draw(), 0.5), srgb(0.5 ** 5, 1, 1));

  // With nothing under it, its thickness counts.
  engine.despawn(wall);
  expectColor(at(draw(), 0.5), srgb(0.25, 1, 1));
});
