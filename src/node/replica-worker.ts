import './platform.js';
import { type Replica, type ReplicaJob, runReplica } from '../analyses/validate/replica.js';
import { InputError } from '../base/errors.js';

/** Bad input comes back as its message, since an error's class does not cross threads. */
export default function work(job: ReplicaJob): Promise<Replica | string> {
  return runReplica(job).catch((error) => (error instanceof InputError ? error.message : Promise.reject(error)));
}
