import { entityExists, getAllEntities, removeEntity } from 'bitecs';
import { describe, expect, it } from 'vitest';
import { BLUE, RED, countDifferences, expectColor } from '../../../test-kit/stage.ts';
import { createParticleStage, isLit } from './stage.ts';

const along = (count, at) => Array.from({ length: count + 1 }, (_, i) => at(i / count));
const LINE = along(8, (t) => [t * 8 - 4, 0]);
const EVEN = { lifetime: 100, width: 1, opacity: 0.5 };

describe('a trail', () => {
  it('fades and changes colour with age, and ends where its lifetime does', () => {
    const { engine, walk, draw } = createParticleStage();
    walk(engine.spawn({ Trail: { lifetime: 0.65, width: 1, color: [RED, BLUE], opacity: [1, 0.5] } }), LINE);
    const picture = draw();
    for (const x of [62, 40, 14]) {
      const life = (64 - x - 0.5) / 52;
      expectColor(picture.at(x, 32), [(1 - life) * (1 - life / 2), 0, life * (1 - life / 2)]);
    }
    expect(picture.count(isLit)).toBe(52 * 8);
    expect(draw(1).count(isLit)).toBe(0);
  });

  it.each([
    ['a right angle', [...along(30, (t) => [t * 5 - 3, -2]), ...along(30, (t) => [2, t * 5 - 2])]],
    ['a zigzag', along(4, (t) => [t * 6 - 3, (t * 4) % 2 ? 1.5 : -1.5])],
    ['a tight curve', along(60, (t) => [Math.cos(t * 4.5) * 0.9, Math.sin(t * 4.5) * 0.9])],
    ['a curve in depth', along(40, (t) => [Math.cos(t * 4) * 2, Math.sin(t * 4) * 2, -3 - t * 3])],
  ])('blends each pixel once along %s, and has no cracks', (_, points) => {
    const { engine, walk, draw } = createParticleStage();
    walk(engine.spawn({ Trail: EVEN }), points);
    const { count, at } = draw();
    expect(count(isLit)).toBeGreaterThan(200);
    expect(count(([red]) => red > 0.51)).toBe(0);
    const isBetween = (x, y, dx, dy) => isLit(at(x - dx, y - dy)) && isLit(at(x + dx, y + dy));
    const isCrack = (color, x, y) => !isLit(color) && isBetween(x, y, 1, 0) && isBetween(x, y, 0, 1);
    expect(count(isCrack)).toBe(0);
  });

  it('keeps a tiled texture in place, and fades under a premultiplied blend too', () => {
    const { engine, walk, draw } = createParticleStage();
    const data = new Uint8Array([255, 0, 0, 255, 0, 0, 255, 255]);
    const texture = engine.createTexture({ width: 2, height: 1, data }, { wrap: 'repeat', filter: 'nearest' });
    const trail = engine.spawn({
      Trail: { ...EVEN, lifetime: 0.55, tileLength: 2 },
      Mesh: { texture, unlit: true },
      Transparency: { blend: 'premultiplied' },
    });
    for (const points of [LINE.slice(0, 7), LINE.slice(7)]) {
      walk(trail, points);
      const picture = draw();
      expectColor(picture.at(36, 32), [0, 0, 0.5]);
      expectColor(picture.at(44, 32), [0.5, 0, 0]);
    }
  });

  it('sorts stretch by stretch with a mesh that it passes', () => {
    const { engine, walk, pane, draw } = createParticleStage({ sortBy: 'depth' });
    pane(-4, BLUE, { opacity: 0.5 }, { Transform: { scale: 4 } });
    walk(
      engine.spawn({ Trail: { ...EVEN, color: RED } }),
      along(8, (t) => [t * 4 - 2, 0, t * 2 - 5]),
    );
    const picture = draw();
    expectColor(picture.at(24, 32), [0.25, 0, 0.5]);
    expectColor(picture.at(42, 32), [0.5, 0, 0.25]);
    expect(engine.stats.drawCalls).toBe(1);
  });

  it('leaves the mesh of its entity as it is, by way of a child that comes and goes with it', () => {
    const { engine, walk, pane, draw } = createParticleStage();
    const ship = pane(-4, RED, undefined, { Trail: EVEN });
    walk(ship, LINE.slice(0, 5));
    const picture = draw();
    expectColor(picture.at(36, 26), RED);
    expectColor(picture.at(8, 32), [0.5, 0.5, 0.5]);
    const copy = engine.clone(ship);
    expect([countDifferences(draw(), picture), getAllEntities(engine.world).length]).toEqual([0, 5]);
    engine.despawn(copy);
    engine.set(ship, { Trail: null });
    expect([draw().count(isLit), getAllEntities(engine.world).length]).toEqual([256, 2]);
  });

  it.each([
    ['loses its geometry', (engine, ship) => engine.set(ship, { Mesh: { geometry: null } }), 2],
    ['is removed by bitECS', (engine, ship) => removeEntity(engine.world, ship), 1],
  ])('leaves no child behind when its entity %s', (_, change, entities) => {
    const { engine, camera, pane, draw } = createParticleStage();
    const ship = pane(-4, RED, undefined, { Trail: EVEN });
    draw();
    engine.set(camera, { Transform: { position: [0, 0, 2] } });
    change(engine, ship);
    expect([draw().count(isLit), getAllEntities(engine.world).length]).toEqual([0, entities]);
  });

  it('shows no square on a clone that goes without it', () => {
    const { engine, pane, draw } = createParticleStage();
    const ship = pane(-4, RED, undefined, { Trail: EVEN });
    const picture = draw();
    engine.clone(ship, { Trail: null });
    expect(countDifferences(draw(), picture)).toBe(0);
  });

  it('shows in the first frame in which its entity is no longer hidden', () => {
    const { engine, walk, pane, draw } = createParticleStage();
    const ship = pane(-4, RED, undefined, { Trail: EVEN, Hidden: {}, Layers: { mask: 3 } });
    walk(ship, LINE.slice(0, 5));
    engine.set(ship, { Hidden: null });
    expectColor(draw().at(8, 32), [0.5, 0.5, 0.5]);
  });

  it('is picked, faded, cleared by its age, and despawned when done', () => {
    const { engine, walk, draw } = createParticleStage();
    const trail = engine.spawn({ Trail: { ...EVEN, despawnWhenDone: true }, Fade: { opacity: 0.5 } });
    walk(trail, LINE);
    expectColor(draw().centre, [0.25, 0.25, 0.25]);
    expect(engine.pick(20, 32).entity).toBe(trail);
    engine.set(trail, { Trail: { age: 0 } });
    expect(draw(0.1).count(isLit)).toBe(0);
    walk(trail, LINE);
    engine.set(trail, { Trail: { emitting: false } });
    engine.step(50);
    expect(entityExists(engine.world, trail)).toBe(true);
    engine.step(51);
    expect(entityExists(engine.world, trail)).toBe(false);
  });
});
