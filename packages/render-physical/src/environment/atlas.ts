/**
 * An environment lights surfaces from one image, with a square cell for each level of roughness. A cell is the sphere
 * folded out as an octahedron. Its outermost texels lie on the folds, so that filtering finds no seam.
 *
 * Level 0 is a mirror. The others blur by equal steps up to a roughness of 1, whose lobe is the cosine: so the last is
 * also the light that a matte surface gets.
 */
export const LEVELS = 12;

/** From level to level, log₂ of GGX's α, which is the roughness squared, rises by this. */
const STEP = 0.66;
/** A cell this many times 1/α wide has two texels or so in its lobe's half width. */
export const TEXELS_PER_LOBE = 4.5;
const LEAST_SIZE = 48;

const alphaOf = (level: number): number => (level === 0 ? 0 : 2 ** ((level - LEVELS + 1) * STEP));

export interface Atlas {
  width: number;
  height: number;
  /** For each level: its left, top and size in texels, and its α. */
  cells: Float32Array;
}

/** Lays the cells out in shelves. `size` is the mirror's. */
export function layOutAtlas(size: number): Atlas {
  const sizeOf = (level: number): number =>
    Math.min(size, Math.max(Math.ceil(TEXELS_PER_LOBE / alphaOf(level)), LEAST_SIZE));
  const atlas = { width: size + sizeOf(1), height: 0, cells: new Float32Array(LEVELS * 4) };
  for (let level = 0, x = Infinity, y = 0; level < LEVELS; x += sizeOf(level++)) {
    if (x + sizeOf(level) > atlas.width) [x, y, atlas.height] = [0, atlas.height, atlas.height + sizeOf(level)];
    atlas.cells.set([x, y, sizeOf(level), alphaOf(level)], level * 4);
  }
  return atlas;
}

/** For `environmentCells`: the middle of each cell's first texel, and the way to that of its last, in fractions. */
export const placesOf = ({ width, height, cells }: Atlas): Float32Array =>
  cells.map((number, i) => (i & 2 ? cells[(i & ~3) + 2] - 1 : number + 0.5) / (i & 1 ? height : width));

/** Folds the lower half of an octahedron out, or back in. */
export const FOLD = `
  vec2 folded(vec2 p) { return (1.0 - abs(p.yx)) * (step(0.0, p) * 2.0 - 1.0); }`;

/** `environmentTurn` is the cosine and sine of the environment's rotation, and its intensity. */
export const ENVIRONMENT_LIGHT = `
  #define ENVIRONMENT
  uniform sampler2D environment;
  uniform vec4 environmentCells[${LEVELS}];
  uniform vec3 environmentTurn;
  ${FOLD}
  vec3 intoEnvironment(vec3 toward) {
    vec2 turn = environmentTurn.xy;
    return vec3(turn.x * toward.x - turn.y * toward.z, toward.y, turn.y * toward.x + turn.x * toward.z);
  }
  vec3 environmentCell(int level, vec2 place) {
    vec4 cell = environmentCells[level];
    return textureLod(environment, cell.xy + place * cell.zw, 0.0).rgb;
  }
  vec3 environmentLight(vec3 toward, float roughness) {
    if (environmentTurn.z == 0.0) return vec3(0);
    toward = intoEnvironment(toward);
    toward /= dot(abs(toward), vec3(1)) + 1e-12;
    vec2 place = (toward.y < 0.0 ? folded(toward.xz) : toward.xz) * 0.5 + 0.5;
    if (roughness >= 1.0) return environmentCell(${LEVELS - 1}, place) * environmentTurn.z;
    float alpha = roughness * roughness, first = ${alphaOf(1).toFixed(6)};
    float level = alpha < first ? alpha / first : ${LEVELS - 1}.0 + log2(alpha) / ${STEP};
    int sharper = clamp(int(level), 0, ${LEVELS - 2});
    return mix(environmentCell(sharper, place), environmentCell(sharper + 1, place), level - float(sharper)) * environmentTurn.z;
  }`;
