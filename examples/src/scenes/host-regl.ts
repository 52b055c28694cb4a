/**
 * Inside regl
 *
 * Plain regl owns the context and draws the temple. Pellucid adds the lanterns, before and behind its pillars, with
 * regl's camera and depth buffer. Hosts are on WebGL2.
 */
import { box, createHostedEngine } from '@pellucid/core';
import { transparency } from '@pellucid/render-transparency';
import { mat4 } from 'gl-matrix';
import createRegl from 'regl';
import { COLONNADE, eyeAt, fitCanvas } from '../embedding/colonnade.ts';
import { addLanterns } from '../embedding/lanterns.ts';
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
      varying vec3 place, facing;
      void main() {
        place = centre + size * position;
        facing = normal;
        gl_Position = projection * view * vec4(place, 1);
      }`,
    frag: `
      precision mediump float;
      uniform vec3 color;
      varying vec3 place, facing;
      void main() {
        vec3 toLamp = vec3(0, 2.4, 0) - place, moon = vec3(0.24, 0.26, 0.45) * (1.0 + dot(facing, vec3(-0.2, 0.3, 0.4)));
        float lamp = max(dot(facing, normalize(toLamp)), 0.0) / (0.6 + 0.06 * dot(toLamp, toLamp));
        gl_FragColor = vec4(color * (moon + vec3(1, 0.58, 0.2) * lamp), 1);
      }`,
    attributes: { position: cube.positions, normal: cube.normals },
    elements: regl.elements(Uint16Array.from(cube.indices)),
    uniforms: {
      view: () => view,
      projection: () => projection,
      centre: regl.prop<Block, 'centre'>('centre'),
      color: regl.prop<Block, 'color'>('color'),
      size: regl.prop<Block, 'size'>('size'),
    },
  });

  // The guest. Without a depthTexture, these are the techniques that it has.
  const engine = createHostedEngine({ gl }).use(transparency());
  const camera = engine.spawn({ Camera: {} });
  addLanterns(engine);
  stage.gui.add(engine.transparency, 'technique', ['sorted', 'triangles', 'peel', 'exact']);

  let time = 0;
  stage.onFrame((dt) => {
    fitCanvas(canvas);
    mat4.lookAt(view, eyeAt((time += dt)), [0, 1.6, 0], [0, 1, 0]);
    mat4.perspective(projection, canvas.width < canvas.height ? 1.2 : 0.7, canvas.width / canvas.height, 0.5, 100);
    regl.poll();
    regl.clear({ color: [0.07, 0.06, 0.17, 1], depth: 1 });
    drawBlocks(COLONNADE);

    engine.set(camera, { CameraMatrices: { view, projection } });
  });
  stage.run(engine);
}
