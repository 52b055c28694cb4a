import { TABLE_WIDTH } from './table.ts';

/** The uniform that holds all packed tables. Each has a uniform of its name and `_span`: its first texel, and how many it has. */
export const PACKED_TABLES = 'packedTables';

/**
 * Declares tables, and the functions that read them: `fetch(table, item * texels + i)` gives floats, and zeros past the
 * end; `fetchRaw` gives words. The code that calls them is the same whether the tables are packed or not.
 */
export function tableGlsl(fetch: string, names: readonly string[], arePacked: boolean): string {
  const tables = [...new Set(names)];
  const fromOwnTexture = `
    uvec4 ${fetch}Raw(usampler2D table, int texel) {
      return texelFetch(table, ivec2(texel & ${TABLE_WIDTH - 1}, texel >> ${Math.log2(TABLE_WIDTH)}), 0);
    }
    vec4 ${fetch}(usampler2D table, int texel) {
      return texel < textureSize(table, 0).y * ${TABLE_WIDTH} ? uintBitsToFloat(${fetch}Raw(table, texel)) : vec4(0);
    }`;
  if (!arePacked || tables.length === 0)
    return [fromOwnTexture, ...tables.map((name) => `uniform usampler2D ${name};`)].join('\n');
  return `${fromOwnTexture}
    uniform usampler2D ${PACKED_TABLES};
    uvec4 ${fetch}Raw(ivec2 span, int texel) { return ${fetch}Raw(${PACKED_TABLES}, span.x + texel); }
    vec4 ${fetch}(ivec2 span, int texel) { return texel < span.y ? ${fetch}(${PACKED_TABLES}, span.x + texel) : vec4(0); }
    ${tables.map((name) => `uniform ivec2 ${name}_span;\n#define ${name} ${name}_span`).join('\n')}`;
}
