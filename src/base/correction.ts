import type { Estimate } from './progress.js';

/** What was done about one fault of the recording. */
export interface Correction {
  /** The fault, such as `motion-blur`. It is the code of its warning, if it has one. */
  name: string;
  /** Whether its size was measured from the data, or given by an option. */
  origin: 'measured' | 'given';
  /** What was applied, with lengths in the working unit. The error is 0 where none is known. */
  values: Record<string, Estimate>;
  /** In a joint fit, the name of the sample. */
  sample?: string;
  /** The same in a few words, as the summary prints it after "Corrected". */
  description: string;
}
