import { type Feature, type MeshPass, OPAQUE_STATE } from '@pellucid/core/plugin';

/**
 * A piece is a segment of a line or a stretch of a ribbon. `vPiece` has its stroke in the bits from `pieceBits` up, and
 * its own number below. It is 0 for what is no stroke.
 *
 * For each pixel a lane of the mask has two words: the strongest piece; and the nearest, shifted past 8 bits of opacity.
 * The nearest is drawn as it is, and the strongest makes up the rest of its own opacity. So the pixel is covered as by
 * the strongest alone, and yet whatever hides that one leaves no hole in a piece in front.
 *
 * Under MSAA a ribbon has fragments at pixels whose centre it misses, of which the mask knows nothing. At a joint they
 * count as the piece that has the centre. At an edge they make up their own opacity, if no other piece does.
 */
export const ONCE_A_PIXEL: Feature = {
  name: 'once a pixel',
  after: ['lines', 'particles', 'blended', 'hybrid', 'Glass', 'Fade'],
  reads: [],
  fragmentSamplers: ['usampler2D strokeMask'],
  uniforms: { pieceBits: 0, hasStrokeMask: false },
  varyings: ['flat uint vPiece', 'vec3 vOnRibbon'],
  vertexHead: 'uniform int pieceBits;',
  project: `
    int pieceMask = (1 << pieceBits) - 1;
    vPiece = 0u;
    vOnRibbon = vec3(0.5);
    #ifdef STROKES
      if (strokeCode >= 0) vPiece = uint(drawable) << pieceBits | uint((strokeCode & 0xffffff) >> 2 & pieceMask);
    #endif
    #ifdef RIBBONS
      if (isRibbon) {
        vPiece = uint(entity) << pieceBits | uint(drawable & pieceMask);
        vOnRibbon = onRibbon;
      }
    #endif`,
  fragmentHead: `
    uniform int pieceBits;
    uniform bool hasStrokeMask;
    // How many pixels the centre is inside the stroke's outline, and how many pieces away the one that has it may be.
    float strokeInset;
    uint pieceReach;
    bool isOwnPiece(uint piece) {
      uint pieceMask = (1u << pieceBits) - 1u;
      return min((piece - vPiece) & pieceMask, (vPiece - piece) & pieceMask) <= pieceReach;
    }`,
  surface: `
    vec3 perPixel = max(fwidth(vOnRibbon), 1e-6);
    vec3 inside = vec3(min(vOnRibbon.xy, 1.0 - vOnRibbon.xy), vOnRibbon.z) / perPixel;
    strokeInset = min(inside.y, inside.z);
    // A stretch that shares both its ends cannot overlap its neighbours.
    pieceReach = inside.x < 0.02 && inside.z > 0.5 ? 1u + uint(min(perPixel.x, 64.0)) : uint(vOnRibbon.z > 0.9999);`,
  coverage: `
    if (hasStrokeMask && vPiece != 0u) {
      uvec4 lanes = texelFetch(strokeMask, ivec2(gl_FragCoord.xy), 0);
      uvec2 lane = (lanes.x ^ vPiece) >> pieceBits == 0u ? lanes.xy : lanes.zw;
      bool hasNearest = ((lane.y >> 8 ^ vPiece) & 0xffffffu) >> pieceBits == 0u;
      if ((lane.x ^ vPiece) >> pieceBits == 0u && !(hasNearest && isOwnPiece(lane.y >> 8))) {
        if (!isOwnPiece(lane.x) && !(strokeInset < 0.0 && lane.x << 8 == (lane.y & 0xffffff00u))) discard;
        float covered = hasNearest ? float(lane.y & 255u) / 255.0 : 0.0;
        if (s.opacity < covered + 0.002) discard;
        float share = (s.opacity - covered) / ((1.0 - covered) * s.opacity);
        s.alpha *= share;
        s.opacity *= share;
      }
    }`,
};

/**
 * The depth test picks each word's winner. Each word has a quarter of the depth range, nearer than the last one's, so
 * that nothing is cleared between them. Distances are coarse, so that pieces in one plane tie, and the later one wins.
 * The edge of a ribbon yields to its middle as the nearest, since under MSAA it covers only some of its pixel.
 */
export const FILL_MASK: MeshPass = {
  name: 'stroke mask',
  unshaded: true,
  head: 'uniform int maskWord; uniform vec2 strokeDepths; out uvec4 words;',
  main: `
    float strength = round(clamp(s.opacity, 0.0, 1.0) * 255.0);
    if (strength == 0.0) discard;
    float far = floor(log2(1.0 + 1000.0 * clamp((vDepth - strokeDepths.x) / strokeDepths.y, 0.0, 1.0)) * 410.0);
    bool isForNearest = (maskWord & 1) == 1;
    float rank = isForNearest ? (far + (strokeInset < 0.5 ? 4096.0 : 0.0)) * 256.0 + 255.0 - strength : (255.0 - strength) * 8192.0 + far;
    words = uvec4(isForNearest ? vPiece << 8 | uint(strength) : vPiece);
    gl_FragDepth = (float(3 - maskWord) + rank / 2097152.0) / 4.0;`,
  state: OPAQUE_STATE,
};
