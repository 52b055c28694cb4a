import type { TrackOptions } from '@pellucid/animation';
import type { Components, Look } from '../../materials/draft.ts';
import { FIELDS, Factor } from '../../materials/factors.ts';

/** Where some of the numbers of a channel's values go. */
export interface Route {
  property: TrackOptions['property'];
  /** The first of them, and how many. */
  from: number;
  count: number;
  linearLight?: boolean;
  /** Each value is multiplied by the one, and then the other is added. */
  scale?: number;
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

const color = (property: Route['property'], scale?: number): Route => ({
  property,
  from: 0,
  count: 3,
  linearLight: true,
  scale,
});

/** `path` is what follows the material's index in a pointer. Undefined if the engine cannot animate that. */
export function routeMaterial(path: string, look: Look, bakedOffset: number[] | undefined): Route[] | undefined {
  const { components, maps, scales, withoutEmissiveMap } = look;
  const [, texture, field] = TRANSFORM.exec(path) ?? [];
  if (texture) return routeTransform(texture, field, look, bakedOffset);
  if (path === Factor.baseColor) {
    const scale = scales?.[path];
    return [color('color'), ...(components.Transparency && scale !== 0 ? [one('opacity', 3, { scale })] : [])];
  }
  if (!Object.hasOwn(FIELDS, path)) return undefined;
  const isEmission = path === Factor.emission || path === Factor.emissiveStrength;
  // Its map has been left out, with a warning, and the whole surface would glow.
  if (isEmission && withoutEmissiveMap && !maps.some(({ slot }) => slot[1] === 'emissiveMap')) return [];
  const scale = scales?.[path];
  const routes = FIELDS[path]
    .filter((property) => property.split('.')[0] in components)
    .map((property) => (/color$|emissive$/.test(property) ? color(property, scale) : one(property, 0, { scale })));
  return routes.length > 0 ? routes : undefined;
}
