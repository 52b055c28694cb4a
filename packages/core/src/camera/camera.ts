import type { Component, ComponentDefinition } from '../ecs/component.ts';
import type { Field, Group, Numbers } from '../ecs/fields.ts';
import { checkColor, choice, flag, integer, number, refuse, resource, vector } from '../ecs/fields.ts';
import type { Color } from '../support/color.ts';
import { fail } from '../support/errors.ts';
import type { RenderTarget, Textures } from '../texture/textures.ts';

export type CameraFields = {
  projection: Field<'perspective' | 'orthographic', Uint8Array>;
  /** Vertical, in degrees. */
  fov: Field<number, Float32Array>;
  /** Of an orthographic view, in world units. */
  height: Field<number, Float32Array>;
  near: Field<number, Float32Array>;
  /** A perspective camera's may be Infinity. */
  far: Field<number, Float32Array>;
  /** Fractions of the canvas or target, from its top left. */
  viewport: Field<Numbers, Group<'x' | 'y' | 'width' | 'height'>>;
  target: Field<RenderTarget | null, Uint16Array>;
  /** Cameras draw from low to high; those with a target come before all that draw on the canvas. */
  order: Field<number, Int32Array>;
  active: Field<boolean, Uint8Array>;
  /** Whether it clears its viewport, or draws over what earlier cameras drew. */
  clear: Field<boolean, Uint8Array>;
  /** With or without alpha; `null` takes the engine's. */
  clearColor: Field<Color | null, Group<'r' | 'g' | 'b' | 'a'>>;
};

export type CameraComponent = Component<CameraFields>;

const UNSET = [NaN, NaN, NaN, NaN];

export function cameraDefinition(textures: Textures, stored: () => CameraComponent): ComponentDefinition<CameraFields> {
  const texture = resource<RenderTarget, Uint16Array>(textures.registry, Uint16Array);
  const fields: CameraFields = {
    projection: choice(['perspective', 'orthographic']),
    fov: number(60, { min: 0.001, max: 179 }),
    height: number(10, { min: 1e-9 }),
    near: number(0.1),
    far: number(1000, { max: Infinity }),
    viewport: vector(['x', 'y', 'width', 'height'], [0, 0, 1, 1], { min: 0, max: 1 }),
    target: {
      ...texture,
      encode(value) {
        const id = texture.encode(value) as number;
        return !id || textures.registry.items[id]!.isTarget ? id : refuse(value, 'a result of createRenderTarget()');
      },
    },
    order: integer(0),
    active: flag(true),
    clear: flag(true),
    clearColor: {
      ...vector(['r', 'g', 'b', 'a'], UNSET),
      encode: (value) => (value === null ? UNSET : checkColor(value, 4)),
    },
  };

  return {
    name: 'Camera',
    needsTransform: true,
    fields,
    prepare(options, entity) {
      const held = (key: 'near' | 'far' | 'projection'): number =>
        entity ? stored()[key][entity] : (fields[key].initial as number);
      const { near = held('near'), far = held('far') } = options;
      const isPerspective = options.projection ? options.projection === 'perspective' : held('projection') === 0;
      if (near >= far) fail(`near is ${near} and far is ${far}. Make near the smaller.`);
      if (isPerspective && near <= 0) fail(`near is ${near}. Give a perspective camera a near above 0.`);
      if (!isPerspective && far === Infinity) fail('far is Infinity. Give an orthographic camera a finite far.');
      return options;
    },
  };
}

export type CameraMatricesFields = Record<'view' | 'projection', Field<Numbers, Group<string>>>;

/** Overrides a camera's Transform and lens with matrices from elsewhere, 16 numbers each, in columns. */
export type CameraMatricesComponent = Component<CameraMatricesFields>;

const CELLS = Array.from({ length: 16 }, (_, cell) => `${cell}`);
const IDENTITY = CELLS.map((_, cell) => Number(cell % 5 === 0));

export const cameraMatricesDefinition: ComponentDefinition<CameraMatricesFields> = {
  name: 'CameraMatrices',
  fields: { view: vector(CELLS, IDENTITY), projection: vector(CELLS, IDENTITY) },
};
