import { type Field, type Group, checkNumbers, number, resource } from '../../ecs/fields.ts';
import { checkInteger, checkOptions } from '../../support/errors.ts';
import type { Registry } from '../../support/registry.ts';
import type { RenderTarget, Texture } from '../../texture/textures.ts';

/** A texture, and where it lies on the mesh. Coordinates are scaled, turned and then moved, as in glTF. */
export interface MapOptions {
  texture: Texture | RenderTarget | null;
  /** 0 for the geometry's `uvs`, and 1 for its `secondUvs`. */
  uvSet?: number | undefined;
  offset?: ArrayLike<number> | undefined;
  /** In radians. */
  rotation?: number | undefined;
  scale?: ArrayLike<number> | undefined;
}

const AXES = ['texture', 'uvSet', 'offsetX', 'offsetY', 'rotation', 'scaleX', 'scaleY'] as const;

export type MapColumns = Group<(typeof AXES)[number]>;
export type MapField = Field<Texture | RenderTarget | MapOptions | null, MapColumns>;

/** The columns that say where a texture lies. */
export type Placement = Omit<MapColumns, 'texture' | 'uvSet'> & { uvSet: ArrayLike<number> };

export function createMapField(textures: Registry<unknown>): MapField {
  const textureField = resource<Texture | RenderTarget, Uint16Array>(textures, Uint16Array);
  const rotationField = number(0);

  function encode(options: MapOptions): number[] {
    checkOptions('A map', options, ['texture', 'uvSet', 'offset', 'rotation', 'scale']);
    const { texture, uvSet = 0, offset = [0, 0], rotation = 0, scale = [1, 1] } = options;
    checkInteger("A map's uvSet", uvSet, 0, 1);
    const rest = [checkNumbers(offset, 2), [rotationField.encode(rotation) as number], checkNumbers(scale, 2)];
    return [textureField.encode(texture) as number, uvSet, ...rest.flatMap((numbers) => Array.from(numbers))];
  }

  return {
    type: Float32Array,
    axes: AXES,
    isGated: true,
    initial: [0, 0, 0, 0, 0, 1, 1],
    encode: (value) => encode(value && typeof value === 'object' && 'texture' in value ? value : { texture: value }),
  };
}

/** Writes six numbers: the columns of a 2×2 matrix, and an offset. */
export function writePlacement(floats: Float32Array, at: number, placement: Placement, entity: number): void {
  const rotation = placement.rotation[entity] || 0;
  const scaleX = placement.scaleX[entity] || 0;
  const scaleY = placement.scaleY[entity] || 0;
  floats[at] = Math.cos(rotation) * scaleX;
  floats[at + 1] = -Math.sin(rotation) * scaleX;
  floats[at + 2] = Math.sin(rotation) * scaleY;
  floats[at + 3] = Math.cos(rotation) * scaleY;
  floats[at + 4] = placement.offsetX[entity] || 0;
  floats[at + 5] = placement.offsetY[entity] || 0;
}
