import { EffectComposer, RenderPass } from 'postprocessing';
import * as THREE from 'three';
import { GodraysPass } from 'three-good-godrays';
import { AMBIENT, SHADOWS, SPOT, type YardScene } from '../scenes/yard.ts';
import { toColor } from './three-parts.ts';

/**
 * Adds the yard's shadows, spot and god rays, and gives the function that draws it. The add-on has one even haze, which
 * only the sun lights, and which lies over transparent things by the depth of what is behind them.
 */
export function lightYard(
  renderer: THREE.WebGLRenderer,
  root: THREE.Scene,
  camera: THREE.PerspectiveCamera,
  { air }: YardScene,
): () => void {
  const sun = root.getObjectByProperty('isDirectionalLight', true) as THREE.DirectionalLight;
  const spot = new THREE.SpotLight(0xffffff, SPOT.intensity * Math.PI, SPOT.range, SPOT.angle, 1);
  const half = SHADOWS.extent / 2;
  spot.position.fromArray(SPOT.position);
  root.add(spot, new THREE.AmbientLight(toColor([AMBIENT, AMBIENT, AMBIENT]), Math.PI));
  spot.updateMatrixWorld();
  root.traverse((object) => object instanceof THREE.Mesh && (object.castShadow = object.receiveShadow = true));
  Object.assign(sun.shadow.camera, { left: -half, right: half, bottom: -half, top: half, near: 40, far: 130 });
  renderer.shadowMap.enabled = true;
  for (const light of [sun, spot]) {
    light.castShadow = true;
    light.shadow.mapSize.setScalar(SHADOWS.resolution);
    light.shadow.normalBias = 0.1;
    // Nothing that casts ever moves.
    Object.assign(light.shadow, { autoUpdate: false, needsUpdate: true });
  }
  if (air === 'clear') return () => renderer.render(root, camera);

  const composer = new EffectComposer(renderer, { frameBufferType: THREE.HalfFloatType });
  composer.addPass(new RenderPass(root, camera));
  composer.addPass(new GodraysPass(sun, camera));
  return () => composer.render();
}
