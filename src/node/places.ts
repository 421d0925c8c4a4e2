/** Which file a name stands for, whatever its spelling and whatever links lie on the way. */
import { fstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

/** As in Linux. */
const MOST_LINKS = 40;

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The device and inode of a regular file or a folder. Pipes and terminals have none, since nothing in them is lost. */
export function identityOf(file: string | number): string | undefined {
  return attempt(() => {
    const stats = typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    if (!stats.isFile() && !stats.isDirectory()) return undefined;
    // Some network drives number every file 0.
    if (stats.ino === 0n) return typeof file === 'number' ? undefined : realpathSync.native(file);
    return `${stats.dev}:${stats.ino}`;
  });
}

/**
 * Where a file of this name would be written once its folders were made: an absolute path with no links. Unlike
 * `path.resolve`, it follows a link before any `..` that comes after it.
 */
export function placeOf(path: string, links = 0): string {
  const real = attempt(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = placeOf(dirname(path), links);
  const place = join(folder, basename(path));
  const target = links < MOST_LINKS ? attempt(() => readlinkSync(place)) : undefined;
  return target === undefined ? place : placeOf(isAbsolute(target) ? target : folder + sep + target, links + 1);
}
