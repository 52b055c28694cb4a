import type { Readback } from '@pellucid/core/plugin';
import { type Parts, release } from './parts.ts';

/** Records the commands that copy what is wanted into `buffer`. */
export type Fill = (encoder: GPUCommandEncoder, buffer: GPUBuffer) => void;

/** What is wanted of a buffer: `rows` of `rowBytes` each, which lie `stride` bytes apart. */
export interface Rows {
  rows: number;
  rowBytes: number;
  stride: number;
}

export interface Reader {
  later(layout: Rows, fill: Fill): Readback;
  /** Waits for the GPU. */
  now(layout: Rows, fill: Fill, into: Uint8Array | Uint32Array): void;
  /**
   * As `now`, for a few words that must be true. To foil fingerprinting, some browsers add noise to the pixels that a
   * page reads. Slight noise does not reach these words; at any other, it returns false and leaves them as they were.
   */
  surelyNow(fill: Fill, into: Uint32Array): boolean;
}

const CANVAS_WIDTH = 1024;

/** Three bytes go in each pixel, since a fourth would be alpha, which a canvas multiplies in. Or one bit, as magenta or green. */
const AS_PIXELS = `
@group(0) @binding(0) var<storage> words: array<u32>;
fn byteAt(i: u32) -> f32 { return unpack4x8unorm(words[min(i >> 2, arrayLength(&words) - 1)])[i & 3]; }
@vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(vec2u(i & 1, i >> 1)) * 4 - 1, 0, 1);
}
@fragment fn bytes(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let i = (u32(at.y) * ${CANVAS_WIDTH} + u32(at.x)) * 3;
  return vec4f(byteAt(i), byteAt(i + 1), byteAt(i + 2), 1);
}
@fragment fn bits(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let i = u32(at.y) * ${CANVAS_WIDTH} + u32(at.x);
  let bit = f32((words[min(i >> 5, arrayLength(&words) - 1)] >> (i & 31)) & 1);
  return vec4f(bit, 1 - bit, bit, 1);
}`;

type Packing = 'bytes' | 'bits';

/** Gives the RGBA bytes of the pixels that a buffer is drawn as. */
type Detour = (buffer: GPUBuffer, packing: Packing, pixelCount: number) => Uint8Array;

function copyRows(from: Uint8Array, { rows, rowBytes, stride }: Rows, into: Uint8Array | Uint32Array): void {
  const bytes = new Uint8Array(into.buffer, into.byteOffset, into.byteLength);
  for (let row = 0; row < rows; row++) bytes.set(from.subarray(row * stride, row * stride + rowBytes), row * rowBytes);
}

/** WebGPU has no call that waits. But a 2D canvas does wait for a WebGPU one that is drawn into it. */
function createDetour({ device, recorder }: Parts): Detour {
  const [canvas, copy] = [0, 1].map(() => new OffscreenCanvas(1, 1));
  const context = canvas.getContext('webgpu')!;
  const pen = copy.getContext('2d', { willReadFrequently: true })!;
  const format = navigator.gpu.getPreferredCanvasFormat();
  const module = device.createShaderModule({ code: AS_PIXELS });
  const pipelines: Partial<Record<Packing, GPURenderPipeline>> = {};
  context.configure({ device, format });

  return (buffer, packing, pixelCount) => {
    const pipeline = (pipelines[packing] ??= device.createRenderPipeline({
      layout: 'auto',
      vertex: { module },
      fragment: { module, entryPoint: packing, targets: [{ format }] },
    }));
    const [width, height] = [Math.min(pixelCount, CANVAS_WIDTH), Math.ceil(pixelCount / CANVAS_WIDTH)];
    for (const each of [canvas, copy]) Object.assign(each, { width, height });
    const view = context.getCurrentTexture().createView();
    const pass = recorder
      .encoder()
      .beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    pass.setPipeline(pipeline);
    pass.setBindGroup(
      0,
      device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: [{ binding: 0, resource: { buffer } }],
      }),
    );
    pass.draw(3);
    pass.end();
    recorder.submit();
    pen.drawImage(canvas, 0, 0);
    return new Uint8Array(pen.getImageData(0, 0, width, height).data.buffer);
  };
}

/** Undefined if any pixel is neither of the two colours. */
function wordsFromBits(pixels: Uint8Array, count: number): Uint32Array | undefined {
  const words = new Uint32Array(count);
  for (let i = 0; i < count * 32; i++) {
    const bit = pixels[i * 4] >> 7;
    if (pixels[i * 4 + 1] >> 7 === bit || pixels[i * 4 + 2] >> 7 !== bit) return undefined;
    words[i >> 5] |= bit << (i & 31);
  }
  return words;
}

export function createReader(parts: Parts): Reader {
  const { device, recorder } = parts;
  let detour: Detour | undefined;

  function filled({ rows, stride }: Rows, fill: Fill, usage: number): GPUBuffer {
    const buffer = device.createBuffer({ size: rows * stride, usage: usage | GPUBufferUsage.COPY_DST });
    fill(recorder.encoder(), buffer);
    return buffer;
  }

  return {
    later(layout, fill) {
      const buffer = filled(layout, fill, GPUBufferUsage.MAP_READ);
      parts.owned.add(buffer);
      // It is refused if the readback has been cancelled or the device lost, and then nothing waits for it.
      recorder.afterSubmit(() => void buffer.mapAsync(GPUMapMode.READ).catch(() => {}));
      return {
        take(pixels) {
          if (buffer.mapState !== 'mapped') return false;
          copyRows(new Uint8Array(buffer.getMappedRange()), layout, pixels);
          parts.owned.delete(buffer);
          buffer.destroy();
          return true;
        },
        cancel: () => release(parts, buffer),
      };
    },
    now(layout, fill, into) {
      if (layout.rows * layout.rowBytes === 0) return;
      const buffer = filled(layout, fill, GPUBufferUsage.STORAGE);
      const bytes = (detour ??= createDetour(parts))(buffer, 'bytes', Math.ceil(buffer.size / 3));
      for (let i = 3, end = buffer.size; i < end; i++) bytes[i] = bytes[i + Math.floor(i / 3)];
      copyRows(bytes, layout, into);
      buffer.destroy();
    },
    surelyNow(fill, into) {
      const { length, byteLength } = into;
      const buffer = filled({ rows: 1, rowBytes: byteLength, stride: byteLength }, fill, GPUBufferUsage.STORAGE);
      const words = wordsFromBits((detour ??= createDetour(parts))(buffer, 'bits', length * 32), length);
      buffer.destroy();
      if (words) into.set(words);
      return words !== undefined;
    },
  };
}
