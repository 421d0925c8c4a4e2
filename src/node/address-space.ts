/**
 * Life under a limit on virtual memory, as by `ulimit -v` on a cluster. Threads and WebAssembly reserve far more
 * addresses than they use, and V8 ends the whole process if it later finds none. So they are given a budget.
 */
import { readFileSync } from 'node:fs';

const [MB, GB] = [2 ** 20, 2 ** 30];

/** Without this flag, each WebAssembly memory reserves 10 GB of addresses, whatever its own maximum. */
export const NO_TRAP_HANDLER = '--disable-wasm-trap-handler';

/** The addresses of a thread's code, heap and stack. */
const THREAD_BYTES = 256 * MB;

/** How many WebAssembly memories a thread holds at once. */
const MEMORIES = { locate: 1, pass: 1, replica: 3 };

/** Only Linux has these files, and only there are the limits enforced. */
function numberIn(file: string, label: string): number {
  try {
    return Number(
      new RegExp(`^${label}\\s+(\\d+)`, 'm').exec(readFileSync(`/proc/self/${file}`, 'latin1'))?.[1] ?? Infinity,
    );
  } catch {
    return Infinity;
  }
}

/** In bytes, or Infinity. */
export const ADDRESS_LIMIT = numberIn('limits', 'Max address space');

/** That of `ulimit -d`, which counts only memory in use. */
export const dataLimit = (): number => numberIn('limits', 'Max data size');

/** The most that one of our WebAssembly memories may hold. A frame needs several times as much outside it. */
export const LARGEST_MEMORY = Math.min(ADDRESS_LIMIT / 10, 4 * GB);

const freeBytes = (): number => ADDRESS_LIMIT - 1024 * numberIn('status', 'VmSize:');

/** The maximum for a new WebAssembly memory, in bytes. Where addresses are short, those of dead memories are freed first. */
export function roomForMemory(): number {
  if (freeBytes() < Math.min(ADDRESS_LIMIT / 3, 4 * GB)) {
    try {
      // V8 collects its garbage before it refuses this.
      new WebAssembly.Memory({ initial: 2 ** 16 });
    } catch {}
  }
  return LARGEST_MEMORY;
}

/** How many more threads fit, if the calling thread keeps a memory and a quarter of the limit for its own work. */
export function threadsThatFit(worker: keyof typeof MEMORIES): number {
  if (ADDRESS_LIMIT === Infinity) return Infinity;
  const guarded = ![...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(NO_TRAP_HANDLER);
  const memory = guarded ? 10 * GB : LARGEST_MEMORY;
  return Math.floor((freeBytes() - memory - ADDRESS_LIMIT / 4) / (THREAD_BYTES + MEMORIES[worker] * memory));
}
