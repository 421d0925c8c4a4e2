import type { Simulation } from '../analyses/simulate/simulate.js';
import { lengthText } from '../base/units.js';
import { countText, numberText, unitText } from './numbers.js';
import { modelName, parameterName, parameterText } from './result-rows.js';
import type { Row } from './rows.js';

/** What was simulated, for the summaries of `simulate` and `validate`. */
export function simulationRows(simulation: Simulation): Row[] {
  const { preset, model, parameters, diameter, dimension, density, particles, box, window } = simulation;
  const unit = unitText(simulation) || 'unit';
  const sides = (size: number[]): string =>
    `${size.map((side) => numberText(side, 4)).join(' × ')} ${unitText(simulation)}`.trim();
  const name =
    { none: 'none: free particles', custom: preset ? 'a soft core and a well' : 'as given' }[model] ?? modelName(model);
  const potential = [
    preset ? `${name} (preset ${preset})` : name,
    ...Object.entries(parameters).map(
      ([key, value]) => `${parameterName(key, simulation)} = ${parameterText(key, { value, error: 0 }, simulation)}`,
    ),
    diameter && `σ = ${lengthText(diameter, simulation)}`,
  ];
  const view = window.periodic[0] ? '' : `; ${sides(window.size)} in view`;
  return [
    ['Potential', potential.filter(Boolean).join('; ')],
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

/** The options with which `fit` reads the simulated file rightly. A CSV file cannot describe its own box. */
export function fitOptionsFor(
  { window, pixelSize, diameter, model }: Simulation,
  { holdsBox, noise, stretch }: { holdsBox: boolean; noise?: readonly number[]; stretch?: number },
): string[] {
  const charged = model === 'screened-coulomb';
  const sizes = pixelSize && (new Set(pixelSize).size === 1 ? [pixelSize[0]] : pixelSize);
  const bounds = window.size.flatMap((side) => [0, Number(side.toPrecision(9))]);
  return [
    sizes && `--pixel-size ${sizes}`,
    !holdsBox && `--window ${bounds}`,
    !holdsBox && window.periodic[0] && '--periodic',
    charged && '--model screened-coulomb',
    charged && diameter && `--diameter ${diameter}`,
    noise?.some(Boolean) && `--noise ${noise.map((size) => Number(size.toPrecision(9)))}`,
    stretch !== undefined && stretch !== 1 && '--fit-aspect',
  ].filter((option) => typeof option === 'string');
}
