import { hasComponent } from 'bitecs';
import { expect, test } from 'vitest';
import { BLACK, BLUE, GREEN, RED, TECHNIQUES, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';
import { outlines } from '../../src/embedding/outlines.ts';
import source from '../../src/embedding/outlines.ts?raw';

/** Its pane covers the pixels from 24 to 39. */
function createOutlined(Outline, options) {
  const stage = createStage(options);
  stage.engine.use(outlines({ width: 3 }));
  return { ...stage, entity: stage.pane(-4, RED, { opacity: 0.5 }, { Outline }) };
}

test('the plugin imports nothing but public exports', () => {
  const imported = new Set(Array.from(source.matchAll(/from '(.*)'/g), ([, path]) => path));
  expect([...imported]).toEqual(['@pellucid/core/plugin', 'bitecs']);
});

test.each(TECHNIQUES)("its pass draws around the mesh under '%s'", (technique) => {
  const picture = createOutlined({ color: GREEN }, { technique, antialias: true }).draw();
  expectColor(picture.at(20, 32), BLACK);
  for (const x of [21, 23, 40, 42]) expectColor(picture.at(x, 32), GREEN);
  expectColor(picture.at(24, 32), [0.5, 0, 0]);
});

test("its pass follows a cutout's shape, and shows through a wall", () => {
  const { engine, entity, pane, draw } = createOutlined({ color: GREEN });
  const data = new Uint8Array([255, 255, 255, 255, 0, 0, 0, 0]);
  const texture = engine.createTexture({ width: 2, height: 1, data }, { filter: 'nearest' });
  engine.set(entity, { Mesh: { texture }, Transparency: { mode: 'cutout', opacity: 1 } });
  pane(-1, BLUE);
  const picture = draw();
  expectColor(picture.at(33, 32), GREEN);
  for (const x of [28, 41]) expectColor(picture.at(x, 32), BLUE);
});

test('its system fades the outline, and then removes the component', () => {
  const { engine, entity, draw } = createOutlined({ decay: 0.5 });
  expectColor(draw().at(22, 32), WHITE);
  expectColor(draw(1).at(22, 32), [0.5, 0.5, 0.5]);
  expectColor(draw(1).at(22, 32), BLACK);
  expect(hasComponent(engine.world, entity, engine.components.Outline)).toBe(false);
});

test('its component is checked like any other', () => {
  const { engine, entity } = createOutlined({});
  expect(() => engine.set(entity, { Outline: { strength: 2 } })).toThrow(/Outline.strength.*from 0 to 1/);
  expect(() => engine.set(entity, { Outline: { colour: RED } })).toThrow(/Outline.colour.*'color'/);
});
