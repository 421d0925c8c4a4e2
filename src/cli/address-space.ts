/** Runs the command where its address space is limited, as by `ulimit -v` on a cluster. */
import { readFileSync } from 'node:fs';

/** Without this flag, each WebAssembly memory reserves 10 GB of addresses, of which it uses almost none. */
const FLAG = '--disable-wasm-trap-handler';

/** In bytes. Only Linux tells, and only there is the limit enforced. */
function addressLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** Starts this command again with the flag, if it needs that and Node has it, and returns whether it did. */
export async function rerunIfLimited(): Promise<boolean> {
  if (
    addressLimit() === Infinity ||
    process.execArgv.includes(FLAG) ||
    !process.allowedNodeEnvironmentFlags.has(FLAG)
  ) {
    return false;
  }
  const { spawn } = await import('node:child_process');
  // glibc reserves 64 MB for each thread that allocates, unless it is told otherwise.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env };
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    env,
  });
  // Ctrl-C reaches the child by itself, and a second one would end it at once.
  process.on('SIGINT', () => undefined);
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = await new Promise<[number | null, string | null]>((resolve) =>
    child.on('exit', (...end) => resolve(end)),
  );
  if (signal === 'SIGABRT' || signal === 'SIGTRAP' || signal === 'SIGSEGV') {
    process.stderr.write(
      'pairfit: the limit on virtual memory is too low for this run. Raise ulimit -v, or give --threads 1.\n',
    );
    process.exitCode = 2;
  } else process.exitCode = code ?? 130;
  return true;
}
