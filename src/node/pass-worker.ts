import { InputError } from '../base/errors.js';
import { doNextTask, type Job } from '../measure/pass.js';

/** Does tasks until none is left. Bad input comes back as its message, since an error's class does not cross threads. */
export default function work(job: Job): string | undefined {
  try {
    while (doNextTask(job) >= 0);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
