import { type Texture, levelView } from './texture.ts';

/** What a pass draws into. There is one object for each combination, so that it can be told by its identity. */
export interface Surface {
  readonly colors: readonly Texture[];
  readonly depth: Texture | undefined;
  readonly colorViews: readonly GPUTextureView[];
  readonly depthView: GPUTextureView | undefined;
  /** Its depth is tested but never written, and may be read by a shader meanwhile. */
  readonly isDepthFixed: boolean;
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  /** A small number that surfaces share if the same pipelines can draw into them. */
  readonly kind: number;
}

export interface SurfaceOptions {
  depth?: Texture | undefined;
  level?: number | undefined;
  layer?: number | undefined;
  depthLayer?: number | undefined;
  isDepthFixed?: boolean | undefined;
}

const kinds = new Map<string, number>();

export function createSurface(
  colors: Texture[],
  { depth, level = 0, layer, depthLayer = layer, isDepthFixed = false }: SurfaceOptions = {},
): Surface {
  const { width, height, samples } = colors[0] ?? depth;
  const key = `${colors.map(({ format }) => format)} ${depth?.format} ${samples} ${isDepthFixed}`;
  return {
    colors,
    depth,
    colorViews: colors.map((texture) => levelView(texture, level, layer)),
    depthView: depth && levelView(depth, 0, depth.isArray ? depthLayer : 0),
    isDepthFixed,
    width: Math.max(width >> level, 1),
    height: Math.max(height >> level, 1),
    samples,
    kind: kinds.get(key) ?? kinds.set(key, kinds.size).get(key)!,
  };
}

export type SurfaceOf = typeof createSurface;

export function createSurfaceCache(): SurfaceOf {
  const cache = new Map<string, Surface>();
  return (colors, options = {}) => {
    const { depth, level = 0, layer = 0, depthLayer, isDepthFixed = false } = options;
    const key = `${colors.map(({ id }) => id)} ${depth?.id} ${level} ${layer} ${depthLayer} ${isDepthFixed}`;
    if (!cache.has(key)) cache.set(key, keptWhileAlive(createSurface(colors, options), [...colors, depth], cache, key));
    return cache.get(key)!;
  };
}

/** Has an entry taken out of its cache when any of these textures is destroyed. */
export function keptWhileAlive<Value>(
  value: Value,
  textures: (Texture | undefined)[],
  cache: Map<string, Value>,
  key: string,
): Value {
  function drop(): void {
    cache.delete(key);
    for (const texture of textures) texture?.onDestroy.delete(drop);
  }
  for (const texture of textures) texture?.onDestroy.add(drop);
  return value;
}
