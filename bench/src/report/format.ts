const NONE = '–';

/** Three significant digits, or every digit before the point. */
export const figure = (value: number): string =>
  value.toLocaleString('en', Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });

export const scaled = (value: number | undefined, unit = 1): string =>
  value === undefined ? NONE : figure(value / unit);

/** A Markdown table, padded to read well in a terminal too. Without rows there is none. */
export function table(heads: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  const widths = heads.map((head, column) => Math.max(head.length, ...rows.map((row) => row[column].length)));
  const line = (cells: string[]): string => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  return [heads, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
