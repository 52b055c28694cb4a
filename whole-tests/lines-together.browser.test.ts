import { billboardGroups, lines, sphere, updateGeometry } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { physical } from '@pellucid/render-physical';
import { shadows } from '@pellucid/render-transparency';
import { expect, it } from 'vitest';
import { loseGpu } from '../test-kit/backend.ts';
import { contextOf } from '../test-kit/gl-objects.ts';
import { RED, WHITE, countDifferences, createCanvas, createStage } from '../test-kit/stage.ts';
import { solid } from '../test-kit/textures.ts';

const ACROSS = [-4, 0, -2, 4, 0, -2];

it('lines and groups add no varying or sampler to a shader with the most features', () => {
  const canvas = createCanvas();
  const gl = contextOf(canvas);
  const shaderSource = gl.shaderSource.bind(gl);
  const sources = [];
  gl.shaderSource = (shader, source) => (sources.push(source), shaderSource(shader, source));
  const { engine, pane, draw } = createStage({ canvas });
  engine.use(shadows()).use(physical()).use(lines()).use(billboardGroups());
  const fragment = 'void surface(inout Surface s) { s.color += (s.origin + s.localPosition) * 1e-6; }';
  const Mesh = {
    unlit: false,
    material: engine.createMaterial({ fragment }),
    texture: engine.createTexture(solid([255, 0, 0, 255])),
  };
  const everything = {
    Physical: {},
    Shading: {},
    UvRect: {},
    Billboard: {},
    BillboardGroup: {},
    Decal: {},
    Shadows: {},
  };
  const parent = pane(-3, WHITE, { opacity: 0.5 }, { Mesh, ...everything });
  function declared() {
    sources.length = 0;
    draw();
    const source = sources.findLast((each) => each.includes('invariant gl_Position'));
    return source.match(/^(flat |centroid )?out .*|uniform u?sampler[^;]*/gm);
  }
  const before = declared();
  engine.spawn({
    Transform: { parent },
    Mesh: { ...Mesh, geometry: engine.createLines({ positions: ACROSS }) },
    Transparency: {},
  });
  expect(declared()).toEqual(before);
  expect(sources.join()).toContain('strokeCode');
});

it.each(['createLines', 'createPoints'])('an emitter of %s shows its particles, and never itself', (create) => {
  const { engine, camera, draw } = createStage();
  const geometry = engine
    .use(lines())
    .use(particles())
    [create]({ positions: [0, 0, 0, 0, 0.01, 0], width: 20 });
  const countLit = () => draw(0.1).count(([red]) => red > 0.5);
  const emitter = engine.spawn({ Mesh: { geometry }, Emitter: { rate: 0 } });
  for (const z of [2, 5, 20]) {
    engine.set(camera, { Transform: { position: [0, 0, z] } });
    expect(countLit()).toBe(0);
  }
  // The particle stays far off, 4 pixels past the picture's edge, while its emitter comes close.
  engine.despawn(emitter);
  const Emitter = { burst: 1, speed: 0, lifetime: 100, size: 1, opacity: 1 };
  const mover = engine.spawn({ Transform: { position: [72, 0, -44] }, Mesh: { geometry }, Emitter });
  const atFirst = countLit();
  engine.set(mover, { Transform: { position: [0, 0, 19] } });
  expect(atFirst).toBeGreaterThan(60);
  expect([countLit(), countLit()]).toEqual([atFirst, atFirst]);
});

it('a width in pixels follows the pixel ratio', () => {
  const canvas = document.body.appendChild(createCanvas());
  canvas.style.cssText = 'width: 32px; height: 32px';
  const { engine, draw } = createStage({ canvas, pixelRatio: 2 });
  engine.spawn({ Mesh: { geometry: engine.use(lines()).createLines({ positions: ACROSS, width: 3 }) } });
  expect(draw().count(([red]) => red === 1)).toBe(6 * 64);
});

it('lines and updated geometry come back after a lost context, with the changes made meanwhile', async () => {
  const { engine, canvas, square, pane, draw } = createStage();
  const line = engine.use(lines()).createLines({ positions: ACROSS, width: 3 });
  engine.spawn({ Mesh: { geometry: line }, Transparency: { opacity: 0.5 } });
  pane(-2, RED);
  updateGeometry(engine, square, sphere({ segments: 48 }));
  const before = draw();
  line.update({ width: 9 });
  updateGeometry(engine, square, sphere({ segments: 64, radius: 1 }));
  expect(countDifferences(draw(), before)).toBeGreaterThan(100);

  const restore = loseGpu(canvas);
  line.update({ width: 3 });
  updateGeometry(engine, square, sphere({ segments: 48 }));
  engine.step();
  await restore();
  expect(countDifferences(draw(), before)).toBe(0);
});
