import { afterEach, expect } from 'vitest';
import { takeGpuErrors } from './core-on-webgpu.ts';

afterEach(async () => expect((await takeGpuErrors()).slice(0, 1), "WebGPU's validation errors").toEqual([]));
