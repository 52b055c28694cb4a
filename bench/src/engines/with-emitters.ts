import { type EmitterScene, hasEmitters } from '../scenes/emitters.ts';
import type { Build, Entry } from './contestant.ts';

type BuildEmitters = (entry: Entry, scene: EmitterScene) => ReturnType<Build>;

/** An engine that builds scenes of emitters in one way, and all others in another. */
export async function withEmitters(
  ...modules: [Promise<{ build: Build }>, Promise<{ build: BuildEmitters }>]
): Promise<{ build: Build }> {
  const [plain, emitters] = await Promise.all(modules);
  return { build: (entry) => (hasEmitters(entry.scene) ? emitters.build(entry, entry.scene) : plain.build(entry)) };
}
