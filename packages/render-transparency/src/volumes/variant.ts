/** How many volumes a shader has room for. Its code is unrolled, which spares it indexing its uniforms. */
export type Room = 4 | 8;

/** What a view's shaders may have to work out. Each is a name that their GLSL tests. */
export const Detail = {
  AIR_GRID: 1,
  AIR_SOFT: 2,
  AIR_LIT: 4,
  AIR_FALLOFF: 8,
  AIR_NOISE: 16,
  AIR_TEXTURES: 32,
  AIR_SHADOWS: 64,
  CAMERA_FOG: 128,
} as const;

/** Those that the surface shader depends on. The rest only changes what is in the grid. */
export const SURFACE_DETAILS = Detail.AIR_GRID | Detail.AIR_SOFT;

export const definesOf = (details: number): string =>
  Object.entries(Detail)
    .map(([name, bit]) => (details & bit ? `#define ${name}\n` : ''))
    .join('');

/** Passes and features are known by their identity, so each variant is made once. */
export function madeOnce<Made>(make: (room: Room, details: number) => Made): (room: Room, details: number) => Made {
  const made = new Map<number, Made>();
  return (room, details) => {
    const key = details * 16 + room;
    return made.get(key) ?? made.set(key, make(room, details)).get(key)!;
  };
}
