import { createCanvas } from '../../../test-kit/stage.ts';

let parameterNames;

/** Found by trying every constant, so that the check does not share the engine's idea of what state there is. */
function findParameterNames() {
  const gl = createCanvas(1).getContext('webgl2');
  const constants = Object.keys(WebGL2RenderingContext.prototype).filter((name) => /^[A-Z][A-Z\d_]+$/.test(name));
  return constants.filter((name) => (gl.getParameter(gl[name]), gl.getError() === gl.NO_ERROR));
}

const UNIT_BINDINGS = ['2D', '3D', '2D_ARRAY', 'CUBE_MAP'].map((kind) => `TEXTURE_BINDING_${kind}`);
const ATTRIBUTE_SETTINGS = ['BUFFER_BINDING', 'ENABLED', 'SIZE', 'STRIDE', 'TYPE', 'DIVISOR'];

const serials = new Map();

/** GL objects have no properties to compare, so each gets a number. */
function comparable(value) {
  if (typeof value !== 'object' || value === null) return value;
  if ('length' in value) return Array.from(value);
  if (!serials.has(value)) serials.set(value, `${value.constructor.name} ${serials.size}`);
  return serials.get(value);
}

export function readGlState(gl) {
  const state = {};
  for (const name of (parameterNames ??= findParameterNames())) state[name] = comparable(gl.getParameter(gl[name]));
  for (let unit = 0; unit < state.MAX_COMBINED_TEXTURE_IMAGE_UNITS; unit++) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    state[`unit ${unit}`] = [...UNIT_BINDINGS, 'SAMPLER_BINDING'].map((name) => comparable(gl.getParameter(gl[name])));
  }
  gl.activeTexture(state.ACTIVE_TEXTURE);
  for (let slot = 0; slot < state.MAX_VERTEX_ATTRIBS; slot++) {
    const names = [...ATTRIBUTE_SETTINGS.map((setting) => `VERTEX_ATTRIB_ARRAY_${setting}`), 'CURRENT_VERTEX_ATTRIB'];
    state[`attribute ${slot}`] = names.map((name) => comparable(gl.getVertexAttrib(slot, gl[name])));
  }
  return state;
}

/** Leaves the context as a host might after some unusual pass. */
export function unsettle(gl) {
  for (const name of [
    'BLEND',
    'CULL_FACE',
    'SCISSOR_TEST',
    'STENCIL_TEST',
    'POLYGON_OFFSET_FILL',
    'RASTERIZER_DISCARD',
  ]) {
    gl.enable(gl[name]);
  }
  gl.blendFunc(gl.ZERO, gl.ZERO);
  gl.blendEquation(gl.MIN);
  gl.frontFace(gl.CW);
  gl.scissor(1, 2, 3, 4);
  gl.stencilFunc(gl.NEVER, 0, 7);
  gl.polygonOffset(9, 1e6);
  gl.colorMask(false, true, false, false);
  gl.depthMask(false);
  gl.depthFunc(gl.GREATER);
  gl.clearColor(0.25, 0.5, 0.75, 1);
  gl.clearDepth(0.5);
  gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
  gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 3);
  gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, gl.createBuffer());
  gl.vertexAttrib4f(0, 1, 2, 3, 4);
  for (let unit = 0; unit < 6; unit++) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, gl.createTexture());
    gl.bindSampler(unit, gl.createSampler());
  }
}
