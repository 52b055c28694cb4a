import type { EngineOptions } from '../frame/options.ts';
import { createWebGlBackend } from '../webgl/backend.ts';
import { leaseContext } from '../webgl/contexts.ts';
import { createEngineOn } from './assemble.ts';
import type { Engine } from './engine.ts';

export function createEngine(options: EngineOptions): Engine {
  return createEngineOn('createEngine', options, (canvas) => createWebGlBackend(leaseContext(canvas)));
}
