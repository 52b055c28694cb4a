import * as THREE from 'three';
import {
  CUTOFF,
  isBlended,
  isLit,
  type Bitmap,
  type Finish,
  type Look,
  type Scene,
  type Shape,
  type Vec3,
} from '../scenes/scene.ts';

export const toGeometry = ({ positions, normals, uvs, indices }: Shape): THREE.BufferGeometry =>
  new THREE.BufferGeometry()
    .setAttribute('position', new THREE.BufferAttribute(positions, 3))
    .setAttribute('normal', new THREE.BufferAttribute(normals, 3))
    .setAttribute('uv', new THREE.BufferAttribute(uvs, 2))
    .setIndex(new THREE.BufferAttribute(indices, 1));

export const toColor = (srgb: Vec3): THREE.Color => new THREE.Color().setRGB(...srgb, THREE.SRGBColorSpace);

export function toTexture({ data, width, height, mipmaps }: Bitmap): THREE.Texture {
  const texture = new THREE.DataTexture(data, width, height);
  texture.magFilter = THREE.LinearFilter;
  texture.minFilter = mipmaps ? THREE.LinearMipmapLinearFilter : THREE.LinearFilter;
  texture.generateMipmaps = mipmaps;
  texture.needsUpdate = true;
  return texture;
}

const coverageOf = (look: Look): THREE.MaterialParameters => ({
  opacity: look.opacity,
  side: look.doubleSided ? THREE.DoubleSide : THREE.FrontSide,
  transparent: isBlended(look),
  depthWrite: !isBlended(look),
  alphaTest: look.mode === 'cutout' ? CUTOFF : 0,
  blending: look.mode === 'multiply' ? THREE.MultiplyBlending : THREE.NormalBlending,
  // Multiplying needs it, and having it everywhere keeps all looks on one program.
  premultipliedAlpha: isBlended(look),
});

/** The cheapest material that can do it. */
function toLitMaterial({ thickness, ...finish }: Finish, look: Look, map?: THREE.Texture): THREE.Material {
  const common = { ...finish, ...coverageOf(look), color: toColor(look.color), map: map ?? null };
  if (!thickness) return new THREE.MeshStandardMaterial(common);
  return new THREE.MeshPhysicalMaterial({ ...common, transmission: 1, thickness });
}

export function toMaterials(scene: Scene): THREE.Material[] {
  const maps = scene.textures.map(toTexture);
  if (isLit(scene)) for (const map of maps) map.colorSpace = THREE.SRGBColorSpace;
  return scene.looks.map((look) =>
    look.finish
      ? toLitMaterial(look.finish, look, maps[look.texture])
      : new THREE.MeshBasicMaterial({
          map: maps[look.texture],
          color: toColor(look.color),
          ...coverageOf(look),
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

/** Hangs the nodes from each other, and gives the function that moves the roots. The others keep their local matrices. */
export function linkTree(root: THREE.Object3D, nodes: THREE.Object3D[], scene: Scene): () => void {
  const compose = createComposer(scene);
  nodes.forEach((node, i) => {
    (nodes[scene.parents![i]] ?? root).add(node);
    node.matrixAutoUpdate = false;
    compose(i, node.matrix);
  });
  return () => {
    for (const i of scene.movers!) {
      compose(i, nodes[i].matrix);
      nodes[i].matrixWorldNeedsUpdate = true;
    }
  };
}
