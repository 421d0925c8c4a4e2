/**
 * The script of the page's workers. The first message is the text of nlopt-js. The others are requests, and each
 * brings a port, for its progress, its stop and its answer.
 */

import { type CompareOptions, compare } from '../analyses/fit/compare.js';
import { type FitOptions, fit } from '../analyses/fit/fit.js';
import { type InspectOptions, inspect } from '../analyses/inspect.js';
import { fitSteps } from '../analyses/steps/fit-steps.js';
import type { StepsOptions } from '../analyses/steps/options.js';
import type { Control, ProgressEvent } from '../base/progress.js';
import { blobSource } from '../browser/blob-source.js';
import { provideNloptText } from '../browser/nlopt.js';
import { readResult } from '../browser/read.js';
import { readOverlapTable } from '../formats/overlap-table.js';
import type { Frames } from '../frames/frames.js';
import { type Fault, faultOf } from './fault.js';
import { simulateExample } from './tasks/example.js';
import { loadFilm, readStill } from './tasks/film.js';
import { drawLive } from './tasks/live.js';
import { open } from './tasks/open.js';
import { present } from './tasks/present.js';
import { fitSeries } from './tasks/samples.js';

/** Milliseconds between reports on one stage. */
const REPORT_INTERVAL = 50;

type Job<Options> = { frames: Frames; options: Options };

const TASKS = {
  open,
  simulateExample,
  inspect: ({ frames, options }: Job<InspectOptions>, control: Control) => inspect(frames, { ...options, ...control }),
  fit: ({ frames, options }: Job<FitOptions>, control: Control) => fit(frames, { ...options, ...control }),
  compare: ({ frames, options }: Job<CompareOptions>, control: Control) => compare(frames, { ...options, ...control }),
  fitSteps: ({ frames, options }: Job<StepsOptions>, control: Control) => fitSteps(frames, { ...options, ...control }),
  fitSeries,
  readResult,
  readOverlap: (file: File) =>
    readOverlapTable(blobSource(file, file.name)).catch((error) =>
      Promise.reject(Object.assign(error, { flag: '--overlap' })),
    ),
  loadFilm,
  readStill,
  drawLive,
  present,
};

export type Tasks = typeof TASKS;

export interface Request {
  task: keyof Tasks;
  input: unknown;
}

export type Reply =
  { kind: 'event'; event: ProgressEvent } | { kind: 'result'; result: unknown } | { kind: 'error'; fault: Fault };

/** The memory of any frames in a result, which is handed over rather than copied. */
function buffersOf(result: unknown): ArrayBuffer[] {
  const arrays = Object.values(Object(result).frames ?? {}).filter(ArrayBuffer.isView);
  return [...new Set(arrays.map(({ buffer }) => buffer))].filter((buffer) => buffer instanceof ArrayBuffer);
}

async function answer({ task, input }: Request, port: MessagePort): Promise<void> {
  const post = (reply: Reply, buffers: ArrayBuffer[] = []): void => port.postMessage(reply, buffers);
  const stop = new AbortController();
  port.onmessage = () => stop.abort();
  let reported = { stage: '', time: 0 };
  const onProgress = (event: ProgressEvent): void => {
    if (event.type === 'stage') {
      if (event.stage === reported.stage && performance.now() - reported.time < REPORT_INTERVAL) return;
      reported = { stage: event.stage, time: performance.now() };
    }
    post({ kind: 'event', event });
  };
  try {
    const result = await TASKS[task](input as never, { onProgress, signal: stop.signal });
    post({ kind: 'result', result }, buffersOf(result));
  } catch (error) {
    post({ kind: 'error', fault: faultOf(error) });
  }
}

/** A pass pauses with this, where it exists. The timer that it would otherwise use rests 4 ms in every 34. */
function setImmediate(resume: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    resume();
  };
  port2.postMessage(undefined);
}

Object.assign(globalThis, { setImmediate });
addEventListener('message', ({ data, ports }: MessageEvent<string | Request>) => {
  if (typeof data === 'string') provideNloptText(async () => data);
  else void answer(data, ports[0]);
});
