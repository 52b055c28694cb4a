const TOP = 25;

/** Maps each node inside the main-thread part of a frame to its name. Collections have no stack, and all count. */
function nameNodesInFrames(nodes) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const names = new Map();
  function visit({ id, callFrame: { functionName, url, lineNumber }, children = [] }, caller) {
    if (caller === 'runFrame' && functionName === 'readPixels') return;
    const counts = caller !== undefined || functionName === 'runFrame' || functionName === '(garbage collector)';
    // Bundling loses the file, so the caller is what tells namesakes apart.
    const name = functionName || (url ? `(anonymous, line ${lineNumber + 1})` : '(native)');
    if (counts) names.set(id, caller ? `${name} ← ${caller}` : name);
    for (const child of children) visit(byId.get(child), counts ? name : undefined);
  }
  visit(nodes[0]);
  return names;
}

/** The functions with the most self time in a V8 CPU profile, as lines of text. */
export function summarizeProfile({ nodes, samples, timeDeltas }, frames) {
  const names = nameNodesInFrames(nodes);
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
  return ['  ms/frame  share  function ← caller', ...top.map(line)].join('\n');
}
