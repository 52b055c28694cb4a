import { type AnimationApi, type AnimationComponents, animation } from '@pellucid/animation';
import type { CoreComponents, Engine, EngineOptions } from '@pellucid/core';
import { type ParticleComponents, particles } from '@pellucid/particles';
import {
  type ShadowComponents,
  type TransparencyApi,
  type TransparencyComponents,
  shadows,
  transparency,
} from '@pellucid/render-transparency';
import { createEngine } from '../kit/back-end.ts';

export type GameEngine = Engine<
  CoreComponents & TransparencyComponents & ShadowComponents & ParticleComponents & AnimationComponents,
  TransparencyApi & AnimationApi
>;

export const createGameEngine = async (options: EngineOptions): Promise<GameEngine> =>
  (await createEngine(options)).use(transparency()).use(shadows()).use(particles()).use(animation());
