/**
 * Inside regl
 *
 * Plain regl owns the context and draws the pillars. Pellucid adds the glass, in front of them and behind them, with
 * regl's camera and depth buffer.
 */
import { box, createHostedEngine } from '@pellucid/core';
import { transparency } from '@pellucid/render-transparency';
import { mat4 } from 'gl-matrix';
import createRegl from 'regl';
import { COLONNADE, eyeAt, fitCanvas } from '../embedding/colonnade.ts';
import { addCarousel } from '../embedding/carousel.ts';
import type { Stage } from '../gallery/stage.ts';

export default function (stage: Stage): void {
  const { canvas } = stage;
  const [view, projection] = [mat4.create(), mat4.create()];

  // The host. It makes the context itself, since regl would make a WebGL1 one.
  const gl = canvas.getContext('webgl2')!;
  const regl = createRegl({ gl: gl as unknown as WebGLRenderingContext });
  const cube = box();
  type Block = (typeof COLONNADE)[number];
  const drawBlocks = regl({
    vert: `
      attribute vec3 position, normal;
      uniform mat4 view, projection;
      uniform vec3 centre, size;
      varying float light;
      void main() {
        light = 0.42 + 0.3 * dot(normal, vec3(-0.4, 0.2, 0.6));
        gl_Position = projection * view * vec4(centre + size * position, 1);
      }`,
    frag: 'varying lowp float light; void main() { gl_FragColor = vec4(vec3(1, 0.93, 0.85) * light, 1); }',
    attributes: { position: cube.positions, normal: cube.normals },
    elements: regl.elements(Uint16Array.from(cube.indices)),
    uniforms: {
      view: () => view,
      projection: () => projection,
      centre: regl.prop<Block, 'centre'>('centre'),
      size: regl.prop<Block, 'size'>('size'),
    },
  });

  // The guest. Without a depthTexture, these are the techniques that it has.
  const engine = createHostedEngine({ gl }).use(transparency());
  const camera = engine.spawn({ Camera: {} });
  addCarousel(engine);
  stage.gui.add(engine.transparency, 'technique', ['sorted', 'triangles', 'peel', 'exact']);

  let time = 0;
  stage.onFrame((dt) => {
    fitCanvas(canvas);
    mat4.lookAt(view, eyeAt((time += dt)), [0, 0.6, 0], [0, 1, 0]);
    mat4.perspective(projection, 0.7, canvas.width / canvas.height, 0.5, 100);
    regl.poll();
    regl.clear({ color: [0.07, 0.08, 0.13, 1], depth: 1 });
    drawBlocks(COLONNADE);

    engine.set(camera, { CameraMatrices: { view, projection } });
  });
  stage.run(engine);
}
