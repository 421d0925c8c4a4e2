import { provideNlopt } from '../../search/nlopt.js';

/**
 * Gives the search NLopt from the text of nlopt-js. That package asks for Node's modules, so no bundler can import it
 * for a browser; and as text it stays apart from our code, and replaceable, as its licence requires.
 */
export function provideNloptText(load: () => Promise<string>): void {
  provideNlopt(async (standIns) => {
    const module = { exports: {} };
    const names = ['module', 'exports', 'require', 'global', 'window', 'document', 'process', ...Object.keys(standIns)];
    const run = new Function(...names, await load());
    // It decodes its binary with `window.atob`, which a worker has under another name.
    run(module, module.exports, () => ({}), globalThis, globalThis, {}, undefined, ...Object.values(standIns));
    return module.exports;
  });
}
