import { type ShapeData, box, cylinder, pyramid, sphere } from '@pellucid/core';
import { rgb } from '../kit/color.ts';
import { onCircle } from '../kit/motion.ts';
import { createRandom } from '../kit/random.ts';

const SHAPES = {
  ball: sphere({ segments: 64 }),
  drum: cylinder({ topRadius: 0.43, segments: 64 }),
  cone: cylinder({ topRadius: 0, segments: 12 }),
  block: box(),
  roof: pyramid(),
  flake: sphere({ segments: 6 }),
};

interface Paint {
  hex: string;
  roughness: number;
  metalness?: number;
  glow?: number;
  /** By their names after KHR_materials_. */
  extensions?: Record<string, object>;
}

const PAINTS = {
  glass: {
    hex: '#f2faff',
    roughness: 0,
    extensions: { transmission: { transmissionFactor: 1 }, volume: { thicknessFactor: 0.04 } },
  },
  snow: { hex: '#ffffff', roughness: 0.8 },
  wood: { hex: '#7d241f', roughness: 0.6, extensions: { clearcoat: { clearcoatFactor: 1 } } },
  brass: { hex: '#f5cd7a', roughness: 0.22, metalness: 1 },
  fir: { hex: '#1f8f74', roughness: 0.7 },
  wall: { hex: '#e04a50', roughness: 0.7 },
  lamp: { hex: '#ffa23e', roughness: 0.5, glow: 1, extensions: { emissive_strength: { emissiveStrength: 5 } } },
} satisfies Record<string, Paint>;
const [FLOAT, UNSIGNED_INT] = [5126, 5125];

type Part = [shape: keyof typeof SHAPES, paint: keyof typeof PAINTS, position: number[], scale: number[]];

function listParts(): Part[] {
  const random = createRandom(3);
  const firs = [0.3, 0.44, 0.62, 0.76].flatMap((turns, tree) =>
    [0, 1, 2].map((tier): Part => {
      const size = (tree % 3 ? 0.5 : 0.36) * (1 - tier * 0.22);
      return ['cone', 'fir', onCircle(turns, 0.55, 0.92 + tier * (tree % 3 ? 0.24 : 0.16)), [size, size * 1.1, size]];
    }),
  );
  const flakes = Array.from({ length: 70 }, (): Part => {
    const height = random(-0.3, 0.85);
    return [
      'flake',
      'snow',
      onCircle(random(), random(0.2, 0.92) * Math.sqrt(1 - height ** 2), 1.25 + height),
      [0.025, 0.025, 0.025],
    ];
  });
  return [
    ['drum', 'wood', [0, 0.25, 0], [2, 0.5, 2]],
    ['drum', 'brass', [0, 0.57, 0], [1.74, 0.14, 1.74]],
    ['ball', 'snow', [0, 0.64, 0], [1.52, 0.26, 1.52]],
    ['block', 'wall', [0, 0.92, 0.1], [0.46, 0.36, 0.42]],
    ['roof', 'snow', [0, 1.24, 0.1], [0.62, 0.3, 0.58]],
    ['block', 'lamp', [0.1, 0.95, 0.31], [0.12, 0.12, 0.02]],
    ['block', 'wood', [-0.1, 0.88, 0.31], [0.12, 0.24, 0.02]],
    ...firs,
    ...flakes,
    ['ball', 'glass', [0, 1.25, 0], [2, 2, 2]],
  ];
}

function materialOf(name: string, { hex, roughness, metalness = 0, glow = 0, extensions = {} }: Paint) {
  const color = rgb(hex).map((channel) => channel ** 2.2);
  return {
    name,
    pbrMetallicRoughness: { baseColorFactor: [...color, 1], metallicFactor: metalness, roughnessFactor: roughness },
    emissiveFactor: color.map((channel) => channel * glow),
    extensions: Object.fromEntries(Object.entries(extensions).map(([key, own]) => [`KHR_materials_${key}`, own])),
  };
}

/** A snow globe as a .gltf and its .bin, just as a user might drop them. */
export function snowGlobe(): File[] {
  const arrays: (Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>)[] = [];
  const bufferViews: object[] = [];
  const accessors: object[] = [];
  let byteLength = 0;

  function addAccessor(array: (typeof arrays)[number], more: object): number {
    arrays.push(array);
    const bufferView = bufferViews.push({ buffer: 0, byteOffset: byteLength, byteLength: array.byteLength }) - 1;
    byteLength += array.byteLength;
    return accessors.push({ bufferView, ...more }) - 1;
  }

  function addPrimitive({ positions, normals, indices }: ShapeData): object {
    const vectors = { componentType: FLOAT, type: 'VEC3', count: positions.length / 3 };
    const [min, max] = [Math.min, Math.max].map((pick) =>
      [0, 1, 2].map((axis) => pick(...positions.filter((_, i) => i % 3 === axis))),
    );
    return {
      attributes: {
        POSITION: addAccessor(new Float32Array(positions), { ...vectors, min, max }),
        NORMAL: addAccessor(new Float32Array(normals), vectors),
      },
      indices: addAccessor(new Uint32Array(indices), {
        componentType: UNSIGNED_INT,
        type: 'SCALAR',
        count: indices.length,
      }),
    };
  }

  const primitives = Object.fromEntries(Object.entries(SHAPES).map(([name, shape]) => [name, addPrimitive(shape)]));
  const parts = listParts();
  const materials = Object.entries(PAINTS).map(([name, paint]) => materialOf(name, paint));
  const gltf = {
    asset: { version: '2.0' },
    extensionsUsed: materials.flatMap(({ extensions }) => Object.keys(extensions)),
    scenes: [{ nodes: parts.map((_, index) => index) }],
    nodes: parts.map(([, name, translation, scale], mesh) => ({ name, mesh, translation, scale })),
    meshes: parts.map(([shape, paint]) => ({
      primitives: [{ ...primitives[shape], material: Object.keys(PAINTS).indexOf(paint) }],
    })),
    materials,
    buffers: [{ uri: 'snow-globe.bin', byteLength }],
    bufferViews,
    accessors,
  };
  return [new File([JSON.stringify(gltf)], 'snow-globe.gltf'), new File(arrays, 'snow-globe.bin')];
}
