// No minifier looks inside strings, so the layout and comments of GLSL would weigh on every game's bundle.
import { Visitor, parseSync } from 'vite';

/** Stands for a `${…}`. The spaces beside one stay, since it may hold anything. */
const HOLE = '§';
const OPERATOR = '[-+*/<>=?:&|,;{}]';
const NEEDLESS_SPACE = new RegExp(
  `(?<=[\\w)\\]]) (?=${OPERATOR})|(?<=${OPERATOR}) (?=[\\w(])|(?<=[;{}=,)]) (?=[-\\w{}!(])|(?<=\\b(?:if|for|while)) (?=\\()`,
  'g',
);

const NEEDLESS_ZERO = /(?<=[^\w.]\d+\.)0(?![\w.§])|(?<![\w.§])0(?=\.\d*[1-9])/g;

/** Lines stay lines, so that a compiler's error can quote one. In a directive, spaces can matter. */
const tighten = (glsl) =>
  glsl.replace(/^[^#\n]+$/gm, (line) => line.replace(NEEDLESS_SPACE, '').replace(NEEDLESS_ZERO, ''));

/** A line with nothing but a brace joins the one before, unless that may be a directive. */
const joinBraces = (glsl) =>
  glsl.replace(/^([^#§\n]*[;}])((?:\n\})+)$/gm, (_, line, braces) => line + braces.replaceAll('\n', ''));

/** A template of several lines is GLSL if it has a statement. Any other is a table, which needs its spaces. */
function squeeze(text) {
  const unindented = text.replace(/\n *\/\/ .*/g, '').replace(/\n\s+/g, '\n');
  return unindented.includes(';') ? joinBraces(tighten(unindented)) : unindented;
}

/** Squeezes the templates of a module that run over several lines. */
export function squeezeShaders(source) {
  const edits = [];
  function note({ quasis }) {
    const texts = quasis.map(({ value }) => value.raw);
    if (!texts.some((text) => text.includes('\n'))) return;
    const squeezed = squeeze(texts.join(HOLE)).split(HOLE);
    if (squeezed.length !== texts.length) throw new Error(`A GLSL comment has a \${…} in it:\n${texts.join('…')}`);
    quasis.forEach(({ start, end }, i) => edits.push({ start, end, text: squeezed[i] }));
  }
  new Visitor({ TemplateLiteral: note }).visit(parseSync('module.js', source).program);
  return edits
    .sort((a, b) => b.start - a.start)
    .reduce((code, { start, end, text }) => code.slice(0, start) + text + code.slice(end), source);
}
