/** What `fit` and `check` both report, once there is a potential and a table of conditions for it. */
import type { Potential } from '../../../models/potential.js';
import { errorOfSum } from '../../../search/blocks.js';
import type { ConditionTable } from '../../../search/conditions.js';
import { halvesAgree } from '../../../search/halves.js';
import { EVEN_WEIGHTS, type PartWeights } from '../../../search/loss.js';
import type { Request } from '../../../search/request.js';
import { judge, sumRuleResiduals, type Trial, testsOf } from '../../../search/verdict.js';
import { definedOptions } from '../../base/options.js';
import { lengthText } from '../../base/units.js';
import { VERSION } from '../../base/version.js';
import {
  anisotropyWarning,
  correlatedFramesWarning,
  halvesWarning,
  strongNoiseWarning,
} from '../../diagnose/fit-warnings.js';
import { frameCount } from '../../frames/frames.js';
import { correctedTemperatures } from '../../measure/corrected.js';
import { tileCount } from '../../measure/layout.js';
import type { Runner } from '../../measure/runner.js';
import { summariseTemperatures, type TemperatureRequest, type TemperatureSums } from '../../measure/temperatures.js';
import { glimpseTemperatures, temperatureRequest } from '../../measure/weighted-temperatures.js';
import type { Weighting } from '../../measure/weighting.js';
import { type PotentialResult, SCHEMA_VERSION, summarise } from '../result.js';
import { exclusionsOf } from './exclusions.js';
import type { Prepared } from './prepare.js';

export interface Evidence {
  potential: Potential;
  request: Request;
  table: ConditionTable;
  trial: Trial;
  /** Reasons why even a potential that passes says too little. */
  doubts?: string[];
  /** The run is being stopped: the temperatures are to come from a subset, with no correction. */
  brief?: boolean;
  /** The temperatures are to have this weighting and no core of their own. */
  plain?: Weighting;
}

export interface Findings {
  report: Omit<PotentialResult, 'model' | 'parameters' | 'potential'>;
  /** How the temperatures were summed, and the sums. */
  request: TemperatureRequest;
  sums: TemperatureSums;
}

/** The verdict weighs every part alike, but for isotropy once the aspect has been fitted to it. */
export function verdictWeights({ aspect }: Prepared): PartWeights {
  return { ...EVEN_WEIGHTS, isotropy: aspect ? 0 : 1 };
}

/** Measures the temperatures for the potential, and gives the verdict and the warnings. */
export async function findingsOf(prepared: Prepared, evidence: Evidence, run: Runner): Promise<Findings> {
  const { selected, sample, aspect, aspectZ, stuck } = prepared;
  const { potential, table, trial, brief } = evidence;
  const { blocks } = trial.loss;
  const weighted = temperatureRequest(sample, evidence.request, potential);
  const request = evidence.plain ? { ...weighted, weighting: evidence.plain, core: undefined } : weighted;
  const { layout, weighting } = request;
  const glimpse = brief ? await glimpseTemperatures(sample, request, run) : undefined;
  const { plain, sums } = glimpse
    ? { plain: undefined, sums: glimpse.sums }
    : await correctedTemperatures(sample, request, run);
  const { temperatures, sumRule, pressure } = summariseTemperatures(
    sums,
    glimpse?.errorOf ?? ((terms) => errorOfSum(terms, blocks)),
  );
  const verdict = judge(trial, (r) => lengthText(r, selected), evidence.doubts);
  const tested = verdict.pValue !== null;
  const warnings = [
    ...prepared.warnings,
    plain && correlatedFramesWarning(plain, blocks, sample.survey.repeats),
    tested ? anisotropyWarning(testsOf(trial).isotropy.pValue, temperatures.anisotropy.value) : undefined,
    tested ? halvesWarning(halvesAgree(table, trial.loss, Array.from(trial.force)), selected) : undefined,
    strongNoiseWarning(sample, potential.force(Math.max(sample.survey.contact, table.nodes[0]))),
    tested
      ? undefined
      : {
          code: 'few-data',
          message: `${verdict.reasons[0]} Do not rely on the numbers. Record more frames, a longer run or a larger field of view.`,
        },
  ].filter((warning) => warning !== undefined);
  const settings = {
    cutoff: potential.cutoff,
    minDistance: evidence.request.minDistance,
    reach: evidence.request.reach,
    blockFrames: Math.round(frameCount(selected) / blocks.stretches),
    tiles: tileCount(layout),
    blocks: blocks.count,
  };
  const report = {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    data: summarise(selected),
    settings,
    ...(aspect && { aspect }),
    ...(aspectZ && { aspectZ }),
    temperatures,
    sumRule: { ...sumRule, residual: sumRuleResiduals(trial) },
    pressure,
    verdict,
    warnings,
    exclusions: exclusionsOf(selected, sample, weighting.edge.inner, stuck),
  };
  return { report, request, sums };
}

/** The options as a result records them: those in force, but for the threads, which change nothing. */
export function settingsOf({ threads: _, ...options }: { threads?: number }): Record<string, unknown> {
  return definedOptions(options);
}
