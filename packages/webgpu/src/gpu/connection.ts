import { fail } from '@pellucid/core/plugin';

/** Each is used where the adapter has it. */
const WANTED_FEATURES: GPUFeatureName[] = ['float32-blendable', 'float32-filterable'];
const RAISED_LIMITS = ['maxTextureDimension2D', 'maxBufferSize', 'maxStorageBufferBindingSize'] as const;

const FALL_BACK = 'Catch this error, and call createEngine() with the same canvas.';

async function requestDevice(): Promise<GPUDevice> {
  if (!globalThis.navigator?.gpu) fail(`This browser has no WebGPU, or the page is not served securely. ${FALL_BACK}`);
  const adapter = (await navigator.gpu.requestAdapter()) ?? fail(`This device offers WebGPU no GPU. ${FALL_BACK}`);
  const requiredFeatures = WANTED_FEATURES.filter((feature) => adapter.features.has(feature));
  const requiredLimits = Object.fromEntries(RAISED_LIMITS.map((name) => [name, adapter.limits[name]]));
  return adapter
    .requestDevice({ requiredFeatures, requiredLimits })
    .catch((cause: Error) => fail(`WebGPU gave no device (${cause.message}). ${FALL_BACK}`, cause));
}

/** A device, and who wants to hear of its loss. A promise could never let go of an engine that has been disposed. */
export interface Connection {
  readonly device: GPUDevice;
  readonly onLoss: Set<() => void>;
}

let current: Promise<Connection> | undefined;
/** Kept for good. Chromium's page can deadlock if a queue is collected before the answer to its last submission comes. */
const lostQueues: GPUQueue[] = [];

async function open(): Promise<Connection> {
  const connection = { device: await requestDevice(), onLoss: new Set<() => void>() };
  void connection.device.lost.then(() => {
    current = undefined;
    lostQueues.push(connection.device.queue);
    for (const listener of connection.onLoss) listener();
  });
  return connection;
}

/** The engines of a page share one device, and so the shaders that it has compiled. */
export function connect(): Promise<Connection> {
  return (current ??= open().catch((error) => {
    current = undefined;
    throw error;
  }));
}
