/** The one line, and the exit status, for each way in which a command can fail. */
import { VERSION } from '../base/version.js';
import { ADDRESS_LIMIT } from '../node/address-space.js';

export interface Failure {
  line: string;
  status: number;
}

const MORE_MEMORY = `${ADDRESS_LIMIT < Infinity ? 'Raise ulimit -v' : 'Allow it more'}, or give --threads 1 or less data.`;

/** The end of a supervised process. */
export function crashed(signal: string): Failure {
  return {
    line: `The run was ended by ${signal}, most likely because it had too little memory. ${MORE_MEMORY}`,
    status: 2,
  };
}

const LIMITS: Record<string, string> = {
  EMFILE: 'The limit on open files is too low for this run. Raise ulimit -n.',
  EAGAIN: 'The system refused another process or thread. Raise ulimit -u, or give --threads 1.',
};

/** V8 gives these errors no code. */
const ALLOCATION = /allocation failed|out of memory|could not allocate|WebAssembly\.(Memory|Instance)/i;

function lacksMemory({ name, code, message }: NodeJS.ErrnoException): boolean {
  const codes = ['ENOMEM', 'ERR_MEMORY_ALLOCATION_FAILED', 'ERR_WORKER_OUT_OF_MEMORY'];
  return (
    codes.includes(code ?? '') ||
    (['RangeError', 'RuntimeError', 'DataCloneError'].includes(name) && ALLOCATION.test(message))
  );
}

/** Errors are told by name, since one from a worker thread has lost its class. Libraries may throw any value. */
export function failureOf(thrown: unknown): Failure {
  const error: NodeJS.ErrnoException = Object(thrown);
  if (error.name === 'InputError') return { line: error.message, status: 2 };
  if (error.name === 'AbortError') return { line: 'stopped before there was a result.', status: 130 };
  if (lacksMemory(error)) return { line: `There is too little memory for this run. ${MORE_MEMORY}`, status: 2 };
  if (Object.hasOwn(LIMITS, error.code ?? '')) return { line: LIMITS[error.code ?? ''], status: 2 };
  const fault = ownFault(typeof thrown === 'object' ? `${error.name}: ${error.message}` : String(thrown));
  return process.env.PAIRFIT_DEBUG && error.stack ? { ...fault, line: `${fault.line}\n${error.stack}` } : fault;
}

/** A message may quote a stack or source code after its first line, or be endless. */
export function ownFault(what: string): Failure {
  const brief = what.split('\n')[0].slice(0, 160).replace(/\.$/, '');
  return {
    line: `This is a fault of pairfit ${VERSION}, not of your data (${brief}). Please report it; PAIRFIT_DEBUG=1 shows where it happened.`,
    status: 1,
  };
}

/** Our code never uses the console. Libraries print there, with stack traces, what they then also throw. */
export function silenceConsole(): void {
  if (!process.env.PAIRFIT_DEBUG) console.error = console.warn = () => undefined;
}
