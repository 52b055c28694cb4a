import { box, quad, sphere } from '@pellucid/core';
import { paint } from './textures.ts';

const leaf = (size) => paint(size, size, (x, y) => [80, 200, (x * 255) / size, (x + y) % 5 < 3 ? 255 : 0]);

/**
 * Transparent meshes that cross, merged and instanced, in front of a camera at the origin. With `everything`, also
 * every other kind of resource, queue and pass; that needs `shadows()`, and takes seconds of compiling.
 */
export function spawnBusyScene(engine, { picture = leaf(16), everything }) {
  const [pane, cube, ball] = [quad(), box(), sphere({ segments: 48 })].map(engine.createGeometry);
  const texture = engine.createTexture(picture);
  const put = (position, scale, Mesh, others) =>
    engine.spawn({
      Transform: { position, scale, rotation: [0.1, position[0] / 5, 0, 1] },
      Mesh: { geometry: pane, unlit: !everything, ...Mesh },
      ...others,
    });

  put([0, 0, -6], 10, { color: [0.6, 0.6, 0.3] });
  put([0.5, 0, -3], 2, { geometry: ball, color: [0, 0.5, 1], doubleSided: true }, { Transparency: { opacity: 0.5 } });
  put([-0.5, 0, -3], 2, { texture }, { Transparency: { opacity: 0.7 }, SoftEdges: {} });
  if (!everything) return;

  const target = engine.createRenderTarget({ width: 16, height: 16 });
  const material = engine.createMaterial({
    uniforms: { pattern: engine.createTexture(leaf(8)) },
    fragment: 'void surface(inout Surface s) { s.color *= pattern(s.uv).grb; }',
  });
  engine.spawn({ Transform: { position: [0, 0, -1] }, Camera: { target } });
  engine.spawn({ Transform: { position: [1, 1, 2], lookAt: [0, 0, 0] }, Light: {}, ShadowMap: { resolution: 64 } });
  put([-2, 2, -4], 2, { texture: target });
  put([2, 2, -4], 2, { texture }, { Transparency: { mode: 'cutout' } });
  put([2, -2, -4], 2, { material }, { Transparency: { opacity: 0.6 } });
  put([-2, -2, -4], 1.5, { geometry: cube, color: [1, 0, 0] }, { Fade: { opacity: 0.5 } });
}
