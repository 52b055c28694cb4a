import { type BackEndName, backEnd } from '../kit/back-end.ts';
import type { Example } from './catalogue.ts';
import { byId } from './dom.ts';

const PARAMETER = 'backend';

/** The visitor's choice, if there is one in the address. */
function askedBackEnd(): BackEndName | undefined {
  const name = new URLSearchParams(location.search).get(PARAMETER);
  return name === 'webgl2' || name === 'webgpu' ? name : undefined;
}

/** The address of a scene, which keeps the visitor's choice. */
export function addressOf(scene: string): string {
  const asked = askedBackEnd();
  return `?scene=${scene}${asked ? `&${PARAMETER}=${asked}` : ''}`;
}

/** Chooses the back end for a scene, and shows it. A canvas keeps its kind of context, so switching loads a new page. */
export function chooseBackEnd({ isHosted, prefers }: Example): void {
  const menu = byId('back-end') as HTMLSelectElement;
  function show(note: string): void {
    menu.value = backEnd.name;
    byId('back-end-note').textContent = note;
  }

  const wanted = askedBackEnd() ?? prefers;
  backEnd.name = isHosted ? 'webgl2' : wanted;
  backEnd.onFallBack = () => show('WebGPU is not available here, so this is WebGL2.');
  show(wanted === backEnd.name ? '' : "This scene draws in its host's context, so it stays on WebGL2.");
  if (isHosted) Object.assign(menu, { disabled: true, title: 'Inside a host, the engine draws with WebGL2.' });

  menu.addEventListener('change', () => {
    const parameters = new URLSearchParams(location.search);
    parameters.set(PARAMETER, menu.value);
    // Or Back could bring this page out of the cache with the other name showing.
    menu.value = backEnd.name;
    location.search = String(parameters);
  });
}
