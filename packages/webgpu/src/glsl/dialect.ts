import { vectorOf } from './types.ts';

/** Names that GLSL ES leaves free, but the GLSL 4.50 that naga reads does not. */
const TAKEN = ['buffer', 'shared', 'sampler', 'samplerShadow', 'texture2D', 'texture2DArray', 'precise', 'fma'];

export const SIZES = [2, 3, 4];

export const forEach = <Item>(items: readonly Item[], code: (item: Item) => string): string =>
  items.map(code).join('\n');

/** Supplies a built-in function that naga lacks, or cannot say in WGSL. */
const supply = (name: string, overloads: string): string => `#define ${name} ${name}_supplied\n${overloads}`;

const bitTest = (name: string, sign: string, comparison: string): string =>
  supply(
    name,
    `bool ${name}(float x) { return floatBitsToUint(x) << 1 ${sign} 0xff000000u; }
    ${forEach(SIZES, (n) => `bvec${n} ${name}(vec${n} x) { return ${comparison}(floatBitsToUint(x) << 1, uvec${n}(0xff000000u)); }`)}`,
  );

/** `givenFor` has the types of `a` and `b` for a matrix of so many columns and rows, and `#` is a column's index. */
const byColumn = (name: string, givenFor: (columns: number, rows: number) => string[], column: string): string =>
  supply(
    name,
    forEach(SIZES, (n) =>
      forEach(SIZES, (rows) => {
        const [[a, b], type] = [givenFor(n, rows), `mat${n}x${rows}`];
        const columns = Array.from({ length: n }, (_, i) => column.replaceAll('#', `[${i}]`));
        return `${type} ${name}(${a} a, ${b} b) { return ${type}(${columns}); }`;
      }),
    ),
  );

const MODF = forEach([1, ...SIZES], (n) => {
  const type = vectorOf('float', n);
  return `${type} modf(${type} x, out ${type} whole) { whole = trunc(x); return x - whole; }`;
});

const BOTH = `
  #define GL_ES 1
  #define __VERSION__ 300
  #define GL_FRAGMENT_PRECISION_HIGH 1
  #define main shader_main
  ${forEach(TAKEN, (name) => `#define ${name} ${name}_name`)}
  ${bitTest('isnan', '>', 'greaterThan')}
  ${bitTest('isinf', '==', 'equal')}
  ${byColumn('matrixCompMult', (n, rows) => [`mat${n}x${rows}`, `mat${n}x${rows}`], 'a# * b#')}
  ${byColumn('outerProduct', (n, rows) => [`vec${rows}`, `vec${n}`], 'a * b#')}
  ${supply('modf', MODF)}`;

/** GLSL that goes before each stage, and makes GLSL ES 3.00 of naga's dialect. */
export const DIALECT = {
  vertex: `${BOTH}
    #define gl_VertexID int(gl_VertexIndex)
    #define gl_InstanceID int(gl_InstanceIndex)
    #define texture(image, at) textureLod(image, at, 0.0)`,
  fragment: BOTH,
};

/**
 * Clip space as GL has it. With y turned over, an image's first row is the bottom of the picture, so that `gl_FragCoord`,
 * derivatives and rectangles all agree with WebGL's. Only the winding, and the last copy to the canvas, must allow for it.
 */
export const TO_CLIP_SPACE =
  'gl_Position = vec4(gl_Position.x, -gl_Position.y, (gl_Position.z + gl_Position.w) * 0.5, gl_Position.w);';
