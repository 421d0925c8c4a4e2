import type { ExperimentPlan, Forecast } from '../analyses/validate/plan-experiment.js';
import { percent, rounded } from '../base/numbers.js';
import { lengthText } from '../base/units.js';
import { countText, numberText } from './numbers.js';
import { plain } from './plain.js';
import { modelName, parameterName } from './result-rows.js';
import { labelled, layOut } from './rows.js';
import { textTable } from './text-table.js';

/** A plan, with a column for each density. */
export function describeExperiment(
  { model, precision, well, simulation, forecasts }: ExperimentPlan,
  width?: number,
): string {
  const sorted = forecasts.toSorted((a, b) => a.density - b.density);
  const row = (label: string, cellOf: (forecast: Forecast) => string | undefined): string[] => [
    plain(label),
    ...sorted.map((each) => cellOf(each) ?? '–'),
  ];
  const count = (frames?: number): string | undefined => (frames ? countText(rounded(frames, 2)) : undefined);
  const names = Object.keys(forecasts[0].errors);
  const labelOf = (name: string): string =>
    ({ wellDepth: 'the depth of the well', referenceEnergy: 'u' })[name] ??
    parameterName(name, { ...simulation, model });
  const [headings, ...rows] = [
    row('Density', ({ density }) => numberText(density)),
    row('Particles in a frame', ({ particlesPerFrame }) => countText(Math.round(particlesPerFrame))),
    row('Seconds between frames', ({ frameInterval }) => numberText(frameInterval, 2)),
    ...names.map((name) =>
      row(`Error of ${labelOf(name)} from ${countText(simulation.frames, 'frame')}`, ({ errors }) =>
        errors[name] ? percent(errors[name]) : undefined,
      ),
    ),
    ...names.map((name) =>
      row(`Frames for ${percent(precision)} in ${labelOf(name)}`, ({ framesNeeded }) => count(framesNeeded[name])),
    ),
    ...(well
      ? [
          row(`Frames to detect ${well.depth} kT at ${lengthText(well.distance, simulation)}`, ({ framesForWell }) =>
            count(framesForWell),
          ),
        ]
      : []),
  ];
  const notes = labelled('Plan', [
    `for a fit of ${modelName(model)}, from one simulated sample at each density. The errors are statistical, and good to about a fifth.`,
    simulation.diffusion === 1 && 'The times are for D = 1: give --diffusion or --diameter.',
    'Frames that are closer together add little; --frame-rate plans a video.',
  ]);
  return `${textTable(headings, rows)}\n\n${layOut([notes], width)}`;
}
