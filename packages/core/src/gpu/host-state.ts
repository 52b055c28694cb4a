type Gl = WebGL2RenderingContext;
type Constant = { [Key in keyof Gl]: Gl[Key] extends number ? Key : never }[keyof Gl];

const SWITCHES =
  'BLEND CULL_FACE DEPTH_TEST DITHER POLYGON_OFFSET_FILL RASTERIZER_DISCARD SAMPLE_ALPHA_TO_COVERAGE ' +
  'SAMPLE_COVERAGE SCISSOR_TEST STENCIL_TEST';

/** Each line is a setter and its arguments: a name is a parameter to read, and =name is a constant. */
const SETTERS = `
blendColor BLEND_COLOR
blendEquationSeparate BLEND_EQUATION_RGB BLEND_EQUATION_ALPHA
blendFuncSeparate BLEND_SRC_RGB BLEND_DST_RGB BLEND_SRC_ALPHA BLEND_DST_ALPHA
colorMask COLOR_WRITEMASK
cullFace CULL_FACE_MODE
frontFace FRONT_FACE
depthFunc DEPTH_FUNC
depthMask DEPTH_WRITEMASK
depthRange DEPTH_RANGE
lineWidth LINE_WIDTH
polygonOffset POLYGON_OFFSET_FACTOR POLYGON_OFFSET_UNITS
sampleCoverage SAMPLE_COVERAGE_VALUE SAMPLE_COVERAGE_INVERT
scissor SCISSOR_BOX
viewport VIEWPORT
stencilFuncSeparate =FRONT STENCIL_FUNC STENCIL_REF STENCIL_VALUE_MASK
stencilFuncSeparate =BACK STENCIL_BACK_FUNC STENCIL_BACK_REF STENCIL_BACK_VALUE_MASK
stencilOpSeparate =FRONT STENCIL_FAIL STENCIL_PASS_DEPTH_FAIL STENCIL_PASS_DEPTH_PASS
stencilOpSeparate =BACK STENCIL_BACK_FAIL STENCIL_BACK_PASS_DEPTH_FAIL STENCIL_BACK_PASS_DEPTH_PASS
stencilMaskSeparate =FRONT STENCIL_WRITEMASK
stencilMaskSeparate =BACK STENCIL_BACK_WRITEMASK
useProgram CURRENT_PROGRAM
bindVertexArray VERTEX_ARRAY_BINDING
bindBuffer =ARRAY_BUFFER ARRAY_BUFFER_BINDING
bindBuffer =PIXEL_PACK_BUFFER PIXEL_PACK_BUFFER_BINDING
bindBuffer =PIXEL_UNPACK_BUFFER PIXEL_UNPACK_BUFFER_BINDING
bindFramebuffer =DRAW_FRAMEBUFFER DRAW_FRAMEBUFFER_BINDING
bindFramebuffer =READ_FRAMEBUFFER READ_FRAMEBUFFER_BINDING
bindRenderbuffer =RENDERBUFFER RENDERBUFFER_BINDING
activeTexture ACTIVE_TEXTURE`;

const UNIT_SETTERS = `
activeTexture ACTIVE_TEXTURE
bindTexture =TEXTURE_2D TEXTURE_BINDING_2D
bindTexture =TEXTURE_2D_ARRAY TEXTURE_BINDING_2D_ARRAY`;

/** Pixel storage settings, all of which the engine needs at zero. */
const PIXEL_STORE =
  'UNPACK_FLIP_Y_WEBGL UNPACK_PREMULTIPLY_ALPHA_WEBGL UNPACK_COLORSPACE_CONVERSION_WEBGL UNPACK_ROW_LENGTH ' +
  'UNPACK_IMAGE_HEIGHT UNPACK_SKIP_PIXELS UNPACK_SKIP_ROWS UNPACK_SKIP_IMAGES PACK_ROW_LENGTH PACK_SKIP_PIXELS ' +
  'PACK_SKIP_ROWS';

/** The state of a context that belongs to a host, as it was when the engine took its turn. */
export interface HostState {
  framebuffer: WebGLFramebuffer | null;
  samples: number;
  hasAlpha: boolean;
  /** Saves the bindings of the active texture unit, the first time that it is used. */
  saveUnit(unit: number): void;
  restore(): void;
}

/** Saves whatever the engine may change, and resets what would spoil its work. */
export function saveHostState(gl: Gl): HostState {
  const constant = (name: string): number => gl[name as Constant];
  const undo: (() => void)[] = [];
  const savedUnits = new Set<number>();

  function argumentsFor(name: string): unknown[] {
    const value = name.startsWith('=') ? constant(name.slice(1)) : gl.getParameter(constant(name));
    return value?.length ? Array.from(value) : [value];
  }

  function save(setters: string): void {
    const calls = setters
      .trim()
      .split('\n')
      .map((line) => line.split(' '));
    const saved = calls.map(([setter, ...names]) => ({ setter, values: names.flatMap(argumentsFor) }));
    undo.push(() => saved.forEach(({ setter, values }) => Reflect.apply(gl[setter as 'finish'], gl, values)));
  }

  function saveUnit(unit: number): void {
    if (savedUnits.has(unit)) return;
    savedUnits.add(unit);
    save(UNIT_SETTERS);
    const sampler = gl.getParameter(gl.SAMPLER_BINDING);
    undo.push(() => gl.bindSampler(unit, sampler));
    gl.bindSampler(unit, null);
  }

  save(SETTERS);
  for (const name of SWITCHES.split(' ').map(constant)) {
    const method = gl.isEnabled(name) ? 'enable' : 'disable';
    undo.push(() => gl[method](name));
  }
  for (const name of [...PIXEL_STORE.split(' ').map(constant), gl.UNPACK_ALIGNMENT, gl.PACK_ALIGNMENT]) {
    const value = gl.getParameter(name);
    undo.push(() => gl.pixelStorei(name, value));
    gl.pixelStorei(name, name === gl.UNPACK_ALIGNMENT || name === gl.PACK_ALIGNMENT ? 4 : 0);
  }
  gl.disable(gl.RASTERIZER_DISCARD);
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null);

  return {
    framebuffer: gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING),
    samples: Math.max(1, gl.getParameter(gl.SAMPLES)),
    hasAlpha: gl.getParameter(gl.ALPHA_BITS) > 0,
    saveUnit,
    restore: () => undo.reverse().forEach((step) => step()),
  };
}
