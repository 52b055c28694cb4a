import { expect, it } from 'vitest';
import { WHITE, countDifferences, createStage } from '../../../test-kit/stage.ts';
import { turned } from './glass-stage.ts';

const ORTHOGRAPHIC = { projection: 'orthographic', height: 2 };

it.each([false, true])(
  'edges stay soft at a wall until it has half faded, and no step shows (MSAA: %s)',
  (antialias) => {
    const { engine, pane, draw } = createStage({ technique: 'exact', camera: ORTHOGRAPHIC, antialias });
    pane(-3, WHITE, { blend: 'additive', opacity: 0.6 }, { SoftEdges: { distance: 1 } });
    const without = draw();
    const wall = pane(-3, [0.3, 0.2, 0.1], undefined, { Transform: { rotation: turned(0.6), scale: 2 } });
    const whole = draw();
    for (const name of ['Fade', 'Transparency']) {
      let last = whole;
      for (let opacity = 0.98; opacity > 0; opacity -= 0.04) {
        engine.set(wall, { [name]: { opacity } });
        const picture = draw();
        expect(countDifferences(picture, last, 16), `${name} at ${opacity}`).toBe(0);
        last = picture;
      }
      expect(countDifferences(last, without, 6)).toBe(0);
      engine.set(wall, { [name]: null });
    }
  },
);

it('a faint wall in front does not hide a wall that has begun to fade', () => {
  const { engine, pane, draw } = createStage({ technique: 'exact', camera: ORTHOGRAPHIC });
  pane(-3, WHITE, {}, { SoftEdges: { distance: 1 } });
  pane(-1, [0, 0, 0], { opacity: 0.55 });
  const wall = pane(-3, [0.3, 0.2, 0.1], undefined, { Transform: { rotation: turned(0.6), scale: 2 } });
  const whole = draw();
  engine.set(wall, { Transparency: { opacity: 0.98 } });
  expect(countDifferences(draw(), whole, 8)).toBe(0);
});

it.each([0.01, -0.5])('under MSAA, white smoke leaves no dark line around a white card %f behind it', (gap) => {
  const { pane, draw } = createStage({ camera: ORTHOGRAPHIC, antialias: true });
  pane(-3 - gap, WHITE, undefined, { Transform: { scale: 0.5, rotation: [0, 0, Math.sin(0.2), Math.cos(0.2)] } });
  pane(-3, WHITE, {}, { Transform: { scale: 2 }, SoftEdges: {} });
  expect(draw().count(([red]) => red < 0.99)).toBe(0);
});
