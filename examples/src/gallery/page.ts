import { addressOf } from './back-end-switch.ts';
import { type Example, examples } from './catalogue.ts';
import { byId, element } from './dom.ts';

const TOKENS =
  /(?<comment>\/\/.*|\/\*[^]*?\*\/)|(?<string>'.*?'|".*?"|`[^]*?`)|(?<number>\b\d[\d_.]*)|(?<keyword>\b(?:as|async|await|catch|const|default|else|export|for|from|function|if|import|let|new|of|return|try|type|while)\b)|\w+|[^]/g;

function highlight(source: string): (Node | string)[] {
  return Array.from(source.matchAll(TOKENS), ({ 0: text, groups }) => {
    const className = Object.keys(groups!).find((kind) => groups![kind]);
    return className ? element('span', { className }, text) : text;
  });
}

function fillMenu(current: Example | undefined): void {
  examples.forEach((example, i) => {
    if (example.chapter !== examples[i - 1]?.chapter) byId('menu').append(element('h2', {}, example.chapter));
    const ariaCurrent = example === current ? 'page' : null;
    const picture = example.thumbnail ? element('img', { loading: 'lazy', alt: '', src: example.thumbnail }) : '';
    byId('menu').append(element('a', { href: addressOf(example.name), ariaCurrent }, picture, example.title));
  });
  byId('menu').querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
}

/** Fills in all that surrounds the picture. */
export function showPage(example: Example | undefined): void {
  fillMenu(example);
  for (const button of [byId('menu-button'), byId('source-button')]) {
    button.addEventListener('click', () => (button.ariaExpanded = String(button.ariaExpanded !== 'true')));
  }
  if (!example) return;
  document.title = `${example.title} · Pellucid`;
  byId('title').textContent = example.title;
  byId('summary').textContent = example.summary;
  const showSource = async (): Promise<void> => byId('source').append(...highlight(await example.loadSource()));
  byId('source-button').addEventListener('click', showSource, { once: true });
}
