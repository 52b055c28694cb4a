import { SourceMap } from 'node:module';

const TOP = 25;

/** A heap profile leaves out functions that have been inlined, as the inner one may be. */
export const startsFrame = (functionName) => ['submitFrame', 'timeFrame'].includes(functionName);

/** Gives a function that names a call frame, with its place in the source. A built-in is named with its caller. */
async function createNamer(nodes) {
  const urls = new Set(nodes.map(({ callFrame }) => callFrame.url).filter((url) => url.endsWith('.js')));
  const maps = new Map();
  for (const url of urls) {
    const response = await fetch(`${url}.map`);
    if (response.ok) maps.set(url, new SourceMap(await response.json()));
  }
  return ({ functionName, url, lineNumber, columnNumber }, caller) => {
    const name = functionName || '(anonymous)';
    const { originalSource, originalLine } = maps.get(url)?.findEntry(lineNumber, columnNumber) ?? {};
    if (!originalSource) return caller ? `${name} ← ${caller}` : name;
    return `${name}  ${originalSource.replace(/.*\/(packages|bench|node_modules)\//, '')}:${originalLine + 1}`;
  };
}

/** Maps each node inside the main-thread part of a frame to its name. Collections have no stack, and all count. */
async function nameNodesInFrames(nodes) {
  const nameOf = await createNamer(nodes);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const names = new Map();
  function visit({ id, callFrame, children = [] }, caller) {
    if (caller || ['submitFrame', '(garbage collector)'].includes(callFrame.functionName)) {
      names.set(id, nameOf(callFrame, caller));
    }
    for (const child of children) visit(byId.get(child), names.get(id));
  }
  visit(nodes[0]);
  return names;
}

/** The functions with the most self time in a V8 CPU profile, as lines of text. */
export async function summarizeProfile({ nodes, samples, timeDeltas }, frames) {
  const names = await nameNodesInFrames(nodes);
  const selfMs = new Map();
  let totalMs = 0;
  samples.forEach((id, at) => {
    const name = names.get(id);
    if (!name) return;
    const ms = (timeDeltas[at + 1] ?? 0) / 1000 / frames;
    selfMs.set(name, (selfMs.get(name) ?? 0) + ms);
    totalMs += ms;
  });
  const line = ([name, ms]) =>
    `${ms.toFixed(3).padStart(10)} ${((100 * ms) / totalMs).toFixed(1).padStart(5)}%  ${name}`;
  const top = [...selfMs].toSorted((a, b) => b[1] - a[1]).slice(0, TOP);
  return ['  ms/frame  share  function', ...top.map(line)].join('\n');
}

/** The functions that allocate most inside frames, in a sampled heap profile. */
export function summarizeGarbage(head) {
  const bytes = new Map();
  function visit({ callFrame: { functionName }, selfSize, children }, caller) {
    const isInFrame = caller !== undefined || startsFrame(functionName);
    const name = `${functionName || '(anonymous)'} ← ${caller}`;
    if (isInFrame) bytes.set(name, (bytes.get(name) ?? 0) + selfSize);
    for (const child of children) visit(child, isInFrame ? functionName : undefined);
  }
  visit(head);
  const top = [...bytes].toSorted((a, b) => b[1] - a[1]).slice(0, 5);
  return `  garbage: ${top.map(([name, size]) => `${name} ${Math.round(size / 1000)} kB`).join(', ')}`;
}
