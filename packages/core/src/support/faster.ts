/** What `Faster.press` works on. `stamps` and `triangleCounts` are by look, and `noted` lists the looks that have one. */
export interface PressJob {
  entities: Uint32Array;
  looks: Uint16Array;
  readonly stamps: (Int32Array | undefined)[];
  readonly triangleCounts: number[];
  readonly noted: number[];
  /** Whether `entities` and `looks` are as they were in the last call. */
  isLoaded: boolean;
  /** How many of `noted` are. */
  loadedStamps: number;
  end: number;
  lastEntity: number;
  entityShift: number;
  triangles: number;
}

/** From this many items on, a loop is worth copying its arrays for. */
export const MANY = 2048;

/** Stand-ins for the two hottest loops, once `useSimd` has put them here. Each does nothing if it cannot. */
export const faster: {
  sort?(items: Uint32Array, keys: Float32Array | Int32Array, count: number): boolean;
  press?(job: PressJob, stream: { words: Uint32Array; wordCount: number }, from: number, lastWord: number): number;
} = {};
