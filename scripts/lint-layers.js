// Lint rules that keep each package in layers. The order is that of the table in the package's README.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';

/** Parts that only some of the parts above them may import, by package. */
const PRIVATE = { core: { webgl: ['engine'] } };

function placeOf(file) {
  const [, folder, name] = /^(.*[\\/]packages[\\/]([\w-]+))[\\/]src[\\/]/.exec(file) ?? [];
  if (!folder) return undefined;
  const rows = readFileSync(join(folder, 'README.md'), 'utf8').matchAll(/^\| `([^`]+)`/gm);
  const partOf = (path) => relative(join(folder, 'src'), path).split(sep)[0];
  return { name, layers: Array.from(rows, ([, part]) => part), partOf };
}

function complaintOf({ name, layers }, from, to) {
  if (from === to || to.endsWith('.generated.ts')) return undefined;
  if (!layers.includes(to)) return `${to} is not among the parts in packages/${name}/README.md.`;
  if (layers.indexOf(to) > layers.indexOf(from)) return `${from} stands below ${to}. Move what they share down.`;
  return PRIVATE[name]?.[to]?.includes(from) === false ? `Only ${PRIVATE[name][to]} may import ${to}.` : undefined;
}

const downward = {
  create({ filename, report }) {
    const place = placeOf(filename);
    if (!place) return {};
    const from = place.partOf(filename);
    function check({ source }) {
      const path = String(source?.value);
      const message = path.startsWith('.')
        ? complaintOf(place, from, place.partOf(resolve(dirname(filename), path)))
        : place.name === 'core' && path.startsWith('@pellucid/') && 'Core imports no plugin.';
      if (message) report({ node: source, message });
    }
    const kinds = ['ImportDeclaration', 'ImportExpression', 'ExportNamedDeclaration', 'ExportAllDeclaration'];
    return {
      ...Object.fromEntries(kinds.map((kind) => [kind, check])),
      Program(node) {
        if (place.layers.includes(from)) return;
        report({ node, message: `Say what ${from} is for, in its place in packages/${place.name}/README.md.` });
      },
    };
  },
};

/** A host hands over a context, so its options must name that type. */
const KNOWS_WEBGL = /core[\\/]src[\\/](webgl[\\/]|engine[\\/]create-)|gpu[\\/]element-copier/;

const webglBelow = {
  create({ filename, report }) {
    if (!placeOf(filename) || KNOWS_WEBGL.test(filename)) return {};
    const message = "WebGL and regl belong in core's webgl folder. Go through the interface in its gpu folder.";
    return {
      Identifier: (node) => node.name.startsWith('WebGL') && report({ node, message }),
      ImportDeclaration: (node) => node.source.value.startsWith('regl') && report({ node, message }),
    };
  },
};

export default { meta: { name: 'layers' }, rules: { downward, 'webgl-below': webglBelow } };
