import { box, createEngine, createHostedEngine, picking, quad, sphere } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { shadows, transparency } from '@pellucid/render-transparency';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { spyOnLinks } from '../test-kit/backend.ts';
import { contextOf, countObjects } from '../test-kit/gl-objects.ts';
import { BLUE, GREEN, RED, WHITE, countDifferences, createCanvas, createStage } from '../test-kit/stage.ts';
import { expectColor, readPicture } from '../test-kit/stage.ts';
import { solid } from '../test-kit/textures.ts';

const HALF = { opacity: 0.5 };
const BEHIND = 50;
const TURNED = { rotation: [0, 0.3, 0, 1] };
const PARALLEL = 'KHR_parallel_shader_compile';
const COMPLETION_STATUS = 0x91b1;
const sleep = () => new Promise((resolve) => setTimeout(resolve));

function createWatchedStage(options) {
  const stage = createStage(options);
  return {
    ...stage,
    links: spyOnLinks(stage.canvas),
    get gl() {
      return contextOf(stage.canvas);
    },
  };
}

/** Puts in or takes out the extension. With it, a program is reported complete once `isComplete` says so. */
function setParallel(gl, isComplete) {
  const [getExtension, getProgramParameter] = [gl.getExtension.bind(gl), gl.getProgramParameter.bind(gl)];
  gl.getExtension = (name) => (name === PARALLEL ? (isComplete ? {} : null) : getExtension(name));
  gl.getProgramParameter = (program, name) =>
    name === COMPLETION_STATUS ? isComplete() : getProgramParameter(program, name);
}

/** Brings each choice of the entities into view, one after another. */
function* everyChoice(engine, entities) {
  for (let choice = 1; choice < 2 ** entities.length; choice++) {
    entities.forEach((entity, i) => {
      engine.set(entity, { Transform: { position: [i * 0.2 - 0.3, 0, choice & (1 << i) ? -3 : BEHIND] } });
    });
    yield choice;
  }
}

describe('after warmUp', () => {
  it.each(['triangles', 'weighted', 'peel', 'dual-peel', 'a-buffer', 'linked-list'])(
    '%s links nothing',
    async (technique) => {
      const { engine, pane, draw, links } = createWatchedStage({ technique, maxLayers: 2 });
      const panes = [0.3, -0.3, 0].map((turn) =>
        pane(BEHIND, RED, { opacity: turn ? 0.5 : 1 }, { Transform: { rotation: [0, turn, 0, 1] } }),
      );
      await engine.warmUp();
      links.mockClear();
      for (const _ of everyChoice(engine, panes)) expect(draw().centre[0]).toBeGreaterThan(0.4);
      expect(links).not.toHaveBeenCalled();
    },
  );

  it('exact links nothing for any mix of tangles, fades and moving meshes', async () => {
    const { engine, pane, draw, links } = createWatchedStage({ technique: 'exact' });
    const [ball, cube] = [sphere(), box()].map(engine.createGeometry);
    const material = engine.createMaterial({ vertex: 'void displace(inout Vertex v) { v.position.z += v.uv.x; }' });
    const entities = [
      pane(BEHIND, RED, HALF, { Transform: TURNED }),
      pane(BEHIND, BLUE, HALF, { Mesh: { geometry: ball, doubleSided: true } }),
      pane(BEHIND, GREEN, undefined, { Mesh: { geometry: cube, doubleSided: true }, Fade: {} }),
      pane(BEHIND, WHITE, HALF, { Mesh: { material } }),
    ];
    await engine.warmUp();
    links.mockClear();
    let tangled = 0;
    for (const opacity of [1, 0.5]) {
      engine.set(entities[2], { Fade: { opacity } });
      for (const _ of everyChoice(engine, entities)) {
        draw();
        tangled += engine.transparency.stats.tangled;
      }
    }
    expect(tangled).toBeGreaterThan(0);
    expect(links).not.toHaveBeenCalled();
  });

  it('shadows, cutouts, hidden meshes, streaks and idle cameras link and upload nothing, and look the same', async () => {
    const stages = [0, 1].map(() => {
      const stage = createWatchedStage({ antialias: true, clearColor: [0, 0, 0, 0] });
      const { engine, pane } = stage;
      engine.use(shadows());
      engine.spawn({ Transform: { position: [1, 1, 2], lookAt: [0, 0, 0] }, Light: {}, ShadowMap: { resolution: 64 } });
      const [small, large] = [2, 4].map((size) => engine.createTexture(solid([255, 128, 0, 200], size)));
      const geometry = engine.createGeometry(sphere({ segments: 12 }));
      const entities = [
        pane(BEHIND, WHITE, HALF, { Mesh: { texture: small, unlit: false } }),
        pane(BEHIND, WHITE, { ...HALF, passes: 'five-pass' }, { Mesh: { texture: large }, Transform: TURNED }),
        pane(BEHIND, BLUE, HALF, { Transform: { scale: 0.5 } }),
        pane(BEHIND, GREEN, { mode: 'cutout' }, { Transform: { scale: 0.3 } }),
      ];
      const hidden = Array.from({ length: 40 }, () => pane(-5, RED, undefined, { Mesh: { geometry, visible: false } }));
      const target = engine.createRenderTarget({ width: 8, height: 8 });
      const idle = engine.spawn({ Transform: {}, Camera: { target, active: false } });
      return { ...stage, entities, hidden, idle };
    });
    const [warm] = stages;
    await warm.engine.warmUp();
    expect(warm.draw().centre).toEqual([0, 0, 0, 0]);
    warm.links.mockClear();
    const pages = vi.spyOn(warm.gl, 'texStorage3D');

    const [seen, expected] = stages.map(({ engine, entities, hidden, idle, draw }) => {
      const pictures = Array.from(everyChoice(engine, entities), () => draw());
      for (const entity of hidden) engine.set(entity, { Mesh: { visible: true } });
      engine.set(idle, { Camera: { active: true } });
      return [...pictures, draw()];
    });
    expect(warm.links).not.toHaveBeenCalled();
    expect(pages.mock.calls.filter(([, , , width]) => width > 1)).toEqual([]);
    seen.forEach((picture, i) => expect(countDifferences(picture, expected[i], 1)).toBe(0));
  });

  it('physical meshes with maps link nothing, nor does their studio', async () => {
    const { engine, pane, draw, links } = createWatchedStage();
    engine.use(physical());
    const [emissiveMap, occlusionMap] = [2, 4].map((size) => engine.createTexture(solid([0, 255, 0, 255], size)));
    const entities = [{ emissiveMap, emissive: WHITE, occlusionMap }, {}].map((Physical) =>
      pane(BEHIND, GREEN, undefined, { Mesh: { unlit: false }, Physical }),
    );
    await engine.warmUp();
    links.mockClear();
    for (const _ of everyChoice(engine, entities)) expect(draw().centre[1]).toBeGreaterThan(0.3);
    expect(links).not.toHaveBeenCalled();
  });

  it('a tank links nothing as things and the camera go into it', async () => {
    const { engine, camera, pane, draw, links } = createWatchedStage();
    const Transmission = { measured: true, attenuationColor: GREEN, attenuationDistance: 9 };
    pane(-5, WHITE, undefined, {
      Mesh: { geometry: engine.createGeometry(box({ width: 4, height: 4, depth: 4 })) },
      Transmission,
    });
    const things = [undefined, { opacity: 0.5 }].map((Transparency) => pane(BEHIND, WHITE, Transparency));
    await engine.warmUp();
    links.mockClear();
    things.forEach((thing, i) => engine.set(thing, { Transform: { position: [i * 1.5, 0, i - 6] } }));
    for (const z of [0, -2.95, -4]) {
      engine.set(camera, { Transform: { position: [0, 0, z] } });
      expect(draw().centre[1]).toBeGreaterThan(0.8);
    }
    expect(links).not.toHaveBeenCalled();
  });

  it('a pick links nothing', async () => {
    const { engine, pane, links } = createWatchedStage();
    engine.use(picking());
    pane(-4, BLUE);
    const glass = pane(-3, RED, HALF, { Mesh: { texture: engine.createTexture(solid([255, 255, 255, 255])) } });
    await engine.warmUp();
    links.mockClear();
    expect(engine.pick(32, 32).entity).toBe(glass);
    expect(links).not.toHaveBeenCalled();
  });

  it('a feature whose last entity has gone is not asked for its uniforms', async () => {
    const { engine, pane, draw } = createStage();
    pane(-3, RED, HALF);
    const soft = pane(BEHIND, RED, HALF, { SoftEdges: {} });
    await engine.warmUp();
    engine.despawn(soft);
    expectColor(draw().centre, [0.5, 0, 0]);
  });

  it("a plugin's pass links nothing, and a second warmUp neither", async () => {
    const { engine, pane, draw, links } = createWatchedStage();
    const TINT = { name: 'tint', main: 'fragColor = color.gbra;' };
    const tint = (painter, view) => painter.draw(painter.batch(view.visible), TINT, {}, { depthTest: 'always' });
    engine.use(({ renderer }) => void (renderer.addPass('overlay', tint), renderer.addRehearsal(tint)));
    const entity = pane(BEHIND, RED);
    await engine.warmUp();
    links.mockClear();
    await engine.warmUp();
    engine.set(entity, { Transform: { position: [0, 0, -3] } });
    expectColor(draw().centre, BLUE);
    expect(links).not.toHaveBeenCalled();
  });
});

describe('warmUp', () => {
  it('leaves the canvas as it is, even if it is due to be resized', async () => {
    const { engine, canvas, pane, draw } = createStage({ pixelRatio: 1 });
    Object.assign(document.body.appendChild(canvas).style, { width: '64px', height: '64px' });
    pane(-3, RED, HALF);
    draw();
    engine.pixelRatio = 2;
    const gl = contextOf(canvas);
    const writes = ['blitFramebuffer', 'drawElementsInstanced', 'clearBufferfv'].map((name) => vi.spyOn(gl, name));
    await engine.warmUp();
    expect([canvas.width, engine.stats.frames]).toEqual([64, 1]);
    for (const spy of writes) expect(spy).not.toHaveBeenCalled();
  });

  it('starts all links at once, and waits for none, where the driver compiles in parallel', async () => {
    const { engine, gl, pane, links } = createWatchedStage();
    let isComplete = false;
    setParallel(gl, () => isComplete);
    const asked = vi.spyOn(gl, 'getProgramParameter');
    for (const look of [undefined, HALF, { mode: 'cutout' }]) pane(-3, RED, look);
    const done = vi.fn();
    const warming = engine.warmUp().then(done);
    await vi.waitFor(() => expect(asked.mock.calls.length).toBeGreaterThan(6));
    expect(links).toHaveBeenCalledTimes(3);
    expect(asked.mock.calls.filter(([, name]) => name !== COMPLETION_STATUS)).toEqual([]);
    expect(done).not.toHaveBeenCalled();
    isComplete = true;
    await warming;
    expect(links).toHaveBeenCalledTimes(3);
  });

  it('lets frames run between links elsewhere, and can be called from a system', async () => {
    const { engine, gl, pane, draw, links } = createWatchedStage({ technique: 'peel' });
    setParallel(gl, undefined);
    links.mockImplementation((program) => {
      for (const until = performance.now() + 10; performance.now() < until;);
      WebGL2RenderingContext.prototype.linkProgram.call(gl, program);
    });
    pane(-3, RED, HALF);
    let [warming, isWarm] = [undefined, false];
    engine.addSystem('cull', () => (warming ??= engine.warmUp().then(() => (isWarm = true))));
    const counts = [];
    for (; ; await sleep()) {
      expectColor(draw().centre, [0.5, 0, 0]);
      counts.push(links.mock.calls.length);
      if (isWarm) break;
    }
    expect(counts.at(-1) - counts[0]).toBeGreaterThan(3);
    expect(Math.max(...counts.slice(1).map((count, i) => count - counts[i]))).toBeLessThanOrEqual(2);
  });

  it('rejects with the shader that does not compile, and readies the others', async () => {
    const { engine, pane, draw, links } = createWatchedStage();
    const BROKEN = { name: 'broken', fragment: 'void main() { nonsense; }' };
    engine.use(({ renderer }) => void renderer.addRehearsal((painter) => painter.fill(BROKEN)));
    pane(-3, RED);
    await expect(engine.warmUp()).rejects.toThrow(/the pass 'broken' does not compile/);
    links.mockClear();
    expectColor(draw().centre, RED);
    expect(links).not.toHaveBeenCalled();
  });

  it.each(['engine', 'material', 'context'])('resolves, and leaks nothing, if the %s goes meanwhile', async (what) => {
    const canvas = createCanvas();
    const gl = contextOf(canvas);
    const count = countObjects(gl);
    let isComplete = false;
    setParallel(gl, () => isComplete);
    const engine = createEngine({ canvas });
    onTestFinished(() => engine.dispose());
    const material = engine.createMaterial({ fragment: 'void surface(inout Surface s) { s.color.r = 0.0; }' });
    engine.spawn({ Mesh: { geometry: engine.createGeometry(quad()), material } });
    const warming = engine.warmUp();
    await vi.waitFor(() => expect(count().Program).toBe(2));
    if (what === 'context') gl.getExtension('WEBGL_lose_context').loseContext();
    else ({ engine, material })[what].dispose();
    isComplete = true;
    await expect(warming).resolves.toBeUndefined();
    if (what !== 'context') expect(count()).toMatchObject({ Program: 0, Shader: 0 });
  });

  it("leaves a host's state alone", async () => {
    const canvas = createCanvas();
    const gl = canvas.getContext('webgl2', { antialias: false, preserveDrawingBuffer: true });
    const engine = createHostedEngine({ gl, restoreState: false }).use(transparency());
    onTestFinished(() => engine.dispose());
    engine.spawn({ Transform: { position: [0, 0, 1] }, Camera: {} });
    const Mesh = { geometry: engine.createGeometry(box({ depth: 0.1 })), unlit: true, doubleSided: true };
    engine.spawn({ Mesh: { ...Mesh, texture: engine.createTexture(solid([255, 0, 0, 255])) }, Fade: HALF });
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    const NAMES = ['CURRENT_PROGRAM', 'TEXTURE_BINDING_2D', 'FRAMEBUFFER_BINDING', 'SCISSOR_TEST', 'VIEWPORT'];
    const state = () => NAMES.map((name) => gl.getParameter(gl[name]));
    const before = state();
    await engine.warmUp();
    expect(state()).toEqual(before);
    expect(readPicture(canvas).centre).toEqual([0, 0, 0, 0]);
    const links = vi.spyOn(gl, 'linkProgram');
    engine.step();
    expectColor(readPicture(canvas).centre, [0.5, 0, 0, 0.5]);
    expect(links).not.toHaveBeenCalled();
  });
});
