import type { Readback } from '../gpu/framebuffers.ts';
import type { Rect } from '../support/rect.ts';

export interface Readbacks {
  /** Starts to read from the bound framebuffer. */
  start(rect: Rect, isWords: boolean): Readback;
  cancelAll(): void;
}

export function createReadbacks(gl: WebGL2RenderingContext): Readbacks {
  const open = new Set<Readback>();

  function withBuffer(buffer: WebGLBuffer, work: () => void): void {
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
    work();
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  }

  function start({ x, y, width, height }: Rect, isWords: boolean): Readback {
    const buffer = gl.createBuffer();
    withBuffer(buffer, () => {
      gl.bufferData(gl.PIXEL_PACK_BUFFER, width * height * (isWords ? 16 : 4), gl.STREAM_READ);
      gl.readPixels(
        x,
        y,
        width,
        height,
        isWords ? gl.RGBA_INTEGER : gl.RGBA,
        isWords ? gl.UNSIGNED_INT : gl.UNSIGNED_BYTE,
        0,
      );
    });
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)!;
    const readback: Readback = {
      take(pixels) {
        if (!open.has(readback) || gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED) return false;
        withBuffer(buffer, () => gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, pixels, 0, width * height * 4));
        readback.cancel();
        return true;
      },
      cancel() {
        if (!open.delete(readback)) return;
        gl.deleteSync(fence);
        gl.deleteBuffer(buffer);
      },
    };
    open.add(readback);
    return readback;
  }

  return { start, cancelAll: () => open.forEach((readback) => readback.cancel()) };
}
