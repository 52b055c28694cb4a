import { type Resource, checkOptions, fail, show } from '@pellucid/core/plugin';
import { type Roster, createRoster, hashName } from '../support/names.ts';
import type { FindProperty } from './properties.ts';
import { type Track, type TrackOptions, createTrack } from './track.ts';

export interface ClipOptions {
  name?: string | undefined;
  /** In seconds. By default, the time of the last key. */
  duration?: number | undefined;
  tracks: readonly TrackOptions[];
}

export interface Clip extends Resource {
  readonly name: string;
  readonly duration: number;
}

/** A clip as the plugin keeps it. */
export interface ClipData {
  /** The game's, once there is one. */
  handle?: Clip;
  readonly name: string;
  readonly label: string;
  readonly duration: number;
  readonly tracks: readonly Track[];
  readonly roster: Roster;
  /** For each track, its joint's place in the roster; −1 for the root. */
  readonly places: Int32Array;
}

const areEqual = (a: Float32Array, b: Float32Array): boolean =>
  a.length === b.length && a.every((time, key) => time === b[key]);

export function createClipData(options: ClipOptions, findProperty: FindProperty): ClipData {
  checkOptions('createClip()', options, ['name', 'duration', 'tracks']);
  const { name = '' } = options;
  if (typeof name !== 'string') fail(`A clip's name is ${show(name)}. Give a string.`);
  const label = name ? `the clip '${name}'` : 'the clip';
  if (!Array.isArray(options.tracks)) fail(`The tracks of ${label} are ${show(options.tracks)}. Give an array.`);
  const tracks = Array.from(options.tracks, (track: TrackOptions, i) => {
    const joint = typeof track?.joint === 'string' ? ` (for '${track.joint}')` : '';
    return createTrack(`Track ${i}${joint} of ${label}`, track, findProperty);
  });
  tracks.forEach(
    (track, i) => i > 0 && areEqual(track.times, tracks[i - 1].times) && (track.times = tracks[i - 1].times),
  );

  const { duration = tracks.reduce((last, { times }) => Math.max(last, times[times.length - 1]), 0) } = options;
  if (!(Number.isFinite(duration) && duration >= 0)) {
    fail(`The duration of ${label} is ${show(duration)}. Give seconds, 0 or more.`);
  }
  const roster = createRoster(tracks.flatMap(({ joint }) => joint ?? []));
  const places = Int32Array.from(tracks, ({ joint }) => (joint ? roster.places.get(hashName(joint))! : -1));
  return { name, label, duration: Math.fround(duration), tracks, roster, places };
}
