import type { FitResult, PotentialResult } from './result.js';

export type SavedResult = FitResult | (PotentialResult & { analysis?: 'check' });
