// The hero's one mesh, and the joints that bend it. It faces +z.
import type { GameEngine } from './engine.ts';
import { smoothstep } from './level.ts';
import { type Profile, lathe } from './models.ts';
import { MATT } from './props.ts';

const CLOAK = [0.95, 0.3, 0.25];
const HAT = [0.95, 0.8, 0.55];
const SKIN = [1, 0.8, 0.65];
const BOOT = [0.3, 0.2, 0.22];
/** The lantern hangs too close to light its bearer from all sides. */
const WARMTH = [0.16, 0.05, 0.02];

export type JointName = 'chest' | 'hem' | 'head' | 'tip' | 'leftLeg' | 'rightLeg' | 'freeArm' | 'staffArm';

/** Parents come first. Pivots are measured from the feet. */
export const JOINTS: Record<JointName, { pivot: number[]; parent?: JointName }> = {
  chest: { pivot: [0, 0.6, 0] },
  hem: { pivot: [0, 0.95, 0], parent: 'chest' },
  head: { pivot: [0, 1.02, 0], parent: 'chest' },
  tip: { pivot: [0, 1.5, 0], parent: 'head' },
  leftLeg: { pivot: [0.13, 0.55, 0] },
  rightLeg: { pivot: [-0.13, 0.55, 0] },
  freeArm: { pivot: [-0.22, 0.92, 0], parent: 'chest' },
  staffArm: { pivot: [0.22, 0.92, 0], parent: 'chest' },
};
const NAMES = Object.keys(JOINTS) as JointName[];

interface Part {
  profile: Profile;
  joint: JointName;
  /** Where its axis is at a height, as x and z. */
  axis?(y: number): number[];
  /** Between two heights, this joint takes over. */
  bend?: [joint: JointName, from: number, to: number];
}

// prettier-ignore
const PARTS: Part[] = [
  { joint: 'chest', bend: ['hem', 0.9, 0.4], profile: [[0.1, 1.05, CLOAK], [0.28, 0.9, CLOAK], [0.35, 0.6, CLOAK], [0.45, 0.28, CLOAK], [0, 0.4, CLOAK]] },
  { joint: 'head', profile: [[0.2, 1.35, SKIN], [0.23, 1.15, SKIN], [0.1, 0.98, SKIN]] },
  { joint: 'head', bend: ['tip', 1.4, 1.8], profile: [[0, 1.85, HAT], [0.1, 1.6, HAT], [0.2, 1.4, HAT], [0.44, 1.3, HAT], [0, 1.3, HAT]] },
  ...[1, -1].flatMap((side): Part[] => [
    { joint: 'head', axis: () => [side * 0.08, 0.21], profile: [[0, 1.22, BOOT], [0.035, 1.17, BOOT], [0, 1.12, BOOT]] },
    { joint: side > 0 ? 'leftLeg' : 'rightLeg', axis: (y) => [side * 0.13, y < 0.1 ? 0.04 : 0], profile: [[0.08, 0.55, BOOT], [0.065, 0.14, BOOT], [0.11, 0, BOOT], [0, 0, BOOT]] },
    { joint: side > 0 ? 'staffArm' : 'freeArm', axis: (y) => [side * (1.03 - y * 0.88), 0], profile: [[0.07, 0.95, CLOAK], [0.1, 0.64, CLOAK], [0.06, 0.63, SKIN], [0.06, 0.56, SKIN], [0, 0.52, SKIN]] },
  ]),
];

/** Spawns the joints and the skinned mesh under `root`, and returns the joints. */
export function addBody(engine: GameEngine, root: number): Record<JointName, number> {
  const joints = {} as Record<JointName, number>;
  for (const name of NAMES) {
    const { pivot, parent } = JOINTS[name];
    const position = pivot.map((at, axis) => at - (parent ? JOINTS[parent].pivot[axis] : 0));
    joints[name] = engine.spawn({ Transform: { parent: parent ? joints[parent] : root, position }, Joint: { name } });
  }

  const shape = { positions: [] as number[], colors: [] as number[], indices: [] as number[] };
  const binding = { indices: [] as number[], weights: [] as number[] };
  for (const { profile, joint, axis, bend } of PARTS) {
    const { positions, colors, indices } = lathe(9, profile);
    const [other, from, to] = bend ?? [joint, 0, 1];
    shape.indices.push(...Array.from(indices!, (index) => index + shape.positions.length / 3));
    shape.colors.push(...Array.from(colors!));
    for (let at = 0; at < positions.length; at += 3) {
      const y = positions[at + 1];
      const [x, z] = axis?.(y) ?? [0, 0];
      const share = smoothstep(from, to, y);
      shape.positions.push(positions[at] + x, y, positions[at + 2] + z);
      binding.indices.push(NAMES.indexOf(joint), NAMES.indexOf(other));
      binding.weights.push(1 - share, share);
    }
  }
  const pivots = NAMES.flatMap((name) => JOINTS[name].pivot);
  engine.spawn({
    Transform: { parent: root },
    Mesh: { geometry: engine.createGeometry(shape) },
    Shading: { ...MATT, emissive: WARMTH },
    Skinned: { skin: engine.createSkin({ joints: NAMES, pivots, influences: 2, ...binding }) },
  });
  return joints;
}
