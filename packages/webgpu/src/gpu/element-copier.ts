/**
 * WebGPU applies an `<img>`'s gamma and colour profile, and has no way to be told not to. A bitmap can opt out, but takes
 * a promise to make, and WebKit ignores its options. So the element goes by way of WebGL2, which takes it as it was written.
 *
 * Nothing is read back, since a browser may falsify that. A canvas loses colour where alpha is low, so it carries the
 * colours and the alphas side by side, both opaque, and WebGPU joins them again.
 */
export interface ElementCopier {
  /** Fills an 8-bit texture of the element's size. Returns false, and does nothing, where WebGL2 cannot take it. */
  copy(element: HTMLImageElement, into: GPUTexture): boolean;
}

/** A canvas may be smaller than a texture, so a large image passes in tiles. */
const TILE = 2048;
/** A page has few contexts, so this one is given back once images have stopped coming. */
const IDLE_MS = 500;

const COVER = `#version 300 es
void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }`;

/** `tile` is its corner and its size. A canvas counts its rows from the bottom. */
const SPLIT = `#version 300 es
precision highp float;
precision highp int;
uniform highp sampler2D image;
uniform ivec4 tile;
out vec4 color;
void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  vec4 texel = texelFetch(image, tile.xy + ivec2(at.x % tile.z, tile.w - 1 - at.y), 0);
  color = vec4(at.x < tile.z ? texel.rgb : texel.aaa, 1);
}`;

const JOIN = `
@group(0) @binding(0) var halves: texture_2d<f32>;
@vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(vec2u(i & 1, i >> 1)) * 4 - 1, 0, 1);
}
@fragment fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let at = vec2u(position.xy) % ${TILE};
  let across = vec2u(textureDimensions(halves).x / 2, 0);
  return vec4f(textureLoad(halves, at, 0).rgb, textureLoad(halves, at + across, 0).g);
}`;

interface Splitter {
  gl: WebGL2RenderingContext;
  tile: WebGLUniformLocation | null;
}

function createSplitter(): Splitter | undefined {
  const options: WebGLContextAttributes = { antialias: false, depth: false };
  const gl = document.createElement('canvas').getContext('webgl2', options);
  if (!gl || gl.isContextLost()) return undefined;
  const program = gl.createProgram();
  for (const type of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER]) {
    const shader = gl.createShader(type)!;
    gl.shaderSource(shader, type === gl.VERTEX_SHADER ? COVER : SPLIT);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.disable(gl.DITHER);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
  return { gl, tile: gl.getUniformLocation(program, 'tile') };
}

export function createElementCopier(device: GPUDevice): ElementCopier {
  let splitter: Splitter | undefined;
  let joiner: GPURenderPipeline | undefined;
  let idling: ReturnType<typeof setTimeout> | undefined;

  function release(): void {
    splitter?.gl.getExtension('WEBGL_lose_context')?.loseContext();
    splitter = undefined;
  }

  function join(source: HTMLCanvasElement | OffscreenCanvas, into: GPUTexture, x: number, y: number): void {
    const { TEXTURE_BINDING, RENDER_ATTACHMENT, COPY_DST } = GPUTextureUsage;
    const [size, format] = [[source.width, source.height], 'rgba8unorm' as const];
    if (!joiner) {
      const module = device.createShaderModule({ code: JOIN });
      joiner = device.createRenderPipeline({
        layout: 'auto',
        vertex: { module },
        fragment: { module, targets: [{ format }] },
      });
    }
    const halves = device.createTexture({ size, format, usage: TEXTURE_BINDING | RENDER_ATTACHMENT | COPY_DST });
    device.queue.copyExternalImageToTexture({ source }, { texture: halves }, size);
    const encoder = device.createCommandEncoder();
    const view = into.createView({ mipLevelCount: 1 });
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'load', storeOp: 'store' }] });
    const entries = [{ binding: 0, resource: halves.createView() }];
    pass.setPipeline(joiner);
    pass.setBindGroup(0, device.createBindGroup({ layout: joiner.getBindGroupLayout(0), entries }));
    pass.setScissorRect(x, y, source.width / 2, source.height);
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
    halves.destroy();
  }

  return {
    copy(element, into) {
      clearTimeout(idling);
      idling = setTimeout(release, IDLE_MS);
      if (!splitter || splitter.gl.isContextLost()) splitter = createSplitter();
      if (!splitter) return false;
      const { gl, tile } = splitter;
      if (Math.max(into.width, into.height, 2 * TILE) > gl.getParameter(gl.MAX_TEXTURE_SIZE)) return false;
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, element);
      for (let y = 0; y < into.height; y += TILE) {
        for (let x = 0; x < into.width; x += TILE) {
          const [width, height] = [Math.min(into.width - x, TILE), Math.min(into.height - y, TILE)];
          Object.assign(gl.canvas, { width: width * 2, height });
          gl.viewport(0, 0, width * 2, height);
          gl.uniform4i(tile, x, y, width, height);
          gl.drawArrays(gl.TRIANGLES, 0, 3);
          join(gl.canvas, into, x, y);
        }
      }
      return true;
    },
  };
}
