import type { Frames } from '../frames/frames.js';

/** To follow any advice to record more: a sentence if the user's own window left positions out, and otherwise nothing. */
export function widerWindow({ source, warnings }: Frames): string {
  const cropped = source?.windowFrom === 'option' && warnings.some(({ code }) => code === 'rows-cropped');
  return cropped ? ' Or widen --window, which leaves positions out.' : '';
}
