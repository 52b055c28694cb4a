import type { Table } from '../../gpu/table.ts';
import { MAX_PAGES } from '../../scene/page-room.ts';
import type { OwnScene } from '../../scene/scene.ts';
import { grown } from '../../support/arrays.ts';
import type { Warn } from '../../support/errors.ts';
import { type StoredTexture, type Variant, asData, untreated } from '../../texture/variants.ts';
import { MapFlag } from './map-shader.ts';

export type MapKind = 'color' | 'data';

/**
 * Finds pages for the maps of a block. That waits until its styling is finished, when its entities' own textures have
 * theirs, and it is known how many textures new pages must hold.
 */
export interface MapPages {
  ask(entity: number, handle: number, texture: number, kind: MapKind): void;
  finish(start: number, end: number): void;
}

const REQUEST_WORDS = 4;

export function createMapPages(scene: OwnScene, rows: Table, warn: Warn): MapPages {
  const { drawables } = scene;
  const { textures } = scene.resources;
  let requests: Uint32Array = new Uint32Array(0);
  let length = 0;

  /** Bytes that are filtered as they are serve for colours and for data alike. */
  const isDecoded = (stored: StoredTexture): boolean => stored.format.storage !== 'rgba8';

  const variantOf = (stored: StoredTexture, isData: boolean): Variant =>
    isData && isDecoded(stored) ? textures.variantOf(stored, asData) : textures.sampledVariantOf(stored, untreated);

  /** Adds a page to an entity's, if a draw can bind them all. */
  function include(mapPages: Uint16Array, entity: number, page: number): boolean {
    const first = entity * MAX_PAGES;
    let at = first;
    mapPages[first] ||= drawables.pages[entity];
    for (; at < first + MAX_PAGES && mapPages[at] > 0; at++) if (mapPages[at] === page) return true;
    if (at - first >= scene.pageRoom.ofEntity(drawables.featureSets[entity], drawables.materials[entity])) return false;
    for (; at > first && mapPages[at - 1] < page; at--) mapPages[at] = mapPages[at - 1];
    mapPages[at] = page;
    return true;
  }

  function grant(mapPages: Uint16Array, at: number): void {
    const entity = requests[at];
    const row = (requests[at + 1] + 1) * 4;
    const isData = requests[at + 3] === 1;
    const { page, layer, premultiplied } = variantOf(textures.registry.items[requests[at + 2]]!, isData);
    if (!include(mapPages, entity, page.id)) {
      return warn(
        'map pages',
        `Entity ${entity} is drawn without some of its maps, since they need more samplers than a shader has left. ` +
          'Give its textures one size and the same options, or make them smaller.',
      );
    }
    rows.floats[row + 2] = page.id;
    rows.floats[row + 3] +=
      layer + (premultiplied ? MapFlag.premultiplied : 0) + (isData || textures.isLinear ? 0 : MapFlag.srgb);
  }

  return {
    ask(entity, handle, texture, kind) {
      const stored = textures.registry.items[texture]!;
      if (kind === 'data' && isDecoded(stored)) stored.isData = true;
      requests = grown(requests, length + REQUEST_WORDS);
      requests[length++] = entity;
      requests[length++] = handle;
      requests[length++] = texture;
      requests[length++] = Number(kind === 'data');
    },
    finish(start, end) {
      drawables.mapPages?.fill(0, start * MAX_PAGES, end * MAX_PAGES);
      const count = length;
      length = 0;
      if (count === 0) return;
      const mapPages = (drawables.mapPages = grown(drawables.mapPages ?? new Uint16Array(0), end * MAX_PAGES));
      for (let at = 0; at < count; at += REQUEST_WORDS) grant(mapPages, at);
    },
  };
}
