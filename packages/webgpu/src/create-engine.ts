import type { Engine, EngineOptions } from '@pellucid/core';
import { createEngineOn } from '@pellucid/core/backend';
import { fail, show } from '@pellucid/core/plugin';
import { type Translator, loadTranslator } from './glsl/translator.ts';
import { createWebGpuBackend } from './gpu/backend.ts';
import { type Connection, connect } from './gpu/connection.ts';
import { createLists } from './lists/lists.ts';

export interface WebGpuEngineOptions extends EngineOptions {
  /** The most bytes that linked lists may take for their fragments, at 28 each. 256 MiB by default. */
  listMemory?: number | undefined;
}

const DEFAULT_LIST_MEMORY = 256 * 2 ** 20;
const MIN_LIST_MEMORY = 1024;

/** @internal The part that need not wait. */
export function createConnectedEngine(
  connection: Connection,
  translate: Translator,
  given: WebGpuEngineOptions,
): Engine {
  const { listMemory = DEFAULT_LIST_MEMORY, ...options } = given ?? {};
  if (!(typeof listMemory === 'number' && listMemory >= MIN_LIST_MEMORY))
    fail(`listMemory is a number of bytes, ${MIN_LIST_MEMORY} or more, not ${show(listMemory)}.`);
  return createEngineOn('createWebGpuEngine', 'listMemory' in Object(given) ? options : given, (canvas) => {
    const context =
      (canvas.getContext('webgpu') as GPUCanvasContext | null) ??
      fail('This canvas has another kind of context already, and so gives no WebGPU. Use a new canvas.');
    return createWebGpuBackend(connection, { context, translate, extend: (gpu) => createLists(gpu, listMemory) });
  });
}

/** An engine that draws with WebGPU. If this rejects, the canvas is untouched, and `createEngine` can still use it. */
export async function createWebGpuEngine(options: WebGpuEngineOptions): Promise<Engine> {
  // First, so that a player without WebGPU never fetches the compiler.
  await connect();
  const translate = await loadTranslator();
  return createConnectedEngine(await connect(), translate, options);
}
