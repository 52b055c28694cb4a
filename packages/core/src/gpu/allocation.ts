/** What `Images.create` throws when the GPU has no room for an image. Nothing is left behind, so a smaller may follow. */
export class OutOfMemoryError extends Error {
  constructor({ width, height }: { width: number; height: number }) {
    super(`Pellucid: The GPU has no memory for an image of ${width}×${height}. Use smaller textures or fewer pixels.`);
  }
}

/** Asking waits for the GPU process, which is not worth it for an image that is too small to be the one that fails. */
export const MIN_CHECKED_TEXELS = 128 * 128;

/** Whether the storage that was just asked for, of the texture or renderbuffer bound to `target`, was refused. */
export function wasRefused(gl: WebGL2RenderingContext, target: number, isHosted: boolean): boolean {
  // Reading the error flags clears them, and a host's are its own, so there the image is asked first.
  if (isHosted) {
    const exists =
      target === gl.RENDERBUFFER
        ? gl.getRenderbufferParameter(target, gl.RENDERBUFFER_WIDTH)
        : gl.getTexParameter(target, gl.TEXTURE_IMMUTABLE_FORMAT);
    if (exists) return false;
  }
  let error: number;
  do error = gl.getError();
  while (error && error !== gl.OUT_OF_MEMORY && !gl.isContextLost());
  return isHosted || error === gl.OUT_OF_MEMORY;
}
