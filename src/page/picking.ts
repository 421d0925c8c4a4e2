/** The ways in which files reach the page. */
import { InputError } from '../base/errors.js';
import { byId } from './dom.js';
import type { Folder, Item } from './source.js';

/** Only Chromium has this, and on a page from disk it is Chromium's only way into a dropped folder. */
type WithHandle = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemDirectoryHandle> };

async function folderOfHandle(handle: FileSystemDirectoryHandle): Promise<Folder> {
  const files: Promise<File>[] = [];
  for await (const each of handle.values()) if (each.kind === 'file') files.push(each.getFile());
  return { name: handle.name, files: await Promise.all(files) };
}

async function folderOfEntry(entry: FileSystemDirectoryEntry): Promise<Folder> {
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
function droppedIn({ items }: DataTransfer): Promise<Item[]> {
  const dropped = [...items].flatMap((item: WithHandle): (File | Promise<Folder>)[] => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (!entry?.isDirectory) return file ? [file] : [];
    const folder =
      item.getAsFileSystemHandle?.().then(folderOfHandle) ?? folderOfEntry(entry as FileSystemDirectoryEntry);
    const refusal = `The browser did not let the page into the folder ${entry.name}. Use "Choose a folder" instead.`;
    return [folder.catch(() => Promise.reject(new InputError(refusal)))];
  });
  return Promise.all(dropped);
}

function chosenFolder(files: File[]): Folder[] {
  const [name] = files[0].webkitRelativePath.split('/');
  return [{ name, files: files.filter((file) => file.webkitRelativePath === `${name}/${file.name}`) }];
}

/** Calls `open` with whatever is chosen, or dropped anywhere on the page. */
export function onPick(open: (items: Promise<Item[]>) => void): void {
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
