import { unescapeUri } from './uris.ts';

export const pathOf = (file: Blob): string => (file as File).webkitRelativePath || (file as File).name || 'blob';

/** A path's folders and name. macOS stores accents decomposed and exporters write them composed, hence NFC. */
function segmentsOf(path: string): string[] {
  const segments: string[] = [];
  for (const segment of path.normalize('NFC').split(/[/\\]/)) {
    if (segment === '..') segments.pop();
    else if (segment && segment !== '.') segments.push(segment);
  }
  return segments;
}

/** How many trailing segments agree, in any case; the same case of the name breaks ties. */
function likeness(wanted: string[], path: string[]): number {
  let shared = 0;
  const agrees = (back: number): boolean => wanted.at(-back)!.toLowerCase() === path.at(-back)?.toLowerCase();
  while (shared < wanted.length && agrees(shared + 1)) shared++;
  return shared && shared + (wanted.at(-1) === path.at(-1) ? 0.5 : 0);
}

/** The .gltf and .glb files of a set, in its order; a lone file counts whatever its name. */
export function listModels(files: Blob[]): Blob[] {
  if (files.length === 1) return files;
  // Archives from macOS hold a "._" twin of every file.
  const models = files.filter((file) => /(^|\/)(?!\._)[^/]*\.(gltf|glb)$/i.test(pathOf(file)));
  if (models.length > 0) return models;
  throw new Error(`none of the ${files.length} files is a .gltf or .glb. Give the model along with its files.`);
}

/** Finds the files that `model` names. A drop often loses its folders, so the best match of a path's end wins. */
export function createFinder(files: Blob[], model: Blob): (uri: string) => Promise<Blob> {
  const candidates = files.map((file) => ({ file, path: segmentsOf(pathOf(file)), claims: new Map<string, number>() }));

  return async (uri) => {
    const name = unescapeUri(uri);
    const spellings = [name, uri].map((path) => segmentsOf(`${pathOf(model)}/../${path}`));
    const scores = candidates.map(({ path }) => Math.max(...spellings.map((wanted) => likeness(wanted, path))));
    const best = scores.reduce((a, b) => Math.max(a, b), 0);
    const missing = new Error(`"${name}" is missing. Give it along with the model, in one list of files.`);
    if (best === 0) throw missing;

    const matches = candidates.filter((_, index) => scores[index] === best);
    const { file, claims } = matches[0];
    claims.set(spellings[0].join('/').toLowerCase(), Math.floor(best));
    // Images are asked for all at once. Waiting lets the others make their claims, so that no file goes to the first comer.
    await Promise.resolve();
    const asGood = [...claims.values()].filter((score) => score >= Math.floor(best));
    if (asGood.some((score) => score > best)) throw missing;
    if (matches.length > 1 || asGood.length > 1) {
      throw new Error(`"${name}" cannot be told from another file of that name. Give the model's whole folder.`);
    }
    return file;
  };
}
