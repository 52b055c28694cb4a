import { type Engine, type EngineOptions, createEngine as createWebGlEngine } from '@pellucid/core';

export type BackEndName = 'webgl2' | 'webgpu';

/** What `createEngine` draws with. The gallery chooses before a scene starts. */
export const backEnd = {
  name: 'webgl2' as BackEndName,
  onFallBack(): void {},
};

export function fallBack(): void {
  backEnd.name = 'webgl2';
  backEnd.onFallBack();
}

/** An engine on the chosen back end. The Source panel shows the import of the real function in place of this one's. */
export async function createEngine(options: EngineOptions): Promise<Engine> {
  if (backEnd.name === 'webgpu') {
    try {
      const { createWebGpuEngine } = await import('@pellucid/webgpu');
      return await createWebGpuEngine(options);
    } catch (error) {
      console.info(error);
      fallBack();
    }
  }
  return createWebGlEngine(options);
}
