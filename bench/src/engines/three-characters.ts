import * as THREE from 'three';
import { BONE_LENGTH, CLIP_SECONDS, type CharacterScene, timeOf } from '../scenes/characters.ts';
import { toGeometry, toMaterials } from './three-parts.ts';

/** Skinned meshes that share their geometry, materials and clip, each with a mixer. Returns what moves them. */
export function addCharacters(root: THREE.Scene, scene: CharacterScene): () => void {
  const geometry = toGeometry(scene.shapes[0])
    .setAttribute('skinIndex', new THREE.BufferAttribute(scene.boneIndices, 4))
    .setAttribute('skinWeight', new THREE.BufferAttribute(scene.boneWeights, 4));
  const materials = toMaterials(scene);
  const tracks = scene.turns.map(
    (values, bone) => new THREE.QuaternionKeyframeTrack(`bone${bone}.quaternion`, scene.keyTimes, values),
  );
  const clip = new THREE.AnimationClip('wriggle', CLIP_SECONDS, tracks);
  const all = Array.from(scene.lookOf, (look, i) => {
    const mesh = new THREE.SkinnedMesh(geometry, materials[look]);
    const bones = tracks.map((_, bone) => Object.assign(new THREE.Bone(), { name: `bone${bone}` }));
    bones.forEach((bone, k) => (bones[k - 1] ?? mesh).add(bone.translateY(k && BONE_LENGTH)));
    mesh.updateMatrixWorld();
    mesh.bind(new THREE.Skeleton(bones));
    mesh.quaternion.fromArray(scene.rotations, i * 4);
    mesh.scale.setScalar(scene.scales[i]);
    root.add(mesh);
    const mixer = new THREE.AnimationMixer(mesh);
    return { mesh, mixer, action: mixer.clipAction(clip).play() };
  });
  return () =>
    all.forEach(({ mesh, mixer, action }, i) => {
      mesh.position.fromArray(scene.positions, i * 3);
      action.time = timeOf(i, scene.seconds);
      mixer.update(0);
    });
}
