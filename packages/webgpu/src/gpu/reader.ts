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
}

const CANVAS_WIDTH = 1024;

/** Three bytes go in each pixel. A fourth would be alpha, which a canvas multiplies in. */
const AS_PIXELS = `
@group(0) @binding(0) var<storage> words: array<u32>;
fn byteAt(i: u32) -> f32 { return unpack4x8unorm(words[min(i >> 2, arrayLength(&words) - 1)])[i & 3]; }
@vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(vec2u(i & 1, i >> 1)) * 4 - 1, 0, 1);
}
@fragment fn fragment(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let i = (u32(at.y) * ${CANVAS_WIDTH} + u32(at.x)) * 3;
  return vec4f(byteAt(i), byteAt(i + 1), byteAt(i + 2), 1);
}`;

function copyRows(from: Uint8Array, { rows, rowBytes, stride }: Rows, into: Uint8Array | Uint32Array): void {
  const bytes = new Uint8Array(into.buffer, into.byteOffset, into.byteLength);
  for (let row = 0; row < rows; row++) bytes.set(from.subarray(row * stride, row * stride + rowBytes), row * rowBytes);
}

/** WebGPU has no call that waits. But a 2D canvas does wait for a WebGPU one that is drawn into it. */
function createDetour({ device, recorder }: Parts): (buffer: GPUBuffer) => Uint8Array {
  const [canvas, copy] = [0, 1].map(() => new OffscreenCanvas(1, 1));
  const context = canvas.getContext('webgpu')!;
  const pen = copy.getContext('2d', { willReadFrequently: true })!;
  const format = navigator.gpu.getPreferredCanvasFormat();
  const module = device.createShaderModule({ code: AS_PIXELS });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
  context.configure({ device, format });

  return (buffer) => {
    const pixelCount = Math.ceil(buffer.size / 3);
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
    const bytes = new Uint8Array(pen.getImageData(0, 0, width, height).data.buffer);
    for (let i = 3; i < pixelCount * 3; i++) bytes[i] = bytes[i + Math.floor(i / 3)];
    return bytes;
  };
}

export function createReader(parts: Parts): Reader {
  const { device, recorder } = parts;
  let detour: ReturnType<typeof createDetour> | undefined;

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
      copyRows((detour ??= createDetour(parts))(buffer), layout, into);
      buffer.destroy();
    },
  };
}
