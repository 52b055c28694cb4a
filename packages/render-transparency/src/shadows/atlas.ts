import type { Image, Painter } from '@pellucid/core/plugin';
import type { Face } from './light-maps.ts';

/**
 * All maps lie in two array textures, whose side is that of the largest. A tiled GPU loads and stores a whole layer for
 * any draw into it, so the largest maps have layers to themselves. Smaller ones of one size share a sheet:
 *
 *     depths   │ solids │ group 0 │ group 1 │ solids │ group 0 │
 *     tints             │ group 0 │ group 1 │        │ group 0 │
 *              └──────── first sheet ───────┴─ second sheet ───┘
 */
export interface Atlas {
  sheets: Face[][];
  depths: Image;
  tints: Image;
}

const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;
const COMPARED = { ...SMOOTH, compare: true } as const;
/** The fewest that a device may have. */
const MAX_LAYERS = 256;
/** Layers that have fallen out of use are kept for so many frames, since new images have every map drawn again. */
const PATIENCE = 600;

function dealSheets(faces: readonly Face[], side: number): Face[][] {
  const sheets: Face[][] = [];
  for (const face of faces) {
    const { width } = face.view;
    const open = sheets.find((sheet) => sheet[0].view.width === width && sheet.length < Math.floor(side / width) ** 2);
    if (open) open.push(face);
    else sheets.push([face]);
  }
  return sheets;
}

/** Makes the function that places each frame's faces. Those that have moved, or whose images are new, become stale. */
export function createAtlas(): (painter: Painter, faces: readonly Face[]) => Atlas {
  const rooms = new WeakMap<Face, { groups: number; until: number }>();
  let last: Atlas | undefined;
  let frame = 0;

  function roomOf(face: Face): number {
    const room = rooms.get(face) ?? rooms.set(face, { groups: 0, until: 0 }).get(face)!;
    if (face.casters.groupCount >= room.groups || frame > room.until) {
      room.groups = face.casters.groupCount;
      room.until = frame + PATIENCE;
    }
    return room.groups;
  }

  const groupsOf = (sheet: Face[]): number => sheet.reduce((most, face) => Math.max(most, roomOf(face)), 0);

  function place(sheet: Face[], side: number, depthLayer: number, tintLayer: number): void {
    sheet.forEach((face, i) => {
      const { viewport } = face.view;
      const across = Math.floor(side / viewport.width);
      const [x, y] = [(i % across) * viewport.width, Math.floor(i / across) * viewport.width];
      face.isStale ||=
        x !== viewport.x || y !== viewport.y || depthLayer !== face.depthLayer || tintLayer !== face.tintLayer;
      Object.assign(viewport, { x, y });
      Object.assign(face, { depthLayer, tintLayer });
    });
  }

  return (painter, faces) => {
    frame++;
    let side = faces.reduce((most, { view }) => Math.max(most, view.width), 1);
    let sheets = dealSheets(faces, side);
    while (sheets.reduce((sum, sheet) => sum + 1 + groupsOf(sheet), 0) > MAX_LAYERS)
      sheets = dealSheets(faces, (side *= 2));
    let groups = 0;
    sheets.forEach((sheet, i) => {
      place(sheet, side, i + groups, groups);
      groups += groupsOf(sheet);
    });

    const sized = (layers: number): Pick<Image, 'width' | 'height' | 'layers'> =>
      layers > 0 ? { width: side, height: side, layers } : { width: 1, height: 1, layers: 1 };
    const depths = painter.image('shadow depths', {
      format: 'depth',
      sampling: COMPARED,
      ...sized(sheets.length + groups),
    });
    const tints = painter.image('shadow tints', { format: 'rgba8', sampling: SMOOTH, ...sized(groups) });
    if (depths !== last?.depths || tints !== last.tints) for (const face of faces) face.isStale = true;
    return (last = { sheets, depths, tints });
  };
}
