import { element } from '../gallery/dom.ts';

/** The files in a dropped file or folder. Each is named by its path, which tells those of the same name apart. */
async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const child of entries) files.push(...(await filesIn(child)));
  }
}

/** Calls `open` with the files or folders that are dropped on the page. Returns a function that asks for files. */
export function receiveFiles(open: (files: File[]) => void): () => void {
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', async (event) => {
    event.preventDefault();
    const { items, files } = event.dataTransfer!;
    const entries = Array.from(items).flatMap((item) => item.webkitGetAsEntry() ?? []);
    const hasFolder = entries.some((entry) => entry.isDirectory);
    const dropped = hasFolder ? (await Promise.all(entries.map(filesIn))).flat() : [...files];
    if (dropped.length > 0) open(dropped);
  });

  const input = element('input', { type: 'file', multiple: true });
  input.addEventListener('change', () => {
    if (input.files!.length > 0) open([...input.files!]);
    // Or choosing the same files again would be no change.
    input.value = '';
  });
  return () => input.click();
}
