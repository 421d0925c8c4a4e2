/** The models that `fit` knows by name. Those in closed form are listed in `models/list.ts`. */

import { type CustomModel, customModel } from '../../../models/custom.js';
import type { Model, Sketch } from '../../../models/model.js';
import { polynomial } from '../../../models/polynomial.js';
import { screenedCoulombModel } from '../../../models/screened-coulomb-model.js';
import { spline } from '../../../models/spline.js';
import { coulombTies } from '../../../search/law-ties.js';
import type { Units } from '../../base/units.js';
import { densityOf } from '../../frames/frames.js';
import type { TypePair } from '../../frames/labels.js';
import { pairCode, typeShares } from '../../frames/labels.js';
import { hardDiameterOf } from '../../measure/core.js';
import type { Sample } from '../../measure/sample.js';
import { isMixture } from '../../measure/sample.js';
import { bjerrumLengthIn } from '../given-potential/medium.js';
import { checkFormulaUsed, checkNames, isLawSum, type LawSum, PARTS, partsOf } from '../laws/names.js';
import { lawModel, lawToFit } from './law-model.js';
import type { ChosenModel, ModelSettings, OwnSettings } from './model-settings.js';
import { contactOf, typeDiameters } from './type-sizes.js';

/** Enough turns for a wall, a well and a barrier. A higher degree follows more, but widens the band. */
export const DEFAULT_DEGREE = 5;

const SHAPELESS = {
  spline: (): ChosenModel => ({ model: spline, warnings: [] }),
  polynomial: ({ degree = DEFAULT_DEGREE, cutoff }: ModelSettings): ChosenModel => ({
    model: polynomial(degree, cutoff !== undefined),
    warnings: [],
    size: degree + 1,
  }),
};

export const SHAPELESS_NAMES = Object.keys(SHAPELESS) as (keyof typeof SHAPELESS)[];

export type ModelName = keyof typeof SHAPELESS | LawSum;

/** What a menu offers: each model alone, and DLVO. */
export const MODEL_NAMES: ModelName[] = [...SHAPELESS_NAMES, ...PARTS, 'screened-coulomb+van-der-waals'];

const CONSTRAINTS = ['start', 'bounds', 'fix'] as const;

export function isConstrained(settings: OwnSettings): boolean {
  return CONSTRAINTS.some((option) => Object.keys(settings[option] ?? {}).length > 0);
}

export function chooseModel(given: ModelName | CustomModel, settings: ModelSettings, units: Units): ChosenModel {
  checkSettingsUsed([given], settings);
  if (typeof given === 'object')
    return { model: customModel(given), warnings: [], size: Object.keys(given.parameters).length };
  if (!isLawSum(given)) return SHAPELESS[given](settings);
  if (given !== 'screened-coulomb' || isConstrained(settings)) return lawModel(given, settings, units);
  // Alone and free, it has a start in closed form, and the coordinates in which the paper's loss is solved.
  const { bjerrumLength, warnings } = settings.diameter
    ? bjerrumLengthIn(units, settings.bjerrumLength)
    : { bjerrumLength: 1, warnings: [] };
  return { model: screenedCoulombModel({ ...settings, bjerrumLength }), warnings, size: 2 };
}

/** The same model, whose sketches are told what is known of the sample unless they say otherwise. */
function informed(model: Model, known: Pick<Sketch, 'hardCore' | 'sample'>): Model {
  return model.kind === 'linear' ? model : { ...model, family: (sketch) => model.family({ ...known, ...sketch }) };
}

/** The model for these data. In a mixture each pair of types has its own diameter and hard core. */
export function modelFor(
  given: ModelName | CustomModel,
  settings: ModelSettings,
  units: Units,
  data: Sample,
): ChosenModel {
  const { frames, survey, pairs } = data;
  const sample = { density: densityOf(frames), dimension: frames.dimension };
  const own = (core: Sample['survey'], diameter = settings.diameter): ChosenModel => {
    const chosen = chooseModel(given, { ...settings, diameter }, units);
    return { ...chosen, model: informed(chosen.model, { hardCore: hardDiameterOf(core), sample }) };
  };
  if (!isMixture(data)) return own(survey);
  const diameters = typeDiameters(frames, typeShares(frames), { ...settings, model: given });
  const all = pairs.map((pair) => own(pair.survey, diameters && contactOf(diameters, pair.types as TypePair)));
  const [first] = all;
  if (first.model.kind === 'linear') return first;
  const models = new Map(
    pairs.map(({ types }, n) => [pairCode(types), all[n].model as typeof first.model & { kind: 'parametric' }]),
  );
  const whole = first.model;
  const chargesFree = settings.fix?.charge === undefined && settings.fix?.referenceEnergy === undefined;
  const model: Model = {
    ...whole,
    family: (sketch, types) => (models.get(pairCode(types)) ?? whole).family(sketch),
    ties: partsOf(given).includes('screened-coulomb')
      ? (families, types) => coulombTies(families, types, chargesFree)
      : undefined,
  };
  return { ...first, model };
}

function parameterNamesOf(model: ModelName | CustomModel, settings: ModelSettings): string[] {
  return isLawSum(model) ? Object.keys(lawToFit(model, settings).parameters) : [];
}

/** Refuses a formula or the name of a parameter that belongs to none of the models. */
export function checkSettingsUsed(models: readonly (ModelName | CustomModel)[], settings: ModelSettings): void {
  checkFormulaUsed(models, settings.formula);
  const known = models.flatMap((model) => parameterNamesOf(model, settings));
  for (const option of CONSTRAINTS) checkNames(`--${option}`, settings[option], known);
}

/** Of the settings for several models, the part that is this one's. */
export function ownSettings(model: ModelName | CustomModel, settings: ModelSettings): OwnSettings {
  const names = parameterNamesOf(model, settings);
  const own = <Value>(all: Record<string, Value> = {}): Record<string, Value> | undefined => {
    const entries = Object.entries(all).filter(([name]) => names.includes(name));
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  return {
    formula: partsOf(model).includes('formula') ? settings.formula : undefined,
    start: own(settings.start),
    bounds: own(settings.bounds),
    fix: own(settings.fix),
  };
}
