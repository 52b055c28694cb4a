// The README's first program in three.js: a lit ball inside a two-sided, half-clear box that moves.
import {
  BoxGeometry,
  DoubleSide,
  HemisphereLight,
  Mesh,
  MeshPhongMaterial,
  PerspectiveCamera,
  Scene,
  SphereGeometry,
  WebGLRenderer,
} from 'three';

const canvas = document.querySelector('canvas')!;
const renderer = new WebGLRenderer({ canvas, antialias: true });
const camera = new PerspectiveCamera(60, canvas.width / canvas.height);
camera.position.set(0, 2, 5);
camera.lookAt(0, 0, 0);

const material = new MeshPhongMaterial({ color: 'red', transparent: true, opacity: 0.5, side: DoubleSide });
const glass = new Mesh(new BoxGeometry(), material);
const ball = new Mesh(new SphereGeometry(0.3), new MeshPhongMaterial());
const scene = new Scene().add(glass, ball, new HemisphereLight());

renderer.setAnimationLoop((time) => {
  glass.position.y = Math.sin(time / 1000);
  renderer.render(scene, camera);
});
