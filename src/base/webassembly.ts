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
  return new WebAssembly.Instance(module).exports as Exports;
}
