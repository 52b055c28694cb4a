import { lines, picking } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { expect, it, vi } from 'vitest';
import { onlyOnWebGl } from '../../../test-kit/backend.ts';
import { BLACK, GREEN, TECHNIQUES, WHITE, expectColor } from '../../../test-kit/stage.ts';
import { radianceFile } from './radiance-file.ts';
import { createPhysicalStage, grey, sunToward, toLinear, toSrgb } from './stage.ts';

const MATTE = { Specular: { amount: 0 } };
const GLOW = { emissive: [1, 0.5, 0], emissiveStrength: 0.5, ior: 1, roughness: 0 };
const GLOWN = [0.5, toLinear(0.5) / 2, 0].map(toSrgb);

it('every technique blends physical panes alike, in front of the sky', async () => {
  const { engine, surface, draw } = createPhysicalStage();
  engine.spawn({
    Environment: { map: await engine.loadEnvironment(radianceFile(2, 1, () => [0, 0, 1])), background: true },
  });
  for (const z of [-3, -4])
    surface(GLOW, { Transform: { position: [0, 0, z] }, Mesh: { color: BLACK }, Transparency: { opacity: 0.5 } });
  for (const technique of TECHNIQUES) {
    engine.transparency.technique = technique;
    expectColor(draw().centre, [GLOWN[0] * 0.75, GLOWN[1] * 0.75, 0.25], 2);
  }
});

it('fog, Fade, a cutout and a material each do their part', () => {
  const { engine, camera, surface, texture, draw } = createPhysicalStage();
  engine.spawn({ Light: { type: 'ambient', intensity: 0.5 } });
  const material = engine.createMaterial({
    fragment: 'void surface(inout Surface s) { s.metalness = 0.0; s.color.g = 0.0; }',
  });
  const Mesh = {
    texture: texture([
      [
        [255, 255, 255, 255],
        [255, 255, 255, 0],
      ],
    ]),
    material,
  };
  surface({ metalness: 1, ior: 1, roughness: 0 }, { Mesh, Transparency: { mode: 'cutout' }, Fade: { opacity: 0.5 } });
  engine.set(camera, { Fog: { color: GREEN, density: Math.LN2 / 3 } });
  const { at } = draw();
  expectColor(at(16, 32), [toSrgb(0.5) / 4, 0.25, toSrgb(0.5) / 4], 2);
  expectColor(at(48, 32), BLACK, 0);
});

it('a shadow takes only its light, and the sky neither casts one nor is picked', async () => {
  const { engine, surface, draw } = createPhysicalStage();
  const picker = engine.use(shadows()).use(picking());
  const map = await engine.loadEnvironment(radianceFile(2, 1, () => [0.25, 0.25, 0.25]));
  engine.spawn({ Environment: { map, background: true } });
  engine.spawn({ ...sunToward([0, 0, 1], { intensity: 0.5 }), ShadowMap: { resolution: 128 } });
  const wall = surface({}, { ...MATTE, Transform: { position: [0, -1, -3] } });
  surface({}, { ...MATTE, Transform: { position: [-1, 0, 1] } });
  const { at } = draw();
  expectColor(at(48, 48), grey(0.75), 1);
  expectColor(at(16, 48), grey(0.25), 1);
  expect([picker.pick(48, 48)?.entity, picker.pick(48, 16)]).toEqual([wall, undefined]);
});

/** What a plugin for glass would do, which here shows `passed` in place of the surface. */
const showPassed = ({ renderer, scene }) => {
  const bit = renderer.addFeature({
    surface: 's.transmission = 0.75; s.ior = 3.0;',
    light: 'if (gl_FragCoord.x > 32.0) s.color = toOpenSrgb(s.passed);',
  });
  scene.addStyler(undefined, (start, end) => {
    for (let entity = start; entity < end; entity++) scene.drawables.features[entity] |= bit;
  });
};

it.each(['before', 'after'])('a feature that is added %s learns how much light passes', (order) => {
  const { engine, surface, draw } = createPhysicalStage({ first: order === 'before' ? showPassed : undefined });
  if (order === 'after') engine.use(showPassed);
  engine.spawn({ Light: { type: 'ambient' } });
  surface({ roughness: 0, ior: 2 }, { Mesh: { color: [1, 0, 1] } });
  const { at } = draw();
  expectColor(at(16, 32), [0.25 + 0.75 * 0.25, 0.25].map(toSrgb), 1);
  expectColor(at(48, 32), [0.75 * 0.75, 0].map(toSrgb), 1);
});

it('no shader takes more samplers than every device has, however many sizes of map there are', () => {
  onlyOnWebGl('WebGL itself');
  const { engine, surface, texture, draw } = createPhysicalStage({ technique: 'peel' });
  engine.use(shadows()).use((context) => {
    const bit = context.renderer.addFeature({ fragmentHead: 'uniform sampler2D spare1, spare2;' });
    context.scene.reserveSamplers(bit, 2);
    context.scene.addStyler(undefined, (start, end) => {
      for (let entity = start; entity < end; entity++) context.scene.drawables.features[entity] |= bit;
    });
  });
  const sources = vi.spyOn(WebGL2RenderingContext.prototype, 'shaderSource');
  engine.spawn({ ...sunToward([0, 0, 1], { intensity: 0 }), ShadowMap: { resolution: 16 } });
  for (let i = 0; i < 8; i++) {
    const emissiveMap = texture([Array(i + 1).fill([i * 32, 255, 0, 255])]);
    const Transform = { position: [(i - 3.5) / 4, 0, -3], scale: [1 / 8, 1, 1] };
    surface({ emissive: WHITE, emissiveMap }, { Transform, Transparency: {}, SoftEdges: {}, Shadows: { cast: false } });
  }
  surface({}, { Transform: { position: [0, 0, -9] } });
  const { at } = draw();
  for (let i = 0; i < 8; i++) expectColor(at(i * 8 + 4, 32), [(i * 32) / 255, 1, 0], 1);
  const counts = sources.mock.calls.map(
    ([, code]) =>
      code
        .match(/uniform \w*sampler[^;]*/g)
        ?.join()
        .split(',').length ?? 0,
  );
  expect(Math.max(...counts)).toBeGreaterThan(12);
  expect(Math.max(...counts)).toBeLessThanOrEqual(16);
});

it('after warmUp, the first frame compiles and prefilters nothing', async () => {
  const { engine, surface, texture, draw } = createPhysicalStage();
  engine.spawn({
    Environment: { map: await engine.loadEnvironment(radianceFile(2, 1, () => WHITE)), background: true },
  });
  surface({ normalMap: texture([[[128, 128, 255, 255]]]) });
  await engine.warmUp();
  const links = vi.spyOn(WebGL2RenderingContext.prototype, 'linkProgram');
  expectColor(draw().centre, WHITE, 1);
  expect(links).not.toHaveBeenCalled();
});

it('a leaf glows against a sun that casts shadows, but not where another shades it', () => {
  const { engine, surface, draw } = createPhysicalStage();
  engine.use(shadows()).spawn({ ...sunToward([0, 0.8, -0.6]), ShadowMap: { resolution: 256 } });
  surface({}, { Specular: { amount: 0 }, DiffuseTransmission: { amount: 1 } });
  surface({}, { Transform: { position: [-1, 4, -6] } });
  const { at } = draw();
  expectColor(at(48, 32), grey(0.6), 1);
  expectColor(at(16, 32), grey(0), 1);
});

it('a line with Physical stays unlit', () => {
  const { engine, draw } = createPhysicalStage();
  const geometry = engine.use(lines()).createLines({ positions: [-1, 0, -2, 1, 0, -2], width: 8 });
  engine.spawn({ Mesh: { geometry, color: [1, 0.5, 0] }, Physical: { metalness: 1 } });
  expectColor(draw().centre, [1, 0.5, 0]);
});
