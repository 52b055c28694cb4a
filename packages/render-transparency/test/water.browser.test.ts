import { box, sphere } from '@pellucid/core';
import { describe, expect, it } from 'vitest';
import { BLUE, GREEN, RED, TECHNIQUES, WHITE, countDifferences, expectColor } from '../../../test-kit/stage.ts';
import { volumes } from '../src/index.ts';
import { createGlassStage, srgb } from './glass-stage.ts';

const SIZE = 128;
const WATER = 1.33;
const PARALLEL = { projection: 'orthographic', height: 4 };
/** Halves red in each unit. */
const TINTED = { measured: true, ior: 1, attenuationColor: srgb(0.5, 1, 1) };

/** A tank from z = −3 to −8, before a 90° camera at the origin. */
function createTankStage(Transmission, { scale = [12, 12, 5], ...options } = {}) {
  const stage = createGlassStage({ size: SIZE, camera: {}, ...options });
  const { engine } = stage;
  const [cube, ball] = [box(), sphere()].map(engine.createGeometry);
  const Transform = { position: [0, 0, -5.5], scale };
  return {
    ...stage,
    ball,
    tank: engine.spawn({ Transform, Mesh: { geometry: cube, unlit: true }, Transmission }),
    fish: (position, color, others) =>
      engine.spawn({ Transform: { position, scale: 0.5 }, Mesh: { geometry: ball, color, unlit: true }, ...others }),
  };
}

/** The middle of the pixels that match, as slopes from the view's axis, and how much of their box they fill. */
function blobOf(picture, matches) {
  const [xs, ys] = [[], []];
  picture.count((pixel, x, y) => matches(pixel) && xs.push(x) && ys.push(y));
  const middle = (list) => ((list.reduce((sum, each) => sum + each + 0.5, 0) / list.length) * 2) / SIZE - 1;
  const span = (list) => Math.max(...list) - Math.min(...list) + 1;
  return { x: middle(xs), y: -middle(ys), filled: xs.length / (span(xs) * span(ys)) };
}

/** The slope at which to look, to see a point `aside` that is `near` from a flat face and `beyond` past it. */
function slopeBySnell(aside, near, beyond, ratio) {
  let [low, high] = [0, Math.asin(Math.min(ratio, 1))];
  for (let i = 0; i < 40; i++) {
    const angle = (low + high) / 2;
    if (near * Math.tan(angle) + beyond * Math.tan(Math.asin(Math.sin(angle) / ratio)) < aside) low = angle;
    else high = angle;
  }
  return Math.tan(low);
}

const PIXEL = 2 / SIZE;
const isRed = ([r, g]) => r - g > 0.15;

describe('a thing in water', () => {
  it.each([
    ['opaque', {}],
    ['blended', { Transparency: { opacity: 0.6 } }],
    ['fading', { Fade: { opacity: 0.6 } }],
    ['of glass', { Transmission: { ior: 1 } }],
  ])("is seen once and whole, where Snell's law puts it, if it is %s", (_, others) => {
    const { fish, draw, engine } = createTankStage({ measured: true, ior: WATER });
    const entity = fish([0, 0, -5], RED, others);
    for (const [x, z] of [
      [3, -6],
      [1.5, -3.6],
      [-4, -7.5],
    ]) {
      engine.set(entity, { Transform: { position: [x, 0, z] } });
      const blob = blobOf(draw(), isRed);
      const slope = Math.sign(x) * slopeBySnell(Math.abs(x), 3, -z - 3, WATER);
      expect(Math.abs(blob.x - slope), `at ${x}, ${z}`).toBeLessThan(PIXEL);
      expect(blob.filled).toBeGreaterThan(0.65);
    }
  });

  it.each(TECHNIQUES)('is tinted by its own depth, under %s', (technique) => {
    const { pane, draw, at } = createTankStage(TINTED, { technique, camera: PARALLEL, size: 32 });
    const card = (x, z, ...rest) => pane(z, WHITE, ...rest, { Transform: { position: [x, 0, z], scale: 0.4 } });
    card(-1.5, -4, undefined);
    card(-0.5, -4, { opacity: 0.5 });
    card(0.5, -5, { opacity: 0.25, blend: 'additive' });
    const [picture, behind] = [draw(), 0.5 ** 5];
    expectColor(at(picture, -1.5), srgb(0.5, 1, 1));
    expectColor(at(picture, -0.5), srgb((0.5 + behind) / 2, 1, 1));
    expectColor(at(picture, 0.5), srgb(0.25 / 4 + behind, 1, 1));
    expectColor(at(picture, 1.5), srgb(behind, 1, 1));
  });

  it('is tinted only where it is under a sheet', () => {
    const { engine, glass, pane, draw, at } = createGlassStage();
    glass(-5, WHITE, TINTED, { Transform: { scale: 3 } });
    const ramp = pane(-5, WHITE, { opacity: 1 });
    engine.set(ramp, { Transform: { euler: [0, Math.PI / 4, 0], scale: [2, 1, 1] } });
    const picture = draw();
    expectColor(at(picture, -0.97), WHITE);
    expectColor(at(picture, 0.97), srgb(0.5 ** 0.97, 1, 1));
  });

  it.each([{ Transparency: { opacity: 0.6 } }, { Fade: { opacity: 0.6 } }, { Transmission: { ior: 1 } }])(
    'shows once under a sheet that is sorted before it: %j',
    (others) => {
      const { glass, pane, draw } = createGlassStage({ size: SIZE, camera: {} });
      glass(0, WHITE, { measured: true, ior: WATER }, { Transform: { position: [-12, 0, -3], scale: 20 } });
      pane(0, RED, undefined, { Transform: { position: [4, 0, -6], scale: 0.15 }, ...others });
      const blob = blobOf(draw(), isRed);
      expect(Math.abs(blob.x - slopeBySnell(4, 3, 3, WATER))).toBeLessThan(PIXEL);
      expect(blob.filled).toBeGreaterThan(0.65);
    },
  );

  it.each([0, 0.2])('leaves the sheet whole, with waves of %f, and what lies on it', (reach) => {
    const { engine, camera, glass, pane, draw } = createGlassStage({ camera: {}, wall: false });
    const level = (y, scale) => ({ position: [0.3, y, -0.7], euler: [-Math.PI / 2, 0, 0], scale });
    const material = engine.createMaterial({ reach, vertex: 'void displace(inout Vertex v) {}' });
    engine.set(camera, { Transform: { position: [0.4, 3.1, 0.9], lookAt: [0, 0, 0] } });
    pane(0, WHITE, undefined, { Transform: level(-2, 40) });
    glass(0, [0, 1, 1], { measured: true, ior: WATER }, { Transform: level(0.1, 30), Mesh: { material } });
    pane(0, WHITE, { opacity: 0.5 }, { Transform: level(-1, 1) });
    expect(draw().count(([red]) => red > 0.05)).toBe(0);
    if (reach > 0) return;
    pane(0, RED, { opacity: 0.5, order: 1 }, { Transform: level(0.1, 20) });
    const picture = draw();
    expect(picture.count(([red, green]) => Math.abs(red - picture.centre[0]) > 0.01 || green < 0.65)).toBe(0);
  });

  it('is enlarged in the middle of a ball by the index of refraction', () => {
    const { engine, tank, ball, fish, draw } = createTankStage(
      { measured: true, ior: 1 },
      { scale: 4, camera: { fov: 45 } },
    );
    engine.set(tank, { Mesh: { geometry: ball } });
    fish([0, 0, -5.5], RED);
    const plain = draw().count(isRed);
    engine.set(tank, { Transmission: { ior: 1.5 } });
    const picture = draw();
    const radiusOf = (pixels) => Math.sqrt(pixels / Math.PI);
    expect(Math.abs(radiusOf(picture.count(isRed)) - 1.5 * radiusOf(plain))).toBeLessThan(0.5);
    expect(blobOf(picture, isRed).filled).toBeGreaterThan(0.72);
  });

  it('stays where it is, and as it is, when the tank has all but faded', () => {
    const { engine, tank, fish, draw } = createTankStage({ ...TINTED, ior: WATER });
    fish([3, 0, -6], RED);
    const whole = draw();
    engine.set(tank, { Fade: { opacity: 0.995 } });
    expect(countDifferences(draw(), whole, 24)).toBeLessThan(8);
    engine.set(tank, { Fade: { opacity: 0.005 } });
    const faded = draw();
    engine.despawn(tank);
    expect(Math.abs(blobOf(faded, isRed).x - blobOf(draw(), isRed).x)).toBeLessThan(PIXEL / 2);
    expectColor(faded.at(96, 64), RED, 3);
  });

  it('takes the murk of a volume as far as its own depth', () => {
    const { engine, pane, draw, at } = createTankStage({ measured: true, ior: 1 }, { camera: PARALLEL, size: 32 });
    engine.use(volumes());
    const Volume = { density: 0.5, color: GREEN, unlit: true };
    engine.spawn({ Transform: { position: [0, 0, -5.5], scale: [12, 12, 5] }, Volume });
    pane(-4, RED, undefined, { Transform: { position: [-1, 0, -4], scale: 0.5 } });
    const picture = draw();
    const [near, far] = [Math.exp(-0.5), Math.exp(-2.5)];
    expectColor(at(picture, -1), srgb(near, 1 - near, 0), 3);
    expectColor(at(picture, 1), srgb(far, 1, far), 3);
  });
});

describe('a camera in water', () => {
  it('crosses the surface without a jump', () => {
    const { engine, camera, pane, draw } = createTankStage({ ...TINTED, ior: WATER }, { size: 64 });
    pane(-6, WHITE, undefined, { Transform: { scale: 0.5 } });
    pane(-5, BLUE, { opacity: 0.5 }, { Transform: { position: [1, 1, -5], scale: 0.4 } });
    let last;
    for (let z = -2.2; z > -3.8; z -= 0.02) {
      engine.set(camera, { Transform: { position: [0, 0, z] } });
      const picture = draw();
      // Edges move by a pixel at most, and all else changes little.
      if (last) expect(countDifferences(picture, last, 12), `at ${z}`).toBeLessThan(110);
      last = picture;
    }
    expectColor(last.centre, srgb(0.5 ** 2.22, 1, 1), 3);
  });

  it('loses the reflection by degrees', () => {
    const { engine, camera, tank, wall, fish, draw } = createTankStage({ measured: true, ior: WATER }, { size: 16 });
    engine.set(tank, { Mesh: { unlit: false } });
    engine.set(wall, { Mesh: { color: [0, 0, 0] } });
    engine.spawn({ Light: { type: 'ambient', intensity: 1 } });
    fish([0, 0, -6], [0, 0, 0]);
    const reds = Array.from({ length: 40 }, (_, i) => {
      engine.set(camera, { Transform: { position: [0, 0, -2.2 - i * 0.025] } });
      return draw().centre[0] * 255;
    });
    expect([reds[0] > 30, reds.at(-1)]).toEqual([true, 0]);
    reds.slice(1).forEach((red, i) => expect(Math.abs(red - reds[i])).toBeLessThan(6));
  });

  /** The camera is 2 under a sheet, and looks up 45°. The sky is blue and the bed green. */
  function createPoolStage() {
    const stage = createGlassStage({ size: SIZE, camera: {}, wall: false, clearColor: [0, 0, 1, 1] });
    const { engine, camera, pane, glass } = stage;
    const level = (y) => ({ Transform: { position: [0, y, 0], euler: [-Math.PI / 2, 0, 0], scale: 40 } });
    glass(0, WHITE, { measured: true, ior: WATER }, level(2));
    pane(0, GREEN, undefined, level(-1));
    engine.set(camera, { Transform: { euler: [Math.PI / 4, 0, 0] } });
    const rowAt = (fromUp) => Math.floor(((1 - Math.tan(Math.PI / 4 - fromUp)) / 2) * SIZE);
    return { ...stage, rowAt };
  }

  it('sees the sky up to the critical angle, and the bed mirrored past it', () => {
    const { draw, rowAt } = createPoolStage();
    const [picture, critical] = [draw(), Math.asin(1 / WATER)];
    expect(picture.at(64, rowAt(critical - 0.3))[2]).toBeGreaterThan(0.95);
    expect(picture.at(64, rowAt(critical - 0.04))[2]).toBeGreaterThan(0.6);
    expectColor(picture.at(64, rowAt(critical + 0.03)), GREEN);
    expectColor(picture.at(64, rowAt(critical + 0.4)), GREEN);
  });

  it("sees what is above the surface where Snell's law puts it", () => {
    const { engine, draw } = createPoolStage();
    const Mesh = { geometry: engine.createGeometry(sphere({ radius: 0.25 })), color: RED, unlit: true };
    engine.spawn({ Transform: { position: [0, 5, -4] }, Mesh });
    const fromUp = Math.atan(slopeBySnell(4, 2, 3, 1 / WATER));
    const blob = blobOf(draw(), ([r]) => r > 0.5);
    expect(Math.abs(blob.y - Math.tan(Math.PI / 4 - fromUp))).toBeLessThan(PIXEL * 1.5);
  });
});
