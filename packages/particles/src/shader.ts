import type { CopySource } from '@pellucid/core/plugin';
import { PLACE_CARD } from './emitter/place-card.ts';
import { GRID_ROW, Kind } from './shared/record.ts';
import { PLACE_RIBBON, RIBBON_HEAD, UNPACK_RIBBON } from './trail/ribbon-shader.ts';

/** A ribbon's square has vertex colours, so a draw without those has no ribbons, and leaves their code out. */
const forRibbons = (code: string): string => `\n#ifdef VERTEX_COLORS\n${code}\n#endif\n`;

const HEAD = `
  mat3x4 rowsOf(int id) {
    return mat3x4(fetch(records, id * 4), fetch(records, id * 4 + 1), fetch(records, id * 4 + 2));
  }
  vec3 unitOf(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-36)); }
  bool isCard = false, isRibbon = false;
  vec4 flipbookCell = vec4(0, 0, 1, 1);
  ${forRibbons(RIBBON_HEAD)}`;

const UNPACK = `
  int kind = int(world[2].z), frame = int(world[0].z), grid = int(world[1].z);
  isRibbon = kind >= ${Kind.ribbon};
  isCard = !isRibbon;
  basis = mat3(1);
  if (kind == ${Kind.turnedWithOwner}) basis = transpose(mat3(rowsOf(entity)));
  if (isCard) {
    ivec2 cells = ivec2(grid % ${GRID_ROW}, grid / ${GRID_ROW});
    flipbookCell = vec4(frame % cells.x, frame / cells.x, 1, 1) / vec4(cells, cells);
    vertex.uv = flipbookCell.xy + vertex.uv * flipbookCell.zw;
  }
  ${forRibbons(`if (isRibbon) { ${UNPACK_RIBBON} }`)}`;

/** `UvRect` keeps a texture's filter inside a cell. Here the cell is narrowed to the frame. */
const KEEP_TO_FRAME = `
  #ifdef UV_RECTS
    if (flipbookCell.z * flipbookCell.w < 1.0) {
      vec4 rect = fetch(uvRects, entity * 2);
      vec2 start = rect.xy + flipbookCell.xy * (rect.zw + 1.0), end = start + flipbookCell.zw * (rect.zw + 1.0);
      vUvCell = vec4(min(start, end), max(start, end));
    }
  #endif`;

/** One feature, with no sampler and no varying: all else that a particle needs, it has from its owner's components. */
export const SHADER: Pick<CopySource, 'feature' | 'unpack'> = {
  unpack: UNPACK,
  feature: {
    name: 'particles',
    after: ['Billboard', 'deformation'],
    reads: [],
    vertexHead: HEAD,
    place: `
      mat3 words = transpose(mat3(world));
      if (isCard) { ${PLACE_CARD} }
      ${forRibbons(`if (isRibbon) { ${PLACE_RIBBON} }`)}`,
    vertex: forRibbons('if (isRibbon) tintRibbon(vertex, ribbonPoint);'),
    project: KEEP_TO_FRAME,
  },
};
