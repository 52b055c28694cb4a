import type { CoreComponents, Engine } from '@pellucid/core';
import type { ShadowComponents, TransparencyApi, TransparencyComponents } from '@pellucid/render-transparency';

/** An engine that uses transparency() and shadows(), as the scenery needs. */
export type ShadowedEngine = Engine<CoreComponents & TransparencyComponents & ShadowComponents, TransparencyApi>;
