export { TECHNIQUES } from '@pellucid/render-transparency';
