/**
 * Where memory runs out, V8 ends a process with a stack trace of its own; and a process that is busy for long hears no
 * signal. Where either is likely, the command runs in a second process, whose real stderr goes nowhere. The first
 * hears the signals, clears up, and says what happened.
 */
import type { StdioOptions } from 'node:child_process';
import { existsSync, fstatSync, statSync } from 'node:fs';
import { sum } from '../base/numbers.js';
import { ADDRESS_LIMIT, dataLimit, LARGEST_MEMORY, NO_TRAP_HANDLER } from '../node/address-space.js';
import { removeLeftovers, watchLeftovers } from '../node/leftovers.js';
import { deferEnding, endBySignal, onInterrupt, report, writeInFull } from './ending.js';
import { crashed } from './failures.js';

/** What the supervisor must undo if the command dies. */
interface Undo {
  leftovers?: string[];
  /** The text that gives the screen back. */
  screen?: string;
}

/** Holds the supervisor's process id, and the descriptor on which it passes the user's stderr. */
const MARK = 'PAIRFIT_SUPERVISOR';
const [SUPERVISOR, STDERR] = (process.env[MARK] ?? '').split(' ').map(Number);

/** In bytes. A second process adds about 50 ms, which a small run should not pay. */
const [SMALL_CONTAINER, LARGE_INPUT] = [2 ** 31, 2 ** 25];

/** Milliseconds after Ctrl-C within which the command must have stopped, and saved what it has. */
const PATIENCE = 30_000;

/** How V8, the C++ library and the kernel end a process that has no memory left. */
const CRASHES = ['SIGABRT', 'SIGTRAP', 'SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGKILL'];

export const isSupervised = SUPERVISOR === process.ppid && process.send !== undefined;

function memoryIsLimited(): boolean {
  const heap = /--max[-_](old[-_]space|heap)[-_]size/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));
  return (
    heap ||
    Math.min(ADDRESS_LIMIT, dataLimit()) < Infinity ||
    (process.constrainedMemory() || Infinity) < SMALL_CONTAINER
  );
}

function sizeOf(word: string): number {
  try {
    return statSync(word, { throwIfNoEntry: false })?.size ?? 0;
  } catch {
    return 0;
  }
}

/** `words` are those of the command line, of which some name files. */
export function needsSupervisor(words: readonly string[]): boolean {
  return !isSupervised && (memoryIsLimited() || sum(words.map(sizeOf)) > LARGE_INPUT);
}

export function tellSupervisor(undo: Undo): void {
  if (isSupervised) process.send?.(undo, () => undefined);
}

/** The memories of libraries, such as those of HDF5 and the dashboard, get the maximum that our own have. */
function addressFlags(): string[] {
  if (ADDRESS_LIMIT === Infinity || !process.allowedNodeEnvironmentFlags.has(NO_TRAP_HANDLER)) return [];
  return [NO_TRAP_HANDLER, `--wasm-max-mem-pages=${Math.floor(LARGEST_MEMORY / 2 ** 16)}`];
}

/** Passes on each descriptor that a word names, as a shell's <(…) does, and after those the user's stderr. */
function descriptorsFor(words: readonly string[]): { stdio: StdioOptions; stderr: number } {
  const named = words
    .map((word) => Number(/(?:^|=)(\/dev|\/proc\/self)\/fd\/(\d+)$/.exec(word)?.[2]))
    .filter((descriptor) => descriptor > 2 && existsSync(`/dev/fd/${descriptor}`));
  const stderr = Math.max(2, ...named) + 1;
  const heard = process.env.PAIRFIT_DEBUG || words.some((word) => /\/(dev\/stderr|fd\/2)$/.test(word));
  const kept = [0, 1, ...(heard ? [2] : []), ...named];
  const inherited = Array.from({ length: stderr }, (_, descriptor) =>
    kept.includes(descriptor) ? descriptor : 'ignore',
  );
  return { stdio: [...inherited, 2, 'ipc'], stderr };
}

/** Runs this command again in a second process, and ends as that does. */
export async function supervise(words: readonly string[]): Promise<void> {
  const { spawn } = await import('node:child_process');
  const { stdio, stderr } = descriptorsFor(words);
  // glibc reserves 64 MB for each thread that allocates, unless it is told otherwise.
  const env = {
    ...(ADDRESS_LIMIT < Infinity && { MALLOC_ARENA_MAX: '2' }),
    ...process.env,
    [MARK]: `${process.pid} ${stderr}`,
  };
  const child = spawn(process.execPath, [...addressFlags(), ...process.execArgv, ...process.argv.slice(1)], {
    stdio,
    env,
  });
  const undo: Undo = {};
  child.on('message', (more) => Object.assign(undo, more));
  onInterrupt(() => child.kill('SIGINT'), PATIENCE);
  let received: NodeJS.Signals | undefined;
  deferEnding((signal) => {
    received ??= signal;
    child.kill('SIGKILL');
  });
  const [status, signal] = await new Promise<[number | null, NodeJS.Signals | null]>((resolve, reject) =>
    child.on('error', reject).on('close', (...end) => resolve(end)),
  );
  deferEnding(undefined);
  removeLeftovers(undo.leftovers ?? []);
  if (signal && undo.screen) process.stdout.write(undo.screen);
  if (!signal) process.exitCode = status ?? 1;
  else if (!received && CRASHES.includes(signal)) report(crashed(signal));
  else endBySignal(received ?? signal);
}

/** In the supervised process: finds the user's stderr, and keeps the supervisor informed. */
export async function joinSupervisor(): Promise<void> {
  const [{ isatty, WriteStream }, { Socket }, { Writable }] = await Promise.all([
    import('node:tty'),
    import('node:net'),
    import('node:stream'),
  ]);
  const stats = fstatSync(STDERR);
  const stream = isatty(STDERR)
    ? new WriteStream(STDERR)
    : stats.isFIFO() || stats.isSocket()
      ? new Socket({ fd: STDERR, readable: false, writable: true })
      : new Writable({ write: writeInFull(STDERR) });
  Object.defineProperty(process, 'stderr', { value: stream });
  watchLeftovers((leftovers) => tellSupervisor({ leftovers }));
  process.once('disconnect', () => endBySignal('SIGTERM', true));
  process.channel?.unref();
}
