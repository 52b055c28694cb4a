import { expect, it } from 'vitest';
import { squeezeShaders } from '../scripts/squeeze-shaders.js';

const template = (...lines) => `const code = \`${lines.join('\n')}\`;`;

it('drops the comments and the layout of GLSL, and keeps its lines', () => {
  const source = template('', '  // Why.', '  vec3 a = max(b, 1.0) * c;', '', '  if (a.x > 0.0) { discard; }');
  expect(squeezeShaders(source)).toBe(template('', 'vec3 a=max(b,1.)*c;', 'if(a.x>0.){discard;}'));
});

it('drops only the zeros that say nothing', () => {
  const source = template('x = 0.5 + 10.0 + 1.05 + 0.001 + 100.25 + 1.0e3 + v10.x + 1.0${a} + ${b}0.5;', '');
  expect(squeezeShaders(source)).toBe(template('x=.5+10.+1.05+.001+100.25+1.0e3+v10.x+1.0${a} + ${b}0.5;', ''));
});

it('joins no two operators, and leaves directives and the sides of a hole alone', () => {
  const source = template('a - -b + +c;', '#define ${name} (a + b)', 'a - ${b} - c;');
  expect(squeezeShaders(source)).toBe(template('a- -b+ +c;', '#define ${name} (a + b)', 'a- ${b} -c;'));
});

it('leaves messages alone', () => {
  const source = template('Correct it, please:\\n  ${line} | ${text}');
  expect(squeezeShaders(source)).toBe(source);
});

it('keeps the spaces of a table', () => {
  expect(squeezeShaders(template('', '  bindBuffer =ARRAY_BUFFER'))).toBe(template('', 'bindBuffer =ARRAY_BUFFER'));
});
