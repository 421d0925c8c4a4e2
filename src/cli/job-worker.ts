/** The thread that `inWorker` starts. */
import '../node/platform.js';
import { parentPort, workerData } from 'node:worker_threads';
import { silenceConsole } from './failures.js';
import type { WorkerMessage } from './in-worker.js';

silenceConsole();
const post = (message: WorkerMessage): void => parentPort?.postMessage(message);
const controller = new AbortController();
parentPort?.on('message', () => controller.abort());

try {
  const { run } = await import(workerData.url);
  const onProgress = (event: unknown): void => post({ kind: 'event', event });
  post({ kind: 'result', result: await run(workerData.input, { onProgress, signal: controller.signal }) });
} catch (error) {
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  post({ kind: 'error', name, message, stack });
}
