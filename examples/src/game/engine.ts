import { type AnimationApi, type AnimationComponents, animation } from '@pellucid/animation';
import { type CoreComponents, type Engine, type EngineOptions, createEngine } from '@pellucid/core';
import { type ParticleComponents, particles } from '@pellucid/particles';
import {
  type ShadowComponents,
  type TransparencyApi,
  type TransparencyComponents,
  shadows,
  transparency,
} from '@pellucid/render-transparency';

export type GameEngine = Engine<
  CoreComponents & TransparencyComponents & ShadowComponents & ParticleComponents & AnimationComponents,
  TransparencyApi & AnimationApi
>;

export const createGameEngine = (options: EngineOptions): GameEngine =>
  createEngine(options).use(transparency()).use(shadows()).use(particles()).use(animation());
