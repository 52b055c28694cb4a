// regl is one closure, so no bundler can drop the half of it that the engine has no use for. This empties those
// functions. The built packages hold the result, and the tests run on it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Visitor, parseSync } from 'vite';

/** What the engine's source imports. */
export const WHOLE_REGL = 'regl/dist/regl.min.js';

const NO_STORE = 'return { clear() {}, refresh() {}, next: null, cur: null };';

/** Functions that regl runs whatever it is asked, and the bodies that do as much for the engine's commands. */
const IDLE = {
  parseArgs: 'return { ...args_, optionalExtensions: [], onDone() {}, onDestroy() {} };',
  wrapLimits: 'return { maxAttributes: gl.getParameter(gl.MAX_VERTEX_ATTRIBS) };',
  createPool: 'return {};',
  initBufferFromData: `if (!isTypedArray(data)) leftOut();
    extend(buffer, { usage, dimension, dtype: dtype || typedArrayCode(data) });
    initBufferFromTypedArray(buffer, data, usage);`,
  toAccessorString: '',
  isNDArrayLike: 'return false;',
  isTypedArray: 'return ArrayBuffer.isView(x);',
  setVAOEmulated: 'if (vao) leftOut();',
  getShader: '',
  splatObject: 'if (isDynamicObject(options.static[name] ?? 0)) leftOut();',
  createTimer: '',
  createTextureSet: NO_STORE,
  wrapRenderbuffers: NO_STORE,
  wrapFBOState: NO_STORE,
  wrapReadPixels: '',
  parseProfile: '',
  parseFramebuffer: '',
  parseViewportScissor: 'return {};',
  parseAttribLocations: '',
  parseVAO: '',
  parsePrimitive:
    'return S_PRIMITIVE in staticOptions ? createStaticDecl(() => primTypes[staticOptions.primitive]) : null;',
  parseVertCount: 'return parseParam(S_COUNT, false);',
  parseUniforms: '',
  parseContext: '',
  emitContext: '',
  emitProfile: '',
  emitUniforms: '',
  emitBatchProc: '',
  emitScopeProc: '',
  stopRAF: '',
  reglBuffer: `buffer.bind();
    initBufferFromData(buffer, options.data ?? options, usageTypes[options.usage ?? 'static'], 0, 1);
    return reglBuffer;`,
  reglElements: `initElements(elements, options.data ?? options, usageTypes[options.usage ?? 'static']);
    return reglElements;`,
  initElements: `elements.buffer.bind();
    bufferState._initBuffer(elements.buffer, data, usage, 0, 3);
    elements.type = elements.buffer.dtype;`,
  linkProgram: `desc.program = gl.createProgram();
    for (let i = 0; i < gl.getProgramParameter(0, GL_ACTIVE_ATTRIBUTES); i++) {
      const info = gl.getActiveAttrib(0, i);
      desc.attributes.push({ name: info.name, location: gl.getAttribLocation(0, info.name), info });
    }`,
  createDynamicDecl: 'return dyn.type === DYN_FUNC$1 ? new Declaration(true, true, true, append) : leftOut();',
  parseProgram: `const program = shaderState.program(stringStore.id(options.static.vert), stringStore.id(options.static.frag));
    return { program, progVar: createStaticDecl((env) => env.link(program)) };`,
  parseElements: `const dyn = dynamicOptions[S_ELEMENTS];
    elementsActive = true;
    return createDynamicDecl(dyn, (env, scope) =>
      scope.def(env.shared.elements, '.getElements(', env.invoke(scope, dyn), ')'));`,
  parseAttributes: `const bound = (dyn) => createDynamicDecl(dyn, (env, block) => {
      const value = env.invoke(block, dyn);
      const record = {
        state: ATTRIB_STATE_POINTER,
        buffer: block.def(env.shared.buffer, '.getBuffer(', value, '.buffer)'),
        type: block.def(env.constants.glTypes, '[', value, '.type||"float"]'),
      };
      for (const key of ['normalized', 'size', 'offset', 'stride', 'divisor']) record[key] = block.def(value, '.', key, '|0');
      return record;
    });
    return Object.fromEntries(Object.entries(attributes.dynamic).map(([name, dyn]) => [name, bound(dyn)]));`,
  emitPollFramebuffer: "if (skipCheck) scope(env.shared.gl, '.bindFramebuffer(', GL_FRAMEBUFFER$2, ',null);');",
  emitConstant: 'leftOut();',
  typeLength: 'return 4;',
};

/** Functions that only other uses reach: vertex arrays, plain arrays as data, clearing, the frame loop, a lost context. */
const UNREACHED = [
  ['createVAO', 'getVAO', 'createBody', 'restoreVAO', 'setVAOEXT', 'destroyVAOEXT', 'REGLVAO'],
  ['REGLVAO.prototype.bindAttrs', 'REGLVAO.prototype.refresh', 'REGLVAO.prototype.destroy'],
  ['flattenArray', 'arrayShape$1', 'transpose', 'subdata', 'createStream', 'createElementStream'],
  ['clear', 'clearImpl', 'frame', 'reserve', 'addListener'],
  ['handleContextLoss', 'handleContextRestored', 'restoreBuffers', 'restoreShaders'],
].flat();

const BODIES = { ...IDLE, ...Object.fromEntries(UNREACHED.map((name) => [name, 'leftOut();'])) };

/** Statements that fill tables about textures, which a bundler must take for side effects. */
const TEXTURE_TABLES = /^(FORMAT_\w+|TYPE_SIZES|texture\w+)\[.*|^var \w+_CLASS = .*|^var PIXEL_CLASSES = [^]*?\]\)/gm;

/** regl's own two commands, `draw` and `setFBO`, which the bodies above cannot compile. */
const OWN_COMMANDS = /compileProcedure\(\{[^}]*\}\)/g;

const read = (file) => readFileSync(createRequire(import.meta.url).resolve(`regl/${file}`), 'utf8');

/** Where the body of each function in `BODIES` is, last first. */
function findBodies(source) {
  const found = [];
  const note = (name, { body }) => Object.hasOwn(BODIES, name) && found.push({ name, ...body });
  new Visitor({
    FunctionDeclaration: (node) => note(node.id.name, node),
    AssignmentExpression: ({ left, right }) => right.body && note(source.slice(left.start, left.end), right),
    VariableDeclarator: ({ id, init }) => init?.type === 'FunctionExpression' && note(id.name, init),
  }).visit(parseSync('regl.js', source).program);
  for (const name of Object.keys(BODIES)) {
    const count = found.filter((each) => each.name === name).length;
    if (count !== 1) throw new Error(`regl has ${count} functions named ${name}. Update scripts/lean-regl.js.`);
  }
  return found.sort((a, b) => b.start - a.start);
}

/** The source of an ES module that can stand in for `WHOLE_REGL`. */
export function leanRegl() {
  let source = read('dist/regl.unchecked.js');
  for (const { name, start, end } of findBodies(source))
    source = `${source.slice(0, start)}{ ${BODIES[name]} }${source.slice(end)}`;
  const [, unwrapped] = /'use strict';([^]*)return wrapREGL;/.exec(source);
  return `/* regl, with the parts that Pellucid does not use left out.\n\n${read('LICENSE')}*/
function leftOut() { throw new Error('Pellucid: This part of regl is left out of the build.'); }
${unwrapped.replace(TEXTURE_TABLES, '').replace(OWN_COMMANDS, 'null')}
export default wrapREGL;
`;
}

/** A Vite plugin that gives the engine's sources the regl of the built packages. */
export const useLeanRegl = {
  name: 'lean-regl',
  enforce: 'pre',
  resolveId: (id) => (id === WHOLE_REGL ? '\0lean-regl' : undefined),
  load: (id) => (id === '\0lean-regl' ? leanRegl() : undefined),
};
