// What games import of the post effects.
export type { PostComponents } from './post-effects.ts';
