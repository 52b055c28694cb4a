// Uses a scene of the gallery as a visitor would: watches it for a minute, works every control, and handles the picture.

/** The longest step that the gallery takes. */
const DT = 0.1;

/**
 * Runs in a page or a worker, before the engine binds these calls. With `dropsDraws` set, all else that a frame does
 * still happens, from the game's systems to linking shaders.
 */
export function makeDrawsOptional() {
  const { prototype } = WebGL2RenderingContext;
  for (const name of Object.keys(prototype).filter((key) =>
    /^(draw(Arrays|Elements)|clear($|Buffer)|blit)/.test(key),
  )) {
    const real = prototype[name];
    prototype[name] = function (...args) {
      if (!globalThis.dropsDraws) real.apply(this, args);
    };
  }
}

/** Runs in the page. Each frame is a task of its own, so that readbacks can arrive. */
async function watch([frames, dt]) {
  for (let frame = 0; frame < frames; frame++) {
    await gallery.step(1, dt);
    await (globalThis.dropsDraws ? scheduler.yield() : new Promise(requestAnimationFrame));
  }
}

/** Runs in the page. Gives each control's label, with the values to try: its ends or all its choices, then its own. */
function listControls() {
  return gallery.gui.controllersRecursive().map((control) => {
    const { _name: label, _values: choices, _min: min, _max: max } = control;
    const own = control.save();
    if (typeof own === 'function') return [label, [undefined, undefined]];
    if (typeof own === 'boolean') return [label, [!own, own]];
    const others = choices ?? (typeof own === 'number' ? [min ?? own - 1, max ?? own + 1] : ['#000000', '#ff8000']);
    return [label, [...others.filter((value) => value !== own), own]];
  });
}

/**
 * Unless `drawsAll`, draw calls are dropped meanwhile, since they are nearly all that a frame costs a software
 * rasteriser.
 */
export async function exercise({ page, control }, drawsAll) {
  const draw = (isOn) =>
    Promise.all(
      [page, ...page.workers()].map((scope) => scope.evaluate((drops) => (globalThis.dropsDraws = drops), !isOn)),
    );
  const run = (seconds) => page.evaluate(watch, [Math.round(seconds / DT), DT]);
  await draw(drawsAll);
  await run(30);

  for (const [label, values] of await page.evaluate(listControls)) {
    for (const value of values) {
      await control(label, value);
      await run(2 * DT);
    }
  }

  const { x, y, width, height } = await page.locator('#stage').boundingBox();
  const { mouse, keyboard } = page;
  for (const act of [
    () => mouse.click(x + width / 2, y + height / 2),
    () => mouse.down(),
    () => mouse.move(x + width / 2 + 20, y + height / 2 + 5),
    () => mouse.up(),
    () => mouse.wheel(0, 50),
    () => keyboard.down('ArrowUp'),
    () => keyboard.press('Space'),
    () => keyboard.up('ArrowUp'),
  ]) {
    await act();
    await run(2 * DT);
  }

  await run(30);
  await draw(true);
}
