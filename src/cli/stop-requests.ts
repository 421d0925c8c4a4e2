import { readFileSync } from 'node:fs';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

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

/** Calls `stop` on q, Ctrl-C or a signal to end, until `release`. `keys` says whether q can be heard. */
export function listenForStop(stop: () => void): { keys: boolean; release(): void } {
  const { stdin } = process;
  const keys = stdin.isTTY === true && !inBackground();
  const onKeys = (typed: Buffer): void => {
    if (['q', 'Q', '\x03'].some((key) => typed.includes(key))) stop();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  if (keys) stdin.setRawMode(true).on('data', onKeys);
  return {
    keys,
    release() {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      if (keys) stdin.setRawMode(false).off('data', onKeys).pause();
    },
  };
}
