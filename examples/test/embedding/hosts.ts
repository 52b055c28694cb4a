// Two renderers that own a context. Each draws a red wall over the left half of a grey picture, 3 units ahead.
import { mat4 } from 'gl-matrix';
import createRegl from 'regl';
import * as THREE from 'three';
import { onTestFinished } from 'vitest';
import { createCanvas } from '../../../test-kit/stage.ts';

export const SIZE = 64;
export const GREY = [0.2, 0.2, 0.2];

/** Away from the origin and turned to look along −x, so that a camera that ignored the matrices would see nothing. */
export const EYE = [20, 5, 0];
export const FACING_EYE = [0, Math.SQRT1_2, 0, Math.SQRT1_2];

/** With `offscreen`, it draws into a framebuffer of its own, and supplies the depth texture that is attached to it. */
export function createReglHost({ antialias = false, offscreen = false }) {
  const canvas = createCanvas(SIZE);
  const gl = canvas.getContext('webgl2', { antialias });
  const regl = createRegl({ gl });
  onTestFinished(() => regl.destroy());
  const view = mat4.lookAt([], EYE, [0, 5, 0], [0, 1, 0]);
  const projection = mat4.perspective([], Math.PI / 2, 1, 0.5, 50);

  const framebuffer = offscreen ? regl.framebuffer({ width: SIZE, height: SIZE, depthStencil: false }) : null;
  const inTarget = regl({ framebuffer });
  const depth = offscreen ? gl.createTexture() : undefined;
  if (depth) {
    gl.bindTexture(gl.TEXTURE_2D, depth);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.DEPTH_COMPONENT24, SIZE, SIZE);
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    gl.bindTexture(gl.TEXTURE_2D, null);
    inTarget(() => {
      regl.poll();
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, depth, 0);
    });
  }

  const drawWall = regl({
    vert: 'attribute vec2 at; uniform mat4 view, lens; void main() { gl_Position = lens * view * vec4(17, at, 1); }',
    frag: 'uniform sampler2D paint; void main() { gl_FragColor = texture2D(paint, vec2(0.5)); }',
    attributes: { at: [-20, 0, 30, 0, 5, 50] },
    uniforms: { view, lens: projection, paint: regl.texture({ width: 1, height: 1, data: [255, 0, 0, 255] }) },
    count: 3,
  });

  return {
    canvas,
    gl,
    depthTexture: depth && (() => depth),
    matrices: { view, projection },
    resetState: () => regl._refresh(),
    draw: () =>
      inTarget(() => {
        regl.clear({ color: [...GREY, 1], depth: 1 });
        drawWall();
      }),
  };
}

/** With `depthPass`, it draws its depth into a texture first, and supplies that. */
export function createThreeHost({ antialias = false, depthPass = false }) {
  const canvas = createCanvas(SIZE);
  const renderer = new THREE.WebGLRenderer({ canvas, antialias });
  onTestFinished(() => renderer.dispose());
  renderer.setClearColor(0x333333);
  const camera = new THREE.PerspectiveCamera(90, 1, 0.5, 50);
  camera.position.fromArray(EYE);
  camera.lookAt(0, 5, 0);
  camera.updateMatrixWorld();

  const map = Object.assign(new THREE.DataTexture(new Uint8Array([255, 0, 0, 255])), { needsUpdate: true });
  const wall = new THREE.Mesh(new THREE.PlaneGeometry(20, 20), new THREE.MeshBasicMaterial({ map }));
  wall.position.set(17, 5, 10);
  wall.quaternion.fromArray(FACING_EYE);
  const scene = new THREE.Scene().add(wall);
  const target = new THREE.WebGLRenderTarget(SIZE, SIZE, { depthTexture: new THREE.DepthTexture(SIZE, SIZE) });

  return {
    canvas,
    gl: renderer.getContext(),
    depthTexture: depthPass ? () => renderer.properties.get(target.depthTexture)['__webglTexture'] : undefined,
    matrices: { view: camera.matrixWorldInverse.elements, projection: camera.projectionMatrix.elements },
    resetState: () => renderer.resetState(),
    draw() {
      for (const destination of depthPass ? [target, null] : [null]) {
        renderer.setRenderTarget(destination);
        renderer.render(scene, camera);
      }
    },
  };
}
