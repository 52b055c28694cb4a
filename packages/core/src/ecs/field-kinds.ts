// The kinds of field that a plugin builds its components from.
export { choice, color, colorWithAlpha, flag, integer, number, vector } from './fields.ts';
