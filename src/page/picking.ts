/** The ways in which files reach the page. */
import { byId } from './dom.js';
import type { Folder } from './source.js';

async function folderOf(entry: FileSystemDirectoryEntry): Promise<Folder> {
  const reader = entry.createReader();
  const next = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  const fileOf = (each: FileSystemEntry) =>
    new Promise<File>((resolve, reject) => (each as FileSystemFileEntry).file(resolve, reject));
  const files: File[] = [];
  // Entries come a hundred at a time.
  for (let batch = await next(); batch.length > 0; batch = await next()) {
    files.push(...(await Promise.all(batch.filter(({ isFile }) => isFile).map(fileOf))));
  }
  return { name: entry.name, files };
}

/** The items of a drop can be asked for only during its event, so nothing is awaited before. */
function droppedIn({ items }: DataTransfer): Promise<(File | Folder)[]> {
  const dropped = [...items].flatMap((item): (File | Promise<Folder>)[] => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return [folderOf(entry as FileSystemDirectoryEntry)];
    return file ? [file] : [];
  });
  return Promise.all(dropped);
}

function chosenFolder(files: File[]): Folder[] {
  const [name] = files[0].webkitRelativePath.split('/');
  return [{ name, files: files.filter((file) => file.webkitRelativePath === `${name}/${file.name}`) }];
}

/** Calls `open` with whatever is chosen, or dropped anywhere on the page. */
export function onPick(open: (items: Promise<(File | Folder)[]>) => void): void {
  for (const kind of ['files', 'folder']) {
    const input = byId<HTMLInputElement>(kind);
    byId(`choose-${kind}`).addEventListener('click', () => input.click());
    input.addEventListener('change', () => {
      const files = [...(input.files ?? [])];
      // Or the same file, saved anew, could not be chosen again.
      input.value = '';
      if (files.length > 0) open(Promise.resolve(kind === 'folder' ? chosenFolder(files) : files));
    });
  }
  const hovering = (on: boolean) => document.body.classList.toggle('hovering', on);
  document.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    hovering(true);
  });
  document.addEventListener('dragleave', () => hovering(false));
  document.addEventListener('drop', (event) => {
    hovering(false);
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    open(droppedIn(event.dataTransfer));
  });
}
