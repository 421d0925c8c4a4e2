import './platform.js';
import { InputError } from '../base/errors.js';
import { doNextTask, type Job } from '../measure/pass.js';

/**
 * Does tasks until none is left, and returns how many. Bad input comes back as its message, since an error's class
 * does not cross threads.
 */
export default function work(job: Job): number | string {
  try {
    let done = 0;
    while (doNextTask(job) >= 0) done++;
    return done;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
