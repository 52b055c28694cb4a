import type { Accessor, GLTF } from '@gltf-transform/core';
import type { ClipOptions, TrackOptions } from '@pellucid/animation';
import { UNMOVED, readMapping } from '../../materials/samplers.ts';
import type { Abilities } from '../../support/abilities.ts';
import { damaged, labelOf } from '../../support/errors.ts';
import { POINTER, extensionOf } from '../../support/extensions.ts';
import { WARNINGS, type Warn } from '../../support/warnings.ts';
import { checkFinite, readFloats } from '../accessors.ts';
import type { Part } from '../blueprint.ts';
import { type Route, routeMaterial } from './material-pointers.ts';

/** The parts that clips can move. */
export interface Stage {
  parts: Part[];
  partOfNode: Map<number, number>;
  /** By node. */
  jointNames: string[];
}

const INTERPOLATIONS = { STEP: 'step', LINEAR: 'linear', CUBICSPLINE: 'cubic' } as const;

const NODE_ROUTES: Record<string, Route> = {
  translation: { property: 'position', from: 0, count: 3 },
  rotation: { property: 'rotation', from: 0, count: 4 },
  scale: { property: 'scale', from: 0, count: 3 },
};

/** A channel's target as a pointer, whichever way the file gives it. */
const pointerOf = ({ target }: GLTF.IAnimationChannel): string =>
  String(extensionOf<{ pointer?: string }>(target, POINTER)?.pointer ?? `/nodes/${target.node}/${target.path}`);

interface Keys {
  times: Float32Array;
  values: Float32Array;
  /** How many numbers a value has. */
  size: number;
  interpolation: TrackOptions['interpolation'];
}

function readKeys(sampler: GLTF.IAnimationSampler, accessors: Accessor[], label: string): Keys {
  const times = checkFinite(
    readFloats(accessors[sampler.input], `the times of ${label}`, [1]),
    `the times of ${label}`,
  );
  const what = `the values of ${label}`;
  const values = checkFinite(readFloats(accessors[sampler.output], what, [1, 2, 3, 4]), what);
  const interpolation = INTERPOLATIONS[sampler.interpolation ?? 'LINEAR'];
  const size = values.length / times.length / (interpolation === 'cubic' ? 3 : 1);
  if (!Number.isInteger(size)) throw damaged(`${label} has ${values.length} values for ${times.length} times`);
  return { times, values, size, interpolation };
}

function toTrack(
  joint: string,
  { times, values, size, interpolation }: Keys,
  route: Route,
  label: string,
): TrackOptions {
  const { property, from, count, linearLight, rest, scale = 1, shift = 0 } = route;
  if (from + count > size) throw damaged(`${label} has ${size} numbers for each key, and needs ${from + count}`);
  const own = Float32Array.from({ length: (values.length / size) * count }, (_, i) => {
    const element = Math.floor(i / count);
    const isTangent = interpolation === 'cubic' && element % 3 !== 1;
    return values[element * size + from + (i % count)] * scale + (isTangent ? 0 : shift);
  });
  return { joint, property, times, values: own, interpolation, linearLight, rest };
}

/** Reads the file's animations, and names the joint of every part that one moves. */
export function readClips(
  json: GLTF.IGLTF,
  accessors: Accessor[],
  { parts, partOfNode, jointNames }: Stage,
  abilities: Abilities,
  warn: Warn,
): ClipOptions[] {
  const [ofNode, ofMaterial] = [0, 1].map(() => new Map<number | undefined, Part[]>());
  const enter = (lists: typeof ofNode, key: number | undefined, part: Part): number =>
    (lists.get(key) ?? lists.set(key, []).get(key)!).push(part);
  const spareNames = new Map<Part, string>();
  for (const part of parts) {
    if (!part.drawable) continue;
    const place = enter(ofNode, part.node, part);
    enter(ofMaterial, part.drawable.material, part);
    if (parts[partOfNode.get(part.node)!] !== part) spareNames.set(part, `${jointNames[part.node]} mesh ${place}`);
  }

  function bakedOffsetOf(material: number): number[] | undefined {
    const info = json.materials?.[material]?.pbrMetallicRoughness?.baseColorTexture;
    return abilities.physical ? undefined : (info ? readMapping(info) : UNMOVED).offset;
  }

  /** Each part that a pointer leads to, with its routes; undefined for those that the engine cannot follow. */
  function follow(pointer: string): [Part, Route[] | undefined][] | undefined {
    const [, list, number, path] = /^\/(nodes|materials)\/(\d+)\/(.+)$/.exec(pointer) ?? [];
    const index = Number(number);
    if (list === 'materials') {
      const meshes = ofMaterial.get(index) ?? [];
      return meshes.map((part) => [part, routeMaterial(path, part.drawable!.look, bakedOffsetOf(index))]);
    }
    if (path === 'weights') {
      return (ofNode.get(index) ?? []).map((part) => {
        const count = part.drawable!.deformers?.morph?.targets.length;
        return [part, count ? [{ property: 'weights', from: 0, count }] : []];
      });
    }
    if (!Object.hasOwn(NODE_ROUTES, path)) return undefined;
    const [part, route] = [parts[partOfNode.get(index)!], NODE_ROUTES[path]];
    return part ? [[part, [{ ...route, rest: part.placement[route.property as 'position'] }]]] : [];
  }

  return (json.animations ?? []).map(({ name, channels, samplers }, index) => {
    const tracks: TrackOptions[] = [];
    let duration = 0;
    channels.forEach((channel, number) => {
      const label = `channel ${number} of ${labelOf('animation', index, name)}`;
      const sampler = samplers[channel.sampler];
      if (!sampler) throw damaged(`${label} uses sampler ${channel.sampler}, and there are ${samplers.length}`);
      const keys = readKeys(sampler, accessors, label);
      const pointer = pointerOf(channel);
      const targets = follow(pointer);
      duration = Math.max(duration, keys.times.at(-1)!);
      if (!targets || targets.some(([, routes]) => !routes)) warn(WARNINGS.pointer(pointer.replace(/\d+/g, '*')));
      for (const [part, routes = []] of targets ?? []) {
        for (const route of routes) {
          part.joint = spareNames.get(part) ?? jointNames[part.node];
          part.needs = { ...part.needs, ...route.needs };
          tracks.push(toTrack(part.joint, keys, route, label));
        }
      }
    });
    return { name: name ?? '', duration, tracks };
  });
}
