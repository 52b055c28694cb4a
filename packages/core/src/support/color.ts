/** sRGB channels from 0 to 1, a number such as 0xff8000, or CSS: '#f80', 'rgb(255 128 0)', 'hsl(30 100% 50%)', 'orange'. */
export type Color = ArrayLike<number> | number | string;

/** The names of CSS 2, and a few more. All 148 would add a kilobyte to every game. */
const NAMES =
  'black#000 white#fff gray#808080 grey#808080 silver#c0c0c0 red#f00 maroon#800000 orange#ffa500 yellow#ff0 ' +
  'olive#808000 lime#0f0 green#008000 aqua#0ff cyan#0ff teal#008080 blue#00f navy#000080 fuchsia#f0f magenta#f0f ' +
  'purple#800080 transparent#0000';

export const COLOR_FORMS =
  "a colour as [1, 0.5, 0], 0xff8000, '#ff8000', 'rgb(…)', 'hsl(…)' or a basic name such as 'orange'";

const clamp = (value: number): number => Math.min(Math.max(value, 0), 1);

function fromHex(digits: string): number[] {
  const pairs = digits.length < 6 ? digits.replace(/./g, '$&$&') : digits;
  return pairs.match(/../g)!.map((pair) => parseInt(pair, 16) / 255);
}

function fromFunction(isHsl: boolean, list: string): number[] | undefined {
  const words = list.trim().split(/\s*[,/]\s*|\s+/);
  const parts = words.map((word, i) => {
    const isHue = isHsl && i === 0;
    const whole = isHue ? 30 : word.endsWith('%') || (isHsl && i < 3) ? 100 : i < 3 ? 255 : 1;
    const share = Number(word.replace(isHue ? /deg$/ : /%$/, '') || NaN) / whole;
    return isHue ? share : clamp(share);
  });
  if (parts.length < 3 || parts.length > 4 || !parts.every(Number.isFinite)) return undefined;
  const [twelfths, saturation, lightness] = parts;
  for (let k = 0; isHsl && k < 3; k++) {
    const place = (((twelfths - k * 4) % 12) + 12) % 12;
    const pull = clamp(Math.abs(place - 6) / 2 - 1) * 2 - 1;
    parts[k] = clamp(lightness + saturation * Math.min(lightness, 1 - lightness) * pull);
  }
  return parts;
}

/** Gives RGB, or RGBA if the alpha is not 1; undefined for what is no colour. It needs no DOM. */
export function parseColor(value: unknown): number[] | undefined {
  if (typeof value === 'number') {
    return value === (value & 0xffffff) ? [16, 8, 0].map((shift) => ((value >> shift) & 255) / 255) : undefined;
  }
  if (typeof value !== 'string') return undefined;
  const text = value.trim().toLowerCase();
  const named = NAMES.split(' ')
    .find((entry) => entry.startsWith(`${text}#`))
    ?.slice(text.length);
  const [, digits, model, list] =
    /^(?:#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|(rgb|hsl)a?\((.*)\))$/.exec(named ?? text) ?? [];
  const parts = digits ? fromHex(digits) : model ? fromFunction(model === 'hsl', list) : undefined;
  return parts?.[3] === 1 ? parts.slice(0, 3) : parts;
}
