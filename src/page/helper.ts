/** Runs tasks in a worker, so that the page never waits for one. */
import type { Control, ProgressEvent } from '../base/progress.js';
import { byId } from './dom.js';
import type { Reply, Request, Tasks } from './worker.js';

/** Milliseconds that a stopped fit has to hand back its best result. */
const GRACE = 5000;

type InputOf<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type OutputOf<Name extends keyof Tasks> = ReturnType<Tasks[Name]>;

let script: Promise<string> | undefined;

async function unpackScript(): Promise<string> {
  const text = atob(byId('worker').textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const unpacked = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).blob();
  return URL.createObjectURL(new Blob([unpacked], { type: 'text/javascript' }));
}

function startWorker(url: string): Worker {
  const worker = new Worker(url);
  worker.postMessage(byId('nlopt').textContent ?? '');
  return worker;
}

export class Helper {
  #worker: Promise<Worker> | undefined;

  /** A call does this too, but then has to wait for it. */
  start(): Promise<Worker> {
    script ??= unpackScript();
    this.#worker ??= script.then(startWorker);
    return this.#worker;
  }

  /** Once `signal` is aborted the task is asked to stop. If it has not answered after `grace`, the call rejects. */
  async call<Name extends keyof Tasks>(
    task: Name,
    input: InputOf<Name>,
    { onProgress, signal }: Control = {},
    grace = 0,
  ): Promise<Awaited<OutputOf<Name>>> {
    const worker = await this.start();
    signal?.throwIfAborted();
    const { port1: port, port2: theirs } = new MessageChannel();
    const answer = new Promise<unknown>((resolve, reject) => {
      signal?.addEventListener('abort', () => {
        port.postMessage('stop');
        setTimeout(() => reject(signal.reason), grace);
      });
      worker.onerror = ({ message }) => reject(new Error(message || 'The browser did not start the worker.'));
      port.onmessageerror = () => reject(new RangeError('Out of memory'));
      port.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if (reply.kind === 'event') onProgress?.(reply.event as ProgressEvent);
        else if (reply.kind === 'result') resolve(reply.result);
        else reject(Object.assign(new Error(), reply.fault));
      };
    });
    const request: Request = { task, input };
    worker.postMessage(request, [theirs]);
    return answer.finally(() => port.close()) as Promise<Awaited<OutputOf<Name>>>;
  }

  async end(): Promise<void> {
    (await this.#worker)?.terminate();
  }
}

/** A task that ends within this many milliseconds has used little memory, and leaves its worker to the next. */
const BRIEF = 3000;

const idle: Helper[] = [];

function keepOneReady(): void {
  if (idle.length === 0) idle.push(new Helper());
  void idle[0].start();
}

keepOneReady();

/** Runs a task in a worker that does nothing else, so that ending it frees all its memory. */
export async function runAlone<Name extends keyof Tasks>(
  task: Name,
  input: InputOf<Name>,
  control: Control,
): Promise<Awaited<OutputOf<Name>>> {
  const helper = idle.pop() ?? new Helper();
  const start = performance.now();
  let isSound = false;
  try {
    const output = await helper.call(task, input, control, task === 'fit' ? GRACE : 0);
    isSound = !control.signal?.aborted;
    return output;
  } finally {
    if (isSound && performance.now() - start < BRIEF) idle.push(helper);
    else void helper.end();
    keepOneReady();
  }
}
