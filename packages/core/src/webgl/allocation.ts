/** Asking waits for the GPU process, which is not worth it for an image that is too small to be the one that fails. */
export const MIN_CHECKED_TEXELS = 128 * 128;

function hasStorage(gl: WebGL2RenderingContext, target: number, bytes: number): boolean {
  if (bytes) return gl.getBufferParameter(target, gl.BUFFER_SIZE) === bytes;
  if (target === gl.RENDERBUFFER) return gl.getRenderbufferParameter(target, gl.RENDERBUFFER_WIDTH) > 0;
  return gl.getTexParameter(target, gl.TEXTURE_IMMUTABLE_FORMAT);
}

/** Whether the storage that was just asked for, of the texture, renderbuffer or buffer bound to `target`, was refused. */
export function wasRefused(gl: WebGL2RenderingContext, target: number, isHosted: boolean, bytes = 0): boolean {
  // Reading the error flags clears them, and a host's are its own, so there the object is asked first.
  if (isHosted && hasStorage(gl, target, bytes)) return false;
  let error: number;
  do error = gl.getError();
  while (error && error !== gl.OUT_OF_MEMORY && !gl.isContextLost());
  return isHosted || error === gl.OUT_OF_MEMORY;
}
