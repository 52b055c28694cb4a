import { MAX_PAGES } from '../../scene/page-room.ts';
import type { Feature } from '../../shader/feature.ts';

/** A map's row is its matrix; then its offset, its page, and its layer with these flags. */
export const MapFlag = { secondUvs: 1 << 8, premultiplied: 1 << 9, srgb: 1 << 10 } as const;

const inItsPage = (code: (page: string) => string): string =>
  Array.from(
    { length: MAX_PAGES },
    (_, i) => `
      #if PAGES > ${i}
        if (row.z == boundPages[${i >> 2}][${i & 3}]) { ${code(`page${i + 1}`)} }
      #endif`,
  ).join('');

/** A handle of 0, or a map that got no page, leaves `texel` as it is given. Direct3D needs explicit derivatives in a loop. */
const SAMPLE_MAP = `
  vec4 sampleMap(float handle, vec4 texel) {
    #if PAGES > 0
    if (handle > 0.0) {
      vec4 row = mapRow(handle + 1.0);
      int flags = int(row.w);
      vec4 columns = mapRow(handle);
      mat2 matrix = mat2(columns.xy, columns.zw);
      bool isSecond = (flags & ${MapFlag.secondUvs}) != 0;
      vec3 at = vec3(matrix * (isSecond ? vMapUvs.zw : vMapUvs.xy) + row.xy, flags & 255);
      vec2 dx = matrix * (isSecond ? mapUvsDx.zw : mapUvsDx.xy), dy = matrix * (isSecond ? mapUvsDy.zw : mapUvsDy.xy);
      #ifdef UV_CELLS
        vec4 facts = vec4(0, 1, 0, 0);
        vec2 size = vec2(1);
        ${inItsPage((page) => `size = vec2(textureSize(${page}, 0)); facts = ${page}_facts;`)}
        TexelFootprint f = texelFootprint(at.xy, dx, dy, size, facts);
        if (keepInCell(f)) {
          at.xy = clamp(at.xy, f.bounds.xy, f.bounds.zw);
          dx = vec2(exp2(f.level) / size.x, 0);
          dy = vec2(0, exp2(f.level) / size.y);
        }
      #endif
      #if defined(UV_CELLS) || defined(LIFTS_SAMPLES)
        #define SAMPLE_MAP(page) textureGrad(page, at, dx, dy)
      #else
        #define SAMPLE_MAP(page) texture(page, at)
      #endif
      ${inItsPage((page) => `texel = SAMPLE_MAP(${page});`)}
      if ((flags & ${MapFlag.premultiplied}) != 0) texel.rgb /= max(texel.a, 1e-6);
      if ((flags & ${MapFlag.srgb}) != 0) texel.rgb = toLinear(texel.rgb);
    }
    #endif
    return texel;
  }
  vec4 sampleMap(float handle) { return sampleMap(handle, vec4(1)); }`;

/**
 * A normal map's red leans toward growing u, and its green toward falling v, which is up in the image. Those directions
 * come from the tangents or else from the neighbouring pixels, and are then turned with the map. From behind, a bump is a dent.
 */
const MAP_NORMAL = `
  vec3 unitOrZero(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-36)); }
  vec3 mapNormal(float handle, float scale, vec3 normal, bool isBack) {
    #if PAGES > 0
    if (handle > 0.0) {
      vec3 lean = sampleMap(handle, vec4(0.5, 0.5, 1, 1)).xyz * 2.0 - 1.0;
      bool isSecond = (int(mapRow(handle + 1.0).w) & ${MapFlag.secondUvs}) != 0;
      vec3 acrossY = cross(mapPositionDy, normal), acrossX = cross(normal, mapPositionDx);
      vec2 dx = isSecond ? mapUvsDx.zw : mapUvsDx.xy, dy = isSecond ? mapUvsDy.zw : mapUvsDy.xy;
      mat2x3 toward = (outerProduct(acrossY, dx) + outerProduct(acrossX, dy)) * sign(dot(mapPositionDx, acrossY));
      if (vMapTangent.w != 0.0) {
        vec3 tangent = unitOrZero(vMapTangent.xyz - normal * dot(normal, vMapTangent.xyz));
        toward = mat2x3(tangent, cross(tangent, normal) * (isBack == (vMapTangent.w < 0.0) ? 1.0 : -1.0));
      }
      vec4 rows = mapRow(handle);
      toward = toward * mat2(rows.xz, rows.yw);
      vec3 leaning = (unitOrZero(toward[0]) * lean.x - unitOrZero(toward[1]) * lean.y) * (isBack ? -scale : scale);
      normal = normalize(leaning + normal * max(lean.z, 1e-3));
    }
    #endif
    return normal;
  }`;

/** An entity's two texels place its own texture, less the identity; then come its UV set, and its extras' address plus 1. */
export const MAPS: Feature = {
  name: 'maps',
  reads: ['position', 'maps'],
  displaced: `
    vec4 mapping = fetch(mappings, entity * 2 + 1);
    vMapUvs = vertex.uv.xyxy;
    vMapTangent = vec4(0);
    if (mapping.w > 0.0) {
      uvec4 extras = fetchRaw(pool, (int(mapping.w) - 1) * 2 + vertexNumber);
      vec4 tangent = vec4(unpackSnorm2x16(extras.x), unpackSnorm2x16(extras.y));
      vec3 turned = basis * (tangent.xyz + tangentOffset);
      vMapTangent = vec4(turned * inversesqrt(max(dot(turned, turned), 1e-36)), determinant(basis) < 0.0 ? -tangent.w : tangent.w);
      vMapUvs.zw = uintBitsToFloat(extras.zw) + secondUvOffset;
    }
    vec2 ownSet = mapping.z > 0.0 ? vMapUvs.zw : vMapUvs.xy;
    vec4 columns = fetch(mappings, entity * 2);
    vertex.uv = ownSet + mat2(columns.xy, columns.zw) * ownSet + mapping.xy;`,
  fragmentHead: `
    #define MAPS
    uniform vec4 boundPages[2];
    vec4 mapUvsDx, mapUvsDy;
    vec3 mapPositionDx, mapPositionDy;
    vec4 mapRow(float address) { return uintBitsToFloat(readTableRaw(mapRows, int(address))); }
    ${SAMPLE_MAP}
    ${MAP_NORMAL}`,
  // Taken outside any branch, where Direct3D wants them.
  surface: `
    mapUvsDx = dFdx(vMapUvs);
    mapUvsDy = dFdy(vMapUvs);
    mapPositionDx = dFdx(vFromEye);
    mapPositionDy = dFdy(vFromEye);`,
};
