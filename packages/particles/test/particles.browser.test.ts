import { createEngine, quad, sphere } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { shadows } from '@pellucid/render-transparency';
import { createWorld, entityExists, getAllEntities, resetWorld } from 'bitecs';
import { createSnapshotDeserializer, createSnapshotSerializer } from 'bitecs/serialization';
import { describe, expect, it, onTestFinished } from 'vitest';
import { spyOnLinks } from '../../../test-kit/backend.ts';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countDifferences,
  createCanvas,
  expectColor,
} from '../../../test-kit/stage.ts';
import { createStage } from '../../../test-kit/stage.ts';
import { createParticleStage, isLit } from './stage.ts';

const AHEAD = [0, 0, -4];
const FOUNTAIN = { rate: 50, spread: 2, speed: [1, 2], lifetime: 1, seed: 3 };

describe('particles', () => {
  it('sort one by one among other emitters and meshes, in one draw', () => {
    const { engine, emit, pane, draw } = createParticleStage();
    const half = { burst: 0, rate: 1, direction: [0, 0, -1], speed: 3, opacity: 0.5, age: 2 };
    emit([0, 0, -2], { ...half, color: RED });
    emit([0, 0, -3], { ...half, color: GREEN });
    pane(-4, BLUE, { opacity: 0.5 });
    // From the front: red, green, blue, red, green.
    expectColor(draw().centre, [1 / 2 + 1 / 16, 1 / 4 + 1 / 32, 1 / 8]);
    expect(engine.stats.drawCalls).toBe(1);
  });

  it('change over life, as a billboard with those values looks', () => {
    const { engine, emit, pane, draw } = createParticleStage();
    const life = { lifetime: 2, color: [RED, BLUE], opacity: [1, 0.2], size: [1, 5], spin: [0, 1], roll: 0.1 };
    const emitter = emit(AHEAD, life, { Mesh: { color: [1, 1, 0.5] }, Transparency: { opacity: 0.5 } });
    const picture = draw(1);
    engine.despawn(emitter);
    pane(-4, [0.5, 0, 0.25], { opacity: 0.3 }, { Transform: { scale: 1.5 }, Billboard: { roll: 0.35 } });
    expect(picture.count(isLit)).toBeGreaterThan(500);
    expect(countDifferences(picture, draw(), 1)).toBe(0);
  });

  it('stretch along their velocity, and are culled by their whole length', () => {
    const { engine, emit, draw } = createParticleStage();
    const emitter = emit(AHEAD, { size: 0.5, direction: [1, 0, 0], speed: 7, stretch: 0.5 });
    const picture = draw();
    expect([picture.count(isLit), picture.count((color, _, y) => y === 32 && isLit(color))]).toEqual([128, 32]);
    engine.set(emitter, { Transform: { position: [5, 0, -4] }, Emitter: { age: 0 } });
    expect(draw().count(isLit)).toBeGreaterThan(0);
  });

  it('stay behind in world space, and follow in local space', () => {
    const { engine, emit, draw } = createParticleStage();
    const both = [emit(AHEAD, { color: RED }), emit(AHEAD, { color: GREEN, space: 'local' })];
    draw(0.1);
    for (const emitter of both) engine.set(emitter, { Transform: { position: [3, 0, -4] } });
    const picture = draw(0.1);
    expectColor(picture.centre, RED);
    expectColor(picture.at(56, 32), GREEN);
  });

  it('play a flipbook, with nothing of the next frame at their edges', () => {
    const { engine, emit, draw } = createParticleStage();
    const frames = [RED, GREEN, BLUE, WHITE];
    const data = new Uint8Array(frames.flatMap((color) => [...color, 1].map((part) => part * 255)));
    const texture = engine.createTexture({ width: 2, height: 2, data });
    emit(AHEAD, { flipbook: [2, 2], frameCount: 3, lifetime: 3 }, { Mesh: { texture } });
    for (const color of frames.slice(0, 3)) {
      const picture = draw(color === RED ? 0.5 : 1);
      for (const corner of [24, 39]) expectColor(picture.at(corner, corner), color);
    }
  });

  it("have their emitter's soft edges, fade, order, layers and hiding, and a pick names it", () => {
    const { engine, emit, pane, draw } = createParticleStage();
    const parent = engine.spawn({ Fade: { opacity: 0.5 } });
    const emitter = emit(AHEAD, { color: RED }, { Transform: { parent } });
    expectColor(draw().centre, [0.5, 0, 0]);
    expect(engine.pick(32, 32).entity).toBe(emitter);
    expect(engine.pick(32, 32, { filter: (entity) => entity !== emitter })).toBeUndefined();
    pane(-5, BLACK);
    engine.set(emitter, { SoftEdges: { distance: 2 } });
    expectColor(draw().centre, [0.25, 0, 0]);
    engine.set(emitter, { SoftEdges: null, Transparency: { order: 1 } });
    pane(-2, BLUE, {});
    expectColor(draw().centre, [0.5, 0, 0.5]);
    engine.set(emitter, { Layers: { mask: 2 } });
    expectColor(draw().centre, BLUE);
    engine.set(emitter, { Layers: null });
    engine.set(parent, { Hidden: {} });
    expectColor(draw().centre, BLUE);
  });

  it('cast shadows, unless their emitter opts out', () => {
    const { engine, emit, pane, draw } = createParticleStage();
    engine.use(shadows()).spawn({ Transform: { lookAt: [1, 0, -1] }, Light: {}, ShadowMap: { resolution: 128 } });
    pane(-6, WHITE, undefined, { Transform: { scale: 6 }, Mesh: { unlit: false } });
    const emitter = emit([0, 0, -3], { size: 1 });
    const shaded = draw().at(48, 32)[0];
    engine.set(emitter, { Shadows: { cast: false } });
    expect(draw().at(48, 32)[0] - shaded).toBeGreaterThan(0.5);
  });

  it('keep the turn of an emitter that has a geometry of its own', () => {
    const { engine, emit, draw } = createParticleStage();
    const geometry = engine.createGeometry(quad({ width: 2, height: 0.5 }));
    emit(AHEAD, {}, { Mesh: { geometry }, Transform: { rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2] } });
    const picture = draw();
    expect([picture.count(isLit), picture.count((color, x) => x === 32 && isLit(color))]).toEqual([256, 32]);
  });

  it('can be solids that are instanced, with a material, under an orthographic camera', () => {
    const { engine, camera, emit, draw } = createParticleStage();
    engine.set(camera, { Camera: { projection: 'orthographic', height: 8 } });
    const geometry = engine.createGeometry(sphere());
    const material = engine.createMaterial({ fragment: 'void surface(inout Surface s) { s.color = s.color.grb; }' });
    const ring = { burst: 60, shape: 'shell', radius: [3, 3, 0.01], size: 1, color: RED };
    emit(AHEAD, ring, { Mesh: { geometry, material }, Transparency: { mode: 'cutout' } });
    const picture = draw();
    expect(picture.count(([red, green]) => red === 0 && green === 1)).toBe(picture.count(isLit));
    expect(picture.count(isLit)).toBeGreaterThan(1000);
    expect(picture.count((color, x, y) => isLit(color) && Math.hypot(x - 31.5, y - 31.5) > 28)).toBe(0);
  });

  it('need no shader after a warm-up that came before their birth', async () => {
    const { engine, emit, draw, canvas } = createParticleStage();
    const emitter = emit(AHEAD, { emitting: false });
    await engine.warmUp();
    const link = spyOnLinks(canvas);
    engine.set(emitter, { Emitter: { emitting: true } });
    expectColor(draw(0.1).centre, WHITE);
    expect(link).not.toHaveBeenCalled();
  });
});

describe('an emitter', () => {
  it('despawns when it and those under it are done', () => {
    const { engine, emit, draw } = createParticleStage();
    const flash = emit(AHEAD, { lifetime: 1, despawnWhenDone: true });
    emit([0, 0, 0], { lifetime: 2 }, { Transform: { parent: flash } });
    expectColor(draw(1.5).centre, WHITE);
    expect(entityExists(engine.world, flash)).toBe(true);
    expect([draw(1).count(isLit), getAllEntities(engine.world).length]).toEqual([0, 1]);
  });

  it('leaves nothing to the next entity with its id, nor when the component is removed', () => {
    const { engine, emit, draw } = createParticleStage();
    const first = emit(AHEAD);
    draw();
    engine.despawn(first);
    expect(emit([3, 0, -4])).toBe(first);
    expect([isLit(draw().centre), isLit(draw().at(56, 32))]).toEqual([false, true]);
    engine.set(first, { Emitter: null });
    expect(draw().count(isLit)).toBe(0);
  });

  it('keeps its particles while thousands of entities are spawned', () => {
    const { engine, pane, draw } = createParticleStage();
    engine.spawn({ Transform: { position: AHEAD }, Emitter: FOUNTAIN });
    const before = draw(1);
    for (let i = 0; i < 3000; i++) pane(5, RED);
    expect(before.count(isLit)).toBeGreaterThan(40);
    expect(countDifferences(draw(), before)).toBe(0);
  });

  it("adds no entity to a game's world, and comes back from a clone, a snapshot and a reset as it was", () => {
    const world = createWorld();
    const { engine, draw } = createParticleStage({ world });
    const emitter = engine.spawn({ Transform: { position: AHEAD }, Emitter: FOUNTAIN });
    for (let i = 0; i < 7; i++) engine.step(0.25);
    const before = draw();
    expect(before.count(isLit)).toBeGreaterThan(40);
    expect(getAllEntities(world).length).toBe(2);
    engine.clone(emitter);
    engine.despawn(emitter);
    expect(countDifferences(draw(), before, 1)).toBe(0);

    const components = Object.values(engine.components);
    const snapshot = createSnapshotSerializer(world, components, new ArrayBuffer(1e5))();
    resetWorld(world);
    engine.spawn({ Camera: {} });
    expect(draw(0.1).count(isLit)).toBe(0);
    resetWorld(world);
    createSnapshotDeserializer(world, components)(snapshot);
    expect(countDifferences(draw(), before, 1)).toBe(0);
  });

  it('keeps the particles of a later emitter on top when an earlier one starts afresh', () => {
    const { engine, emit, draw } = createParticleStage();
    const [earlier] = [
      [1, 0, 0],
      [0, 1, 0],
    ].map((color) => emit(AHEAD, { color }));
    expectColor(draw(0.1).centre, [0, 1, 0]);
    engine.set(earlier, { Emitter: { age: 0 } });
    expectColor(draw(0.1).centre, [0, 1, 0]);
  });

  it('shows no card on a clone that goes without it', () => {
    const { engine, emit, draw } = createParticleStage();
    const emitter = emit(AHEAD, { burst: 0, rate: 0 });
    draw();
    engine.clone(emitter, { Emitter: null });
    expect(draw().count(isLit)).toBe(0);
  });

  it('shows a write to its store while time stands still', () => {
    const { engine, emit, draw } = createParticleStage();
    const emitter = emit(AHEAD);
    expect([draw().count(isLit), draw().count(isLit)]).toEqual([256, 256]);
    engine.components.Emitter.size.key0[emitter] = 1;
    expect(draw().count(isLit)).toBe(64);
  });

  it('takes over a mesh in a still scene, and emits on demand while time stands still', () => {
    const { engine, pane, draw } = createParticleStage();
    const entity = pane(-4, WHITE, { opacity: 0.5 });
    expectColor(draw().centre, [0.5]);
    engine.set(entity, { Emitter: { emitting: false, size: 1 } });
    expectColor(draw().centre, [0]);
    for (const expected of [0.5, 0.75]) {
      engine.set(entity, { Emitter: { emit: 1 } });
      expectColor(draw().centre, [expected]);
    }
  });

  it('bursts in the right place when an earlier system of the transform stage spawns it', () => {
    const { engine, draw } = createStage();
    const stop = engine.addSystem('transform', () => {
      engine.spawn({ Transform: { position: AHEAD }, Emitter: { burst: 1, size: 2 } });
      stop();
    });
    engine.use(particles());
    expect(isLit(draw().centre)).toBe(true);
  });

  it('needs the transparency plugin', () => {
    const engine = createEngine({ canvas: createCanvas() });
    onTestFinished(engine.dispose);
    expect(() => engine.use(particles())).toThrow(/needs the transparency plugin/);
  });
});
