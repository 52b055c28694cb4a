import { expect, it } from 'vitest';
import { withOwnNames } from '../src/material/own-names.ts';
import { globalsIn } from '../src/shader/glsl.ts';
import { needsOfFeature } from '../src/shader/needs.ts';
import { countVectors } from '../src/shader/varyings.ts';

const namesIn = (code) => globalsIn(code).map(({ name }) => name);

it.each([
  ['const float a = max(1.0, 2.0), b[2] = float[2](1.0, 2.0);', ['a', 'b']],
  ['precision highp float; // float no;\n/* int never; */ vec2 f(float x) { float local; } int g();', ['f', 'g']],
  ['#define LONG(x) \\\n  float hidden;\nstruct S { float member; } one, two; S three;', ['S', 'one', 'two', 'three']],
])('finds the globals of %j', (code, names) => expect(namesIn(code)).toEqual(names));

it('counts each sampler of a list or an array, and no parameter', () => {
  const fragmentHead =
    'uniform highp usampler2D a, b[2]; uniform float sampler; vec4 f(sampler2D c) { return vec4(0); }';
  expect(needsOfFeature({ fragmentHead }).fragmentSamplers).toEqual(['a', 'b', 'b[1]']);
});

it('takes no comment or longer word for a need', () => {
  const { reads, changes } = needsOfFeature({
    surface: '// s.position\ns.color = my.normalised * s . uv.x; b = s.alpha == 1.0;',
  });
  expect([reads, changes]).toEqual([['uv'], []]);
});

it.each([
  ['vec3 a; float b; vec2 c; vec2 d;', 2],
  ['vec3 a; flat float b; flat int c; centroid float d;', 4],
  ['mat3 a; vec4 b[2]; float c;', 5],
])('%s fill %i vectors', (code, count) => expect(countVectors(globalsIn(code))).toBe(count));

it.each([
  ['float f(float x) { return s.f + 1.0E5 + 0xFF; }', 'float own_f(float x) { return s.f + 1.0E5 + 0xFF; }'],
  ['#ifdef HDR\nconst float K = PICTURE_MAX;\n#endif', '#ifdef HDR\nconst float own_K = PICTURE_MAX;\n#endif'],
  ['#ifndef PI\n#define PI 3.0\n#endif', '#ifndef own_PI\n#define own_PI 3.0\n#endif'],
  ['struct A { float b, C; }; float b;', 'struct own_A { float b, own_C; }; float own_b;'],
])('renames %j', (code, renamed) => expect(withOwnNames(code, [])).toBe(renamed));
