import type { TrackOptions } from '@pellucid/animation';
import type { Components, Look } from '../../materials/draft.ts';

/** Where some of the numbers of a channel's values go. */
export interface Route {
  property: TrackOptions['property'];
  /** The first of them, and how many. */
  from: number;
  count: number;
  linearLight?: boolean;
  /** Added to each value. */
  shift?: number;
  /** The file's own value, since a clone may be made in the middle of a clip. */
  rest?: number[];
  /** What the entity must have for it. */
  needs?: Components;
}

const TRANSFORM = /^(?:.*\/)?(\w+)Texture\/extensions\/KHR_texture_transform\/(offset|rotation|scale)$/;

/** The maps of `Physical`, by their names in glTF. */
const PHYSICAL_MAPS: Record<string, string> = {
  normal: 'normalMap',
  emissive: 'emissiveMap',
  occlusion: 'occlusionMap',
  metallicRoughness: 'metalnessRoughnessMap',
};

const one = (property: Route['property'], from = 0, more?: Partial<Route>): Route => ({
  property,
  from,
  count: 1,
  ...more,
});

/** Without `physical()` a texture's own transform is baked into the UVs, and only its offset can move from there. */
function routeTransform(
  texture: string,
  field: string,
  { components }: Look,
  baked: number[] | undefined,
): Route[] | undefined {
  const axes = field === 'rotation' ? [''] : ['x', 'y'];
  if (texture === 'baseColor' && !baked) {
    return [{ property: `TexturePlacement.${field}`, from: 0, count: axes.length, needs: { TexturePlacement: {} } }];
  }
  if (texture === 'baseColor' && field === 'offset') {
    return axes.map((axis, k) => one(`UvRect.${axis}`, k, { shift: -baked![k], needs: { UvRect: {} } }));
  }
  if (!components.Physical || !Object.hasOwn(PHYSICAL_MAPS, texture)) return undefined;
  return axes.map((axis, k) => one(`Physical.${PHYSICAL_MAPS[texture]}.${field}${axis.toUpperCase()}`, k));
}

/** `path` is what follows the material's index in a pointer. Undefined if the engine cannot animate that. */
export function routeMaterial(path: string, look: Look, bakedOffset: number[] | undefined): Route[] | undefined {
  const { Transparency, Physical, Shading } = look.components;
  const [, texture, field] = TRANSFORM.exec(path) ?? [];
  if (texture) return routeTransform(texture, field, look, bakedOffset);
  const color = (property: Route['property']): Route => ({ property, from: 0, count: 3, linearLight: true });
  switch (path) {
    case 'pbrMetallicRoughness/baseColorFactor':
      return [color('color'), ...(Transparency ? [one('opacity', 3)] : [])];
    case 'emissiveFactor':
      return Physical ? [color('Physical.emissive')] : Shading && [color('Shading.emissive')];
    case 'pbrMetallicRoughness/metallicFactor':
      return Physical && [one('Physical.metalness')];
    case 'pbrMetallicRoughness/roughnessFactor':
      return Physical && [one('Physical.roughness')];
    case 'alphaCutoff':
      return Transparency && [one('Transparency.cutoff')];
    default:
      return undefined;
  }
}
