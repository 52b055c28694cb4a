import { quad } from '@pellucid/core';
import { describe, expect, it, vi } from 'vitest';
import { onlyOnWebGl } from '../../../test-kit/backend.ts';
import { BALL, LYING, fromAbove, smoke, water, waves } from '../../../test-kit/game-scenes.ts';
import { createJudge } from '../../../test-kit/judge.ts';
import { createRandom } from '../../../test-kit/random.ts';
import { compareWithReference, referencePicture } from '../../../test-kit/reference.ts';
import { BLUE, GREEN, RED, WHITE, countDifferences, createStage, expectColor } from '../../../test-kit/stage.ts';
import { HARD_SCENES, SHAPES, glass, spawnScene, stage } from '../../../test-kit/tangles.ts';

const PER_PIXEL = ['peel', 'dual-peel', 'a-buffer', 'exact'];
const sized = (size) => [size, size, size];

function expectRight(judge, name, scene) {
  const { judged, wrong, approximatedLayers } = judge(name, scene);
  expect({ wrong, approximatedLayers }, name).toEqual({ wrong: 0, approximatedLayers: 0 });
  expect(judged, name).toBeGreaterThan(300);
}

const besideCrossing = (more) => ({
  ...HARD_SCENES.crossing,
  objects: [
    ...HARD_SCENES.crossing.objects,
    { geometry: SHAPES.ring, color: GREEN, position: [0, 1.7, 0], scale: sized(0.3), ...more },
  ],
});

function bather() {
  const fade = { opacity: 0.6 };
  return fromAbove([
    { geometry: SHAPES.box, color: WHITE, fade, scale: sized(1.4) },
    water(3),
    { geometry: SHAPES.ring, color: WHITE, fade, position: [0.6, 0.1, 0.5] },
    glass(SHAPES.ball, RED, { fade, position: [-0.6, 0, 0.5] }),
    { geometry: SHAPES.ring, color: WHITE, fade: { opacity: 0.4 }, position: [0.9, 0.2, 0.6], rotation: LYING },
  ]);
}

const SWELL = { position: [0, 0.7, 5] };
const swell = (time) => ({
  ...stage(
    [waves(3, { opacity: 0.3 }), glass(SHAPES.pane, RED, { position: [-1, 0, 2], scale: sized(0.5), opacity: 0.9 })],
    SWELL,
  ),
  time,
});

describe.each(PER_PIXEL)('%s', (technique) => {
  it('takes fades, ghosts and waves into the order', () => {
    const judge = createJudge({ technique });
    expectRight(judge, 'a fade beside', besideCrossing({ fade: { opacity: 0.5 } }));
    expectRight(judge, 'a ghost beside', besideCrossing({ opacity: 0.5, passes: 'nearest', doubleSided: true }));
    expectRight(judge, 'five passes beside', besideCrossing({ opacity: 0.5, passes: 'five-pass', doubleSided: true }));
    expectRight(judge, 'fades half under water', bather());
    expectRight(judge, 'swell', swell(0));
  });
});

describe('a fade', () => {
  it.each(['sorted', 'a-buffer', 'exact'])('blends members that lie in one plane once, under %s', (technique) => {
    for (const antialias of [false, true]) {
      const { engine, pane, draw } = createStage({ technique, antialias });
      const parent = engine.spawn({ Transform: { position: [0, 0, -3] }, Fade: { opacity: 0.5 } });
      pane(0, BLUE, undefined, { Transform: { parent, position: [-0.5, 0, 0] } });
      pane(0, RED, undefined, { Transform: { parent, position: [0.5, 0, 0] } });
      const { at } = draw();
      [
        [20, [0, 0, 0.5]],
        [32, [0.5, 0, 0]],
        [44, [0.5, 0, 0]],
      ].forEach(([x, color]) => expectColor(at(x, 32), color));
    }
  });

  it('keeps the edges within it smooth where exact has it in a tangle', () => {
    const { engine, pane, draw } = createStage({ antialias: true });
    const parent = engine.spawn({ Transform: { position: [0, 0, -3] }, Fade: { opacity: 0.5 } });
    pane(0, WHITE, undefined, { Transform: { parent, scale: 2 } });
    pane(0.5, WHITE, undefined, { Transform: { parent, rotation: [0, 0, 0.2, 1], scale: 0.7 } });
    const whole = draw();
    pane(-3, WHITE, { opacity: 0.004 }, { Transform: { rotation: [0, 0.3, 0, 1], scale: 0.2 } });
    engine.transparency.technique = 'exact';
    expect(countDifferences(draw(), whole, 2)).toBe(0);
    expect(engine.transparency.stats.tangled).toBe(3);
  });
});

describe('exact', () => {
  it('tells close surfaces apart far from the origin and on large meshes', () => {
    const judge = createJudge({ technique: 'exact' });
    for (const x of [2600, 30_000]) {
      const panes = [0.01, 0].map((z) =>
        glass(SHAPES.pane, z ? RED : BLUE, { position: [x, 0, Math.fround(2600 + z)] }),
      );
      const camera = { position: [x, 0, 2604], target: [x, 0, 2600] };
      expectRight(judge, `panes at ${x}`, stage(panes, camera));
      const ball = glass(BALL, GREEN, { position: [x, 0, 2600] });
      const cones = glass(SHAPES.ring, WHITE, { position: [x + 0.3, 0, 2600], scale: sized(2) });
      expectRight(judge, `peeled panes at ${x}`, stage([...panes, ball, cones], camera));
    }
    const close = { position: [0, 2, 3], far: 20_000 };
    expectRight(
      judge,
      'a decal on the ocean',
      stage([water(1, { color: RED, position: [0, 0.01, 0] }), water(5000)], close),
    );
    expectRight(
      judge,
      'a waterline',
      stage([water(5000), glass(SHAPES.box, WHITE, { rotation: [0, 0.26, 0, 0.966] })], close),
    );
  });

  it('draws crowds between the layers of their intruders', () => {
    const judge = createJudge({ technique: 'exact' });
    const intruders = { ball: glass(BALL, BLUE), pond: water(0.8), waves: waves(3) };
    for (const [name, intruder] of Object.entries(intruders)) {
      expectRight(judge, `smoke and ${name}`, fromAbove([intruder, ...smoke(150)]));
    }
    expectRight(judge, 'smoke and flames', fromAbove([...smoke(80), ...smoke(70, 'upright')]));
  });

  it('keeps a sheet under the face of a later intruder that it lies on', () => {
    const judge = createJudge({ technique: 'exact' });
    const random = createRandom(4);
    const sheetAt = (z) =>
      glass(SHAPES.pane, random.color(), {
        position: [random.between(-1, 1), random.between(-1, 1), z],
        scale: sized(0.4),
      });
    const crate = glass(SHAPES.box, WHITE, { scale: sized(2) });
    for (const count of [3, 60]) {
      const sheets = Array.from({ length: count }, (_, i) => sheetAt([1, 0.3, -1][i % 3]));
      expectRight(
        judge,
        `${count} sheets`,
        fromAbove([...sheets.slice(0, count / 1.5), crate, ...sheets.slice(count / 1.5)]),
      );
    }
  });

  it('drops nothing of a mesh that moves farther than its material says', () => {
    onlyOnWebGl('Peeling under `exact`');
    const { engine, pane, draw } = createStage({ technique: 'exact' });
    const vertex =
      'void displace(inout Vertex v) { v.position.z += 3.0 * v.position.x; v.position.x = sin(v.position.x * 9.0); }';
    const Mesh = {
      geometry: engine.createGeometry(quad({ width: 2, columns: 40 })),
      material: engine.createMaterial({ vertex }),
      doubleSided: true,
    };
    pane(-5, WHITE, { opacity: 0.1 }, { Mesh });
    for (let i = 0; i < 40; i++)
      pane(-3 - i / 10, WHITE, { opacity: 0.01 }, { Billboard: {}, Transform: { scale: 0.3 + i / 40 } });
    const exact = draw();
    engine.transparency.technique = 'sorted';
    // All is white, so only a missing or a doubled surface would show.
    expect(countDifferences(exact, draw(), 6)).toBe(0);
  });

  it('follows moving waves in a running game without waiting for the GPU', async () => {
    const { engine, draw } = createJudge({ technique: 'exact' });
    const { setTime } = spawnScene(engine, swell(0));
    const reads = vi.spyOn(WebGL2RenderingContext.prototype, 'readPixels');
    let [waits, judged, wrong] = [0, 0, 0];
    for (let frame = 0; frame < 24; frame++) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      setTime(frame / 10);
      reads.mockClear();
      const picture = draw(1 / 60);
      // The one for the picture aside.
      if (frame > 3) waits += reads.mock.calls.filter((call) => typeof call[6] !== 'number').length - 1;
      if (frame % 4 !== 3) continue;
      const score = compareWithReference(picture, referencePicture(swell(frame / 10)));
      judged += score.judged;
      wrong += score.wrong;
    }
    expect({ waits, wrong }).toEqual({ waits: 0, wrong: 0 });
    expect(judged).toBeGreaterThan(3000);
  });
});

describe('a cloud of thousands of meshes', () => {
  it.each([undefined, 4])('is right under exact (orthographic height: %s)', (height) => {
    const random = createRandom(6);
    const objects = Array.from({ length: 2600 }, (_, i) =>
      glass(random.pick([SHAPES.slope, SHAPES.slope, SHAPES.pane, SHAPES.cone]), random.color(), {
        position: [...random.vector(2).slice(1), random.between(-14, 0)],
        rotation: random.rotation(),
        scale: sized(i % 500 ? 0.085 : 0.6),
      }),
    );
    objects.push(glass(SHAPES.ring, WHITE, { position: [0, 0, -1] }), { ...objects[0], color: RED });
    const judge = createJudge({ technique: 'exact', size: 128 });
    expectRight(judge, `cloud ${height}`, stage(objects, { position: [0, 0, 4], height }, 128));
  });

  it('takes one draw if nothing crosses', () => {
    const judge = createJudge({ technique: 'exact', size: 64 });
    const cube = (i) => {
      const position = [i % 14, Math.floor(i / 14) % 14, Math.floor(i / 196)].map((cell) => cell / 8 - 0.8);
      return glass(SHAPES.pane, createRandom(i).color(), {
        position,
        rotation: createRandom(i).rotation(),
        scale: sized(0.04),
      });
    };
    const scene = fromAbove(
      Array.from({ length: 14 ** 3 }, (_, i) => cube(i)),
      64,
    );
    spawnScene(judge.engine, scene);
    judge.draw();
    expect([judge.engine.stats.drawCalls, judge.engine.transparency.stats.tangled]).toEqual([1, 0]);
  });
});
