import { expect } from 'vitest';

/** The pixel tests run on either back end. On WebGPU, `createEngine` is that of core-on-webgpu.ts. */
export const isWebGpu = import.meta.env.VITE_BACKEND === 'webgpu';

let reader;

/** A canvas's premultiplied rows, from the top. A 2D canvas would divide by alpha, and lose a glow over a clear page. */
function readWebGpu(canvas) {
  const { width, height } = canvas;
  if (!reader || reader.isContextLost()) reader = new OffscreenCanvas(1, 1).getContext('webgl2');
  const gl = reader;
  const [texture, framebuffer] = [gl.createTexture(), gl.createFramebuffer()];
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, canvas);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  const bytes = new Uint8Array(width * height * 4);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  gl.deleteFramebuffer(framebuffer);
  gl.deleteTexture(texture);
  return { bytes, width, height };
}

function readWebGl(gl) {
  const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
  const bottomUp = new Uint8Array(width * height * 4);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bottomUp);
  expect(gl.getError(), 'the GL error flag').toBe(gl.NO_ERROR);
  const bytes = new Uint8Array(bottomUp.length);
  for (let y = 0; y < height; y++) {
    bytes.set(bottomUp.subarray(y * width * 4, (y + 1) * width * 4), (height - 1 - y) * width * 4);
  }
  return { bytes, width, height };
}

export function readCanvas(canvas) {
  const gl = canvas.getContext('webgl2');
  return gl ? readWebGl(gl) : readWebGpu(canvas);
}
