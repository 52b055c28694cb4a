import { describe, expect, it } from 'vitest';
import { runLength } from '../test-kit/length.ts';
import { createEditor } from '../test-kit/random-edits.ts';
import { createRandom } from '../test-kit/random.ts';
import { TECHNIQUES, countDifferences, createStage } from '../test-kit/stage.ts';

function stageFor(technique) {
  const stage = createStage({ technique, size: 48, camera: { fov: 60 } });
  stage.engine.set(stage.camera, { Transform: { position: [0, 0, 4] } });
  return stage;
}

describe.each(runLength(['sorted', 'weighted', 'exact'], TECHNIQUES))('under %s', (technique) => {
  it('any sequence of calls leaves the picture that a fresh engine draws of the final scene', () => {
    const random = createRandom(TECHNIQUES.indexOf(technique));
    const { engine, canvas, draw } = stageFor(technique);
    const editor = createEditor(engine, random, { varied: technique === 'sorted' });
    for (let round = 0; round < runLength(1, 2); round++) {
      for (let step = 0; step < 200; step++) {
        editor.edit();
        // Entities that take ids and whole blocks in between, and frames in which nothing changes.
        if (random.chance(0.03))
          Array.from({ length: 200 }, () => engine.spawn({ Transform: {} }))
            .slice(100)
            .forEach(engine.despawn);
        if (random.chance(0.02)) canvas.width = random.pick([40, 48]);
        if (random.chance(0.02)) engine.transparency.technique = random.pick(['sorted', technique]);
        while (random.chance(0.15)) engine.step(0);
      }
      canvas.width = 48;
      engine.transparency.technique = technique;
      const fresh = stageFor(technique);
      editor.copyTo(fresh.engine);
      const expected = fresh.draw();
      expect(
        expected.count(([r, g, b]) => r + g + b > 0),
        `round ${round}`,
      ).toBeGreaterThan(100);
      expect(countDifferences(draw(), expected, 1), `round ${round}`).toBe(0);
    }
  });
});
