import * as THREE from 'three';
import { CUTOFF, isBlended, type Bitmap, type Scene, type Shape } from '../scenes/scene.ts';

export const toGeometry = ({ positions, uvs, indices }: Shape): THREE.BufferGeometry =>
  new THREE.BufferGeometry()
    .setAttribute('position', new THREE.BufferAttribute(positions, 3))
    .setAttribute('uv', new THREE.BufferAttribute(uvs, 2))
    .setIndex(new THREE.BufferAttribute(indices, 1));

export function toTexture({ data, width, height, mipmaps }: Bitmap): THREE.Texture {
  const texture = new THREE.DataTexture(data, width, height);
  texture.magFilter = THREE.LinearFilter;
  texture.minFilter = mipmaps ? THREE.LinearMipmapLinearFilter : THREE.LinearFilter;
  texture.generateMipmaps = mipmaps;
  texture.needsUpdate = true;
  return texture;
}

export function toMaterials({ textures, looks }: Scene): THREE.Material[] {
  const maps = textures.map(toTexture);
  return looks.map(
    (look) =>
      new THREE.MeshBasicMaterial({
        map: maps[look.texture],
        color: new THREE.Color(...look.color),
        opacity: look.opacity,
        side: look.doubleSided ? THREE.DoubleSide : THREE.FrontSide,
        transparent: isBlended(look),
        depthWrite: !isBlended(look),
        alphaTest: look.mode === 'cutout' ? CUTOFF : 0,
        blending: look.mode === 'multiply' ? THREE.MultiplyBlending : THREE.NormalBlending,
        // Multiplying needs it, and having it everywhere keeps all looks on one program.
        premultipliedAlpha: isBlended(look),
      }),
  );
}

/** Gives a function that writes an entity's present pose into a matrix. */
export function createComposer({ positions, rotations, scales }: Scene) {
  const position = new THREE.Vector3();
  const rotation = new THREE.Quaternion();
  const scale = new THREE.Vector3();
  return (i: number, out: THREE.Matrix4): THREE.Matrix4 =>
    out.compose(position.fromArray(positions, i * 3), rotation.fromArray(rotations, i * 4), scale.setScalar(scales[i]));
}
