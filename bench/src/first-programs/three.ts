// The README's first program in three.js: a camera, and a lit, two-sided, half-clear box that moves.
import {
  BoxGeometry,
  DoubleSide,
  HemisphereLight,
  Mesh,
  MeshPhongMaterial,
  PerspectiveCamera,
  Scene,
  WebGLRenderer,
} from 'three';

const canvas = document.querySelector('canvas')!;
const renderer = new WebGLRenderer({ canvas, antialias: true });
const camera = new PerspectiveCamera(60, canvas.width / canvas.height);
camera.position.set(0, 2, 5);
camera.lookAt(0, 0, 0);

const material = new MeshPhongMaterial({ color: 'red', transparent: true, opacity: 0.5, side: DoubleSide });
const glass = new Mesh(new BoxGeometry(), material);
const scene = new Scene().add(glass, new HemisphereLight());

renderer.setAnimationLoop((time) => {
  glass.position.y = Math.sin(time / 1000);
  renderer.render(scene, camera);
});
