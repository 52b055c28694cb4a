import * as pc from 'playcanvas';
import { CUTOFF, groupAlike, isBlended, type Scene } from '../scenes/scene.ts';

/** Puts the scene's entities into the application, and returns what moves them. */
type Setup = (app: pc.Application, scene: Scene) => () => void;

const BLENDS = {
  opaque: pc.BLEND_NONE,
  cutout: pc.BLEND_NONE,
  alpha: pc.BLEND_NORMAL,
  multiply: pc.BLEND_MULTIPLICATIVE,
};

const toMeshes = (device: pc.GraphicsDevice, { shapes }: Scene): pc.Mesh[] =>
  shapes.map(({ positions, normals, uvs, indices }) => {
    const mesh = new pc.Mesh(device);
    mesh.setPositions(positions);
    mesh.setNormals(normals);
    mesh.setUvs(0, uvs);
    mesh.setIndices(indices);
    mesh.update();
    return mesh;
  });

function toMaterials(device: pc.GraphicsDevice, { textures, looks }: Scene): pc.Material[] {
  const clamped = { addressU: pc.ADDRESS_CLAMP_TO_EDGE, addressV: pc.ADDRESS_CLAMP_TO_EDGE };
  const maps = textures.map(
    ({ width, height, data, mipmaps }) =>
      new pc.Texture(device, { width, height, mipmaps, levels: [data], format: pc.PIXELFORMAT_RGBA8, ...clamped }),
  );
  return looks.map((look) => {
    const material = new pc.StandardMaterial();
    material.useLighting = material.useSkybox = material.useFog = material.useTonemap = false;
    material.diffuse = pc.Color.BLACK;
    // The material would make its colour and its texels linear.
    material.onUpdateShader = (options) => Object.assign(options, { emissiveEncoding: 'linear' });
    material.emissive = new pc.Color(...look.color).gamma();
    material.emissiveMap = maps[look.texture];
    if (look.mode !== 'opaque') material.opacityMap = maps[look.texture];
    material.opacity = look.opacity;
    material.alphaTest = look.mode === 'cutout' ? CUTOFF : 0;
    material.blendType = BLENDS[look.mode];
    material.depthWrite = !isBlended(look);
    material.cull = look.doubleSided ? pc.CULLFACE_NONE : pc.CULLFACE_BACK;
    material.update();
    return material;
  });
}

function addEntity(app: pc.Application, instance: pc.MeshInstance): pc.Entity {
  const entity = new pc.Entity();
  entity.addComponent('render', { meshInstances: [instance], castShadows: false, receiveShadows: false });
  app.root.addChild(entity);
  return entity;
}

/** An entity each, sharing meshes and materials. PlayCanvas does not sort within a batch or an instanced draw. */
const addMeshes: Setup = (app, scene) => {
  const { positions, rotations, scales } = scene;
  const meshes = toMeshes(app.graphicsDevice, scene);
  const materials = toMaterials(app.graphicsDevice, scene);
  const entities = Array.from(scene.shapeOf, (shape, i) => {
    const entity = addEntity(app, new pc.MeshInstance(meshes[shape], materials[scene.lookOf[i]]));
    entity.setLocalScale(scales[i], scales[i], scales[i]);
    return entity;
  });
  return () => {
    for (let i = 0; i < entities.length; i++) {
      entities[i].setLocalPosition(positions[i * 3], positions[i * 3 + 1], positions[i * 3 + 2]);
      entities[i].setLocalRotation(rotations[i * 4], rotations[i * 4 + 1], rotations[i * 4 + 2], rotations[i * 4 + 3]);
    }
  };
};

const addInstances: Setup = (app, scene) => {
  const { positions, rotations, scales } = scene;
  const device = app.graphicsDevice;
  const meshes = toMeshes(device, scene);
  const materials = toMaterials(device, scene);
  const groups = groupAlike(scene).map(({ shape, look, members }) => {
    const format = pc.VertexFormat.getDefaultInstancingFormat(device);
    const buffer = new pc.VertexBuffer(device, format, members.length, { usage: pc.BUFFER_DYNAMIC });
    const instance = new pc.MeshInstance(meshes[shape], materials[look]);
    instance.setInstancing(buffer);
    addEntity(app, instance);
    return { members, buffer, matrices: new Float32Array(buffer.lock() as ArrayBuffer) };
  });
  const [position, scale, rotation, matrix] = [new pc.Vec3(), new pc.Vec3(), new pc.Quat(), new pc.Mat4()];
  return () => {
    for (const { members, buffer, matrices } of groups) {
      for (let k = 0; k < members.length; k++) {
        const i = members[k];
        position.set(positions[i * 3], positions[i * 3 + 1], positions[i * 3 + 2]);
        rotation.set(rotations[i * 4], rotations[i * 4 + 1], rotations[i * 4 + 2], rotations[i * 4 + 3]);
        matrices.set(matrix.setTRS(position, rotation, scale.set(scales[i], scales[i], scales[i])).data, k * 16);
      }
      buffer.unlock();
    }
  };
};

export const SETUPS: Record<string, Setup> = { meshes: addMeshes, instanced: addInstances };
