import { InputError } from './errors.js';

const PAGE = 2 ** 16;
const MEMORY_SECTION = 5;

const compiled = new Map<string, WebAssembly.Module>();

let largestMemory: (() => number) | undefined;

/** Where addresses are limited: what is asked, before each new memory, for the most bytes that it may hold. */
export function limitMemories(largest: () => number): void {
  largestMemory = largest;
}

/** A new instance, with its own memory, of a module that the build compiled from AssemblyScript and wrote in base64. */
export function instantiate<Exports>(binary: string): Exports {
  const largest = largestMemory?.();
  let module = compiled.get(binary);
  if (!module) {
    const text = atob(binary);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    module = new WebAssembly.Module(largest ? withMaximum(bytes, Math.floor(largest / PAGE)) : bytes);
    compiled.set(binary, module);
  }
  try {
    return new WebAssembly.Instance(module).exports as Exports;
  } catch (error) {
    throw error instanceof RangeError ? noAddressSpace() : error;
  }
}

/**
 * The module with a maximum for its memory, of which V8 would otherwise reserve 4 GB. After a header of eight bytes,
 * each section has an id and a size. That of the memory then has a count, a flag for a maximum, and the limits in pages.
 * Numbers are in LEB128.
 */
function withMaximum(bytes: Uint8Array<ArrayBuffer>, pages: number): Uint8Array<ArrayBuffer> {
  for (let start = 8; start < bytes.length; ) {
    let [at, size] = [start + 1, 0];
    do size += (bytes[at] & 127) * 128 ** (at - start - 1);
    while (bytes[at++] > 127);
    if (bytes[start] === MEMORY_SECTION && bytes[at] === 1 && bytes[at + 1] === 0) {
      const maximum = [(pages & 127) | 128, ((pages >> 7) & 127) | 128, pages >> 14];
      const section = [MEMORY_SECTION, size + maximum.length, 1, 1, ...bytes.subarray(at + 2, at + size), ...maximum];
      return Uint8Array.from([...bytes.subarray(0, start), ...section, ...bytes.subarray(at + size)]);
    }
    start = at + size;
  }
  return bytes;
}

export function noAddressSpace(): InputError {
  return new InputError(
    'WebAssembly could not reserve its memory, as happens under a limit on virtual memory. Raise ulimit -v; or give ' +
      '--threads 1, and run Node 20.15 or later with NODE_OPTIONS=--disable-wasm-trap-handler.',
    { code: 'out-of-memory' },
  );
}
