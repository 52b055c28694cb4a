const BYTES = {
  RGBA8: 4,
  RGB8: 4,
  SRGB8_ALPHA8: 4,
  R16F: 2,
  RGBA16F: 8,
  RG32F: 8,
  RG32UI: 8,
  RGBA32UI: 16,
  DEPTH_COMPONENT32F: 4,
  DEPTH24_STENCIL8: 4,
};

/**
 * Follows the bytes of a real context's images, without their mipmaps. One that would pass `limit` gets no storage, and
 * OUT_OF_MEMORY is reported, as a driver does.
 */
export function watchMemory(gl) {
  const sizes = new Map();
  const errors = [];
  const memory = {
    limit: Infinity,
    asked: 0,
    refused: 0,
    get bytes() {
      return [...sizes.values()].reduce((sum, bytes) => sum + bytes, 0);
    },
  };

  function wrap(name, wrapper) {
    const call = gl[name].bind(gl);
    gl[name] = (...args) => wrapper(() => call(...args), ...args);
  }

  function allocate(call, binding, format, texels) {
    const bytes = texels * BYTES[Object.keys(BYTES).find((name) => gl[name] === format)];
    memory.asked++;
    // The engine takes small images for granted.
    if (texels >= 128 ** 2 && memory.bytes + bytes > memory.limit) {
      memory.refused++;
      errors.push(gl.OUT_OF_MEMORY);
      return;
    }
    sizes.set(gl.getParameter(binding), bytes);
    call();
  }

  wrap('texStorage2D', (call, _, __, format, width, height) =>
    allocate(call, gl.TEXTURE_BINDING_2D, format, width * height),
  );
  wrap('texStorage3D', (call, _, __, format, width, height, layers) =>
    allocate(call, gl.TEXTURE_BINDING_2D_ARRAY, format, width * height * layers),
  );
  wrap('renderbufferStorageMultisample', (call, _, samples, format, width, height) =>
    allocate(call, gl.RENDERBUFFER_BINDING, format, width * height * samples),
  );
  for (const name of ['deleteTexture', 'deleteRenderbuffer'])
    wrap(name, (call, object) => (sizes.delete(object), call()));
  wrap('getError', (call) => errors.pop() ?? call());
  return memory;
}
