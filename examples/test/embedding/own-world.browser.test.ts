import { IsA, addComponent, addEntity, addPrefab, createWorld, entityExists, hasComponent } from 'bitecs';
import { query, removeComponent, removeEntity, resetWorld, set } from 'bitecs';
import { describe, expect, test } from 'vitest';
import { BLACK, BLUE, GREEN, RED, countDifferences, createStage, expectColor } from '../../../test-kit/stage.ts';

function createGame() {
  const world = createWorld();
  const Health = { points: [] };
  const veteran = addEntity(world);
  addComponent(world, veteran, Health);
  const stage = createStage({ world });
  return { ...stage, ...stage.engine.components, world, Health, veteran };
}

describe("the game's own world", () => {
  test('an entity that is older than the engine is dressed, moved and removed with bitECS calls', () => {
    const { world, veteran, square, draw, Transform, Mesh, Transparency } = createGame();
    addComponent(world, veteran, Transform);
    addComponent(world, veteran, set(Mesh, { geometry: square, color: RED, unlit: true }));
    Transform.position.z[veteran] = -3;
    expectColor(draw().centre, RED);

    addComponent(world, veteran, Transparency);
    Transparency.opacity[veteran] = 0.25;
    expectColor(draw().centre, [0.25, 0, 0]);

    Transform.position.x[veteran] = 2;
    expectColor(draw().centre, BLACK);
    removeComponent(world, veteran, Transparency);
    expectColor(draw().at(53, 32), RED);
    removeEntity(world, veteran);
    expectColor(draw().at(53, 32), BLACK);
  });

  test("the game's queries mix its components with the engine's, and its entities outlive the engine", () => {
    const { world, engine, pane, veteran, Health, Mesh } = createGame();
    const enemy = pane(-3, RED);
    pane(-4, BLUE);
    addComponent(world, enemy, Health);
    expect([...query(world, [Health, Mesh])]).toEqual([enemy]);
    engine.dispose();
    expect(
      [veteran, enemy].map((entity) => entityExists(world, entity) && hasComponent(world, entity, Health)),
    ).toEqual([true, true]);
  });

  test('a prefab is not drawn, and each instance gets its own copy of its values', () => {
    const { world, square, draw, Transform, Mesh, Transparency } = createGame();
    const glass = addPrefab(world);
    addComponent(world, glass, set(Transform, { position: [0, 0, -4] }));
    addComponent(world, glass, set(Mesh, { geometry: square, color: GREEN, unlit: true }));
    addComponent(world, glass, set(Transparency, { opacity: 0.5 }));
    expectColor(draw().centre, BLACK);

    const [first, second] = [addEntity(world), addEntity(world)];
    addComponent(world, first, IsA(glass));
    Transform.position.x[first] = 3;
    Transparency.opacity[first] = 0.25;
    addComponent(world, second, IsA(glass));
    const picture = draw();
    expectColor(picture.centre, [0, 0.5, 0]);
    expectColor(picture.at(56, 32), [0, 0.25, 0]);
  });

  test('a prefab of a prefab overrides one value and inherits the rest', () => {
    const { world, engine, square, draw } = createGame();
    const [glass, blueGlass] = [addPrefab(world), addPrefab(world)];
    engine.set(glass, {
      Transform: { position: [0, 0, -4] },
      Mesh: { geometry: square, color: GREEN, unlit: true },
      Transparency: { opacity: 0.5 },
    });
    addComponent(world, blueGlass, IsA(glass));
    engine.set(blueGlass, { Mesh: { color: BLUE } });
    addComponent(world, addEntity(world), IsA(blueGlass));
    expectColor(draw().centre, [0, 0, 0.5]);
  });

  test('a clone of a prefab is drawn, with all under it and the components of plugins', () => {
    const { world, engine, square, draw } = createGame();
    const [lamp, shade] = [addPrefab(world), addPrefab(world)];
    engine.set(lamp, { Fade: { opacity: 0.5 } });
    engine.set(shade, {
      Transform: { parent: lamp, position: [0, 0, -4] },
      Mesh: { geometry: square, color: GREEN, unlit: true },
    });
    const copy = engine.clone(lamp, { Transform: { position: [3, 0, 0] } });
    engine.clone(copy, { Transform: { position: [-3, 0, 0] }, Fade: null });
    const picture = draw();
    expectColor(picture.centre, BLACK);
    expectColor(picture.at(56, 32), [0, 0.5, 0]);
    expectColor(picture.at(8, 32), GREEN);
  });

  test('after resetWorld the old scene is gone, and a new one is drawn with the same resources', () => {
    const { world, engine, square, pane, draw, Transform, Mesh } = createGame();
    for (let level = 0; level < 2; level++) {
      const parent = engine.spawn({ Transform: { position: [0, 0, -1] }, Fade: { opacity: 0.5 } });
      pane(-1, RED, { opacity: 0.5 }, { Transform: { parent } });
      expect(draw().centre[0]).toBeCloseTo(0.25, 1);

      resetWorld(world);
      const first = addEntity(world);
      addComponent(world, first, set(Mesh, { geometry: square, color: GREEN, unlit: true }));
      Transform.position.z[first] = -4;
      engine.spawn({ Camera: { fov: 90 } });
      expectColor(draw().centre, GREEN);
      expect(engine.stats.entities).toBe(1);
    }
  });

  test('an id that bitECS hands out again inherits nothing', () => {
    const { world, square, pane, draw, Transform, Mesh, Transparency } = createGame();
    const old = pane(-3, RED, { opacity: 0.1 }, { Transform: { scale: 0.01 } });
    draw();
    removeEntity(world, old);
    expect(addEntity(world)).toBe(old);
    addComponent(world, old, set(Transform, { position: [0, 0, -3] }));
    addComponent(world, old, set(Mesh, { geometry: square, unlit: true }));
    addComponent(world, old, Transparency);
    expectColor(draw().at(38, 32), [1, 1, 1]);
  });
});

describe('two engines in a page', () => {
  test('keep the same entity ids apart, and one outlives the other', () => {
    const [left, right] = [createStage(), createStage({ technique: 'exact' })];
    const entity = left.pane(-3, RED, { opacity: 0.5 });
    expect(right.pane(-3, BLUE, { opacity: 0.75 })).toBe(entity);
    expectColor(left.draw().centre, [0.5, 0, 0]);
    const before = right.draw();
    expectColor(before.centre, [0, 0, 0.75]);

    left.engine.components.Transparency.opacity[entity] = 1;
    expectColor(left.draw().centre, RED);
    left.engine.dispose();
    expect(countDifferences(right.draw(), before)).toBe(0);
  });

  test("refuse each other's resources", () => {
    const [left, right] = [createStage(), createStage()];
    expect(() => right.engine.spawn({ Mesh: { geometry: left.square } })).toThrow(/belongs to another engine/);
  });

  test('can share one world, and each draws what has its own components', () => {
    const world = createWorld();
    const [main, map] = [createStage({ world }), createStage({ world })];
    const unit = main.pane(-3, RED);
    map.engine.set(unit, {
      Transform: { position: [0, 0, -3] },
      Mesh: { geometry: map.square, color: BLUE, unlit: true },
    });
    expectColor(main.draw().centre, RED);
    expectColor(map.draw().centre, BLUE);
    removeEntity(world, unit);
    for (const { draw } of [main, map]) expectColor(draw().centre, BLACK);
  });
});
