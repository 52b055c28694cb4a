import { mat4, vec3 } from 'gl-matrix';
import type { Component, ComponentDefinition, FieldOptions } from '../ecs/component.ts';
import { type Field, type Group, type Numbers, checkNumbers, refuse, vector } from '../ecs/fields.ts';
import { fail, reasonOf } from '../support/errors.ts';

type Axis = 'x' | 'y' | 'z';

export type TransformFields = {
  position: Field<Numbers, Group<Axis>>;
  /** A quaternion. */
  rotation: Field<Numbers, Group<Axis | 'w'>>;
  /** One number scales all three axes. */
  scale: Field<Numbers | number, Group<Axis>>;
  /** An entity with a Transform; 0 or `null` for none. */
  parent: Field<number | null, Uint32Array>;
};

export interface TransformShorthands {
  /** Turns the −z axis toward this point, given in the same space as `position`, with +y kept up. */
  lookAt?: Numbers | undefined;
  /** Pitch, yaw and roll: radians about x, y and z. It turns about y first, then about its own x, then its own z. */
  euler?: Numbers | undefined;
  /** Gives position, rotation and scale at once, as 16 numbers in columns. */
  matrix?: Numbers | undefined;
}

export type TransformComponent = Component<TransformFields, TransformShorthands>;

type Options = FieldOptions<TransformFields>;

const AXES = ['x', 'y', 'z'] as const;
const ROTATION_REMEDY = 'It is a quaternion. Give angles as euler, or use lookAt.';

function checkShorthand(name: string, value: unknown, length: number): number[] {
  try {
    return Array.from(checkNumbers(value, length));
  } catch (error) {
    return fail(`${name} is wrong. ${reasonOf(error)}`);
  }
}

/** By way of mat4, since importing gl-matrix's quat brings along code that bundlers cannot drop. */
const rotationOf = ([x, y, z]: vec3[]): Numbers =>
  mat4.getRotation(
    [0, 0, 0, 1],
    [x[0], x[1], x[2], 0, y[0], y[1], y[2], 0, z[0], z[1], z[2], 0, 0, 0, 0, 1],
  ) as Numbers;

function rotationToward(eye: vec3, target: vec3): Numbers {
  const back = vec3.normalize([0, 0, 0], vec3.subtract([0, 0, 0], eye, target));
  if (vec3.length(back) === 0) fail('lookAt is the same point as position. Give a point to turn toward.');
  const isVertical = Math.hypot(back[0], back[2]) < 1e-7;
  const right = isVertical ? [1, 0, 0] : vec3.normalize([0, 0, 0], [back[2], 0, -back[0]]);
  const up = vec3.cross([0, 0, 0], back, right as vec3);
  return rotationOf([right as vec3, up, back]);
}

function rotationFromEuler(angles: number[]): Numbers {
  const [[sx, cx], [sy, cy], [sz, cz]] = angles.map((angle) => [Math.sin(angle / 2), Math.cos(angle / 2)]);
  return [
    sx * cy * cz + cx * sy * sz,
    cx * sy * cz - sx * cy * sz,
    cx * cy * sz - sx * sy * cz,
    cx * cy * cz + sx * sy * sz,
  ];
}

function decompose(matrix: mat4): Options {
  const scale = mat4.getScaling([0, 0, 0], matrix);
  const axes = [0, 1, 2].map((k) => [0, 1, 2].map((i) => matrix[k * 4 + i] / (scale[k] || 1)) as vec3);
  if (vec3.dot(axes[0], vec3.cross([0, 0, 0], axes[1], axes[2])) < 0) {
    scale[0] *= -1;
    vec3.negate(axes[0], axes[0]);
  }
  // A flattened axis has no direction of its own, so the other two give it one.
  axes.forEach((axis, k) => scale[k] || vec3.cross(axis, axes[(k + 1) % 3], axes[(k + 2) % 3]));

  return { position: [matrix[12], matrix[13], matrix[14]], rotation: rotationOf(axes), scale: scale as Numbers };
}

export interface TransformHooks {
  component(): TransformComponent;
  hasTransform(entity: number): boolean;
  written(entity: number): void;
}

export function transformDefinition(hooks: TransformHooks): ComponentDefinition<TransformFields, TransformShorthands> {
  const uniformScale = [1, 1, 1];

  function checkNoCycle(entity: number, parent: number): void {
    const parents = hooks.component().parent;
    for (let above = parent, steps = 0; above && steps <= parents.length; above = parents[above], steps++) {
      if (above === entity) fail(`The parent ${parent} would make it its own ancestor. Detach entity ${parent} first.`);
    }
  }

  function expand(options: Options & TransformShorthands, entity: number): Options {
    const { lookAt, euler, matrix, ...fields } = options;
    if (matrix !== undefined) {
      if (fields.position ?? fields.rotation ?? fields.scale ?? lookAt ?? euler)
        fail('Give either matrix or its parts.');
      return { ...fields, ...decompose(checkShorthand('matrix', matrix, 16) as mat4) };
    }
    if ([fields.rotation, euler, lookAt].filter((given) => given !== undefined).length > 1) {
      fail('Give either rotation or lookAt or euler.');
    }
    if (euler !== undefined) return { ...fields, rotation: rotationFromEuler(checkShorthand('euler', euler, 3)) };
    const position = fields.position ?? AXES.map((axis) => (entity ? hooks.component().position[axis][entity] : 0));
    const [eye, target] = [checkShorthand('position', position, 3), checkShorthand('lookAt', lookAt, 3)];
    return { ...fields, rotation: rotationToward(eye as vec3, target as vec3) };
  }

  return {
    name: 'Transform',
    shorthands: ['lookAt', 'euler', 'matrix'],
    fields: {
      position: vector(AXES, [0, 0, 0]),
      rotation: {
        ...vector([...AXES, 'w'], [0, 0, 0, 1]),
        encode(value) {
          const parts = checkNumbers(value, 4, undefined, undefined, ROTATION_REMEDY);
          return parts[0] || parts[1] || parts[2] || parts[3] ? parts : refuse(value, 'a quaternion, as [0, 0, 0, 1]');
        },
      },
      scale: {
        ...vector(AXES, [1, 1, 1]),
        encode: (value) => checkNumbers(typeof value === 'number' ? uniformScale.fill(value) : value, 3),
      },
      parent: {
        type: Uint32Array,
        initial: 0,
        isEntity: true,
        encode(value) {
          if (value === null || value === 0) return 0;
          return hooks.hasTransform(value) ? value : refuse(value, 'a living entity that has a Transform');
        },
      },
    },
    prepare(options, entity) {
      if (entity && options.parent) checkNoCycle(entity, options.parent);
      const isPlain = options.lookAt === undefined && options.euler === undefined && options.matrix === undefined;
      return isPlain ? options : expand(options, entity);
    },
    written: hooks.written,
  };
}
