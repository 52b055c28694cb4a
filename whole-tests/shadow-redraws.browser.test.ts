import { animation } from '@pellucid/animation';
import { billboardGroups, box, updateGeometry } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { physical } from '@pellucid/render-physical';
import { shadows } from '@pellucid/render-transparency';
import { expect, it } from 'vitest';
import { loseGpu, spyOnLinks } from '../test-kit/backend.ts';
import { RED, WHITE, countDifferences, createStage, expectColor } from '../test-kit/stage.ts';
import { paint, solid } from '../test-kit/textures.ts';

/**
 * The camera sees nothing but a wall, in one draw call. A point light at z = 2 has a caster in the face that looks at
 * the wall, and another in the opposite face.
 */
function createWatchedStage(...plugins) {
  const stage = createStage({ camera: { projection: 'orthographic', height: 8 } });
  const { engine, pane, draw } = stage;
  for (const plugin of [shadows(), ...plugins]) engine.use(plugin);
  const wall = pane(-2, WHITE, undefined, {
    Transform: { scale: 4 },
    Mesh: { unlit: false },
    Shadows: { cast: false },
  });
  const light = engine.spawn({
    Transform: { position: [0, 0, 2] },
    Light: { type: 'point', range: 50 },
    ShadowMap: { resolution: 128 },
  });
  const [caster, behind] = [1, 4].map((z) => pane(z, WHITE, undefined, { Transform: { scale: 0.25 } }));
  const shadowDraws = (dt = 0) => (engine.step(dt), engine.stats.drawCalls - 1);

  /** The change shows in the next frame, as it does in maps that are drawn afresh, and nothing is drawn after that. */
  function expectShown(change, dt = 0) {
    const before = draw();
    change();
    const after = draw(dt);
    expect(countDifferences(after, before, 20), `${change} shows`).toBeGreaterThan(0);
    expect(shadowDraws(), `${change} settles`).toBe(0);
    engine.set(light, { ShadowMap: null });
    engine.step(0);
    engine.set(light, { ShadowMap: { resolution: 128 } });
    expect(countDifferences(draw(), after), `${change} is right`).toBe(0);
  }
  return { ...stage, wall, light, caster, behind, shadowDraws, expectShown };
}

it('a face is drawn again only when something in it has changed', () => {
  const { engine, pane, camera, light, caster, behind, wall, shadowDraws } = createWatchedStage(physical());
  const { Transform, Mesh, Light } = engine.components;
  const video = engine.createTexture(solid([255, 0, 0, 255], 2));
  engine.set(caster, { Mesh: { texture: video } });
  const far = pane(90, WHITE, { opacity: 0.5 });
  expect(shadowDraws()).toBe(2);
  const steps = [
    [0, () => {}],
    [0, () => engine.set(camera, { Transform: { position: [0.1, 0, 0] } })],
    [0, () => (Light.intensity[light] = 2)],
    [0, () => engine.set(light, { Transform: { rotation: [0, 1, 0, 0] }, ShadowMap: { strength: 0.5 } })],
    [0, () => (Transform.position.x[far] = 3)],
    [0, () => (Mesh.color.r[wall] = 0.5)],
    [0, () => engine.despawn(far)],
    [0, () => video.update(solid([0, 255, 0, 255], 2))],
    [1, () => (Transform.position.x[behind] = 0.1)],
    [1, () => engine.set(caster, { Transform: { scale: 0.2 } })],
    [2, () => (Transform.position.y[light] = 0.1)],
    // Glass is drawn twice, and the first needs a new layer, for which all is drawn again.
    [3, () => engine.set(behind, { Mesh: { unlit: false }, Physical: { normalMap: video }, Transmission: {} })],
    [2, () => video.update(solid([128, 128, 255, 255], 2))],
    [0, () => engine.set(camera, { Transform: { position: [0, 0, 0] } })],
  ];
  for (const [draws, change] of steps) {
    change();
    expect(shadowDraws(0.1), String(change)).toBe(draws);
    expect(shadowDraws(0.1), `after ${change}`).toBe(0);
  }
  engine.spawn({ Light: {}, ShadowMap: { resolution: 64 } });
  expect(shadowDraws()).toBeGreaterThan(2);
  expect(shadowDraws(0.1)).toBe(0);
});

it('edits of components, textures and geometry reach the map', () => {
  const { engine, caster, light, expectShown } = createWatchedStage(billboardGroups(), physical());
  const { Transform, Transparency } = engine.components;
  const halves = (side) => paint(4, 4, (x) => [255, 255, 255, x < 2 === side ? 255 : 0]);
  const texture = engine.createTexture(halves(true));
  const geometry = engine.createGeometry(box());
  const parent = engine.spawn({ Transform: { position: [0, 0, 1] } });
  [
    () => engine.set(caster, { Transform: { parent, position: [0.2, 0, 0] } }),
    () => (Transform.position.y[parent] = 0.2),
    () => engine.set(parent, { Billboard: { roll: 2 }, BillboardGroup: {} }),
    () => engine.set(parent, { Billboard: { roll: 4 } }),
    () => engine.set(parent, { Hidden: {} }),
    () => engine.set(parent, { Hidden: null, Fade: { opacity: 0.5 } }),
    () => engine.set(parent, { Fade: { opacity: 0.8 } }),
    () => engine.set(parent, { FadeLighting: { keepShadow: true } }),
    () => engine.set(caster, { Mesh: { texture }, Transparency: { mode: 'cutout' } }),
    () => texture.update(halves(false)),
    () => engine.set(caster, { UvRect: { width: 0.5 } }),
    () => texture.dispose(),
    () => engine.set(caster, { Transparency: { mode: 'blend', opacity: 0.5 }, Mesh: { color: RED } }),
    () => (Transparency.opacity[caster] = 0.2),
    () => engine.set(caster, { Transparency: null, Mesh: { geometry } }),
    () => updateGeometry(engine, geometry, { positions: Array.from(box().positions, (x) => x * 2) }),
    () => engine.set(light, { Light: { type: 'spot' } }),
    () => engine.set(light, { SpotCone: { outerAngle: 0.5 } }),
    () => engine.despawn(caster),
  ].forEach((change) => expectShown(change));
});

it("so do a material's uniforms, textures, time and camera, and a plugin's uniforms and tables", () => {
  const { engine, caster, camera, expectShown, shadowDraws } = createWatchedStage();
  const moved = (by, uniforms) =>
    engine.createMaterial({ vertex: `void displace(inout Vertex v) { v.position.x += ${by}; }`, uniforms, reach: 0.5 });
  const [shift, mask] = [[0.1, 0], engine.createTexture(solid([0, 0, 0, 255]))];
  const shifted = moved('shift.x + amount + mask(v.uv).r', { shift, amount: 0, mask });
  expectShown(() => engine.set(caster, { Mesh: { material: shifted } }));
  expect(shadowDraws(0.1)).toBe(0);
  expectShown(() => (shifted.uniforms.amount = -0.3));
  expectShown(() => (shift[0] = 0.2));
  expectShown(() => mask.update(solid([60, 0, 0, 255])));
  engine.set(caster, { Mesh: { material: moved('time') } });
  expectShown(() => {}, 0.2);
  engine.set(caster, { Mesh: { material: moved('cameraPosition.z') } });
  expectShown(() => engine.set(camera, { Transform: { position: [0, 0, 0.2] } }));

  engine.use(({ scene, renderer }) => {
    const gusts = scene.createTable(1);
    const wind = scene.declareFeature({
      uniforms: { wind: 0 },
      vertexTables: { gusts },
      vertexHead: 'uniform float wind;',
      vertex: 'vertex.position.y += wind + fetch(gusts, 0).x;',
    });
    scene.addStyler(undefined, (start, end) => start <= caster && caster < end && wind.giveTo(caster));
    expectShown(() => (renderer.uniforms.wind = 0.2));
    expectShown(() => (gusts.touch(0, 1), (gusts.floats[0] = -0.3)));
  });
});

it('so do poses and particles', () => {
  const { engine, caster, expectShown, shadowDraws } = createWatchedStage(animation(), particles());
  const targets = engine.createMorphTargets([{ positions: [1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0] }]);
  expectShown(() => engine.set(caster, { Morph: { targets, weights: [0.5] } }));
  expect(shadowDraws(0.1)).toBe(0);
  expectShown(() => engine.set(caster, { Morph: { weights: [-1] } }));
  engine.despawn(caster);
  const Emitter = { rate: 0, burst: 1, speed: 1, spread: 0, size: 0.3, lifetime: 9, opacity: 1 };
  expectShown(() => engine.spawn({ Transform: { position: [0, 0, 1] }, Emitter }), 0.1);
  expectShown(() => {}, 0.2);
});

it('maps come back after a lost context, a warm-up leaves nothing to compile, and physical surfaces receive', async () => {
  const { engine, canvas, wall, caster, light, draw } = createWatchedStage(physical());
  const links = spyOnLinks(canvas);
  engine.set(wall, { Physical: { roughness: 1 } });
  engine.set(caster, { Fade: {} });
  engine.set(light, { Transform: { position: [500, 0, 2] } });
  await engine.warmUp();
  links.mockClear();
  draw();
  engine.set(light, { Transform: { position: [0, 0, 2] } });
  expectColor(draw().centre, [0, 0, 0]);
  engine.set(caster, { Fade: { opacity: 0.5 } });
  const before = draw();
  expect(before.centre[0]).toBeGreaterThan(0.5);
  expect(before.centre[0]).toBeLessThan(before.at(21, 32)[0] - 0.05);
  expect(links).not.toHaveBeenCalled();
  await loseGpu(canvas)();
  expect(countDifferences(draw(), before)).toBe(0);
});
