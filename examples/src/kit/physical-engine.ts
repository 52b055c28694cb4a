import type { CoreComponents, Engine } from '@pellucid/core';
import type { PhysicalApi, PhysicalComponents } from '@pellucid/render-physical';
import type { ShadowComponents, TransparencyApi, TransparencyComponents } from '@pellucid/render-transparency';

/** An engine that uses transparency(), shadows() and physical(). */
export type PhysicalEngine = Engine<
  CoreComponents & TransparencyComponents & ShadowComponents & PhysicalComponents,
  TransparencyApi & PhysicalApi
>;
