/** The public API in a browser. Whatever is exported here keeps working in later releases. */
import { provideNloptText } from './browser/nlopt.js';

provideNloptText(async () => (await import('./browser/nlopt-text.js')).default);

export type { FileContent } from './browser/blob-source.js';
export { locate, readFrames, readResult } from './browser/read.js';
export * from './portable.js';
