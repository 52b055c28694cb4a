import { picking } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { describe, expect, it } from 'vitest';
import { BLACK, BLUE, GREEN, RED, WHITE, createStage, expectColor } from '../test-kit/stage.ts';

describe('Layers', () => {
  it('shows a camera what shares a bit with it, and picks follow', () => {
    const { engine, camera, pane, draw } = createStage();
    engine.use(picking());
    const wall = pane(-4, RED);
    const veil = pane(-2, BLUE, { opacity: 0.5 }, { Layers: { mask: 1 << 31 } });
    const look = () => [
      draw()
        .centre.slice(0, 3)
        .map((part) => Math.round(part * 2)),
      engine.pick(32, 32)?.entity,
    ];
    expect(look()).toEqual([[2, 0, 0], wall]);
    engine.set(camera, { Layers: { mask: ~0 } });
    expect(look()).toEqual([[1, 0, 1], veil]);
    engine.components.Layers.mask[veil] = 0;
    expect(look()).toEqual([[2, 0, 0], wall]);
    engine.set(camera, { Layers: { mask: 2 } });
    expect(look()).toEqual([[0, 0, 0], undefined]);
  });

  it('draws an overlay over nearer things, and picks through its gaps', () => {
    const { engine, pane, draw } = createStage();
    engine.use(picking());
    const wall = pane(-1, RED);
    const arm = pane(-8, GREEN, undefined, { Layers: { mask: 2 } });
    engine.spawn({ Camera: { fov: 90, clear: false }, Layers: { mask: 2 } });
    const picture = draw();
    expectColor(picture.centre, GREEN);
    expectColor(picture.at(10, 10), RED);
    expect([engine.pick(32, 32).entity, engine.pick(10, 10).entity]).toEqual([arm, wall]);
  });

  it('gives each camera the lights and the shadows of its own layers', () => {
    const { engine, pane, draw } = createStage({ camera: { viewport: [0, 0, 0.5, 1] } });
    engine.use(shadows());
    engine.spawn({ Camera: { fov: 90, viewport: [0.5, 0, 0.5, 1] }, Layers: { mask: 3 } });
    pane(-4, WHITE, undefined, { Mesh: { unlit: false }, Shading: { specular: 0 } });
    const caster = pane(1, WHITE, undefined, { Layers: { mask: 2 } });
    engine.spawn({ Light: { color: 'red' }, ShadowMap: { resolution: 64 } });
    engine.spawn({ Light: { type: 'ambient', color: 'blue' }, Layers: { mask: 2 } });
    let picture = draw();
    expectColor(picture.at(16, 32), RED);
    expectColor(picture.at(48, 32), BLUE);
    engine.set(caster, { Hidden: {} });
    picture = draw();
    expectColor(picture.at(48, 32), [1, 0, 1]);
  });
});

describe('Hidden', () => {
  it('hides all under it, follows a change of parent, and leaves cameras drawing', () => {
    const { engine, camera, pane, draw } = createStage();
    const root = engine.spawn({ Hidden: {} });
    const limb = engine.spawn({ Transform: { parent: root } });
    engine.set(camera, { Transform: { parent: root } });
    pane(-4, WHITE, undefined, { Mesh: { unlit: false } });
    engine.spawn({ Transform: { parent: limb }, Light: { type: 'ambient', color: RED } });
    const veil = pane(-2, BLUE, { opacity: 0.5 }, { Transform: { parent: limb } });
    expectColor(draw().centre, BLACK);
    engine.components.Transform.parent[veil] = 0;
    expectColor(draw().centre, [0, 0, 0.5]);
    engine.set(root, { Hidden: null });
    expectColor(draw().centre, [0.5, 0, 0.5]);
    engine.set(veil, { Hidden: {} });
    expectColor(draw().centre, RED);
    engine.despawn(veil);
    expect(pane(-2, GREEN)).toBe(veil);
    expectColor(draw().centre, GREEN);
  });

  it("gives way to a plugin's own component of that name", () => {
    const { engine, pane, draw } = createStage();
    engine.use(({ defineComponent }) => void defineComponent({ name: 'Hidden', fields: {} }));
    pane(-2, RED, undefined, { Hidden: {} });
    expectColor(draw().centre, RED);
  });

  it('is warmed up, and stays hidden', async () => {
    const { engine, pane, draw } = createStage();
    pane(-2, RED, undefined, { Hidden: {} });
    await engine.warmUp();
    expectColor(draw().centre, BLACK);
  });
});
