/**
 * GLSL ES 3.00 as games write it. Each has declarations, and the body of a function that must return true. They can
 * read the uniforms `two`, `yes`, `quarter` (a vec4 of 1, 2, 3 and 4) and `turn` (a mat3 of 1 to 9).
 */
export const IDIOMS = {
  'a matrix from one vector': ['', 'mat2 m = mat2(quarter); return m[1] == vec2(3, 4) && mat2(two)[1] == vec2(0, 2);'],
  'a matrix from mixed parts': [
    '',
    'return mat2(quarter.xyz, two)[1] == vec2(3, 2) && mat2(two, quarter.xyz)[1].x == 2.0;',
  ],
  'a matrix from another': [
    '',
    'return mat2(turn)[1] == vec2(4, 5) && mat4(turn)[3].w == 1.0 && mat3(two)[2].z == 2.0;',
  ],
  'a constant matrix': [
    'const mat2 SPIN = mat2(0.8, 0.6, -0.6, 0.8), ONE = mat2(1.0);',
    'return (SPIN * ONE * vec2(two, 0)).y > 1.19;',
  ],
  'matrix functions': [
    '',
    'return inverse(mat2(two, 0, 0, 4))[1].y == 0.25 && transpose(turn)[0].y == 4.0 && determinant(mat3(two)) == 8.0;',
  ],
  'outer and componentwise products': [
    '',
    'return outerProduct(quarter.xy, quarter.zw)[1].y == 8.0 && matrixCompMult(turn, turn)[1].x == 16.0;',
  ],
  'matrix arithmetic': [
    '',
    'mat3 m = -turn; m += 1.0; m /= two; m *= two; return m[0].y == -1.0 && (turn / two)[0].y == 1.0;',
  ],
  'a vector times a matrix, in place': [
    '',
    'vec3 v = quarter.xyz; v.xy *= mat2(0, 1, two, 0); return v == vec3(2, 2, 3);',
  ],
  'comparing matrices': ['', 'return turn == turn && turn != mat3(two);'],
  'short circuits': [
    'int calls; bool bump() { calls++; return true; }',
    'calls = 0; bool a = !yes && bump(), b = yes || bump(), c = yes && bump() && !bump() || !yes; return calls == 2 && !a && b && !c;',
  ],
  'exclusive or': ['', 'return yes ^^ two > 3.0;'],
  'mod of a negative number': ['', 'return mod(-0.5, two) == 1.5 && mod(-quarter.xy, 3.0) == vec2(2, 1);'],
  'tests for infinity': ['', 'return !isnan(two) && !any(isinf(quarter));'],
  modf: ['', 'float whole; float part = modf(two + 0.5, whole); return whole == 2.0 && part == 0.5;'],
  'arrays and their length': [
    'const int COUNT = 3; const float WEIGHTS[COUNT] = float[](1.0, 2.0, 4.0);',
    'float sum = 0.0; for (int i = 0; i < WEIGHTS.length(); i++) sum += WEIGHTS[i]; float[2] pair = float[2](sum, two); return pair[int(two) - 2] == 7.0;',
  ],
  'a function that returns an array': [
    'float[2] pairOf(float x) { return float[2](x, x * x); }',
    'return pairOf(two)[1] == 4.0;',
  ],
  structs: [
    'struct Ray { vec3 from; float far; }; Ray longer(Ray ray) { ray.far *= 2.0; return ray; }',
    'Ray ray = Ray(vec3(0), two); return longer(ray).far == 4.0 && ray.far == 2.0;',
  ],
  'out parameters and swizzles': [
    'void swap(inout vec2 v, out float sum) { v = v.yx; sum = v.x + v.y; }',
    'vec4 v = quarter; swap(v.zw, v.x); return v == vec4(7, 2, 4, 3);',
  ],
  'overloads and prototypes': [
    'float half_of(float x); vec2 half_of(vec2 v) { return vec2(half_of(v.x), half_of(v.y)); } float half_of(float x) { return x / 2.0; }',
    'return half_of(quarter.yw) == vec2(1, 2);',
  ],
  'a prototype whose body calls a later function': [
    'float outer(float x); float first(float x) { return outer(x); } const float STEP = 1.0; float inner(float x) { return x + STEP; } float outer(float x) { return inner(x) * 2.0; }',
    'return first(two) == 6.0;',
  ],
  macros: [
    '#define SQUARE(x) ((x) * (x))\n#define LEVEL 2\n#if LEVEL > 1 && !defined(NOTHING)\n#define BONUS \\\n1.0\n#else\n#define BONUS 0.0\n#endif',
    'return SQUARE(SQUARE(two)) + BONUS == 17.0;',
  ],
  'a switch with shared cases': [
    '',
    'int n = 0; switch (int(two)) { case 1: case 2: n += 1; break; default: n = 5; } return n == 1;',
  ],
  'a switch that runs on': [
    '',
    'int n = 0; switch (int(two)) { case 1: return false; case 2: n++; case 3: { n += 2; break; } default: n = 9; } return n == 3;',
  ],
  'booleans as numbers': [
    '',
    'return vec3(yes).z == 1.0 && ivec2(!yes).y == 0 && vec2(bvec3(yes)).x == 1.0 && vec2(1.0).y == 1.0;',
  ],
  remainders: [
    '',
    'ivec2 v = ivec2(quarter.zw); v %= 1 + 2; return v == ivec2(0, 1) && 3 * int(two) % ivec2(4, 5) + 1 == ivec2(3, 2) && 7 % 4 == 3;',
  ],
  'a swizzle of a swizzle': [
    '',
    'vec4 v = quarter; v.bgr.x = 0.0; v.xy.yx += quarter.xw; return v == vec4(5, 3, 0, 4);',
  ],
  loops: [
    '',
    'int n = 0; do { n++; if (n == 2) continue; } while (n < 3); for (float x = 0.0, y = 1.0; x < two; x++, y *= 2.0) n += int(y); return n == 6;',
  ],
  'increments in expressions': [
    '',
    'int i = int(two); int j = i++ + 1; vec2 v = quarter.xy; v++; return j == 3 && --i == 2 && v.y == 3.0;',
  ],
  'whole numbers': [
    '',
    'uint u = uint(two) * 0x80000001u; ivec2 v = ivec2(quarter.zw) << 1; return u == 2u && v % 4 == ivec2(2, 0) && (~v.x & 7) == 1;',
  ],
  'scalars in vector functions': [
    '',
    'return mix(quarter, vec4(0), 0.5).w == 2.0 && clamp(quarter, 0.0, two).w == 2.0 && step(two, quarter).x == 0.0 && smoothstep(0.0, two, quarter).x == 0.5;',
  ],
  'angles and rounding': [
    '',
    'return abs(degrees(atan(two, -two)) - 135.0) < 0.1 && roundEven(two + 0.5) == 2.0 && sign(-two) == -1.0;',
  ],
  'reflection and refraction': [
    '',
    'vec3 up = vec3(0, two / 2.0, 0); return reflect(-up, up) == up && refract(-up, up, 0.5).y < 0.0 && faceforward(up, -up, up) == up;',
  ],
  'vectors of booleans': [
    '',
    'bvec2 b = lessThan(quarter.xw, vec2(two)); return any(b) && !all(b) && not(b).y && vec2(b).x == 1.0 && mix(vec2(0), vec2(1), b).x == 1.0;',
  ],
  'products of any shape': [
    '',
    'mat2x3 m = outerProduct(quarter.xyz, quarter.zw); return matrixCompMult(m, m)[1].z == 144.0;',
  ],
  'a matrix of two rows in a struct': [
    'struct Turned { float size; mat2 one, other; };',
    'Turned t = Turned(1.0, mat2(two), mat2(1)); t.other = t.one * t.one; if (yes) t.one *= two; t.one[1] = vec2(5); return (t.other * t.one[0]).x == 16.0 && t.one[1].y == 5.0;',
  ],
  "a part of a matrix's column": [
    '',
    'mat3 m = mat3(1); for (int i = 0; i < 2; i++) m[i].zx = quarter.xy; m[1].xz += vec2(two); m[2].y = 7.0; return m[0] == vec3(2, 0, 1) && m[1] == vec3(4, 1, 3) && m[2].y == 7.0;',
  ],
  packing: ['', 'return unpackHalf2x16(packHalf2x16(quarter.xy)) == quarter.xy;'],
  'names that other languages keep': [
    '',
    'float buffer = two, fn = 1.0, let = 1.0, sampler = 0.0, select = 1.0; return buffer + fn + let + sampler + select == 5.0;',
  ],
  'a local that hides a uniform': ['', 'float time = 3.0; return time == 3.0;'],
  'precisions and const parameters': [
    'mediump float twice(const in highp float x) { return x * 2.; }',
    'const lowp float k = .5e1; return twice(k) == 10.0;',
  ],
  'a function without parameters': ['float one(void) { return 1.0; }', 'return one() == 1.0;'],
  'assignment as a value': ['', 'float a, b; a = b = two; return (a += 1.0) == 3.0 && (b = 5.0, b) == 5.0;'],
};

export const IDIOM_UNIFORMS = { two: 2, yes: true, quarter: [1, 2, 3, 4], turn: [1, 2, 3, 4, 5, 6, 7, 8, 9] };
