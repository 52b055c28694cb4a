import { createHostedEngine, picking, quad } from '@pellucid/core';
import { TECHNIQUES, shadows, transparency } from '@pellucid/render-transparency';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runLength } from '../../../test-kit/length.ts';
import { BLUE, GREEN, RED, WHITE } from '../../../test-kit/stage.ts';
import { countDifferences, expectColor, readPicture } from '../../../test-kit/stage.ts';
import { mix } from '../../src/kit/color.ts';
import { readGlState, unsettle } from './gl-state.ts';
import { EYE, FACING_EYE, GREY, createReglHost, createThreeHost } from './hosts.ts';

const NEED_DEPTH_TEXTURE = ['weighted', 'dual-peel', 'a-buffer'];

const HOSTS = {
  'regl on a multisampled canvas': () => createReglHost({ antialias: true }),
  'regl in a framebuffer with a depth texture': () => createReglHost({ offscreen: true }),
  'three.js on a canvas': () => createThreeHost({}),
  'three.js on a multisampled canvas, with a depth pass': () => createThreeHost({ antialias: true, depthPass: true }),
};

function addGuest({ gl, depthTexture, matrices }, options) {
  const engine = createHostedEngine({ gl, depthTexture, ...options }).use(transparency());
  onTestFinished(() => engine.dispose());
  engine.spawn({ Camera: {}, CameraMatrices: matrices });
  const parent = engine.spawn({ Transform: { position: EYE, rotation: FACING_EYE } });
  const geometry = engine.createGeometry(quad({ width: 2, height: 0.25 }));
  const texture = engine.createTexture({ width: 1, height: 1, data: new Uint8Array([255, 255, 255, 255]) });

  /** Covers one of the picture's eight rows, at a distance from the eye. */
  const strip = (row, distance, color, Transparency, others) =>
    engine.spawn({
      Transform: { parent, position: [0, (0.875 - row / 4) * distance, -distance], scale: distance },
      Mesh: { geometry, texture, color, unlit: true },
      Transparency,
      ...others,
    });
  return { engine, strip };
}

/** The colours of a row, over the host's wall and over its background. */
function expectRow(picture, row, left, right) {
  expectColor(picture.at(16, row * 8 + 4), [...left, 1]);
  expectColor(picture.at(48, row * 8 + 4), [...right, 1]);
}

function addStrips(strip) {
  [{ opacity: 0.5 }, { mode: 'cutout' }, undefined].forEach((Transparency, i) => {
    strip(i * 2, 2.8, BLUE, Transparency);
    strip(i * 2 + 1, 3.2, GREEN, Transparency);
  });
  strip(6, 2.5, WHITE);
  strip(6, 2.8, BLUE, { opacity: 0.5 });
}

function expectStrips(picture) {
  expectRow(picture, 0, mix(RED, BLUE, 0.5), mix(GREY, BLUE, 0.5));
  expectRow(picture, 1, RED, mix(GREY, GREEN, 0.5));
  for (const row of [2, 4]) expectRow(picture, row, BLUE, BLUE);
  for (const row of [3, 5]) expectRow(picture, row, RED, GREEN);
  expectRow(picture, 6, WHITE, WHITE);
  expectRow(picture, 7, RED, GREY);
}

function catchWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.map(([message]) => message).join('\n');
}

const SOME_TECHNIQUES = runLength(['sorted', 'a-buffer', 'exact'], TECHNIQUES);

describe.each(Object.keys(HOSTS))('in %s', (name) => {
  test.each(TECHNIQUES)("'%s' draws in front of the host's wall and behind it, and changes no state", (technique) => {
    const warnings = catchWarnings();
    const host = HOSTS[name]();
    host.draw();
    const alone = readPicture(host.canvas);
    const before = readGlState(host.gl);

    const { engine, strip } = addGuest(host);
    engine.transparency.technique = technique;
    addStrips(strip);
    for (let frame = 0; frame < 2; frame++) {
      engine.step();
      expectStrips(readPicture(host.canvas));
      if (frame === 0) expect(readGlState(host.gl)).toEqual(before);
      host.draw();
      expect(countDifferences(readPicture(host.canvas), alone)).toBe(0);
    }

    const standsAside = NEED_DEPTH_TEXTURE.includes(technique) && !host.depthTexture;
    expect(warnings()).toMatch(standsAside ? /depthTexture.*'peel' stands in/ : /^$/);
  });

  test("the per-pixel techniques put right an order that is wrong, over the host's picture", () => {
    catchWarnings();
    const host = HOSTS[name]();
    const { engine, strip } = addGuest(host);
    strip(0, 2, BLUE, { opacity: 0.5, bias: 10 });
    strip(0, 2.5, GREEN, { opacity: 0.5 });
    for (const technique of ['peel', 'dual-peel', 'a-buffer', 'exact']) {
      engine.transparency.technique = technique;
      host.draw();
      engine.step();
      expectRow(readPicture(host.canvas), 0, ...[RED, GREY].map((behind) => mix(mix(behind, GREEN, 0.5), BLUE, 0.5)));
    }
  });

  test('with restoreState off, both draw as ever once the host has reset its state', () => {
    catchWarnings();
    const host = HOSTS[name]();
    host.draw();
    const alone = readPicture(host.canvas);
    const { engine, strip } = addGuest(host, { restoreState: false });
    // Shadows make the engine take the context twice in a step.
    engine.use(shadows()).spawn({ Light: {}, ShadowMap: { resolution: 64 } });
    addStrips(strip);
    for (const technique of ['sorted', 'weighted', 'peel']) {
      engine.transparency.technique = technique;
      engine.step();
      expectStrips(readPicture(host.canvas));
      host.resetState();
      host.draw();
      expect(countDifferences(readPicture(host.canvas), alone)).toBe(0);
    }
  });

  test("soft edges fade against the host's wall if there is a depth texture, and say so if not", () => {
    const warnings = catchWarnings();
    const host = HOSTS[name]();
    const { engine, strip } = addGuest(host);
    strip(0, 2.75, BLUE, {}, { SoftEdges: { distance: 1 } });
    host.draw();
    engine.step();
    expectRow(readPicture(host.canvas), 0, host.depthTexture ? mix(RED, BLUE, 0.25) : BLUE, BLUE);
    expect(warnings()).toMatch(host.depthTexture ? /^$/ : /SoftEdges.*depthTexture/);
  });
});

test.each(SOME_TECHNIQUES)(
  "'%s' neither minds nor changes an unusual state, from creation to disposal",
  (technique) => {
    const host = createReglHost({ offscreen: true });
    host.draw();
    unsettle(host.gl);
    const before = readGlState(host.gl);
    expect(Object.keys(before).length).toBeGreaterThan(150);

    const { engine, strip } = addGuest(host);
    engine.use(shadows()).use(picking());
    engine.transparency.technique = technique;
    engine.spawn({ Light: {}, ShadowMap: { resolution: 64 } });
    addStrips(strip);
    engine.step();
    expectStrips(readPicture(host.canvas));
    expect(engine.pick(48, 4).point[0]).toBeCloseTo(EYE[0] - 2.8);
    expect(readGlState(host.gl)).toEqual(before);
    engine.dispose();
    expect(readGlState(host.gl)).toEqual(before);
  },
);

test.each(SOME_TECHNIQUES)("'%s' keeps within the host's viewport", (technique) => {
  const host = createReglHost({ offscreen: true });
  const { engine, strip } = addGuest(host);
  engine.transparency.technique = technique;
  for (let row = 0; row < 8; row++) strip(row, 4, GREEN, { opacity: 0.5 });
  host.draw();
  const alone = readPicture(host.canvas);
  host.gl.viewport(24, 8, 32, 32);
  engine.step();
  const picture = readPicture(host.canvas);
  expectColor(picture.at(44, 40), mix(GREY, GREEN, 0.5));
  // The wall hides the first 8 columns.
  expect(countDifferences(picture, alone)).toBe(24 * 32);
});

test('with restoreState off, a step asks only what a browser knows at once, and other calls still change no state', () => {
  const host = createThreeHost({});
  host.draw();
  const before = readGlState(host.gl);
  const { engine, strip } = addGuest(host, { restoreState: false });
  addStrips(strip);
  engine.use(picking()).pick(48, 4);
  expect(readGlState(host.gl)).toEqual(before);

  engine.step();
  const { gl } = host;
  const spies = [vi.spyOn(gl, 'getParameter'), vi.spyOn(gl, 'isEnabled')];
  engine.step();
  expect(new Set(spies.flatMap((spy) => spy.mock.calls.flat()))).toEqual(
    new Set([gl.VIEWPORT, gl.VERTEX_ARRAY_BINDING, gl.DRAW_FRAMEBUFFER_BINDING, gl.READ_FRAMEBUFFER_BINDING]),
  );
});

/** The real extension where the driver offers it, and elsewhere one that only remembers its setting. */
function provokingVertexOf(gl) {
  const real = gl.getExtension('WEBGL_provoking_vertex');
  if (real) return real;
  let setting = 0x8e4e;
  const standIn = {
    FIRST_VERTEX_CONVENTION_WEBGL: 0x8e4d,
    LAST_VERTEX_CONVENTION_WEBGL: 0x8e4e,
    PROVOKING_VERTEX_WEBGL: 0x8e4f,
    provokingVertexWEBGL: (value) => void (setting = value),
  };
  const [getExtension, getParameter] = [gl.getExtension.bind(gl), gl.getParameter.bind(gl)];
  gl.getExtension = (name) => (name === 'WEBGL_provoking_vertex' ? standIn : getExtension(name));
  gl.getParameter = (name) => (name === standIn.PROVOKING_VERTEX_WEBGL ? setting : getParameter(name));
  return standIn;
}

test.each([
  ['LAST', true],
  ['LAST', false],
  ['FIRST', true],
])("it draws with the first provoking vertex, and puts back the host's %s (restoreState %s)", (own, restoreState) => {
  const host = createReglHost({});
  const { gl } = host;
  const provoking = provokingVertexOf(gl);
  const convention = () => gl.getParameter(provoking.PROVOKING_VERTEX_WEBGL);
  provoking.provokingVertexWEBGL(provoking[`${own}_VERTEX_CONVENTION_WEBGL`]);
  const { engine, strip } = addGuest(host, { restoreState });
  const whileDrawing = [];
  engine.use(({ renderer }) => void renderer.addPass('opaque', () => whileDrawing.push(convention())));
  addStrips(strip);
  host.draw();
  engine.step();
  expectStrips(readPicture(host.canvas));
  expect(whileDrawing).toEqual([provoking.FIRST_VERTEX_CONVENTION_WEBGL]);
  expect(convention()).toBe(provoking[`${own}_VERTEX_CONVENTION_WEBGL`]);
});
