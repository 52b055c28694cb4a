import { picking } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { expect, test } from 'vitest';
import { BLACK, BLUE, GREEN, TECHNIQUES, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';

/** Moves a mesh to the right, paints it, and cuts away its lower half. */
const createShifter = (engine) =>
  engine.createMaterial({
    uniforms: { shift: 12, paint: GREEN },
    reach: 14,
    vertex: 'void displace(inout Vertex v) { v.position.x += shift; }',
    fragment: 'void surface(inout Surface s) { s.color = paint; s.alpha *= step(s.uv.y, 0.5); }',
  });

/** Each queue's components, and how much of the paint shows in the upper and the lower half. */
const QUEUES = {
  opaque: [{}, 1, 1],
  cutout: [{ Transparency: { mode: 'cutout' } }, 1, 0],
  hashed: [{ Transparency: { mode: 'hashed' } }, 1, 0],
  hybrid: [{ Transparency: { mode: 'hybrid' } }, 1, 0],
  blended: [{ Transparency: { opacity: 0.5 } }, 0.5, 0],
  fading: [{ Fade: { opacity: 0.5 } }, 0.5, 0.5],
};

const scaled = (color, share) => color.map((part) => part * share);

test.each(TECHNIQUES)("under '%s', a material shapes and paints a mesh in every queue", (technique) => {
  const { engine, pane, draw } = createStage({ technique });
  const material = createShifter(engine);
  for (const [components, upper, lower] of Object.values(QUEUES)) {
    // It starts outside the picture, so it is only drawn if culling allows for the material's reach.
    const entity = pane(0, WHITE, undefined, {
      Transform: { position: [-12, 0, -4] },
      Mesh: { material },
      ...components,
    });
    for (const [shift, paint, x, emptyX] of [
      [12, GREEN, 32, 48],
      [14, BLUE, 48, 32],
    ]) {
      Object.assign(material.uniforms, { shift, paint });
      const picture = draw();
      expectColor(picture.at(x, 28), scaled(paint, upper));
      expectColor(picture.at(x, 36), scaled(paint, lower));
      expectColor(picture.at(emptyX, 28), BLACK);
    }
    engine.despawn(entity);
  }
});

test.each(['peel', 'dual-peel', 'a-buffer', 'exact'])(
  "'%s' orders surfaces by where a material has put them",
  (technique) => {
    const { engine, pane, draw } = createStage({ technique });
    const material = engine.createMaterial({
      reach: 2,
      vertex: 'void displace(inout Vertex v) { v.position.z += 2.0; }',
    });
    pane(-3, BLUE, { opacity: 0.5 });
    pane(-4, GREEN, { opacity: 0.5 }, { Mesh: { material } });
    expectColor(draw().centre, [0, 0.5, 0.25]);
  },
);

test.each(Object.keys(QUEUES))('in the %s queue, it casts the shadow of a plain mesh of the same look', (queue) => {
  const [components, , lower] = QUEUES[queue];
  const { engine, pane, draw } = createStage();
  engine.use(shadows()).spawn({ Light: {}, ShadowMap: { resolution: 256 } });
  pane(-4, WHITE, undefined, { Transform: { scale: 4 }, Mesh: { unlit: false }, Shading: { specular: 0 } });
  const material = createShifter(engine);
  // Both are behind the camera, so that only their shadows are seen.
  pane(0, GREEN, undefined, { Transform: { position: [-2.5, 0, 1] }, ...components });
  pane(0, WHITE, undefined, { Transform: { position: [-12, 0, 1] }, Mesh: { material }, ...components });
  for (const [shift, x, litX] of [
    [12, 32, 48],
    [14, 48, 32],
  ]) {
    material.uniforms.shift = shift;
    const picture = draw();
    const plainShadow = picture.at(12, 32);
    expect(plainShadow[0]).toBeLessThan(0.75);
    expectColor(picture.at(x, 28), plainShadow);
    expectColor(picture.at(x, 36), lower ? plainShadow : WHITE);
    expectColor(picture.at(litX, 28), WHITE);
  }
});

test('a pick finds a mesh where its material has put it, and not where it is cut away', () => {
  const { engine, pane } = createStage();
  const entity = pane(
    0,
    WHITE,
    { mode: 'cutout' },
    { Transform: { position: [-12, 0, -4] }, Mesh: { material: createShifter(engine) } },
  );
  engine.use(picking());
  expect(engine.pick(32, 28)?.entity).toBe(entity);
  expect(engine.pick(32, 36)).toBeUndefined();
});
