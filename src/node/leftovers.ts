/** Drafts and new folders, which must not stay if the process ends before its files are complete. */
import { rmdirSync, unlinkSync } from 'node:fs';

const paths = new Set<string>();
let watcher: ((paths: string[]) => void) | undefined;

/** `watch` is given the whole list whenever it changes, so that another process can clear up after a crash. */
export function watchLeftovers(watch: (paths: string[]) => void): void {
  watcher = watch;
}

/** Call it before the file or folder is made. */
export function addLeftover(path: string): void {
  paths.add(path);
  watcher?.([...paths]);
}

export function forgetLeftovers(finished: readonly string[]): void {
  for (const path of finished) paths.delete(path);
  watcher?.([...paths]);
}

/** The latest goes first. A folder goes only if it is empty. */
export function removeLeftovers(listed: readonly string[] = [...paths]): void {
  for (const path of listed.toReversed()) {
    for (const remove of [unlinkSync, rmdirSync]) {
      try {
        remove(path);
      } catch {
        // It is of the other kind, or is gone, or holds something of the user's.
      }
    }
  }
}
