import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Material } from '@babylonjs/core/Materials/material.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import { SolidParticleSystem } from '@babylonjs/core/Particles/solidParticleSystem.js';
import type { Scene as BabylonScene } from '@babylonjs/core/scene.js';
import { CUTOFF, groupAlike, isBlended, type Scene, type Shape } from '../scenes/scene.ts';

/** Puts the scene's entities into `root`, and returns what moves them. */
type Setup = (root: BabylonScene, scene: Scene) => () => void;

function toMesh(root: BabylonScene, { positions, uvs, indices }: Shape): Mesh {
  const mesh = new Mesh('shape', root);
  Object.assign(new VertexData(), { positions, uvs, indices }).applyToMesh(mesh);
  return mesh;
}

function toMaterials(root: BabylonScene, { textures, looks }: Scene): StandardMaterial[] {
  const maps = textures.map(({ data, width, height, mipmaps }) => {
    const texture = RawTexture.CreateRGBATexture(data, width, height, root, mipmaps);
    // The default is 4, which costs more than the other engines' plain trilinear filter.
    texture.anisotropicFilteringLevel = 1;
    return texture;
  });
  return looks.map((look) => {
    const material = new StandardMaterial('look', root);
    material.disableLighting = true;
    material.emissiveColor = new Color3(...look.color);
    material.diffuseTexture = maps[look.texture];
    material.diffuseTexture.hasAlpha = look.mode !== 'opaque';
    material.useAlphaFromDiffuseTexture = isBlended(look);
    material.alpha = look.opacity;
    material.alphaCutOff = CUTOFF;
    material.backFaceCulling = !look.doubleSided;
    material.sideOrientation = Material.CounterClockWiseSideOrientation;
    if (isBlended(look)) material.transparencyMode = Material.MATERIAL_ALPHABLEND;
    if (look.mode === 'multiply') material.alphaMode = Constants.ALPHA_MULTIPLY;
    return material;
  });
}

/** A mesh for each entity, sharing geometries and materials. Babylon's instances are not sorted with one another. */
const addMeshes: Setup = (root, scene) => {
  const templates = scene.shapes.map((shape) => toMesh(root, shape));
  const materials = toMaterials(root, scene);
  const meshes = Array.from(scene.shapeOf, (shape, i) => {
    const mesh = new Mesh('entity', root);
    templates[shape].geometry!.applyToMesh(mesh);
    mesh.material = materials[scene.lookOf[i]];
    mesh.rotationQuaternion = new Quaternion();
    mesh.scaling.setAll(scene.scales[i]);
    return mesh;
  });
  for (const template of templates) root.removeMesh(template);
  return () => {
    for (let i = 0; i < meshes.length; i++) {
      meshes[i].position.fromArray(scene.positions, i * 3);
      meshes[i].rotationQuaternion!.fromArray(scene.rotations, i * 4);
    }
  };
};

const addThinInstances: Setup = (root, scene) => {
  const materials = toMaterials(root, scene);
  const groups = groupAlike(scene).map(({ shape, look, members }) => {
    const mesh = toMesh(root, scene.shapes[shape]);
    const matrices = new Float32Array(members.length * 16);
    mesh.material = materials[look];
    mesh.doNotSyncBoundingInfo = true;
    mesh.thinInstanceSetBuffer('matrix', matrices, 16, false);
    return { mesh, members, matrices };
  });
  const [position, scale, rotation, matrix] = [new Vector3(), new Vector3(), new Quaternion(), new Matrix()];
  return () => {
    for (const { mesh, members, matrices } of groups) {
      for (let k = 0; k < members.length; k++) {
        const i = members[k];
        position.fromArray(scene.positions, i * 3);
        rotation.fromArray(scene.rotations, i * 4);
        Matrix.ComposeToRef(scale.setAll(scene.scales[i]), rotation, position, matrix).copyToArray(matrices, k * 16);
      }
      mesh.thinInstanceBufferUpdated('matrix');
    }
  };
};

/** Babylon's sorted batch, for scenes of one shape and one texture. */
const addSolidParticles: Setup = (root, scene) => {
  const system = new SolidParticleSystem('batch', root, { enableDepthSort: true });
  const template = toMesh(root, scene.shapes[0]);
  system.addShape(template, scene.count);
  template.dispose();
  const [material] = toMaterials(root, scene);
  material.emissiveColor = Color3.White();
  system.buildMesh().material = material;
  system.particles.forEach((particle, i) => {
    particle.color = new Color4(...scene.looks[scene.lookOf[i]].color, 1);
    particle.rotationQuaternion = new Quaternion();
    particle.scaling.setAll(scene.scales[i]);
  });
  system.setParticles();
  system.computeParticleColor = system.computeParticleTexture = false;
  return () => {
    for (let i = 0; i < scene.count; i++) {
      system.particles[i].position.fromArray(scene.positions, i * 3);
      system.particles[i].rotationQuaternion!.fromArray(scene.rotations, i * 4);
    }
    // The sort reads the camera's world position, which only this brings up to date.
    root.activeCamera!.getViewMatrix();
    system.setParticles();
  };
};

export const SETUPS: Record<string, Setup> = {
  meshes: addMeshes,
  peeling: addMeshes,
  instanced: addThinInstances,
  particles: addSolidParticles,
};
