/** However the command ends early, it says why in one line, gives the terminal back and leaves no partial file. */
import { fstatSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { removeLeftovers } from '../node/leftovers.js';
import { cannotWrite } from '../node/write-whole.js';
import { plain } from '../present/plain.js';
import { type Failure, failureOf, ownFault, silenceConsole } from './failures.js';

/** Besides SIGINT. */
const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGXCPU', 'SIGALRM', 'SIGUSR2'] as const;

/** Milliseconds within which two interrupts are one Ctrl-C: npx and our supervisor pass on what the terminal also sent. */
const ECHO = 300;

const restorers = new Set<() => void>();
let work: { stop(): void; patience: number } | undefined;
let interruptedAt: number | undefined;
let deferred: ((signal: NodeJS.Signals) => void) | undefined;
let reported = false;

/** Has `restore` called if the command ends early, until the returned function is called. */
export function beforeEnding(restore: () => void): () => void {
  restorers.add(restore);
  return () => void restorers.delete(restore);
}

/**
 * Lets Ctrl-C ask the work to stop, so that it can return what it has, until the returned function is called. Work that
 * has not stopped within `patience` milliseconds, as when it waits on a pipe, is ended.
 */
export function onInterrupt(stop: () => void, patience = 5000): () => void {
  work = { stop, patience };
  return () => {
    work = undefined;
  };
}

/** While `handle` is set, it is called in place of ending by a signal: a supervisor must first see its process end. */
export function deferEnding(handle: typeof deferred): void {
  deferred = handle;
}

/** Only the first failure is told, since any other follows from it. */
export function report({ line, status }: Failure): void {
  if (reported) return;
  reported = true;
  process.exitCode = status;
  process.stderr.write(`pairfit: ${plain(line)}\n`);
}

function clearUp(): void {
  removeLeftovers();
  for (const restore of restorers) {
    try {
      restore();
    } catch {
      // The terminal may be gone.
    }
  }
}

function endNow(failure: Failure): never {
  clearUp();
  report(failure);
  process.exit();
}

/** Ends by the signal itself, as a shell's loop and a batch system expect. `silent` leaves the line to a supervisor. */
export function endBySignal(signal: NodeJS.Signals, silent = false): void {
  if (deferred) {
    deferred(signal);
    return;
  }
  clearUp();
  const cause = { SIGINT: 'Ctrl-C', SIGXCPU: 'the limit on CPU time' }[String(signal)] ?? `the signal ${signal}`;
  if (!silent) report({ line: `stopped by ${cause}.`, status: 128 + constants.signals[signal] });
  process.removeAllListeners(signal);
  if (process.platform === 'win32') process.exit();
  process.kill(process.pid, signal);
}

function interrupt(end: () => void): void {
  const now = performance.now();
  if (interruptedAt !== undefined && now - interruptedAt < ECHO) return;
  if (interruptedAt === undefined && work) {
    interruptedAt = now;
    setTimeout(() => work && end(), work.patience).unref();
    work.stop();
  } else end();
}

/**
 * Node writes to a redirected stdout once, and drops the rest without a word if the disk fills up meanwhile.
 * `writeFileSync` goes on until all is written or there is an error.
 */
export function writeInFull(descriptor: number) {
  return (chunk: Uint8Array, _: unknown, done: (error?: Error) => void): void => {
    try {
      writeFileSync(descriptor, chunk);
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  };
}

/** Runs the command. A `supervised` process leaves to its supervisor every signal but the one that may give a result. */
export async function guarded(command: () => Promise<void>, supervised: boolean): Promise<void> {
  silenceConsole();
  process.on('uncaughtException', (error) => endNow(failureOf(error)));
  process.on('unhandledRejection', (reason) => endNow(failureOf(reason)));
  process.on('SIGINT', () => interrupt(() => endBySignal('SIGINT', supervised)));
  for (const signal of supervised ? [] : ENDING_SIGNALS) process.on(signal, () => endBySignal(signal));

  // The work is worth finishing even if nobody hears of its progress.
  process.stderr.on('error', () => undefined);
  if (fstatSync(1).isFile()) process.stdout._write = writeInFull(1);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, such as `head`, is not an error.
    const closed = {
      line: 'stopped, since the program that was reading the output has closed the pipe.',
      status: Number(process.exitCode ?? 0),
    };
    endNow(error.code === 'EPIPE' ? closed : failureOf(cannotWrite('standard output', error)));
  });

  const stalled = (): void => endNow(ownFault('the work ended with no result'));
  process.once('beforeExit', stalled);
  await command().catch((error) => {
    // Only work that failed in an unforeseen way has anything left to restore, and it may still be running.
    if (restorers.size > 0) endNow(failureOf(error));
    report(failureOf(error));
  });
  process.off('beforeExit', stalled);
}
