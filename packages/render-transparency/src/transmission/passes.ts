import { type DrawState, type MeshPass, OPAQUE_STATE, type ScreenPass, blendState } from '@pellucid/core/plugin';
import { OVER } from '../blending/blend.ts';
import { BEND, FIND_WINDOW } from './bend-shader.ts';
import { type GlassPass, glassPass } from './glass-pass.ts';
import { Needs } from './needs.ts';
import { WALL_CODE } from './trace-shader.ts';
import { BACKDROP, READS_BACKDROP, WORD_AT } from './view-shader.ts';

const KEEP_ALPHA = ['zero', 'one'] as const;

/**
 * Thin glass multiplies what is behind it, and then adds its own light. WebGL2 has no second blend source to do both at
 * once. On a clear canvas a draw between the two dims the page by the mean, and lays the rest of the tint over it.
 */
export const FILTER = glassPass(
  'glass filter',
  'uniform bool isForPage; uniform float pageShare;',
  `vec3 passed = thinFilter();
  fragColor = vec4(isForPage ? max(passed - meanOf(passed), 0.0) * pageShare : passed, 1.0 - meanOf(passed));`,
);

export const Blending = {
  filter: { blend: blendState(['zero', 'src color'], KEEP_ALPHA) },
  page: { blend: blendState(['one minus dst alpha', 'one'], ['one', 'one minus src alpha']) },
  addLight: { blend: blendState(['one', 'one'], KEEP_ALPHA) },
  over: { blend: OVER },
  erase: { blend: blendState(['zero', 'one minus src alpha']) },
  add: { blend: blendState(['one', 'one']) },
} satisfies Record<string, Partial<DrawState>>;

/** On a clear canvas its alpha is not its cover, so a first draw takes out what it covers. */
const bendPass = (defines: string): GlassPass =>
  glassPass(
    'bending glass',
    `${defines}\n${BEND}\nuniform bool erases;`,
    'if (erases) fragColor = vec4(0, 0, 0, glazing.cover); else fragColor = bentLight(s);',
    undefined,
    { features: [READS_BACKDROP], early: FIND_WINDOW },
  );

const bendPasses: GlassPass[] = [];

const DEFINES = { GLASS_BLURS: Needs.blur, GLASS_WALLS: Needs.walls, GLASS_SPECTRUM: Needs.spectrum };

export const bendPassFor = (needs: number): GlassPass =>
  (bendPasses[needs & ~Needs.filter] ??= bendPass(
    Object.entries(DEFINES)
      .map(([name, need]) => (needs & need ? `#define ${name}` : ''))
      .join('\n'),
  ));

const WITHOUT_FOREGROUND = `
  ${BACKDROP}
  uniform float fillRadius;
  vec4 withoutForeground(float depth) {
    findOwnCopy();
    return backdropBehind(gl_FragCoord.xy, depth, fillRadius * 2.0 + 8.0);
  }`;

/** Under the glass, its own depth tells what is in front. Around it, the farthest that it reaches must do. */
export const BEHIND_GLASS = glassPass(
  'behind rough glass',
  WITHOUT_FOREGROUND,
  'fragColor = withoutForeground(gl_FragCoord.z);',
  OPAQUE_STATE,
  { features: [READS_BACKDROP] },
);

export const AROUND_GLASS: ScreenPass = {
  name: 'around rough glass',
  fragment: `uniform sampler2D solidDepth; ${WITHOUT_FOREGROUND}
    uniform float farthest;
    out vec4 color;
    void main() { color = withoutForeground(farthest); }`,
};

/** Notes each pixel's nearest measured surface: its depth and its entity, in four bytes. */
export const FRONT_WALLS = glassPass(
  'front walls',
  WALL_CODE,
  'fragColor = unpackBytes(wallWord(vDepth));',
  OPAQUE_STATE,
);

/** Finds the first back face behind that. Where another mesh is in front, its walls are the ones that count. */
export const BACK_WALLS: MeshPass = {
  name: 'back walls',
  unshaded: true,
  head: `${WALL_CODE} ${WORD_AT} uniform sampler2D fronts; out uvec2 wall;`,
  main: `
    uint front = wordAt(fronts, gl_FragCoord.xy);
    if (front != 0u && (!isOwnWall(front) || vDepth < depthOfWall(front))) discard;
    vec3 outward = -s.normal / dot(abs(s.normal), vec3(1));
    wall = uvec2(wallWord(vDepth), packSnorm2x16(outward.z < 0.0 ? foldedOver(outward.xy) : outward.xy));`,
  state: OPAQUE_STATE,
};
