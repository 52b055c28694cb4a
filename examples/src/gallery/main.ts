import { chooseBackEnd } from './back-end-switch.ts';
import { examples } from './catalogue.ts';
import { showPage } from './page.ts';
import { createPlayer } from './player.ts';

const parameters = new URLSearchParams(location.search);
const name = parameters.get('scene') ?? examples[0].name;
const example = examples.find((candidate) => candidate.name === name);
const player = createPlayer();
const { stage } = player;

/** `window.gallery`, through which tests drive a scene. With `&paused` in the address, only `step` runs frames. */
const gallery = {
  ready: open().then((scene): void => void (gallery.scene = scene)),
  gui: stage.gui,
  /** What the scene's function returned. */
  scene: undefined as unknown,
  async step(frames = 1, dt = 1 / 60): Promise<void> {
    for (let i = 0; i < frames; i++) await player.step(dt);
    player.showStats();
  },
  /** Sets the control with this label, or presses it if it is a button. */
  control(label: string, value?: unknown): void {
    const control = stage.gui.controllersRecursive().find(({ _name }) => _name === label);
    if (!control) throw new Error(`The scene '${name}' has no control labelled '${label}'.`);
    if (typeof control.getValue() === 'function') control.domElement.querySelector('button')!.click();
    else control.load(value);
  },
};

async function open(): Promise<unknown> {
  showPage(example);
  if (!example) throw new Error(`There is no example named '${name}'. Choose one from the menu.`);
  chooseBackEnd(example);
  const scene = await example.load();
  const exposed = await scene(stage);
  stage.gui.show(stage.gui.children.length > 0);
  if (!parameters.has('paused')) player.play();
  return exposed;
}

addEventListener('error', ({ message }) => stage.say(message, 'error'));
addEventListener('unhandledrejection', ({ reason }) => stage.say(String(reason), 'error'));
Object.assign(window, { gallery });
