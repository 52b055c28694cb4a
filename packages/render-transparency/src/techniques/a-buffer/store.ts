import type { Image, Painter, Rect } from '@pellucid/core/plugin';

/**
 * Where captured fragments go: the sheets of an array image, each as large as the picture. With more layers than
 * sheets, the picture is done in bands, and a sheet holds one band of several layers:
 *
 *       picture        sheet 0       sheet 1
 *     ┌─────────┐    ┌─────────┐   ┌─────────┐
 *     │         │    │ layer 2 │   │         │
 *     │▒▒band▒▒▒│    │ layer 1 │   │ layer 4 │
 *     │         │    │ layer 0 │   │ layer 3 │
 *     └─────────┘    └─────────┘   └─────────┘
 */
export interface Store {
  readonly fragments: Image;
  readonly layersPerSheet: number;
  readonly bandHeight: number;
}

/** A sheet takes 8 bytes a pixel, or 16 with `hdr`. There are as many as fit in this, and at least one. */
const MAX_BYTES = 64 * 2 ** 20;
/** Sheets are kept for this many frames after they were last needed. */
const PATIENCE = 600;

/** In powers of two, so that neither the array nor the shader changes with every layer more. */
export const capacityFor = (layers: number): number => Math.max(4, 2 ** Math.ceil(Math.log2(layers)));

const isHdr = ({ picture }: Painter): boolean => picture?.format === 'rgba16f';

function mostSheets(painter: Painter): number {
  const { width, height } = painter.view;
  return Math.max(1, Math.floor(MAX_BYTES / (width * height * (isHdr(painter) ? 16 : 8))));
}

/** A band has at least one row. */
export const mostLayers = (painter: Painter): number => mostSheets(painter) * painter.view.viewport.height;

export function createStores(frame: () => number): (painter: Painter, layers: number) => Store {
  /** By capacity: the frame in which it was last needed. */
  const neededAt = new Map<number, number>();

  return (painter, layers) => {
    neededAt.set(capacityFor(layers), frame());
    neededAt.forEach((at, capacity) => frame() - at > PATIENCE && neededAt.delete(capacity));
    const sheets = Math.min(Math.max(...neededAt.keys()), mostSheets(painter));
    const layersPerSheet = Math.ceil(layers / sheets);
    return {
      fragments: painter.image('fragments', { format: isHdr(painter) ? 'rgba32ui' : 'rg32ui', layers: sheets }),
      layersPerSheet,
      bandHeight: Math.floor(painter.view.viewport.height / layersPerSheet),
    };
  };
}

/** How many rows above its place in the picture a band of layer 0 is stored. Sheets are used within the viewport. */
export const liftOf = ({ view }: Painter, { layersPerSheet }: Store, band: Rect): number =>
  layersPerSheet > 1 ? view.viewport.y - band.y : 0;
