import { InputError } from './errors.js';

const compiled = new Map<string, WebAssembly.Module>();

/** A new instance, with its own memory, of a module that the build compiled from AssemblyScript and wrote in base64. */
export function instantiate<Exports>(binary: string): Exports {
  let module = compiled.get(binary);
  if (!module) {
    const text = atob(binary);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    module = new WebAssembly.Module(bytes);
    compiled.set(binary, module);
  }
  try {
    return new WebAssembly.Instance(module).exports as Exports;
  } catch (error) {
    throw error instanceof RangeError ? noAddressSpace() : error;
  }
}

export function noAddressSpace(): InputError {
  return new InputError(
    'WebAssembly could not reserve its memory, as happens under a limit on virtual memory. Raise ulimit -v; or give ' +
      '--threads 1, and run Node 20.15 or later with NODE_OPTIONS=--disable-wasm-trap-handler.',
    { code: 'out-of-memory' },
  );
}
