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
  stats: 'return {};',
  wrapAttributeState: `const state = Array.from({ length: limits.maxAttributes }, () => new AttributeRecord());
    function destroyBuffer(buffer) {
      state.forEach((record, i) => record.buffer === buffer && (gl.disableVertexAttribArray(i), (record.buffer = null)));
    }
    return { state, destroyBuffer, setVAO() {}, clear() {} };`,
  AttributeRecord: 'Object.assign(this, { buffer: null, size: 0, divisor: 0 });',
  typedArrayCode: 'return data instanceof Uint32Array ? 5125 : 5126;',

  poll: '',
  now: '',
  unbox: 'return new DynamicVariable(DYN_FUNC, x);',
  isDynamic: "return typeof x === 'function';",
  REGLCommand: 'draw(args);',
  'env.invoke': "return block.def(link(x.data), '(0,a0)');",
  createExtensionCache: `const entries = config.extensions.map((name) => [name, gl.getExtension(name)]);
    return { extensions: Object.fromEntries(entries) };`,
  pollViewport: `for (const box of [nextState.viewport, nextState.scissor_box])
    Object.assign(box, [0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight]);`,
  wrapShaderState: `const attributeAt = (_, i) => {
      const info = gl.getActiveAttrib(0, i);
      return { name: info.name, location: gl.getAttribLocation(0, info.name), info };
    };
    const length = () => gl.getProgramParameter(0, GL_ACTIVE_ATTRIBUTES);
    return { clear() {}, program: () => ({ attributes: Array.from({ length: length() }, attributeAt) }) };`,
  parseArguments: `const state = parseGLState(options, env);
    return { draw: parseDraw(options, env), shader: parseProgram(options), state, attributes: parseAttributes(attributes) };`,
  emitDrawProc: `const draw = env.proc('draw', 1);
    injectExtensions(env, draw);
    emitPollState(env, draw, args);
    emitSetOptions(env, draw, args.state);
    emitAttributes(env, draw, args, args.shader.program.attributes, () => true);
    emitDraw(env, draw, draw, args);
    draw(env.shared.current, '.dirty=true;');`,
  emitElements: `const elements = drawOptions.elements.append(env, inner);
    inner('if(', elements, ')', GL, '.bindBuffer(', GL_ELEMENT_ARRAY_BUFFER$2, ',', elements, '.buffer.buffer);');
    return elements;`,
  emitCount: 'return emitValue(S_COUNT);',
  emitValue: 'return drawOptions[name].append(env, inner);',
  createTimer: '',
  createTextureSet: NO_STORE,
  wrapRenderbuffers: NO_STORE,
  wrapFBOState: NO_STORE,
  wrapReadPixels: '',
  parseVAO: '',
  parsePrimitive:
    'return S_PRIMITIVE in staticOptions ? createStaticDecl(() => primTypes[staticOptions.primitive]) : null;',
  parseVertCount: 'return parseParam(S_COUNT, false);',
  emitRegular: '',
  compileCommand: `const env = createREGLEnvironment();
    emitDrawProc(env, parseArguments(options, attributes, uniforms, context, env));
    return env.compile();`,
  stopRAF: '',
  reglBuffer: `buffer.bind();
    initBufferFromData(buffer, options.data ?? options, usageTypes[options.usage ?? 'static'], 0, 1);
    return reglBuffer;`,
  reglElements: `initElements(elements, options.data ?? options, usageTypes[options.usage ?? 'static']);
    return reglElements;`,
  initElements: `elements.buffer.bind();
    bufferState._initBuffer(elements.buffer, data, usage, 0, 3);
    elements.type = elements.buffer.dtype;`,
  createDynamicDecl: 'return dyn.type === DYN_FUNC$1 ? new Declaration(true, true, true, append) : leftOut();',
  parseProgram: 'return { program: shaderState.program() };',
  createStringStore: '',
  sortState: 'return state;',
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

/** Functions that only other uses reach: plain arrays as data, clearing, the frame loop, a lost context. */
const UNREACHED = [
  ['flattenArray', 'arrayShape$1', 'transpose', 'subdata', 'createStream', 'createElementStream'],
  ['env.scopeAttrib', 'clear', 'clearImpl', 'frame', 'reserve', 'addListener'],
  ['handleContextLoss', 'handleContextRestored', 'restoreBuffers'],
].flat();

const BODIES = { ...IDLE, ...Object.fromEntries(UNREACHED.map((name) => [name, 'leftOut();'])) };

/** Statements that fill tables about textures, which a bundler must take for side effects. */
const TEXTURE_TABLES = /^(FORMAT_\w+|TYPE_SIZES|texture\w+)\[.*|^var \w+_CLASS = .*|^var PIXEL_CLASSES = [^]*?\]\)/gm;

/** Conditions that are always the same here. Said so, they let a minifier drop the other branch. */
const NEVER =
  /config\.profile|(?<=if \()(extDrawBuffers|extensions\.oes_vertex_array_object|canvas|timer|useArrays && .*|typeof COUNT === 'number'|'vao' in options|!config|!extensionState|name in staticOptions|param in staticOptions)(?=\) \{)|(?<=elementsStatic = ).*/g;

const ALWAYS =
  /(?<=if \()(extInstancing.*|arg|STATE === ATTRIB_STATE_POINTER|typeof INSTANCES === 'string'|ELEMENTS && .*)(?=\) \{)/g;

const UNSET_STATES = ['S_DEPTH_RANGE', 'S_STENCIL_MASK', 'S_LINE_WIDTH', 'S_SAMPLE_COVERAGE'];

/** What builds regl's `poll`, lays out its generated code, or tidies up after the parts that are left out. */
const UNUSED =
  /^ +(poll\((\n[^]*?|common)\)|\.replace\(\/[;{}]\/g.*|(shader|framebuffer|renderbuffer|attribute|texture)State\.(clear|refresh)\(\))$/gm;

/** Variables that nothing reads any more, though a bundler must take their values for side effects. */
const UNREAD =
  /^(clock|START_TIME|WIDTH|HEIGHT|INT|CUTE_COMPONENTS|CONST_COMPONENTS|S_(\w+BUFFER|VIEWPORT)_\w+|arrayFlatten|arrayShape|glAttributes|contextLost|readPixels|setFBO|batch|DRAW_STATE)$/;

/** Objects, by the name of their variable, and the members that the engine has a use for. */
const KEPT_MEMBERS = {
  regl: ['buffer', 'elements', 'destroy', '_refresh'],
  dynamic: ['isDynamic', 'unbox'],
  primTypes: ['triangles'],
  stencilOps: ['keep', 'increment'],
  contextState: [],
  drawState: [],
};

const read = (file) => readFileSync(createRequire(import.meta.url).resolve(`regl/${file}`), 'utf8');

/** The stretches of the source to replace, last first. Each has the `body` of a block, or else a `text`. */
function findEdits(source) {
  const found = [];
  const note = (name, { body }) => Object.hasOwn(BODIES, name) && found.push({ ...body, name, body: BODIES[name] });

  function noteVariable({ id: { name }, init }) {
    const object = init?.arguments?.at(-1) ?? init;
    if (init?.type === 'FunctionExpression') note(name, init);
    else if (init && UNREAD.test(name)) found.push({ ...init, text: '0' });
    else if (Object.hasOwn(KEPT_MEMBERS, name) && object?.properties) {
      const kept = object.properties.filter(({ key }) => KEPT_MEMBERS[name].includes(key.name ?? key.value));
      found.push({ ...object, text: `{ ${kept.map(({ start, end }) => source.slice(start, end))} }` });
    }
  }

  new Visitor({
    FunctionDeclaration: (node) => note(node.id.name, node),
    AssignmentExpression: ({ left, right }) => right.body && note(source.slice(left.start, left.end), right),
    VariableDeclarator: noteVariable,
    SwitchCase: ({ test, consequent }) =>
      UNSET_STATES.includes(test?.name) && found.push({ ...consequent[0], body: 'break;' }),
    // The first of these parses a state that is a constant, and the only such that the engine has is a flag.
    CallExpression: ({ callee, arguments: [first] }) =>
      callee.name === 'parseParam' &&
      first.body &&
      found.push({ ...first.body, body: `return ${first.params[0].name};` }),
  }).visit(parseSync('regl.js', source).program);
  for (const name of Object.keys(BODIES)) {
    const count = found.filter((each) => each.name === name).length;
    if (count !== 1) throw new Error(`regl has ${count} functions named ${name}. Update scripts/lean-regl.js.`);
  }
  const isInside = (edit) =>
    found.some((outer) => outer !== edit && outer.start <= edit.start && outer.end >= edit.end);
  return found.filter((edit) => !isInside(edit)).sort((a, b) => b.start - a.start);
}

/** The source of an ES module that can stand in for `WHOLE_REGL`. */
export function leanRegl() {
  let source = read('dist/regl.unchecked.js');
  for (const { start, end, body, text = `{ ${body} }` } of findEdits(source))
    source = source.slice(0, start) + text + source.slice(end);
  const [, unwrapped] = /'use strict';([^]*)return wrapREGL;/.exec(source);
  return `/* regl, with the parts that Pellucid does not use left out.\n\n${read('LICENSE')}*/
function leftOut() { throw new Error('Pellucid: This part of regl is left out of the build.'); }
${unwrapped.replace(TEXTURE_TABLES, '').replace(NEVER, 'false').replace(ALWAYS, 'true').replace(UNUSED, '')}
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
