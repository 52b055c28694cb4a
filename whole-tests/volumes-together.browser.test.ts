import { createHostedEngine, quad } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { physical } from '@pellucid/render-physical';
import { shadows, transparency, volumes } from '@pellucid/render-transparency';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loseGpu, onlyOnWebGl, spyOnLinks } from '../test-kit/backend.ts';
import { BLACK, BLUE, RED, WHITE, countDifferences, createCanvas, createStage } from '../test-kit/stage.ts';
import { expectColor, readPicture } from '../test-kit/stage.ts';
import { solid } from '../test-kit/textures.ts';

const FLAT = { projection: 'orthographic', height: 2 };
/** From a depth of 2 to one of 4. */
const SLAB = { position: [0, 0, -3], scale: [9, 9, 2] };
const through = (behind, color, depth) => behind.map((value, k) => color[k] + (value - color[k]) * Math.exp(-depth));

describe('A volume', () => {
  it('acts on a particle by its own depth, and lies in front of a sky', () => {
    const { engine: base, camera, draw } = createStage({ camera: FLAT });
    const engine = base.use(volumes()).use(particles()).use(physical());
    engine.set(camera, { Environment: { background: true, intensity: 0.3 } });
    const sky = draw().at(2, 2).slice(0, 3);
    engine.spawn({ Transform: SLAB, Volume: { color: RED, density: 0.7, unlit: true } });
    engine.spawn({
      Transform: { position: [0, 0, -2.5] },
      Emitter: { burst: 1, rate: 0, speed: 0, lifetime: 9, size: 1, opacity: 1, color: '#00f' },
      Mesh: { texture: engine.createTexture(solid([255, 255, 255, 255])), unlit: true },
    });
    const { at, centre } = draw(0.1);
    expectColor(centre, through(BLUE, RED, 0.35));
    expectColor(at(2, 2), through(sky, RED, 1.4));
  });

  it('compiles nothing after warmUp as it is shown, and comes back after a lost context', async () => {
    const { engine: base, canvas, pane, draw } = createStage();
    const engine = base.use(volumes()).use(shadows());
    engine.spawn({ Transform: { position: [1, 2, 0], lookAt: [0, 0, -3] }, Light: {}, ShadowMap: { resolution: 64 } });
    pane(-3, BLUE, undefined, { Mesh: { unlit: false } });
    pane(-2.5, RED, { opacity: 0.5 });
    const texture = engine.createTexture(solid([200, 200, 200, 255]));
    const volume = engine.spawn({ Transform: SLAB, Volume: { noise: 0.5, softness: 0.2, texture }, Hidden: {} });
    await engine.warmUp();
    const links = spyOnLinks(canvas);
    const hidden = draw();
    engine.set(volume, { Hidden: null });
    const shown = draw();
    expect(links).not.toHaveBeenCalled();
    expect(countDifferences(shown, hidden, 8)).toBeGreaterThan(64 * 32);
    await loseGpu(canvas)();
    expect(countDifferences(draw(), shown)).toBe(0);
  });

  it("acts on our meshes and the empty background in a host's framebuffer", () => {
    onlyOnWebGl('WebGL itself');
    const canvas = createCanvas();
    const gl = canvas.getContext('webgl2', { antialias: false });
    const engine = createHostedEngine({ gl }).use(transparency()).use(volumes());
    onTestFinished(() => engine.dispose());
    engine.spawn({ Transform: {}, Camera: FLAT });
    engine.spawn({ Light: { type: 'ambient' } });
    engine.spawn({ Transform: SLAB, Volume: { density: 0.7 } });
    const geometry = engine.createGeometry(quad());
    engine.spawn({ Transform: { position: [0, 0, -2.5] }, Mesh: { geometry, color: BLUE, unlit: true } });
    gl.clearColor(0, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    engine.step(0);
    const { at, centre } = readPicture(canvas);
    expectColor(centre, through(BLUE, WHITE, 0.35));
    expectColor(at(2, 2), through(BLACK, WHITE, 1.4));
  });
});
