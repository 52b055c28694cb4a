import { animation } from '@pellucid/animation';
import { billboardGroups, box, lines, quad, sphere } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { physical } from '@pellucid/render-physical';
import { shadows, volumes } from '@pellucid/render-transparency';
import { expect, it, vi } from 'vitest';
import { needsOfFeature } from '../packages/core/src/shader/needs.ts';
import { isWebGpu } from '../test-kit/backend.ts';
import { holdToLeastLimits } from '../test-kit/device-limits.ts';
import { runLength } from '../test-kit/length.ts';
import { BLUE, RED, TECHNIQUES, WHITE, createStage, expectColor } from '../test-kit/stage.ts';
import { solid } from '../test-kit/textures.ts';

function createFullStage(options) {
  const stage = createStage({ size: 32, ...options });
  stage.engine
    .use(shadows())
    .use(physical())
    .use(animation())
    .use(particles())
    .use(lines())
    .use(billboardGroups())
    .use(volumes());
  return stage;
}

/** Four textures of four sizes, in one stage or both, and every input that a material can read. */
function greedyMaterial(engine, inBothStages) {
  const names = ['a', 'b', 'c', 'd'];
  const all = (uv) => names.map((name) => `${name}(${uv}).r`).join(' * ');
  return engine.createMaterial({
    uniforms: Object.fromEntries(
      names.map((name, i) => [name, engine.createTexture(solid([255, 255, 255, 255], i + 2))]),
    ),
    reach: 0.01,
    vertex: `void displace(inout Vertex v) { v.position.z += 0.001 * ${all('v.uv')}; }`,
    fragment: `void surface(inout Surface s) { s.color = s.color * ${inBothStages ? all('s.uv') : 's.uv.x'} + (s.localPosition + s.origin) * 1e-6; }`,
  });
}

/** A tangle in the middle, and in a corner a sheet and a tank with every feature, in lamplight and eight volumes. */
function drawEverything(technique, isTooMuch) {
  const most = holdToLeastLimits();
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { engine, pane, draw } = createFullStage({ technique });
  const material = greedyMaterial(engine, true);
  const texture = engine.createTexture(solid([128, 128, 255, 255]));
  const colored = (shape) =>
    engine.createGeometry({ ...shape, colors: Array((shape.positions.length / 3) * 4).fill(1) });
  const Transform = { position: [1.5, 1.5, -2], scale: 0.3 };
  const others = ['Shading', 'UvRect', 'Billboard', 'Decal', 'Glass', 'SoftEdges', 'Shadows', 'Clearcoat'];
  const everything = (shape) => ({
    Transform,
    Mesh: { geometry: colored(shape), material, texture, unlit: false },
    Morph: {
      targets: engine.createMorphTargets([{ positions: Array(shape.positions.length).fill(0.01) }]),
      weights: [1],
    },
    Fade: { opacity: 0.9 },
    Physical: { normalMap: texture },
    ...Object.fromEntries(others.map((name) => [name, {}])),
  });
  engine.spawn({ Light: {}, ShadowMap: { resolution: 16 } });
  engine.spawn({ Light: { type: 'point', intensity: 0.001 }, ShadowMap: { resolution: 32 } });
  for (let i = 0; i < 8; i++) engine.spawn({ Transform, Volume: { density: 0.01, softness: 0.5, noise: 0.5 } });
  pane(-2, WHITE, { mode: 'hashed' }, { ...everything(quad()), Transmission: {} });
  const block = pane(-2, WHITE, { opacity: 0.5 }, { ...everything(box()), Transmission: { measured: true } });
  if (!isTooMuch) engine.set(block, { Mesh: { material: greedyMaterial(engine, false) }, SoftEdges: null });
  const tank = { geometry: engine.createGeometry(box()) };
  pane(-2, WHITE, undefined, { Transform, Mesh: tank, Transmission: { measured: true } });
  pane(-3, RED, { opacity: 0.5 }, { Transform: { scale: 0.8 }, Mesh: { material } });
  const ball = engine.createGeometry(sphere({ radius: 0.6, segments: 8 }));
  pane(-3.1, BLUE, { opacity: 0.5 }, { Mesh: { geometry: ball, doubleSided: true } });

  const { centre } = draw();
  if (['sorted', 'weighted'].includes(technique)) expect(Math.min(centre[0], centre[2])).toBeGreaterThan(0.2);
  else expectColor(centre, [0.25, 0, 0.625]);
  if (!isWebGpu) expect(most.samplers).toBeGreaterThan(12);
  console.log(JSON.stringify(most), warn.mock.calls.join('\n'));
  return warn.mock.calls.filter(([text]) => text.includes('without the feature'));
}

it.each(runLength(['exact'], TECHNIQUES))(
  'under %s, a mesh with every feature keeps them all within the least limits, and shares a tangle',
  (technique) => expect(drawEverything(technique, false)).toEqual([]),
);

it.runIf(runLength(false, true))('measured glass with more textures than fit loses features, and says so', () => {
  expect(drawEverything('exact', true).join()).toContain('samplers in the fragment shader');
});

it('each of our features declares all that its code reads and changes', () => {
  const { engine } = createFullStage();
  engine.use(({ scene }) => {
    const { all } = scene.features;
    expect(all.length).toBeGreaterThan(20);
    for (const { feature, label, needs, bit } of all) {
      const found = needsOfFeature({ ...feature, reads: undefined, changes: undefined });
      expect([...needs.reads, ...needs.changes], label).toEqual(
        expect.arrayContaining([...found.reads, ...found.changes]),
      );
      expect(bit || (feature.name && feature.reads), label).toBeTruthy();
    }
  });
});

it("a material's own names clash with no feature that comes into view", () => {
  const { engine, pane, draw } = createFullStage();
  const material = engine.createMaterial({
    vertex: '#define size 0.0\nvoid displace(inout Vertex v) { v.position.z += size; }',
    fragment: `
      #define TRANSMISSION 1.0
      #define cover alpha
      const float gain = 1.0, occlusion = 1.0, _one = 1.0;
      struct Optics { float glazing; };
      Optics glazing() { float MAPS = 1.0; return Optics(MAPS); }
      void surface(inout Surface s) { s.cover *= TRANSMISSION * gain * occlusion * _one * glazing().glazing; }`,
  });
  pane(-2, RED, { opacity: 0.5 }, { Mesh: { material } });
  const Transform = { position: [1.7, 1.7, -2], scale: 0.1 };
  engine.spawn({ Transform, Emitter: { age: 1, speed: 0, size: 0.01 } });
  pane(-2, WHITE, undefined, { Transform, Mesh: { unlit: false }, Physical: {}, Transmission: {} });
  expectColor(draw().centre, [0.5, 0, 0]);
  const declaring = (global) => () =>
    engine.createMaterial({ name: 'mine', fragment: `${global} void surface(inout Surface s) {}` });
  expect(declaring('uniform sampler2D extra;')).toThrow("'mine' declares the uniform 'extra'");
  expect(declaring('flat in float vExtra;')).toThrow("'mine' declares the varying 'vExtra'");
});
