// The benchmark's page. The Node runner calls `runSuite`; a person presses the button.
import { toMarkdown } from './report/markdown.ts';
import { runSuite } from './suite.ts';
import type { TrialResult, TrialSpec } from './types.ts';

const button = document.querySelector('button')!;
const status = document.querySelector('output')!;

window.runSuite = async (settings, host, earlier = []) => {
  const results = await runSuite(settings, host);
  return { results, markdown: toMarkdown([...earlier, results]) };
};

function showPicture(name: string, picture: string): void {
  const figure = document.body.appendChild(document.createElement('figure'));
  figure.append(
    Object.assign(new Image(), { src: picture, alt: name }),
    Object.assign(document.createElement('figcaption'), { textContent: name }),
  );
}

async function runTrialInFrame(spec: TrialSpec): Promise<TrialResult> {
  const name = `${spec.caseName}, ${spec.contestant}`;
  status.value = `Running ${name}…`;
  const frame = Object.assign(document.createElement('iframe'), { src: 'trial.html' });
  await new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve));
  try {
    const result = await frame.contentWindow!.runTrial(spec);
    showPicture(name, result.picture);
    return result;
  } finally {
    frame.remove();
  }
}

button.addEventListener('click', async () => {
  const query = new URLSearchParams(location.search);
  const settings = {
    cases: query.get('cases')?.split(','),
    engines: query.get('engines')?.split(','),
    frames: Number(query.get('frames')) || undefined,
    antialias: query.has('antialias'),
    webGpu: Boolean(await navigator.gpu?.requestAdapter()),
  };
  button.disabled = true;
  try {
    const { markdown } = await window.runSuite(settings, { runTrial: runTrialInFrame });
    document.querySelector('pre')!.textContent = markdown;
    status.value = 'Done.';
  } catch (error) {
    status.value = String(error);
  }
});
