import type { CheckResult } from '../../analyses/check/result.js';
import { doubtsAbout } from '../../analyses/export.js';
import type { ComparisonResult } from '../../analyses/fit/compare.js';
import type { FitResult } from '../../analyses/result.js';
import type { SavedResult } from '../../analyses/saved-result.js';
import type { StepsResult } from '../../analyses/steps/fit-steps.js';
import { InputError } from '../../base/errors.js';
import { curveFiles } from '../../formats/potential-csv.js';
import { jsonOf, RESULT_REMEDY } from '../../formats/saved-result.js';
import { exportPotential } from '../../present/export.js';
import { fitFiles } from '../../present/fit-files.js';
import { repulsiveTruth } from '../../present/preset-truth.js';
import { checkReport } from '../../present/report/check-report.js';

export interface Presentable {
  result: SavedResult | ComparisonResult | StepsResult;
  /** The command line that makes it, where that is known. It does not repeat a fit that was stopped. */
  command?: string;
  /** Whether it is a fit of the example, whose truth is known. */
  withTruth?: boolean;
  /** The file that it was read from. */
  savedAs?: string;
}

export interface Presented {
  /** What `--out` saves, by name. */
  files: Record<string, string>;
  /** The table for LAMMPS, if one can be made, and what its user should know, or else why not. */
  lammps: { table?: string; doubts: string[] };
}

/** The verdict says these already, and in its own place. */
const IN_THE_VERDICT = ['inconsistent', 'undetermined', 'unfinished'];

function lammpsOf(result: SavedResult): Presented['lammps'] {
  try {
    const doubts = doubtsAbout(result, {}).filter(({ code }) => !IN_THE_VERDICT.includes(code));
    return { table: exportPotential(result), doubts: doubts.map(({ message }) => message) };
  } catch (error) {
    if (error instanceof InputError) return { doubts: [error.message] };
    throw error;
  }
}

export async function present({ result, withTruth, savedAs, ...rest }: Presentable): Promise<Presented> {
  const command = (result as FitResult).finished === false ? undefined : rest.command;
  try {
    const report =
      result.analysis === 'check'
        ? { ...curveFiles(result), ...(await checkReport(result as CheckResult, { command })) }
        : await fitFiles(result as FitResult, { command, truth: withTruth ? repulsiveTruth() : undefined });
    // Several models or a series have no one curve to export.
    const lammps = 'fits' in result || (result as FitResult).series ? { doubts: [] } : lammpsOf(result as SavedResult);
    return { files: { 'result.json': jsonOf(result), ...report }, lammps };
  } catch (error) {
    // Reading a result checks only the fields that every release has, and the report shows more.
    if (savedAs === undefined || !(error instanceof TypeError)) throw error;
    throw new InputError(`${savedAs} lacks fields that the report shows. ${RESULT_REMEDY}`);
  }
}
