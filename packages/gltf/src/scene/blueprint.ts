import type { Accessor, Document, GLTF } from '@gltf-transform/core';
import type { ClipOptions } from '@pellucid/animation';
import { mat4 } from 'gl-matrix';
import type { Components } from '../materials/draft.ts';
import type { Abilities } from '../support/abilities.ts';
import { damaged, labelOf } from '../support/errors.ts';
import { INSTANCING, LIGHTS, VISIBILITY, extensionOf } from '../support/extensions.ts';
import { createBudget } from '../support/limits.ts';
import { WARNINGS, type Warn } from '../support/warnings.ts';
import { checkFinite, readFloats } from './accessors.ts';
import { readClips } from './animation/clips.ts';
import type { Skeleton } from './animation/deformers.ts';
import { nameJoints } from './animation/joint-names.ts';
import { type GltfBounds, createEmptyBox, includeBox, toBounds } from './bounds.ts';
import { type Lens, readLens } from './camera.ts';
import { type Drawable, createMeshReader } from './drawables.ts';
import { type Hierarchy, NO_PARENT } from './hierarchy.ts';
import { type Lamp, type PunctualLight, readLamp } from './light.ts';
import { IN_PLACE, type Placement, isSheared, placeInstances, placeNode, toMatrix } from './placement.ts';

/** One entity of a spawned model. */
export interface Part {
  /** The index of an earlier part, or NO_PARENT for a child of the root. */
  parent: number;
  /** The node that it is, or is a mesh of. */
  node: number;
  placement: Placement;
  visible: boolean;
  name?: string;
  drawable?: Drawable;
  lens?: Lens;
  lamp?: Lamp;
  /** The name by which skins and clips find it, and the components that its clips write to. */
  joint?: string;
  needs?: Components;
}

/** A scene as plain data, from which any number of copies are spawned. */
export interface Blueprint {
  parts: Part[];
  bounds: GltfBounds;
  clips: ClipOptions[];
}

const IDENTITY = mat4.identity([]);

function computeWorlds(placements: Placement[], { all, parents }: Hierarchy): mat4[] {
  const worlds = placements.map(toMatrix);
  for (const node of all) {
    if (parents[node] !== NO_PARENT) mat4.multiply(worlds[node], worlds[parents[node]], worlds[node]);
  }
  return worlds;
}

/** The inverse of a node's matrix, unless the node is flattened, or so nearly that floats could not undo it. */
function invert(world: mat4): mat4 | undefined {
  const inverse = mat4.invert([], world);
  const isSound = inverse && Math.hypot(...mat4.getScaling([], inverse)) < 1e9;
  return isSound ? inverse : undefined;
}

function readBindPose(skin: GLTF.ISkin, node: number, accessors: Accessor[]): Float32Array | undefined {
  const { joints, inverseBindMatrices: accessor } = skin;
  const label = `the inverseBindMatrices of node ${node}'s skin`;
  const unbind = accessor === undefined ? undefined : readFloats(accessors[accessor], label, [16]);
  if (unbind && unbind.length < joints.length * 16) throw damaged(`${label} are fewer than its joints`);
  return unbind && checkFinite(unbind.subarray(0, joints.length * 16), `one of ${label}`);
}

/** Joints alone place a skinned mesh, so `toNode` undoes the transform of the entity that will carry it. */
function poseJoints({ joints }: GLTF.ISkin, unbind: Float32Array | undefined, toNode: mat4, worlds: mat4[]): mat4[] {
  return joints.map((joint, i) => {
    const matrix = mat4.multiply([], toNode, worlds[joint]);
    return unbind ? mat4.multiply(matrix, matrix, unbind.subarray(i * 16)) : matrix;
  });
}

export function createBlueprint(
  json: GLTF.IGLTF,
  document: Document,
  hierarchy: Hierarchy,
  abilities: Abilities,
  warn: Warn,
): Blueprint {
  const { nodes = [] } = json;
  const accessors = document.getRoot().listAccessors();
  const readMesh = createMeshReader(json, document, abilities, warn);
  const placements = nodes.map(placeNode);
  const worlds = computeWorlds(placements, hierarchy);
  const spendEntities = createBudget('entities');
  const partOfNode = new Map<number, number>();
  const parts: Part[] = [];
  const box = createEmptyBox();
  const jointNames = abilities.animation ? nameJoints(nodes) : [];
  const shown = new Set(hierarchy.shown);
  const bones = new Set<number>();

  /** Undefined for a skin that has to stay frozen. */
  function skeletonOf({ joints }: GLTF.ISkin, inverseBindMatrices: Float32Array | undefined): Skeleton | undefined {
    if (!abilities.animation) return void warn(WARNINGS.skins);
    if (!joints.every((joint) => shown.has(joint))) return void warn(WARNINGS.strayJoints);
    for (const joint of joints) bones.add(joint);
    return { joints: joints.map((joint) => jointNames[joint]), inverseBindMatrices };
  }

  /** Where the node's mesh is repeated, if it is. */
  function readCopies(node: GLTF.INode, entitiesEach: number, label: string): Placement[] | undefined {
    const indices = extensionOf<{ attributes: Record<string, number> }>(node, INSTANCING)?.attributes ?? {};
    const attributes = Object.entries(indices).map(([name, index]) => [name, accessors[index]] as const);
    if (attributes.length === 0) return undefined;
    const count = attributes[0][1].getCount();
    spendEntities(count * entitiesEach, label);
    return placeInstances(Object.fromEntries(attributes), count, label);
  }

  function addMesh(index: number, owner: number, label: string): void {
    const { mesh, weights } = nodes[index];
    const skin = json.skins?.[nodes[index].skin!];
    const unbind = skin && readBindPose(skin, index, accessors);
    const toNode = skin ? invert(worlds[index]) : IDENTITY;
    // A skinned mesh ignores its node's transform. If that cannot be undone, the mesh hangs from the root instead.
    const [parent, parentWorld] = toNode ? [owner, worlds[index]] : [NO_PARENT, IDENTITY];
    const drawables = readMesh(mesh!, {
      morphWeights: weights ?? json.meshes![mesh!].weights ?? [],
      joints: skin && poseJoints(skin, unbind, toNode ?? IDENTITY, worlds),
      skeleton: skin && skeletonOf(skin, unbind),
    });
    if (drawables.length === 0) return;
    const copies = readCopies(nodes[index], drawables.length, label);
    const isLone = toNode && !copies && drawables.length === 1;
    if (!copies && !isLone) spendEntities(drawables.length, label);
    const { visible } = parts[owner];
    for (const placement of copies ?? [IN_PLACE]) {
      const world = mat4.multiply([], parentWorld, toMatrix(placement));
      for (const drawable of drawables) {
        if (isLone) parts[owner].drawable = drawable;
        else parts.push({ parent, node: index, placement, visible, drawable });
        if (visible) includeBox(box, drawable.box, world);
      }
    }
  }

  function lampOf(node: GLTF.INode): Lamp | undefined {
    const index = extensionOf<{ light?: number }>(node, LIGHTS)?.light;
    if (index === undefined) return undefined;
    if (abilities.lights) return readLamp(extensionOf<{ lights: PunctualLight[] }>(json, LIGHTS)!.lights[index]);
    if (abilities.lights === undefined) warn(WARNINGS.lights);
    return undefined;
  }

  for (const index of hierarchy.shown) {
    const node = nodes[index];
    const label = labelOf('node', index, node.name);
    spendEntities(1, label);
    const parent = partOfNode.get(hierarchy.parents[index]) ?? NO_PARENT;
    const isHidden = extensionOf<{ visible?: boolean }>(node, VISIBILITY)?.visible === false;
    const visible = !isHidden && (parent === NO_PARENT || parts[parent].visible);
    const lens = node.camera === undefined ? undefined : readLens(json.cameras![node.camera]);
    if (node.camera !== undefined && !lens) warn(WARNINGS.cameras);
    if (isSheared(node, placements[index])) warn(WARNINGS.shear);
    const lamp = visible ? lampOf(node) : undefined;
    partOfNode.set(index, parts.length);
    parts.push({ parent, node: index, placement: placements[index], visible, name: node.name, lens, lamp });
    if (node.mesh !== undefined) addMesh(index, parts.length - 1, label);
  }

  for (const node of bones) parts[partOfNode.get(node)!].joint = jointNames[node];
  const clips = abilities.animation
    ? readClips(json, accessors, { parts, partOfNode, jointNames }, abilities, warn)
    : [];
  if (json.animations?.length && !abilities.animation) warn(WARNINGS.animations);
  if (!parts.some((part) => part.drawable || part.lamp)) warn(WARNINGS.empty);
  return { parts, clips, bounds: toBounds(box) };
}
