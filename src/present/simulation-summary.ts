import { SPHERE_DIAMETER } from '../../models/law.js';
import { isLawName, LAWS } from '../../models/list.js';
import { isLawSum, partsOf } from '../analyses/laws/names.js';
import type { Simulation } from '../analyses/simulate/simulate.js';
import { percent } from '../base/numbers.js';
import { lengthText, type Units } from '../base/units.js';
import type { Microscope } from '../simulate/microscope.js';
import { countText, numberText, unitText } from './numbers.js';
import { typeText } from './pair-rows.js';
import { modelName, parameterName, parameterText } from './result-rows.js';
import { labelled, type Row } from './rows.js';
import { quoted } from './shell.js';

/** What was simulated, for the summaries of `simulate` and `validate`. */
export function simulationRows(simulation: Simulation): Row[] {
  const { preset, model, formula, parameters, diameter, dimension, density, particles, box, window, types, field } =
    simulation;
  const { layer, exposure } = simulation;
  const unit = unitText(simulation) || 'unit';
  const sides = (size: number[]): string =>
    `${size.map((side) => numberText(side, 4)).join(' × ')} ${unitText(simulation)}`.trim();
  const name =
    { none: 'none: free particles', custom: preset ? 'a soft core and a well' : 'as given' }[model] ??
    modelName(model, formula);
  const potential = [
    preset ? `${name} (preset ${preset})` : name,
    types && 'for each pair of types',
    ...Object.entries(types ? {} : parameters).map(
      ([key, value]) => `${parameterName(key, simulation)} = ${parameterText(key, { value, error: 0 }, simulation)}`,
    ),
    diameter && diameter !== parameters.diameter && `σ = ${lengthText(diameter, simulation)}`,
    isLawSum(model) && model !== 'screened-coulomb' && `zero from r = ${lengthText(simulation.cutoff, simulation)}`,
  ];
  const view = window.periodic.every(Boolean) ? '' : `; ${sides(window.size)} in view`;
  return [
    ['Potential', potential.filter(Boolean).join('; ')],
    ...labelled('Types', [types?.map((type) => `“${typeText(type.name)}” ${percent(type.share)}`).join(', ')]),
    ...labelled('Field', [
      field &&
        `${field}, as fitted${window.periodic.every(Boolean) ? '' : ', with a wall behind each open face of the view'}`,
    ]),
    ...labelled('Layer', [
      !!layer?.heights &&
        `${layer.slit ? 'Gaussian' : 'exponential'} heights that spread by ${lengthText(layer.heights, simulation)}`,
      !!layer?.diameters && `diameters that spread by ${lengthText(layer.diameters, simulation)}`,
    ]),
    ...labelled('Exposure', [!!exposure && `${numberText(100 * exposure)}% of the time between frames`]),
    [
      'Sample',
      `${countText(particles, 'particle')}, ${numberText(density)} per ${unit}${dimension === 2 ? '²' : '³'}, ` +
        `in a periodic box of ${sides(box)}${view}`,
    ],
    [
      'Frames',
      `${countText(simulation.frames)}, ${numberText(simulation.frameInterval)} s apart, in steps of ` +
        `${numberText(simulation.timeStep)} s; D = ${numberText(simulation.diffusion)} ${unit}²/s; seed ${simulation.seed}`,
    ],
  ];
}

export function microscopeRows(microscope: Microscope | undefined, units: Units): Row[] {
  if (!microscope) return [];
  const { kind, width, height, pixelSize, resolution, photons } = microscope;
  const pixel = [...new Set(pixelSize)].map((side) => lengthText(side, units)).join(' × ');
  return [
    [
      'Film',
      `${kind.replace('-', ' ')}; ${width} × ${height} pixels of ${pixel}; optical resolution ${lengthText(resolution, units)}; ${photons} photons a pixel`,
    ],
  ];
}

interface Recording {
  holdsBox: boolean;
  noise?: readonly number[];
  stretch?: number;
  missed?: number;
  scanSpeed?: number;
}

/** The options with which `fit` reads the simulated file rightly. A CSV file cannot describe its own box. */
export function fitOptionsFor(
  { window, pixelSize, diameter, model, formula, parameters, types, field, layer, exposure, diffusion }: Simulation,
  { holdsBox, noise, stretch, missed, scanSpeed }: Recording,
): string[] {
  const laws = partsOf(model).flatMap((part) => (isLawName(part) ? LAWS[part] : []));
  const fittable = isLawSum(model) && Object.keys(parameters).length > 0;
  const sized = laws.some((law) => law.parameters.diameter === SPHERE_DIAMETER);
  const sizes = pixelSize && (new Set(pixelSize).size === 1 ? [pixelSize[0]] : pixelSize);
  const bounds = window.size.flatMap((side) => [0, Number(side.toPrecision(9))]);
  return [
    sizes && `--pixel-size ${sizes}`,
    // A window that is given is taken to be filled, which that of a trap is not.
    !holdsBox && (!field || window.periodic.every(Boolean)) && `--window ${bounds}`,
    !holdsBox && window.periodic.every(Boolean) && '--periodic',
    types && '--by-type',
    fittable && model !== 'formula' && `--model ${model}`,
    fittable && formula && `--formula ${quoted(formula)}`,
    (sized || layer) && diameter && `--diameter ${diameter}`,
    !!layer?.heights && `--height-spread ${Number(layer.heights.toPrecision(6))}${layer.slit ? ' --slit' : ''}`,
    !!layer?.diameters && diameter && `--size-spread ${Number(((100 * layer.diameters) / diameter).toPrecision(6))}%`,
    // The ramp that stands for a hard core is no part of the model.
    laws.some(({ contact }) => contact === 'hard') && diameter && `--min-distance ${diameter}`,
    !!exposure && `--exposure ${exposure}`,
    noise?.some(Boolean) && `--noise ${noise.map((size) => Number(size.toPrecision(9)))}`,
    stretch !== undefined && stretch !== 1 && '--fit-aspect',
    !!missed && `--missed ${Number((100 * missed).toPrecision(6))}%`,
    !!scanSpeed && `--scan-speed ${scanSpeed} --diffusion ${Number(diffusion.toPrecision(6))}`,
  ].filter((option) => typeof option === 'string');
}
