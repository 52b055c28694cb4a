import * as core from '@pellucid/core';
import { afterEach, expect } from 'vitest';
import { createEngine, takeGpuErrors } from './core-on-webgpu.ts';

afterEach(async () => expect((await takeGpuErrors()).slice(0, 1), "WebGPU's validation errors").toEqual([]));

if (core.createEngine !== createEngine) throw new Error('These tests are not running on WebGPU. Mend the alias.');
