// Stands in for @pellucid/core when the pixel tests run on WebGPU. The waiting is done here, so that they need not.
import { loadTranslator } from '../packages/webgpu/src/glsl/translator.ts';
import { createConnectedEngine } from '../packages/webgpu/src/create-engine.ts';
import { connect } from '../packages/webgpu/src/gpu/connection.ts';

export * from '../packages/core/src/index.ts';

const translate = await loadTranslator();
const errors = [];
let connection;

export async function reconnect() {
  const latest = await connect();
  if (latest === connection) return;
  latest.device.addEventListener('uncapturederror', ({ error }) => errors.push(error.message));
  connection = latest;
}

/** Waits for the GPU, and gives what WebGPU has complained of since the last call. */
export async function takeGpuErrors() {
  await connection.device.queue.onSubmittedWorkDone().catch(() => {});
  await reconnect();
  return errors.splice(0);
}

await reconnect();

export const createEngine = (options) => createConnectedEngine(connection, translate, options);
