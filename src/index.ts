/** The public API. Whatever is exported here keeps working in later releases. */
import './node/platform.js';

export { locate } from './node/locate.js';
export { readFrames } from './node/read-frames.js';
export { readResult } from './node/read-result.js';
export * from './portable.js';
