import { createWebGpuEngine } from '@pellucid/webgpu';
import type { Contestant, Entry } from './contestant.ts';
import { fill, optionsOf } from './pellucid.ts';

export const build = async (entry: Entry): Promise<Contestant> =>
  fill(await createWebGpuEngine(optionsOf(entry)), entry);
