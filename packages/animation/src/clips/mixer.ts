import { type Cast, type Joints, createCast } from '../joints.ts';
import type { ClipData } from './clip.ts';
import type { Property } from './properties.ts';
import { sample, sampler } from './sampler.ts';
import type { Track } from './track.ts';

/** One clip under way on one root. Without a clip it stands for the rest pose. */
export interface Layer {
  readonly clip: ClipData | undefined;
  readonly cast: Cast | undefined;
  /** For each track; undefined where its joint is missing. */
  channels: (Channel | undefined)[];
  time: number;
  speed: number;
  loops: boolean;
  /** How far it has faded in over all that is under it, from 0 to 1. */
  weight: number;
  fadeSeconds: number;
}

/** One property of one entity, that some layer drives. */
interface Channel {
  readonly entity: number;
  readonly property: Property;
  readonly rest: number[];
  /** Its value in the layer that is mixed in. */
  readonly goal: number[];
}

/** The clips on one root: the one that plays, last, and before it those that it is fading in over. */
export interface Mixer {
  readonly root: number;
  layers: Layer[];
  channels: Channel[];
}

/** A game that starts a fade in every frame must not pile up layers. */
const MAX_LAYERS = 8;

const createLayer = (root: number, clip: ClipData | undefined, fadeSeconds: number): Layer => ({
  clip,
  cast: clip && createCast(clip.roster, root),
  channels: [],
  time: 0,
  speed: 0,
  loops: false,
  weight: fadeSeconds > 0 ? 0 : 1,
  fadeSeconds,
});

export const createMixer = (root: number): Mixer => ({ root, layers: [createLayer(root, undefined, 0)], channels: [] });

export const topOf = ({ layers }: Mixer): Layer => layers[layers.length - 1];

export function addLayer(mixer: Mixer, clip: ClipData | undefined, fadeSeconds: number): void {
  if (mixer.layers.push(createLayer(mixer.root, clip, fadeSeconds)) <= MAX_LAYERS) return;
  mixer.layers.splice(1, 1);
}

export const entityOf = ({ root }: Mixer, { clip, cast }: Layer, track: number): number =>
  clip!.places[track] < 0 ? root : cast!.entities[clip!.places[track]];

/** Gives each track its channel, and keeps only the channels that a track has. */
function connect(mixer: Mixer): void {
  const keyOf = (entity: number, { path }: Property): string => `${entity} ${path}`;
  const known = new Map(mixer.channels.map((channel) => [keyOf(channel.entity, channel.property), channel]));
  const used = new Set<Channel>();

  function channelOf(entity: number, { property, size, rest }: Track): Channel {
    const key = keyOf(entity, property);
    const channel = known.get(key) ?? { entity, property, rest: [], goal: [] };
    for (let k = channel.rest.length; k < size; k++) {
      channel.goal[k] = channel.rest[k] = rest?.[k] ?? property.columns()[k][entity] ?? 0;
    }
    known.set(key, channel);
    used.add(channel);
    return channel;
  }

  for (const layer of mixer.layers) {
    layer.channels = (layer.clip?.tracks ?? []).map((track, i) => {
      const entity = entityOf(mixer, layer, i);
      return entity ? channelOf(entity, track) : undefined;
    });
  }
  mixer.channels = [...used];
}

/** The usual case: one clip, which needs no mixing. */
function write(mixer: Mixer, layer: Layer): void {
  const { tracks } = layer.clip!;
  const { value } = sampler;
  for (let i = 0; i < tracks.length; i++) {
    const entity = entityOf(mixer, layer, i);
    if (!entity) continue;
    const track = tracks[i];
    const columns = track.property.columns();
    sample(track);
    for (let k = 0; k < track.size; k++) columns[k][entity] = value[k];
  }
}

/** Moves a channel's columns toward its goal, by the layer's weight. */
function approach({ entity, property, goal }: Channel, { weight }: Layer): void {
  const columns = property.columns();
  let kept = 1 - weight;
  let taken = weight;
  if (property.isRotation && kept > 0) {
    let cosine = 0;
    for (let k = 0; k < 4; k++) cosine += columns[k][entity] * goal[k];
    const angle = Math.max(Math.acos(Math.min(Math.abs(cosine), 1)), 1e-6);
    kept = Math.sin(kept * angle) / Math.sin(angle);
    taken = (Math.sin(taken * angle) / Math.sin(angle)) * (cosine < 0 ? -1 : 1);
  }
  for (let k = 0; k < goal.length; k++) {
    columns[k][entity] = kept > 0 ? columns[k][entity] * kept + goal[k] * taken : goal[k];
  }
}

/** Where a layer has no track, it stands for the rest value. */
function mix({ channels }: Mixer, layer: Layer): void {
  for (let i = 0; i < channels.length; i++) {
    const { goal, rest } = channels[i];
    for (let k = 0; k < goal.length; k++) goal[k] = rest[k];
  }
  for (let i = 0; i < layer.channels.length; i++) {
    const channel = layer.channels[i];
    if (!channel) continue;
    const track = layer.clip!.tracks[i];
    sample(track);
    for (let k = 0; k < track.size; k++) channel.goal[k] = sampler.value[k];
  }
  for (let i = 0; i < channels.length; i++) approach(channels[i], layer);
}

/** Writes the pose into the components, and drops the layers that no longer show. */
export function applyMixer(mixer: Mixer, joints: Joints): void {
  const { layers } = mixer;
  let hasNewCast = false;
  for (let i = 0; i < layers.length; i++) if (layers[i].cast && joints.update(layers[i].cast!)) hasNewCast = true;
  if (hasNewCast) connect(mixer);

  let lowest = layers.length - 1;
  while (layers[lowest].weight < 1) lowest--;
  for (let i = lowest; i < layers.length; i++) {
    sampler.time = layers[i].time;
    sampler.times = undefined;
    if (layers.length > 1) mix(mixer, layers[i]);
    else if (layers[i].clip) write(mixer, layers[i]);
  }
  if (lowest === 0) return;
  layers.splice(0, lowest);
  connect(mixer);
}
