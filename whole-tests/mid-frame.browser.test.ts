import { box, picking, sphere } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { describe, expect, it } from 'vitest';
import { BLUE, RED, TECHNIQUES, WHITE, countDifferences, createStage } from '../test-kit/stage.ts';
import { solid } from '../test-kit/textures.ts';

const STAGES = ['update', 'transform', 'cull', 'queue', 'sort', 'draw', 'pass'];

describe('from a system of any stage, or a pass', () => {
  it.each(TECHNIQUES)('anything may be disposed, despawned or replaced under %s', (technique) => {
    const { engine, pane, draw } = createStage({ technique, size: 16 });
    let renderer;
    engine.use((context) => void (renderer = context.renderer));
    pane(-6, BLUE, { opacity: 0.5 });
    const bare = draw();

    const edits = {
      geometry: ({ geometries }) => geometries.forEach((geometry) => geometry.dispose()),
      target: ({ target }) => target.dispose(),
      texture: ({ texture }) => texture.dispose(),
      camera: ({ entities }) => engine.despawn(entities.pop()),
      unset: ({ entities }) => engine.set(entities[0], { Mesh: { geometry: null } }),
      respawn: ({ entities }) => (engine.despawn(entities[0]), (entities[0] = engine.spawn({ Mesh: {} }))),
    };
    for (const stage of STAGES) {
      for (const edit of Object.values(edits)) {
        const target = engine.createRenderTarget({ width: 16, height: 16 });
        const texture = engine.createTexture(solid([255, 0, 0, 255]));
        const geometries = [box(), box()].map(engine.createGeometry);
        const entities = [texture, target].map((own, i) =>
          pane(-2 - i / 3, WHITE, { opacity: 0.5 }, { Mesh: { geometry: geometries[i], texture: own } }),
        );
        entities.push(engine.spawn({ Transform: {}, Camera: { target } }));
        engine.step(0);
        const once = () => (remove(), edit({ geometries, target, texture, entities }));
        const remove = stage === 'pass' ? renderer.addPass('setup', once) : engine.addSystem(stage, once);
        // So that nothing is left from the frame before.
        engine.set(entities[1], { Transform: { position: [0.1, 0, -2.3] } });
        draw();
        for (const entity of entities) engine.despawn(entity);
        for (const resource of [...geometries, target, texture]) resource.dispose();
      }
      expect(countDifferences(draw(), bare), stage).toBe(0);
    }
  });

  it('what is disposed is refused at once, drawn to the end of the frame, and then gone', () => {
    const { engine, pane, draw } = createStage({ technique: 'sorted' });
    engine.use(shadows()).spawn({ Light: {}, ShadowMap: { resolution: 16 } });
    const empty = draw();
    const geometry = engine.createGeometry(sphere({ segments: 64 }));
    const material = engine.createMaterial({ fragment: 'void surface(inout Surface s) { s.color.g = 1.0; }' });
    const entity = pane(-2, RED, undefined, { Mesh: { geometry, material } });
    const before = draw();
    const remove = engine.addSystem('sort', () => {
      remove();
      geometry.dispose();
      material.dispose();
      expect(() => engine.set(entity, { Mesh: { geometry } })).toThrow('has been disposed');
      expect(engine.createGeometry(box()).id).not.toBe(geometry.id);
    });
    expect(countDifferences(before, empty)).toBeGreaterThan(100);
    expect(countDifferences(draw(), before)).toBe(0);
    expect(engine.components.Mesh.geometry[entity]).toBe(0);
    expect(engine.createGeometry(box()).id).toBe(geometry.id);
    expect(countDifferences(draw(), empty)).toBe(0);
  });

  it('a disposal during a pick shows in the next frame', () => {
    const { engine, pane, draw, square } = createStage();
    const entity = pane(-2, RED, { opacity: 0.5 });
    draw();
    const remove = engine.addSystem('cull', () => (remove(), square.dispose()));
    expect(engine.use(picking()).pick(32, 32).entity).toBe(entity);
    expect(draw().centre[0]).toBe(0);
  });
});
