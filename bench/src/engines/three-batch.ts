import * as THREE from 'three';
import { radixSort } from 'three/addons/utils/SortUtils.js';
import { LENS, type Bitmap, type Scene, type Shape } from '../scenes/scene.ts';
import { createComposer, linkTree, toGeometry, toTexture } from './three-parts.ts';

type Draw = Parameters<NonNullable<THREE.BatchedMesh['customSort']>>[0][number];

/** Stacks textures of one size, each padded to twice its height, lest its mipmaps take colour from a neighbour. */
function toAtlas(tiles: Bitmap[]): Bitmap {
  const { width, height } = tiles[0];
  const rowBytes = width * 4;
  const rows = 2 * height * tiles.length;
  const data = new Uint8Array(rows * rowBytes);
  for (let row = 0; row < rows; row++) {
    const source = THREE.MathUtils.clamp((row % (2 * height)) - height / 2, 0, height - 1) * rowBytes;
    data.set(tiles[Math.floor(row / (2 * height))].data.subarray(source, source + rowBytes), row * rowBytes);
  }
  return { width, height: rows, data, mipmaps: true };
}

const mapToTile = (shape: Shape, tile: number, tiles: number): Shape => ({
  ...shape,
  uvs: shape.uvs.map((uv, k) => (k % 2 ? (tile + 0.25 + uv / 2) / tiles : uv)),
});

/** three.js ships this sort for large batches. It wants whole-number keys. */
function createDepthSort(count: number): (draws: Draw[]) => void {
  const options = { get: (draw: Draw) => draw.z, aux: Array.from<Draw>({ length: count }), reversed: true };
  return (draws) => {
    for (const draw of draws) draw.z *= 2 ** 32 / LENS.far;
    radixSort(draws, options);
  };
}

/** A batch has no hierarchy, so one of empty nodes stands beside it. */
function followTree(batch: THREE.BatchedMesh, scene: Scene): () => void {
  const top = new THREE.Object3D();
  const nodes = Array.from(scene.parents!, () => new THREE.Object3D());
  const moveRoots = linkTree(top, nodes, scene);
  return () => {
    moveRoots();
    top.updateMatrixWorld();
    for (let i = 0; i < nodes.length; i++) batch.setMatrixAt(i, nodes[i].matrixWorld);
  };
}

/** One sorted BatchedMesh. It has one material, so several textures need an atlas, and each shape a copy per tile. */
export function addBatch(root: THREE.Scene, scene: Scene, sortsByRadix = true): () => void {
  const { count, textures } = scene;
  const needsAtlas = textures.length > 1;
  const shapes = scene.shapes.flatMap((shape) =>
    textures.map((_, tile) => (needsAtlas ? mapToTile(shape, tile, textures.length) : shape)),
  );
  const batch = new THREE.BatchedMesh(
    count,
    shapes.reduce((sum, { positions }) => sum + positions.length / 3, 0),
    shapes.reduce((sum, { indices }) => sum + indices.length, 0),
    new THREE.MeshBasicMaterial({
      map: toTexture(needsAtlas ? toAtlas(textures) : textures[0]),
      opacity: scene.looks[0].opacity,
      transparent: true,
      depthWrite: false,
    }),
  );
  batch.perObjectFrustumCulled = false;
  if (sortsByRadix) batch.setCustomSort(createDepthSort(count));
  root.add(batch);

  const geometries = shapes.map((shape) => batch.addGeometry(toGeometry(shape)));
  for (let i = 0; i < count; i++) {
    const { texture, color } = scene.looks[scene.lookOf[i]];
    const instance = batch.addInstance(geometries[scene.shapeOf[i] * textures.length + texture]);
    batch.setColorAt(instance, new THREE.Color(...color));
  }

  if (scene.parents) return followTree(batch, scene);
  const compose = createComposer(scene);
  const matrix = new THREE.Matrix4();
  return () => {
    for (let i = 0; i < count; i++) batch.setMatrixAt(i, compose(i, matrix));
  };
}
