import { expect, onTestFinished, test } from 'vitest';
import { onlyOnWebGl } from '../../../test-kit/backend.ts';
import { TECHNIQUES, countDifferences, createCanvas, expectColor, readPicture } from '../../../test-kit/stage.ts';
import { showPanes } from './worker-scene.ts';

function redPng() {
  const brush = new OffscreenCanvas(2, 2).getContext('2d');
  brush.fillStyle = 'red';
  brush.fillRect(0, 0, 2, 2);
  return brush.canvas.convertToBlob();
}

function pictureOf(bitmap) {
  const { width, height } = bitmap;
  const brush = new OffscreenCanvas(width, height).getContext('2d');
  brush.drawImage(bitmap, 0, 0);
  return { width, height, bytes: brush.getImageData(0, 0, width, height).data };
}

async function workersHaveWebGl2() {
  const script = "postMessage(Boolean(self.OffscreenCanvas && new OffscreenCanvas(1, 1).getContext('webgl2')))";
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  onTestFinished(() => worker.terminate());
  return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
}

test("in a worker, the engine's own loop draws the page's picture under every technique, and picks", async ({
  skip,
}) => {
  onlyOnWebGl('Workers');
  skip(!(await workersHaveWebGl2()), 'this browser has no WebGL2 in workers');
  const worker = new Worker(new URL('./worker-scene.ts', import.meta.url), { type: 'module' });
  onTestFinished(() => worker.terminate());
  const png = await redPng();
  const onPage = await showPanes(createCanvas(), 'sorted', png);
  onTestFinished(() => onPage.dispose());

  for (const technique of TECHNIQUES) {
    const canvas = new OffscreenCanvas(64, 64);
    const { bitmap, picked } = await new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
      worker.postMessage({ canvas, technique, png }, [canvas]);
    });
    onPage.transparency.technique = technique;
    onPage.step();
    const expected = readPicture(onPage.canvas);
    expectColor(expected.at(20, 44), [0.5, 0, 0, 1]);
    expect(countDifferences(pictureOf(bitmap), expected), technique).toBe(0);
    expect(picked).toBe(2);
  }
});
