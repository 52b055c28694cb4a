import { characters } from './scenes/characters.ts';
import { crowd, heavyMeshes, manyTextures, quads, trees } from './scenes/clouds.ts';
import { fountains } from './scenes/emitters.ts';
import { fogAndLake, knots, leaves, nestedParts, smokeAndBall, smokeAndPond, smokeAndWaves } from './scenes/games.ts';
import { meadow } from './scenes/meadow.ts';
import { glassSideBySide, glassThreeDeep, physicalCrowd } from './scenes/physical.ts';
import type { Scene } from './scenes/scene.ts';
import { crossingPanes, crossingSolids, untangled } from './scenes/tangles.ts';
import { fullTank, thinTank } from './scenes/tank.ts';
import { clearYard, mistyYard, sunlitYard } from './scenes/yard.ts';

export interface Case {
  title: string;
  /** Pictures are compared among all the cases that share this function, with the first one drawn. */
  scene(): Scene;
  /** Each is `engine` or `engine:set-up`. */
  contestants: string[];
  /** Contestants that are not meant to get this scene right: their difference is reported but not judged. */
  approximate?: string[];
  /** Nothing moves, not even the camera. */
  still?: boolean;
  /** How many entities are removed and spawned again in each frame. */
  churn?: number;
}

const PLAIN_PEERS = ['three', 'babylon', 'playcanvas'];
const TECHNIQUES = ['exact', 'sorted', 'triangles', 'weighted', 'peel', 'dual-peel', 'a-buffer'].map(
  (technique) => `pellucid:${technique}`,
);
const TANGLED = {
  contestants: [...TECHNIQUES, 'babylon:peeling'],
  approximate: ['pellucid:sorted', 'pellucid:triangles', 'pellucid:weighted'],
};
const INTRUDED = { contestants: ['pellucid:exact', 'pellucid:sorted'], approximate: ['pellucid:sorted'] };
const DEEP = {
  contestants: ['pellucid:exact', 'pellucid:budget', 'pellucid:sorted'],
  approximate: ['pellucid:budget', 'pellucid:sorted'],
};

const LISTED = { ...DEEP, contestants: [...DEEP.contestants, 'webgpu:linked-list', 'webgpu:exact', 'webgpu:peel'] };
const QUADS = ['pellucid', 'floor', 'three:batched', 'three:batched-default', 'babylon:particles', 'playcanvas'];
const GRASS = ['pellucid', 'three:instanced', 'babylon:instanced', 'playcanvas:instanced'];
const GLASS = ['pellucid', 'pellucid:exact', 'three'];

const hundredThousandQuads = (): Scene => quads(100_000);

export const CASES: Record<string, Case> = {
  crowd: {
    title: '10,000 transparent entities, 3 meshes × 8 textures',
    scene: crowd,
    contestants: ['pellucid', 'floor', ...PLAIN_PEERS, 'three:atlas'],
  },
  quads: {
    title: '100,000 moving sorted quads',
    scene: hundredThousandQuads,
    contestants: QUADS,
  },
  'quads-turning': {
    title: 'The same, all turning as well',
    scene: () => quads(100_000, 'move and turn'),
    contestants: ['pellucid', 'floor', 'three:batched'],
  },
  hierarchy: {
    title: 'A hierarchy of 100,000 quads, four deep, its roots moving',
    scene: trees,
    contestants: ['pellucid', 'three', 'three:batched'],
  },
  grass: {
    title: '50,000 swaying cutout cards and 2,000 opaque props',
    scene: meadow,
    contestants: GRASS,
  },
  'grass-still': { title: 'The same, with only the camera moving', scene: () => meadow('none'), contestants: GRASS },
  heavy: {
    title: '200 transparent meshes of 5,000 triangles',
    scene: heavyMeshes,
    contestants: ['pellucid', ...PLAIN_PEERS],
  },
  textures: {
    title: '2,000 entities over 200 textures, a tenth multiply',
    scene: manyTextures,
    contestants: ['pellucid', ...PLAIN_PEERS],
  },
  still: {
    title: 'A still scene and camera of 100,000',
    scene: hundredThousandQuads,
    contestants: ['pellucid'],
    still: true,
  },
  churn: {
    title: 'Spawning and removing 1,000 a frame among 100,000',
    scene: hundredThousandQuads,
    contestants: ['pellucid:bulk', 'pellucid'],
    churn: 1000,
  },
  'quads-10k': { title: '10,000 sorted quads', scene: () => quads(10_000), contestants: ['pellucid', 'floor'] },
  'quads-1m': { title: '1,000,000 sorted quads', scene: () => quads(1_000_000), contestants: ['pellucid', 'floor'] },
  characters: {
    title: '500 see-through animated characters of 20 bones',
    scene: characters,
    contestants: ['pellucid', 'three'],
  },
  particles: {
    title: '100,000 live particles from 100 emitters',
    scene: () => fountains(100_000),
    contestants: ['pellucid', 'pellucid:exact', 'babylon'],
    // Each has run for as many frames as its time allowed, and Babylon's random numbers are its own.
    approximate: ['pellucid:exact', 'babylon'],
  },
  'particles-10k': {
    title: '10,000 live particles from 100 emitters',
    scene: () => fountains(10_000),
    contestants: ['pellucid'],
  },
  panes: { title: '1,000 small entities and four crossing pairs of panes', scene: crossingPanes, ...TANGLED },
  solids: { title: '1,000 small entities and four crossing pairs of solids', scene: crossingSolids, ...TANGLED },
  untangled: {
    title: '1,000 small entities and eight panes, nothing tangled',
    scene: untangled,
    contestants: TECHNIQUES,
    approximate: ['pellucid:triangles', 'pellucid:weighted'],
  },
  'smoke-ball': { title: '1,000 billboards and a sphere', scene: smokeAndBall, ...INTRUDED },
  'smoke-pond': { title: '1,000 billboards and a pond', scene: smokeAndPond, ...INTRUDED },
  'smoke-waves': { title: '1,000 billboards and moving waves', scene: smokeAndWaves, ...INTRUDED },
  'smoke-100k': { title: '100,000 billboards and a lake', scene: fogAndLake, ...INTRUDED },
  leaves: { title: '2,000 crossing leaves', scene: leaves, ...LISTED },
  knots: { title: '50 knots', scene: knots, ...DEEP },
  parts: { title: '500 nested parts', scene: nestedParts, ...LISTED },
  glass: { title: '200 refracting spheres side by side', scene: glassSideBySide, contestants: GLASS },
  'glass-deep': {
    title: '200 refracting spheres, three deep',
    scene: glassThreeDeep,
    contestants: GLASS,
    approximate: ['three'],
  },
  'tank-thin': { title: '200 things behind thin glass', scene: thinTank, contestants: ['pellucid'] },
  tank: { title: 'The same in a tank of water that fills the screen', scene: fullTank, contestants: ['pellucid'] },
  yard: {
    title: 'A level under a shadowed sun and spot',
    scene: clearYard,
    contestants: ['pellucid', 'three'],
    // In three.js a pane casts a solid shadow.
    approximate: ['three'],
  },
  'yard-mist': { title: 'That level with four unlit volumes', scene: mistyYard, contestants: ['pellucid'] },
  'yard-shafts': {
    title: 'That level with four lit volumes, or with god rays',
    scene: sunlitYard,
    contestants: ['pellucid', 'three'],
    approximate: ['three'],
  },
  physical: {
    title: '2,000 physical entities over 20 materials',
    scene: physicalCrowd,
    contestants: ['pellucid', 'three'],
    // Against sparkling, each engine widens the highlights of small spheres by a rule of its own.
    approximate: ['three'],
  },
};
