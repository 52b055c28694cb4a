import { describe, expect, it } from 'vitest';
import { preprocess } from '../src/glsl/preprocess.ts';
import { loadTranslator } from '../src/glsl/translator.ts';

const settled = (code) => preprocess(code, new Map()).tokens.map(({ text }) => text).join(' '); // prettier-ignore

describe('the preprocessor', () => {
  it.each([
    ['#define TWICE(x) (x + x)\nTWICE(TWICE(a))', '( ( a + a ) + ( a + a ) )'],
    ['#define A A + 1\nA', 'A + 1'],
    ['#define F (x)\nF', '( x )'],
    ['#define N 3\n#if N > 2 && !defined(M)\nyes\n#elif 1\nno\n#else\nnever\n#endif', 'yes'],
    ['#if 0\n#if 1\ninner\n#else\nother\n#endif\n#else\nouter\n#endif', 'outer'],
    ['#define A 1\nA\n#undef A\nA', '1 A'],
    ['#define LONG a \\\n b\nLONG /* #error\n */ c // d', 'a b c'],
  ])('settles %j', (code, expected) => expect(settled(code)).toBe(expected));

  it.each([
    ['#if 1', 'no #endif'],
    ['#else', 'no #if'],
    ['#include "noise"', '#include is unknown'],
  ])('refuses %j', (code, message) => expect(() => settled(code)).toThrow(message));
});

const translate = await loadTranslator();
const VERTEX = '#version 300 es\nout vec2 uv; void main() { uv = vec2(gl_VertexID); gl_Position = vec4(uv, 0, 1); }';

const withOwn = (code) => ({
  name: 'the test',
  vertex: VERTEX,
  fragment: `#version 300 es
    precision highp float;
    in vec2 uv; out vec4 color;
    #line 1 1\n${code}\n#line 1 0
    void main() { color = paint(); }`,
  quotable: [undefined, { name: 'fragment', code }],
});

describe('the translator', () => {
  it('gives uniforms places that do not overlap, and a sampler only to a texture that is filtered', () => {
    const { members, words, samplers } = translate(
      withOwn(`
        uniform float a; uniform vec3 b; uniform mat3 c; uniform float unused;
        uniform sampler2D filtered; uniform sampler2D fetched; uniform sampler2D idle;
        vec4 paint() { return vec4(c * b, a) + texture(filtered, uv) + texelFetch(fetched, ivec2(0), 0); }`),
    );
    const sizes = { a: 1, b: 3, c: 12 };
    const taken = members.flatMap(({ name, word }) => Array.from({ length: sizes[name] }, (_, i) => word + i));
    expect(new Set(taken).size).toBe(16);
    expect(Math.max(...taken)).toBeLessThan(words);
    expect(samplers.map(({ name, filteredBy }) => [name, filteredBy])).toEqual([
      ['filtered', ['fragment']],
      ['fetched', []],
    ]);
  });

  it('keeps centroid sampling', () => {
    const source = withOwn('vec4 paint() { return uv.xyxy; }');
    const [vertex, fragment] = [source.vertex, source.fragment].map((code) =>
      code.replace(/(in|out) vec2 uv/, 'centroid $&'),
    );
    const translation = translate({ ...source, vertex, fragment });
    for (const stage of ['vertex', 'fragment'])
      expect(translation[stage]).toContain('@interpolate(perspective, centroid)');
  });

  it.each([
    ['an unknown name', 'return oops;'],
    ['a missing bracket', 'return vec4(1.0;'],
    ['a wrong type', 'vec3 v = vec2(1) + vec3(1); return vec4(v, 1);'],
    ['a mistake inside a macro', 'return BROKEN;'],
    ['an unknown function', 'return noise(uv);'],
  ])("points at the game's own line for %s", (_, statement) => {
    const code = `#define BROKEN vec4(nothing)\n/* two\nlines */ vec4 paint() {\n  ${statement}\n}`;
    expect(() => translate(withOwn(code))).toThrow(`\n  4 | ${statement}`);
  });
});
