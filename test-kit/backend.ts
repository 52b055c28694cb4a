import { TestRunner, expect, onTestFinished, vi } from 'vitest';
import page from '../docs/webgpu.md?raw';

/** The pixel tests run on either back end. On WebGPU, `createEngine` is that of core-on-webgpu.ts. */
export const isWebGpu = import.meta.env.VITE_BACKEND === 'webgpu';

/** Ends the running test here on WebGPU, as skipped. `reason` must head a row of the docs' table of such tests. */
export function onlyOnWebGl(reason) {
  expect(page, 'the table in docs/webgpu.md').toContain(`| ${reason} `);
  if (isWebGpu) TestRunner.getCurrentTest().context.skip(reason);
}

/** Of a canvas that has an engine on WebGPU. */
export const deviceOf = (canvas) => canvas.getContext('webgpu').getConfiguration().device;

const nextTask = () => new Promise((resolve) => setTimeout(resolve));
const nextEvent = (canvas, name) => new Promise((resolve) => canvas.addEventListener(name, resolve, { once: true }));

/** Takes the context or the device away from a canvas's engine. The function that it returns waits until it is back. */
export function loseGpu(canvas) {
  if (isWebGpu) {
    const device = deviceOf(canvas);
    device.destroy();
    return async () => {
      await device.lost;
      await (await import('./core-on-webgpu.ts')).reconnect();
      await nextTask();
    };
  }
  const extension = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
  const lost = nextEvent(canvas, 'webglcontextlost');
  extension.loseContext();
  return async () => {
    await lost;
    await nextTask();
    extension.restoreContext();
    await nextEvent(canvas, 'webglcontextrestored');
  };
}

/** A mock that is called for each of the engine's shaders that is compiled, on a canvas that has its engine. */
export function spyOnLinks(canvas) {
  if (!isWebGpu) return vi.spyOn(canvas.getContext('webgl2'), 'linkProgram');
  const [links, { prototype }] = [vi.fn(), GPUDevice];
  const { createShaderModule } = prototype;
  prototype.createShaderModule = function (descriptor) {
    if (descriptor.label && descriptor.code.includes('@fragment')) links(descriptor.label);
    return createShaderModule.call(this, descriptor);
  };
  onTestFinished(() => void (prototype.createShaderModule = createShaderModule));
  return links;
}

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
