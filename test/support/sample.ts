import { surveyPairs } from '../../src/measure/survey.js';

/** Frames of one type as a pass takes them, with no corrections. `changes` replace parts of the survey. */
export async function plainSample(frames, run, options = {}, changes = {}) {
  const survey = { ...(await surveyPairs(frames, run)), ...changes };
  return {
    frames,
    survey,
    pairs: [{ frames, survey }],
    rarePairs: [],
    corrections: [],
    orders: [],
    seed: 1,
    ...options,
  };
}
