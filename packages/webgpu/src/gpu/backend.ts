import type { Backend } from '@pellucid/core/backend';
import { type Connection, connect } from './connection.ts';
import { type Setup, type WebGpu, createGpu } from './gpu.ts';
import { type Memory, createMemory } from './memory.ts';
import { fitToDevice } from './screen.ts';

/** After a reset of the GPU, a browser may have no adapter to give for a while. */
const RETRY_MS = 1000;

export function createWebGpuBackend(first: Connection, setup: Setup): Backend {
  const { canvas } = setup.context;
  let live: { connection: Connection; memory: Memory } | undefined;
  let isDisposed = false;

  function startAgain(): void {
    backend.gpu?.destroy();
    backend.gpu = undefined;
  }

  function attach(connection: Connection): void {
    live = { connection, memory: createMemory(connection.device, startAgain) };
    connection.onLoss.add(onLoss);
  }

  async function revive(): Promise<void> {
    const connection = await connect().catch(() => undefined);
    if (isDisposed) return;
    if (connection) return attach(connection);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    return revive();
  }

  function onLoss(): void {
    live = backend.gpu = undefined;
    backend.revival = revive().finally(() => (backend.revival = undefined));
  }

  const backend = {
    canvas,
    gpu: undefined as WebGpu | undefined,
    revival: undefined as Promise<unknown> | undefined,
    isLost: () => !live,
    screen() {
      fitToDevice(canvas, live!.connection.device);
      return { x: 0, y: 0, width: canvas.width, height: canvas.height };
    },
    enter: () => void (backend.gpu ??= createGpu(live!.connection.device, live!.memory, setup)),
    leave: () => backend.gpu?.endTurn(),
    dispose() {
      live?.connection.onLoss.delete(onLoss);
      live = backend.gpu = undefined;
      isDisposed = true;
    },
  };
  attach(first);
  return backend;
}
