// The README's first program in PlayCanvas, on `AppBase`, which bundles only the systems that it is given.
import {
  AppBase,
  AppOptions,
  BLEND_NORMAL,
  CULLFACE_NONE,
  CameraComponentSystem,
  Entity,
  LightComponentSystem,
  RenderComponentSystem,
  StandardMaterial,
  WebglGraphicsDevice,
} from 'playcanvas';

const canvas = document.querySelector('canvas')!;
const options = new AppOptions();
options.graphicsDevice = new WebglGraphicsDevice(canvas);
options.componentSystems = [RenderComponentSystem, CameraComponentSystem, LightComponentSystem];
const app = new AppBase(canvas);
app.init(options);

const [camera, sun, ball, glass] = [new Entity(), new Entity(), new Entity(), new Entity()];
for (const entity of [camera, sun, ball, glass]) app.root.addChild(entity);
camera.addComponent('camera', { fov: 60 });
camera.setPosition(0, 2, 5);
camera.lookAt(0, 0, 0);
sun.addComponent('light');
ball.addComponent('render', { type: 'sphere' });
ball.setLocalScale(0.6, 0.6, 0.6);

const material = new StandardMaterial();
material.diffuse.set(1, 0, 0);
material.opacity = 0.5;
material.blendType = BLEND_NORMAL;
material.cull = CULLFACE_NONE;
material.update();
glass.addComponent('render', { type: 'box', material });

app.on('update', () => glass.setPosition(0, Math.sin(performance.now() / 1000), 0));
app.start();
