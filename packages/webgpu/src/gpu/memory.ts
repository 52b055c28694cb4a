/**
 * WebGPU tells of a refused allocation only a frame or two later, when what was made is in use already. So the size is
 * remembered, all is made anew as after a lost device, and this time the same request is refused at once.
 */
export interface Memory {
  /** Gives undefined if the GPU is known to have no room for so many bytes. */
  allocate<Made>(bytes: number, create: () => Made): Made | undefined;
}

/** Anything smaller is too small to be the one that fails. */
const MIN_CHECKED_BYTES = 2 ** 16;

export function createMemory(device: GPUDevice, startAgain: () => void): Memory {
  let refusedBytes = Infinity;
  return {
    allocate(bytes, create) {
      if (bytes < MIN_CHECKED_BYTES) return create();
      if (bytes >= refusedBytes) return undefined;
      device.pushErrorScope('out-of-memory');
      const made = create();
      const onAnswer = (error: GPUError | null): void => {
        if (!error) return;
        refusedBytes = Math.min(refusedBytes, bytes);
        startAgain();
      };
      // A lost device may give no answer, and is dealt with elsewhere.
      device.popErrorScope().then(onAnswer, () => {});
      return made;
    },
  };
}
