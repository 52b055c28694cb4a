import type { PluginContext } from '@pellucid/core/plugin';

export interface PostComponents {}

export function addPostEffects(_context: PluginContext): void {}
