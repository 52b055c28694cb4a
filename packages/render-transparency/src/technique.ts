export type { DrawTransparents, Technique, TechniqueContext } from './techniques/technique.ts';
