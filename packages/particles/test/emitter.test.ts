import { createWorld } from 'bitecs';
import { describe, expect, it } from 'vitest';
import { createEntities } from '../../core/src/ecs/entities.ts';
import { createTransforms } from '../../core/src/transform/transforms.ts';
import { emitterDefinition } from '../src/emitter/component.ts';
import { createSimulation } from '../src/emitter/simulate.ts';
import { LIFE, STRIDE, VELOCITY } from '../src/emitter/swarm.ts';
import { areaAt, colorAt, createCurve, integrate, readCurve, tintKeys, valueAt } from '../src/shared/curves.ts';

const at = (x = 0) => new Float64Array([1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 0]);

function start(options) {
  const world = createWorld();
  const entities = createEntities(world);
  createTransforms(world, entities);
  const Emitter = entities.define(emitterDefinition).component;
  const simulation = createSimulation(Emitter);
  const entity = entities.spawn({ Emitter: { seed: 7, ...options } });
  const swarm = simulation.begin(entity, at());
  const read = (offset, length = 3) =>
    Array.from({ length: swarm.count }, (_, i) =>
      Array.from(swarm.particles.subarray(i * STRIDE + offset).slice(0, length)),
    );
  return {
    Emitter,
    entity,
    swarm,
    read,
    set: (changes) => entities.set(entity, { Emitter: changes }),
    step: (dt, rows = at()) => simulation.step(entity, swarm, rows, dt),
    isDone: () => simulation.isDone(entity, swarm),
  };
}

function run(options, steps) {
  const emitter = start(options);
  for (const dt of steps) emitter.step(dt);
  return emitter.read(0, STRIDE).flat();
}

const even = (count, seconds) => Array(count).fill(seconds / count);

function expectClose(actual, expected, digits = 6) {
  expect(actual.length).toBe(expected.length);
  actual.forEach((value, i) => expect(value).toBeCloseTo(expected[i], digits));
}

const BUSY = {
  rate: 40,
  burst: 9,
  burstInterval: 0.7,
  lifetime: [0.5, 2],
  shape: 'sphere',
  spread: 1,
  speed: [1, 3],
  outwardSpeed: [0, 1],
  gravity: [1, -9, 0],
  drag: 0.8,
  roll: [0, 6],
};

describe('a seed', () => {
  const expected = run(BUSY, even(300, 5));

  it.each([
    ['144 frames a second', even(720, 5)],
    ['uneven frames', [0, 0.013, 1.2, 0, 0.287, 3, 0.5]],
    ['one long frame', [5]],
  ])('gives the same particles at %s', (_, steps) => {
    expect(expected.length).toBeGreaterThan(40 * STRIDE);
    expectClose(run(BUSY, steps), expected);
  });

  it('gives them to an emitter that starts at that age', () => expectClose(run({ ...BUSY, age: 5 }, []), expected));

  it('gives others than another seed', () => expect(run({ ...BUSY, seed: 8 }, [5])[0]).not.toBeCloseTo(expected[0]));
});

describe('an emitter', () => {
  it('flies its particles as small steps of gravity and drag would', () => {
    const emitter = start({ burst: 1, lifetime: 9, direction: [2, 0, 0], speed: 3, gravity: [0, -10, 0], drag: 1.5 });
    emitter.step(2);
    let [x, y, vx, vy] = [0, 0, 3, 0];
    for (let i = 0, dt = 1e-6; i < 2e6; i++) {
      x += (vx -= 1.5 * vx * dt) * dt;
      y += (vy += (-10 - 1.5 * vy) * dt) * dt;
    }
    expectClose(emitter.read(0, 6)[0], [x, y, 0, vx, vy, 0], 4);
  });

  it('keeps to its rate, its duration and its limit', () => {
    expect(run({ rate: 30, lifetime: 9 }, even(60, 1)).length).toBe(30 * STRIDE);
    expect(run({ rate: 30, lifetime: 9, duration: 0.5 }, even(7, 2)).length).toBe(15 * STRIDE);
    expect(run({ burst: 4, burstInterval: 0.5, duration: 1, lifetime: 9 }, even(7, 3)).length).toBe(8 * STRIDE);
    expect(run({ rate: 1e7, limit: 12 }, even(3, 1)).length).toBe(12 * STRIDE);
  });

  it('comes out of a pause of a year with only the particles that would be alive', () => {
    const emitter = start({ rate: 1000, burst: 5, burstInterval: 0.25, lifetime: 1 });
    emitter.step(3e7 + 0.1);
    expect(emitter.swarm.count).toBe(1020);
  });

  it('spreads its particles along the way of a fast move, and gives them a share of its speed', () => {
    const emitter = start({ perDistance: 1, speed: 0 });
    emitter.step(0, at(4));
    emitter.step(0.1, at(4));
    expectClose(emitter.read(0, 1).flat(), [1, 2, 3, 4]);
    emitter.set({ inheritVelocity: 0.5 });
    emitter.step(0.1, at(5));
    expectClose(emitter.read(VELOCITY).at(-1), [5, 0, 0]);
  });

  it('lets its particles live on when it stops, and holds its burst until it starts', () => {
    const emitter = start({ burst: 3, emitting: false });
    emitter.step(5);
    expect(emitter.swarm.count).toBe(0);
    emitter.set({ emitting: true });
    emitter.step(0.25);
    emitter.set({ emitting: false, emit: 2 });
    emitter.step(0.5);
    expectClose(emitter.read(LIFE, 1).flat(), [0.75, 0.75, 0.75, 0, 0]);
    expect([emitter.isDone(), emitter.Emitter.emit[emitter.entity]]).toEqual([false, 0]);
    emitter.step(1);
    expect(emitter.isDone()).toBe(true);
  });

  it('leaves nothing along the way that it came while it was stopped', () => {
    const emitter = start({ burst: 1, rate: 20, speed: 0, emitting: false });
    emitter.step(0.1);
    emitter.set({ emitting: true });
    emitter.step(0.1, at(9));
    expect(emitter.read(0, 1).flat()).toEqual([9, 9, 9]);
  });

  it('is not done between two bursts', () => {
    const emitter = start({ burst: 1, burstInterval: 5 });
    emitter.step(2);
    expect([emitter.swarm.count, emitter.isDone()]).toEqual([0, false]);
  });

  it('gets over a NaN in any of its columns or in its matrix', () => {
    const emitter = start(BUSY);
    for (const column of Object.values(emitter.Emitter)) {
      const own = column[emitter.entity];
      for (const value of [NaN, Infinity, -1]) {
        column[emitter.entity] = value;
        emitter.step(0.01);
      }
      column[emitter.entity] = own;
    }
    emitter.step(0.1, at(NaN));
    emitter.step(3);
    const young = emitter.read(0, STRIDE).filter((particle) => particle[LIFE] > 0);
    expect(young.length).toBeGreaterThan(30);
    expect(young.flat().every(Number.isFinite)).toBe(true);
  });

  it.each([
    ['point', 0, 0, 0],
    ['sphere', 0, 1, 3 / 4],
    ['shell', 1, 1, 1],
    ['disc', 0, 1, 2 / 3],
    ['ring', 1, 1, 1],
    ['box', 0, Math.sqrt(3), 0.96],
  ])('fills a %s evenly', (shape, least, most, mean) => {
    const emitter = start({ burst: 4000, shape, radius: [1, 2, 3] });
    emitter.step(0);
    const places = emitter.read(0);
    const lengths = places.map(([x, y, z]) => Math.hypot(x, y / 2, z / 3));
    expect(lengths.every((length) => length > least - 1e-9 && length < most + 1e-9)).toBe(true);
    expect(lengths.reduce((sum, length) => sum + length) / 4000).toBeCloseTo(mean, 1.5);
    expect(places.some(([, y]) => y !== 0)).toBe(['sphere', 'shell', 'box'].includes(shape));
  });

  it.each([[[0, 0, -1]], [[1, 2, 2]]])('fills the cone of its spread about %j', (direction) => {
    const emitter = start({ burst: 2000, direction, spread: 0.5, speed: 2 });
    emitter.step(0);
    const along = (velocity) => velocity.reduce((sum, part, k) => sum + part * direction[k], 0);
    const velocities = emitter.read(VELOCITY);
    const angles = velocities.map((velocity) => Math.acos(along(velocity) / 2 / Math.hypot(...direction)));
    expect(Math.max(...angles)).toBeCloseTo(0.5, 2);
    for (const velocity of velocities) expect(Math.hypot(...velocity)).toBeCloseTo(2, 6);
  });
});

it('reads curves, their areas and their colours', () => {
  const { Emitter, entity } = start({ size: [0, 4, 2], spin: 3, color: ['#ff0000', [0, 0, 1]] });
  const [curve, areas, colors] = [createCurve(), createCurve(), new Int32Array(9)];
  integrate(areas, readCurve(curve, Emitter.size, entity));
  expect([0, 0.25, 0.75, 1].map((life) => valueAt(curve, life))).toEqual([0, 2, 3, 2]);
  expect([0.25, 0.75, 1].map((life) => areaAt(areas, curve, life))).toEqual([0.25, 1.875, 2.5]);
  integrate(areas, readCurve(curve, Emitter.spin, entity));
  expect(areaAt(areas, curve, 0.5)).toBe(1.5);
  tintKeys(colors, readCurve(curve, Emitter.color, entity), 0x80ffff);
  expect([0, 128, 256].map((step) => colorAt(colors, step))).toEqual([0x0000ff, 0x400080, 0x800000]);
});

it.each([
  [{ rate: -1 }, /Emitter\.rate of the new entity: Give a finite number from 0/],
  [{ burst: 2.5 }, /Emitter\.burst.*whole number/],
  [{ lifetime: [2, 1] }, /Emitter\.lifetime.*smaller number first, as in \[1, 2\]/],
  [{ speed: [1, 2, 3] }, /Emitter\.speed.*2 finite numbers/],
  [{ speed: '1' }, /Emitter\.speed.*not '1'/],
  [{ size: [] }, /Emitter\.size.*from 1 to 8 values/],
  [{ size: Array(9).fill(1) }, /Emitter\.size.*not 9/],
  [{ opacity: [0, 255] }, /Emitter\.opacity.*from 0 to 1, not 255/],
  [{ color: [[255, 0, 0]] }, /Emitter\.color.*divide bytes by 255/],
  [{ direction: [0, 0, 0] }, /Emitter\.direction.*speed: 0/],
  [{ flipbook: [4, 0.5] }, /Emitter\.flipbook.*rows must be a whole number/],
  [{ spread: 30 }, /Emitter\.spread.*radians/],
  [{ shape: 'spere' }, /Did you mean 'sphere'/],
  [{ shape: 'cone' }, /Emitter\.shape.*spread/],
  [{ lifeTime: 1 }, /Did you mean 'lifetime'/],
  [{ texture: null }, /Give it as Mesh\.texture/],
  [{ blend: 'additive' }, /Give it as Transparency\.blend/],
])('refuses %j', (options, message) => expect(() => start(options)).toThrow(message));
