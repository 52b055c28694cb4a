/** What the last frame did. The same object is updated every frame. */
export interface Stats {
  /** How many frames have run. */
  frames: number;
  /** Entities with a Mesh. */
  entities: number;
  /** Meshes inside a frustum, summed over the cameras. */
  visible: number;
  drawCalls: number;
  /** As sent to the GPU: a mesh that is drawn in two passes counts twice. */
  triangles: number;
  /** Main-thread time, the game's systems included. */
  frameMs: number;
}

export const createStats = (): Stats => ({
  frames: 0,
  entities: 0,
  visible: 0,
  drawCalls: 0,
  triangles: 0,
  frameMs: 0,
});
