export const reasonOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/^Pellucid: /, '');

export const damaged = (fault: string, cause?: unknown): Error =>
  new Error(`${fault}. The file is damaged: copy or export it again.`, { cause });

/** How messages name a part of the file: `mesh "Leaf"`, or `mesh 3` if it has no name. */
export const labelOf = (kind: string, index: number, name?: string): string => `${kind} ${name ? `"${name}"` : index}`;

/** A URI as messages show it; a data URI would fill the screen. */
export const shorten = (uri: string): string => (/^data:/i.test(uri) ? `${uri.slice(0, 32)}…` : uri);
