import { createWorld } from 'bitecs';
import { quat } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createEntities } from '../src/ecs/entities.ts';
import { color, colorWithAlpha } from '../src/ecs/fields.ts';
import { createTransforms } from '../src/transform/transforms.ts';

const bytesOf = (field, value) => Array.from(field([]).encode(value), (part) => Math.round(part * 255));

describe('a colour', () => {
  it.each([
    [0xff8000, [255, 128, 0]],
    [0, [0, 0, 0]],
    ['#F80', [255, 136, 0]],
    [' #102030ff ', [16, 32, 48]],
    ['rgb(255, 128, 0)', [255, 128, 0]],
    ['rgba(100% 20% 300 / 1)', [255, 51, 255]],
    ['hsl(30, 100%, 50%)', [255, 128, 0]],
    ['hsl(-120deg 100% 25%)', [0, 0, 128]],
    ['hsl(200 60 70)', [133, 194, 224]],
    ['Orange', [255, 165, 0]],
    ['green', [0, 128, 0]],
  ])('may be %s', (value, bytes) => expect(bytesOf(color, value)).toEqual(bytes));

  it.each([
    ['#f008', [255, 0, 0, 136]],
    ['hsla(0, 0%, 100%, 20%)', [255, 255, 255, 51]],
    ['transparent', [0, 0, 0, 0]],
    [0x0000ff, [0, 0, 255, 255]],
    [
      [1, 0, 0],
      [255, 0, 0, 255],
    ],
  ])('with alpha may be %s', (value, bytes) => expect(bytesOf(colorWithAlpha, value)).toEqual(bytes));

  it.each([
    0.5,
    -1,
    0x1000000,
    NaN,
    '',
    'ff8000',
    '#ff800',
    'oran',
    'rgb(1, 2)',
    'rgb(1,,2)',
    'hsl(1turn 5% 5%)',
    {},
    null,
  ])('cannot be %s', (value) => expect(() => color([]).encode(value)).toThrow(/Give a colour as .*0xff8000/));

  it('says where an alpha belongs', () =>
    expect(() => color([]).encode('#ff000080')).toThrow('Give alpha as Transparency.opacity'));
});

describe('euler', () => {
  function setUp() {
    const world = createWorld();
    const entities = createEntities(world);
    return { ...entities, Transform: createTransforms(world, entities).store.component };
  }

  it('turns about y, then x, then z', () => {
    const { spawn, Transform } = setUp();
    const random = createRandom(5);
    for (let i = 0; i < 50; i++) {
      const euler = [0, 1, 2].map(() => random.between(-7, 7));
      const entity = spawn({ Transform: { euler } });
      const turned = quat.rotateY([], [0, 0, 0, 1], euler[1]);
      quat.rotateZ(turned, quat.rotateX(turned, turned, euler[0]), euler[2]);
      [...'xyzw'].forEach((axis, k) => expect(Transform.rotation[axis][entity]).toBeCloseTo(turned[k], 6));
    }
  });

  it('is refused beside another rotation, or if it is not three numbers', () => {
    const { spawn } = setUp();
    expect(() => spawn({ Transform: { euler: [0, 1, 0], lookAt: [1, 0, 0] } })).toThrow('Give either');
    expect(() => spawn({ Transform: { euler: [0, 1] } })).toThrow('euler is wrong');
  });
});
