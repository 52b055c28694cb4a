import type { Host } from '../gpu/gpu.ts';

type Gl = WebGL2RenderingContext;
type Constant = { [Key in keyof Gl]: Gl[Key] extends number ? Key : never }[keyof Gl];
type Undo = () => void;
type Format = Pick<HostState, 'samples' | 'hasAlpha'>;

const SWITCHES =
  'BLEND CULL_FACE DEPTH_TEST DITHER POLYGON_OFFSET_FILL RASTERIZER_DISCARD SAMPLE_ALPHA_TO_COVERAGE ' +
  'SAMPLE_COVERAGE SCISSOR_TEST STENCIL_TEST';

/**
 * Each line is a setter and its arguments: a name is a parameter to read, and =name is a constant. These are always put
 * back, since the engine's next turn starts from them, and a browser knows them without asking its GPU process.
 */
const DESTINATION_SETTERS = `
viewport VIEWPORT
bindVertexArray VERTEX_ARRAY_BINDING
bindFramebuffer =DRAW_FRAMEBUFFER DRAW_FRAMEBUFFER_BINDING
bindFramebuffer =READ_FRAMEBUFFER READ_FRAMEBUFFER_BINDING`;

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
stencilFuncSeparate =FRONT STENCIL_FUNC STENCIL_REF STENCIL_VALUE_MASK
stencilFuncSeparate =BACK STENCIL_BACK_FUNC STENCIL_BACK_REF STENCIL_BACK_VALUE_MASK
stencilOpSeparate =FRONT STENCIL_FAIL STENCIL_PASS_DEPTH_FAIL STENCIL_PASS_DEPTH_PASS
stencilOpSeparate =BACK STENCIL_BACK_FAIL STENCIL_BACK_PASS_DEPTH_FAIL STENCIL_BACK_PASS_DEPTH_PASS
stencilMaskSeparate =FRONT STENCIL_WRITEMASK
stencilMaskSeparate =BACK STENCIL_BACK_WRITEMASK
useProgram CURRENT_PROGRAM
bindBuffer =ARRAY_BUFFER ARRAY_BUFFER_BINDING
bindBuffer =PIXEL_PACK_BUFFER PIXEL_PACK_BUFFER_BINDING
bindBuffer =PIXEL_UNPACK_BUFFER PIXEL_UNPACK_BUFFER_BINDING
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
export interface HostState extends Host {
  /** Saves the bindings of the active texture unit, the first time that it is used. */
  saveUnit(unit: number): void;
  restore(): void;
}

/** Saves whatever the engine may change, and resets what would spoil its work. */
export type SaveHostState = (isInFrame: boolean) => HostState;

/** Without `restoresFrames`, the host resets its own state after a frame. It cannot know of the engine's other turns. */
export function createHostStateSaver(gl: Gl, restoresFrames: boolean): SaveHostState {
  const constant = (name: string): number => gl[name as Constant];
  const readFormat = (): Format => ({
    samples: Math.max(1, gl.getParameter(gl.SAMPLES)),
    hasAlpha: gl.getParameter(gl.ALPHA_BITS) > 0,
  });
  let canvasFormat: Format | undefined;
  let convention: number | undefined;

  function argumentsFor(name: string): unknown[] {
    const value = name.startsWith('=') ? constant(name.slice(1)) : gl.getParameter(constant(name));
    return value?.length ? Array.from(value) : [value];
  }

  function save(setters: string): Undo {
    const calls = setters
      .trim()
      .split('\n')
      .map((line) => line.split(' '));
    const saved = calls.map(([setter, ...names]) => ({ setter, values: names.flatMap(argumentsFor) }));
    return () => saved.forEach(({ setter, values }) => Reflect.apply(gl[setter as 'finish'], gl, values));
  }

  function saveSwitch(name: number): Undo {
    const method = gl.isEnabled(name) ? 'enable' : 'disable';
    return () => gl[method](name);
  }

  function savePixelStore(name: number): Undo {
    const value = gl.getParameter(name);
    return () => gl.pixelStorei(name, value);
  }

  function saveSampler(unit: number): Undo {
    const sampler = gl.getParameter(gl.SAMPLER_BINDING);
    return () => gl.bindSampler(unit, sampler);
  }

  /** GL's last-vertex convention is slow on Metal and Direct3D. No host's own reset knows of it, so it always goes back. */
  function useFirstVertex(isThorough: boolean): Undo {
    const provoking = gl.getExtension('WEBGL_provoking_vertex');
    if (!provoking) return () => {};
    if (isThorough || !convention) convention = gl.getParameter(provoking.PROVOKING_VERTEX_WEBGL);
    provoking.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
    return () => provoking.provokingVertexWEBGL(convention!);
  }

  const switches = SWITCHES.split(' ').map(constant);
  const zeroes = PIXEL_STORE.split(' ').map(constant);
  const alignments = [gl.UNPACK_ALIGNMENT, gl.PACK_ALIGNMENT];

  return (isInFrame) => {
    const isThorough = restoresFrames || !isInFrame;
    const undo = [save(DESTINATION_SETTERS), useFirstVertex(isThorough)];
    if (isThorough) {
      undo.push(save(SETTERS), ...switches.map(saveSwitch), ...[...zeroes, ...alignments].map(savePixelStore));
    }
    for (const name of zeroes) gl.pixelStorei(name, 0);
    for (const name of alignments) gl.pixelStorei(name, 4);
    gl.disable(gl.RASTERIZER_DISCARD);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null);

    const framebuffer = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING);
    const savedUnits = new Set<number>();
    return {
      framebuffer,
      ...(framebuffer ? readFormat() : (canvasFormat ??= readFormat())),
      saveUnit(unit) {
        if (savedUnits.has(unit)) return;
        savedUnits.add(unit);
        if (isThorough) undo.push(save(UNIT_SETTERS), saveSampler(unit));
        gl.bindSampler(unit, null);
      },
      restore: () => undo.reverse().forEach((step) => step()),
    };
  };
}
