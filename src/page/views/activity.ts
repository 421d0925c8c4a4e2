/** The work that the user is waiting for: its progress and its stop. */
import type { Control, ProgressEvent } from '../../base/progress.js';
import { byId } from '../dom.js';
import { faultOf } from '../fault.js';
import { explain, showNotice } from './messages.js';

/** What is said when work of each kind is stopped. One of each can run, so that a wrong file does not end a fit. */
const STOPPED = {
  open: 'Stopped. Nothing was opened.',
  read: 'The reading was stopped.',
  fit: 'Stopped before there was a result.',
};

type Kind = keyof typeof STOPPED;

export interface Watched extends Required<Control> {
  /** Whether it was cancelled or newer work has taken its place, after which it must change nothing. */
  replaced(): boolean;
}

interface Job {
  controller: AbortController;
  stage: string;
  fraction?: number;
}

export class Activity {
  readonly #stop = byId<HTMLButtonElement>('stop');
  readonly #bar = byId<HTMLProgressElement>('progress');
  /** The newest comes last. */
  readonly #jobs = new Map<Kind, Job>();
  #closing = '';

  constructor(private readonly onEnd: () => void) {
    this.#stop.onclick = () => {
      for (const job of this.#jobs.values()) {
        job.stage = 'Stopping';
        job.controller.abort();
      }
      this.#show();
    };
  }

  isRunning(kind: Kind): boolean {
    return this.#jobs.has(kind);
  }

  /** Sets what is said once nothing runs. */
  conclude(text: string): void {
    this.#closing = text;
    this.#show();
  }

  cancel(kind: Kind): void {
    this.#jobs.get(kind)?.controller.abort();
    if (this.#jobs.delete(kind)) this.#show();
  }

  /** Cancels earlier work of its kind, and runs this. What it returns is the closing word. */
  async run(kind: Kind, stage: string, work: (control: Watched) => Promise<string | undefined>): Promise<void> {
    this.#jobs.get(kind)?.controller.abort();
    this.#jobs.delete(kind);
    const job: Job = { controller: new AbortController(), stage };
    const { signal } = job.controller;
    this.#jobs.set(kind, job);
    const replaced = (): boolean => this.#jobs.get(kind) !== job;
    const onProgress = (event: ProgressEvent): void => {
      if (event.type !== 'stage' || signal.aborted) return;
      Object.assign(job, { stage: event.stage, fraction: event.fraction });
      this.#show();
    };
    this.conclude('');
    const closing = await work({ onProgress, signal, replaced }).catch((error) => {
      if (signal.aborted) return STOPPED[kind];
      showNotice(explain(faultOf(error)));
      return undefined;
    });
    if (replaced()) return;
    this.#jobs.delete(kind);
    this.onEnd();
    this.conclude(closing ?? this.#closing);
  }

  #show(): void {
    const job = [...this.#jobs.values()].at(-1);
    if (!job && document.activeElement === this.#stop)
      byId(byId<HTMLButtonElement>('fit').disabled ? 'state' : 'fit').focus({ preventScroll: true });
    this.#stop.disabled = !job;
    this.#bar.hidden = !job;
    if (job?.fraction === undefined) this.#bar.removeAttribute('value');
    else this.#bar.value = job.fraction;
    const text = job?.stage ?? this.#closing;
    if (byId('status').textContent !== text) byId('status').textContent = text;
  }
}
