import * as core from '@pellucid/core';
import { afterEach, expect } from 'vitest';
import { createEngine, takeGpuErrors } from './core-on-webgpu.ts';

afterEach(async () => {
  const [first] = await takeGpuErrors();
  if (first) expect.fail(`WebGPU complains: ${first}`);
});

if (core.createEngine !== createEngine) throw new Error('These tests are not running on WebGPU. Mend the alias.');
