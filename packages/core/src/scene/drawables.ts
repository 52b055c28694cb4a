import type { Table } from '../gpu/table.ts';
import { resized } from '../support/arrays.ts';

/** The bit of the opaque queue in `Drawables.queues`. The other seven are for plugins. */
export const OPAQUE_QUEUE = 1;

/** Which faces of a mesh are drawn, and in what order. */
export const Faces = { front: 0, both: 1, backThenFront: 2, back: 3 } as const;

/** Whether a mesh is turned toward each view, and how. Only `Scene.matrixOf` can tell how one is placed that is `custom`. */
export const Facing = { fixed: 0, camera: 1, upright: 2, custom: 3 } as const;

/** What the renderer derives from the components, by entity. The arrays are replaced as they grow. */
export interface Drawables {
  readonly records: Table;
  /** A bit for each queue that the entity goes in; 0 if it is not drawn. */
  queues: Uint8Array;
  /** An index into `Renderer.states`. */
  states: Uint16Array;
  /** A bit for each shader feature that it needs, of those that have one. */
  features: Uint32Array;
  /** @internal The set of all its features, those among them. */
  featureSets: Uint32Array;
  /** One of `Faces`. */
  faces: Uint8Array;
  /** One of `Facing`. */
  facing: Uint8Array;
  /** The id of its texture's page, or 0. */
  pages: Uint16Array;
  /** 1 if its matrix turns it inside out. */
  mirrored: Uint8Array;
  /** Four numbers: the centre of its world bounds, and a radius, which is NaN if it is not drawn. */
  spheres: Float32Array;
  /** @internal Ids as of the cull stage, whatever later systems write into `Mesh`. */
  geometries: Uint32Array;
  /** @internal */
  materials: Uint16Array;
  /** @internal See looks.ts. */
  looks: Uint16Array;
  /** @internal `MAX_PAGES` ids: the pages of an entity with maps, last first, then zeros. Undefined until one has maps. */
  mapPages: Uint16Array | undefined;
}

export const createDrawables = (records: Table): Drawables => ({
  records,
  queues: new Uint8Array(0),
  states: new Uint16Array(0),
  features: new Uint32Array(0),
  featureSets: new Uint32Array(0),
  faces: new Uint8Array(0),
  facing: new Uint8Array(0),
  pages: new Uint16Array(0),
  mirrored: new Uint8Array(0),
  spheres: new Float32Array(0),
  geometries: new Uint32Array(0),
  materials: new Uint16Array(0),
  looks: new Uint16Array(0),
  mapPages: undefined,
});

/** Those with one number for each id. */
export const COLUMNS = [
  'queues',
  'states',
  'features',
  'featureSets',
  'faces',
  'facing',
  'pages',
  'mirrored',
  'geometries',
  'materials',
  'looks',
] as const;

export function resizeDrawables(drawables: Drawables, capacity: number): void {
  for (const name of COLUMNS) drawables[name] = resized(drawables[name], capacity) as never;
  drawables.spheres = resized(drawables.spheres, capacity * 4).fill(NaN, drawables.spheres.length);
}
