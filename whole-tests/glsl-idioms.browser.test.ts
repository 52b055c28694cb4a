import { expect, test } from 'vitest';
import { IDIOMS, IDIOM_UNIFORMS } from '../test-kit/glsl-idioms.ts';
import { WHITE, createStage } from '../test-kit/stage.ts';

const idioms = Object.entries(IDIOMS);

test("a material's GLSL means the same on every back end", () => {
  const { engine, pane, draw } = createStage();
  const fragment = `
    ${idioms.map(([, [head, body]], i) => `${head}\nbool idiom${i}() { ${body} }`).join('\n')}
    void surface(inout Surface s) {
      s.color = vec3(0);
      ${idioms.map((_, i) => `if (int(gl_FragCoord.x) == ${i} && idiom${i}()) s.color = vec3(1);`).join('\n')}
    }`;
  pane(-1, WHITE, undefined, { Mesh: { material: engine.createMaterial({ fragment, uniforms: IDIOM_UNIFORMS }) } });
  const picture = draw();
  expect(idioms.filter((_, i) => picture.at(i, 32)[0] !== 1).map(([name]) => name)).toEqual([]);
  expect(picture.at(idioms.length, 32)[0]).toBe(0);
});
