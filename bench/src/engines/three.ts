import * as THREE from 'three';
import { hasCharacters } from '../scenes/characters.ts';
import { BACKGROUND, LENS, SUN, groupAlike, isLit, type Scene } from '../scenes/scene.ts';
import { isYard } from '../scenes/yard.ts';
import type { Contestant, Entry } from './contestant.ts';
import { addBatch } from './three-batch.ts';
import { addCharacters } from './three-characters.ts';
import { createComposer, linkTree, toColor, toGeometry, toMaterials } from './three-parts.ts';
import { lightYard } from './three-yard.ts';

/** Puts the scene's entities under `root`, and returns what moves them. */
type Setup = (root: THREE.Scene, scene: Scene) => () => void;

const addMeshes: Setup = (root, scene) => {
  const geometries = scene.shapes.map(toGeometry);
  const materials = toMaterials(scene);
  const compose = createComposer(scene);
  const meshes = Array.from(scene.shapeOf, (shape, i) => new THREE.Mesh(geometries[shape], materials[scene.lookOf[i]]));
  if (scene.parents) return linkTree(root, meshes, scene);
  for (const mesh of meshes) root.add(mesh);
  // Writing world matrices spares the walk of the graph, and the Euler angles that follow each quaternion.
  root.matrixWorldAutoUpdate = false;
  return () => {
    for (let i = 0; i < meshes.length; i++) compose(i, meshes[i].matrixWorld);
  };
};

const addInstances: Setup = (root, scene) => {
  const geometries = scene.shapes.map(toGeometry);
  const materials = toMaterials(scene);
  const compose = createComposer(scene);
  const matrix = new THREE.Matrix4();
  const groups = groupAlike(scene).map(({ shape, look, members }) => {
    const mesh = new THREE.InstancedMesh(geometries[shape], materials[look], members.length);
    mesh.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
    mesh.frustumCulled = false;
    root.add(mesh);
    return { mesh, members };
  });
  return () => {
    for (const { mesh, members } of groups) {
      for (let k = 0; k < members.length; k++) mesh.setMatrixAt(k, compose(members[k], matrix));
      mesh.instanceMatrix.needsUpdate = true;
    }
  };
};

const SETUPS: Record<string, Setup> = {
  meshes: addMeshes,
  instanced: addInstances,
  batched: addBatch,
  'batched-default': (root, scene) => addBatch(root, scene, false),
  atlas: addBatch,
};

export function build({ canvas, antialias, scene, setup = 'meshes' }: Entry): Contestant {
  // Unlit, colours stay sRGB numbers from end to end, as in the other engines. It also shortens the shader.
  THREE.ColorManagement.enabled = isLit(scene);
  const renderer = new THREE.WebGLRenderer({ canvas, antialias });
  if (!isLit(scene)) renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  renderer.setClearColor(toColor(BACKGROUND));
  const camera = new THREE.PerspectiveCamera(LENS.fov, canvas.width / canvas.height, LENS.near, LENS.far);
  const root = new THREE.Scene();
  if (isLit(scene)) {
    const sun = new THREE.DirectionalLight(0xffffff, SUN.intensity * Math.PI);
    sun.position.fromArray(SUN.position);
    root.add(sun).updateMatrixWorld();
  }
  const moveEntities = hasCharacters(scene) ? addCharacters(root, scene) : SETUPS[setup](root, scene);
  moveEntities();
  // The camera sees nearly everything, so culling would be wasted work.
  root.traverse((object) => (object.frustumCulled = false));

  return {
    move() {
      if (scene.motion !== 'none') moveEntities();
      camera.position.fromArray(scene.eye);
      camera.lookAt(0, 0, 0);
    },
    draw: isYard(scene) ? lightYard(renderer, root, camera, scene) : () => renderer.render(root, camera),
  };
}
