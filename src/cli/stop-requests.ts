import { readFileSync } from 'node:fs';
import { onInterrupt } from './ending.js';

/** A job in the background is suspended if it takes the keyboard. Only Linux tells, through its process groups. */
function inBackground(): boolean {
  try {
    const [, , group, , , foregroundGroup] = readFileSync('/proc/self/stat', 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return foregroundGroup !== '-1' && foregroundGroup !== group;
  } catch {
    return false;
  }
}

/** Calls `stop` on q or Ctrl-C, until `release`. `keys` says whether q can be heard. */
export function listenForStop(stop: () => void): { keys: boolean; release(): void } {
  const { stdin } = process;
  const keys = stdin.isTTY === true && !inBackground();
  const onKeys = (typed: Buffer): void => {
    if (['q', 'Q', '\x03'].some((key) => typed.includes(key))) stop();
  };
  const ignoreInterrupts = onInterrupt(stop);
  if (keys) stdin.setRawMode(true).on('data', onKeys);
  return {
    keys,
    release() {
      ignoreInterrupts();
      if (keys) stdin.setRawMode(false).off('data', onKeys).pause();
    },
  };
}

/** Runs work that Ctrl-C asks to stop, so that it can return what it has. A second Ctrl-C ends the process. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = onInterrupt(() => controller.abort());
  try {
    return await work(controller.signal);
  } finally {
    release();
  }
}
