import { box, quad, sphere } from '@pellucid/core';
import { describe, expect, it, vi } from 'vitest';
import { BLACK, BLUE, GREEN, RED, WHITE, countDifferences, createStage, expectColor } from '../../../test-kit/stage.ts';
import { paint, solid } from '../../../test-kit/textures.ts';

const HALF_TURN = [0, 1, 0, 0];
const isLit = ([r, g, b]) => r + g + b > 0;

describe('transforms', () => {
  it('show a direct write in the next frame, also after a long rest', () => {
    const { engine, pane, draw } = createStage();
    const entity = pane(-4, RED);
    for (let i = 0; i < 4; i++) expectColor(draw().centre, RED);
    engine.components.Transform.position.y[entity] = 2;
    const picture = draw();
    expectColor(picture.centre, BLACK);
    expectColor(picture.at(32, 16), RED);
    engine.components.Mesh.color.b[entity] = 1;
    expectColor(draw().at(32, 16), [1, 0, 1]);
  });

  it('follow a chain of 10,000 parents, and a reparenting', () => {
    const { engine, pane, draw } = createStage();
    const root = engine.spawn({ Transform: {} });
    let parent = root;
    for (let i = 0; i < 10_000; i++) parent = engine.spawn({ Transform: { parent, position: [0, 0, -(2 ** -12)] } });
    const leaf = pane(0, RED, undefined, { Transform: { parent } });
    expect(engine.worldMatrix(leaf)[14]).toBe(-10_000 / 4096);
    expectColor(draw().centre, RED);
    engine.components.Transform.position.x[root] = 50;
    expectColor(draw().centre, BLACK);
    engine.components.Transform.parent[leaf] = engine.spawn({ Transform: { position: [0, 0, -3] } });
    expectColor(draw().centre, RED);
  });

  it('take a matrix, mirrored or not', () => {
    const { engine } = createStage();
    const matrix = [0, 0, 2, 0, 0, 3, 0, 0, 4, 0, 0, 0, 5, 6, 7, 1];
    engine
      .worldMatrix(engine.spawn({ Transform: { matrix } }))
      .forEach((value, i) => expect(value).toBeCloseTo(matrix[i], 5));
  });

  it.each([
    ['merged', 1],
    ['instanced', 40],
  ])('keep the same side of a mirrored mesh, %s', (_, columns) => {
    const { engine, pane, draw } = createStage();
    const geometry = engine.createGeometry(quad({ width: 2, height: 2, columns, rows: columns }));
    const entity = pane(-2, RED, undefined, { Transform: { scale: [-1, 1, 1] }, Mesh: { geometry } });
    expectColor(draw().centre, RED);
    engine.set(entity, { Transform: { rotation: HALF_TURN } });
    expectColor(draw().centre, BLACK);
    engine.set(entity, { Mesh: { doubleSided: true } });
    expectColor(draw().centre, RED);
  });
});

describe('cameras', () => {
  it('cull what is outside, and only that', () => {
    const { engine, pane, draw } = createStage();
    for (const position of [
      [0, 0, 5],
      [30, 0, -4],
      [0, 0, -200],
      [4.8, 0, -4],
    ])
      pane(0, RED, undefined, { Transform: { position } });
    expectColor(draw().at(63, 32), RED);
    expect(engine.stats).toMatchObject({ entities: 4, visible: 1, drawCalls: 1, triangles: 2, frames: 1 });
  });

  it('see any distance with an endless far plane', () => {
    const { pane, draw } = createStage({ camera: { far: Infinity, near: 1 } });
    pane(-1e5, RED, undefined, { Transform: { scale: 1e4 } });
    expectColor(draw().centre, RED);
  });

  it('look straight down', () => {
    const { engine, camera, draw } = createStage();
    engine.spawn({ Mesh: { geometry: engine.createGeometry(box()), color: RED, unlit: true } });
    engine.set(camera, { Transform: { position: [0, 3, 0], lookAt: [0, 0, 0] } });
    expectColor(draw().centre, RED);
  });

  it('share the canvas by viewports, and may draw over one another', () => {
    const { engine, camera, pane, draw } = createStage({ clearColor: [0, 0, 1, 1] });
    engine.set(camera, { Camera: { viewport: [0, 0, 0.5, 0.5], clearColor: [1, 1, 1, 1] } });
    engine.spawn({ Transform: { position: [100, 0, 0] }, Camera: { fov: 90, clear: false } });
    pane(-4, RED);
    pane(0, GREEN, undefined, { Transform: { position: [100, 0, -8] } });
    const { at } = draw();
    [
      [16, 16, RED],
      [2, 2, WHITE],
      [30, 30, GREEN],
      [60, 60, BLUE],
    ].forEach(([x, y, color]) => expectColor(at(x, y), color));
  });

  it.each([false, true])('draw the same, upright, in a render target (antialias: %s)', (antialias) => {
    const { engine, camera, pane, draw } = createStage({ antialias });
    pane(-3, RED, { opacity: 0.5 }, { Transform: { position: [0.5, 1, -3], rotation: [0, 0, 0.2, 1] } });
    const direct = draw();
    const target = engine.createRenderTarget({ width: 64, height: 64 });
    engine.set(camera, { Camera: { target } });
    engine.spawn({ Transform: { position: [500, 0, 1] }, Camera: { fov: 90 } });
    pane(0, WHITE, undefined, { Transform: { position: [500, 0, 0] }, Mesh: { texture: target } });
    expect(direct.count(isLit)).toBeGreaterThan(300);
    expect(countDifferences(draw(), direct, 1)).toBe(0);
  });

  it('smooth edges with MSAA only', () => {
    const partial = (antialias) => {
      const { pane, draw } = createStage({ antialias });
      pane(-3, WHITE, undefined, { Transform: { rotation: [0, 0, 0.2, 1] } });
      return draw().count(([r]) => r > 0 && r < 1);
    };
    expect(partial(false)).toBe(0);
    expect(partial(true)).toBeGreaterThan(40);
  });
});

describe('lights', () => {
  function litPane(others) {
    const stage = createStage({ camera: { projection: 'orthographic', height: 2 } });
    stage.pane(-2, [1, 0.5, 0], undefined, { Mesh: { unlit: false }, Shading: { specular: 0 }, ...others });
    return stage;
  }

  it('leave a scene without any visible', () => {
    expect(litPane().draw().centre[0]).toBeGreaterThan(0.7);
  });

  it('add ambient and directional light by the cosine', () => {
    const { engine, draw } = litPane();
    engine.spawn({ Light: { type: 'ambient', intensity: 0.2 } });
    engine.spawn({ Transform: { position: [Math.sqrt(3), 0, 1], lookAt: [0, 0, 0] }, Light: { color: [1, 0, 1] } });
    expectColor(draw().centre, [0.7, 0.1, 0]);
  });

  it('fade a point light with distance', () => {
    const { engine, draw } = litPane();
    engine.spawn({ Transform: { position: [0, 0, 0] }, Light: { type: 'point', range: 4 } });
    expectColor(draw().centre, [0.5625, 0.281, 0]);
  });

  it('give a Blinn-Phong highlight and emission', () => {
    const { engine, draw } = litPane({ Shading: { specular: 0.8, shininess: 4, emissive: [0, 0, 0.1] } });
    engine.spawn({ Transform: { position: [Math.sqrt(3), 0, 1], lookAt: [0, 0, 0] }, Light: { intensity: 0.5 } });
    const highlight = 0.5 * 0.8 * Math.cos(Math.PI / 6) ** 4;
    expectColor(draw().centre, [0.25 + highlight, 0.125 + highlight, 0.1 + highlight]);
  });

  it('shade a mesh without normals by its facets', () => {
    const { engine, draw } = createStage();
    const { positions, indices } = quad({ width: 4, height: 4 });
    const Transform = { position: [0, 0, -3], rotation: [0, 0.5, 0, Math.sqrt(0.75)] };
    engine.spawn({
      Transform,
      Mesh: { geometry: engine.createGeometry({ positions, indices }) },
      Shading: { specular: 0 },
    });
    engine.spawn({ Light: {} });
    expectColor(draw().centre, [0.5, 0.5, 0.5]);
  });

  it('keep the nearest of too many, and say so once', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const { engine, draw } = litPane();
    for (let i = 0; i < 30; i++) engine.spawn({ Transform: { position: [50 + i, 0, 0] }, Light: { type: 'point' } });
    engine.spawn({ Light: { type: 'point', range: 4 } });
    draw();
    expectColor(draw().centre, [0.5625]);
    expect(warn).toHaveBeenCalledOnce();
  });
});

describe('textures', () => {
  const corners = paint(2, 2, (x, y) => [x * 255, y * 255, 0, 255]);

  it('stand upright, from bytes, ImageData, a canvas or a file', async () => {
    const { engine, pane, draw } = createStage();
    const image = new ImageData(new Uint8ClampedArray(corners.data), 2, 2);
    const canvas = new OffscreenCanvas(2, 2);
    canvas.getContext('2d').putImageData(image, 0, 0);
    const entity = pane(-1, WHITE);
    const loaded = await engine.loadTexture(URL.createObjectURL(await canvas.convertToBlob()));
    for (const texture of [...[corners, image, canvas].map((source) => engine.createTexture(source)), loaded]) {
      engine.set(entity, { Mesh: { texture } });
      const { at } = draw();
      [
        [60, 2, RED],
        [2, 60, GREEN],
        [2, 2, BLACK],
      ].forEach(([x, y, color]) => expectColor(at(x, y), color));
    }
  });

  it.each([
    ['clamp', [1, 1]],
    ['repeat', [0, 1]],
    ['mirror', [1, 0]],
  ])('wrap by %s at a size that is no power of two', (wrap, expected) => {
    const { engine, pane, draw } = createStage();
    const texture = engine.createTexture(
      paint(3, 1, (x) => [x * 127.5, 0, 0, 255]),
      { wrap, filter: 'nearest' },
    );
    pane(-1, WHITE, undefined, { Mesh: { texture }, UvRect: { width: 2 } });
    const { at } = draw();
    expect([at(34, 32)[0], at(62, 32)[0]]).toEqual(expected);
  });

  it('are mipmapped, and can be replaced', () => {
    const { engine, pane, draw } = createStage();
    const texture = engine.createTexture(paint(300, 300, (x) => [x % 2 ? 255 : 0, 0, 0, 255]));
    pane(-4, WHITE, undefined, { Mesh: { texture } });
    expectColor(draw().centre, [0.5, 0, 0]);
    texture.update(solid([0, 255, 0, 255], 5));
    expectColor(draw().centre, GREEN);
    expect(texture.width).toBe(5);
  });

  it('show the colour under a clear texel on an opaque mesh', () => {
    const { engine, pane, draw } = createStage();
    pane(-2, WHITE, undefined, { Mesh: { texture: engine.createTexture(solid([0, 0, 255, 0])) } });
    expectColor(draw().centre, [0, 0, 1, 1]);
  });

  it('leave an entity when they are disposed, even if their id is taken at once', () => {
    const { engine, pane, draw } = createStage();
    const texture = engine.createTexture(solid([255, 0, 0, 255]));
    pane(-2, WHITE, undefined, { Mesh: { texture } });
    draw();
    texture.dispose();
    expect(engine.createTexture(solid([0, 0, 255, 255])).id).toBe(texture.id);
    expectColor(draw().centre, WHITE);
  });
});

describe('opaque draws', () => {
  it('merge small meshes and instance large ones, however they were spawned', () => {
    const { engine, draw } = createStage();
    const geometries = [quad(), box(), sphere({ segments: 64 })].map(engine.createGeometry);
    for (let i = 0; i < 90; i++) {
      const position = [(i % 10) * 2 - 9, Math.floor(i / 10) * 2 - 8, -12];
      engine.spawn({ Transform: { position }, Mesh: { geometry: geometries[i % 3], unlit: true } });
    }
    expect(draw().count(isLit)).toBeGreaterThan(90 * 4);
    expect(engine.stats.drawCalls).toBe(2);
  });
});

it.each([{}, { Transform: {} }])('of several fogs the first spawned counts, whichever have gone: %j', (others) => {
  const { engine, pane, draw } = createStage();
  pane(-4, WHITE);
  const [first] = [RED, GREEN, BLUE].map((color) => engine.spawn({ Fog: { color, density: 9 }, ...others }));
  expectColor(draw().centre, RED);
  engine.despawn(first);
  expectColor(draw().centre, GREEN);
});
