import type { Sample } from '../measure/sample.js';

/** One automatic choice, as a result records it. */
export interface Decision {
  choice:
    | 'core'
    | 'minDistance'
    | 'interaction'
    | 'range'
    | 'field'
    | 'aspect'
    | 'axialBlur'
    | 'cutoff'
    | 'margin'
    | 'moves'
    | 'smoothing';
  /** What was chosen: a length in the working unit, a count, a ratio or a word. */
  value: number | string;
  /** The rule, as a sentence. */
  rule: string;
  /** What the rule measured, and what it compared that with. A value that the user gave has neither. */
  statistic?: { name: string; value: number };
  threshold?: number;
  /** In a mixture, the pair of types. */
  types?: [string, string];
}

export function givenBy(choice: Decision['choice'], value: Decision['value'], flag: string): Decision {
  return { choice, value, rule: `Given with ${flag}.` };
}

/** The decisions about pair term `n`, with its types if it has any. */
export function aboutPair({ pairs, frames: { typeNames = [] } }: Sample, n: number, decisions: Decision[]): Decision[] {
  const { types } = pairs[n];
  return types ? decisions.map((each) => ({ ...each, types: [typeNames[types[0]], typeNames[types[1]]] })) : decisions;
}
