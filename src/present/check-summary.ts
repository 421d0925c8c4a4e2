import type { CheckResult, Components } from '../analyses/check/result.js';
import type { Estimate } from '../base/progress.js';
import { lengthText } from '../base/units.js';
import { countText, estimateText, lengthEstimateText, numberText } from './numbers.js';
import { pairRows } from './pair-rows.js';
import {
  aspectRows,
  dataRows,
  exclusionRows,
  modelName,
  parameterName,
  parameterText,
  settingRows,
  verdictRows,
} from './result-rows.js';
import { labelled, layOut, type Row } from './rows.js';
import { termRows } from './term-rows.js';
import { testRows } from './test-rows.js';
import { textTable } from './text-table.js';

/** Pairs would come closer than a wall of this many kT, if nothing else kept them apart. */
const LOW_WALL = 2;

export type Table = [headings: string[], rows: string[][]];

/** The summary of a check, without its warnings. */
export function describeCheck(result: CheckResult, { width }: { width?: number } = {}): string {
  const scan = scanTable(result);
  return [
    layOut([[...dataRows(result.data), ...exclusionRows(result), ...settingRows(result)], givenRows(result)], width),
    textTable(...temperatureTableOf(result)),
    scan && textTable(...scan),
    layOut(
      [
        [
          ...limitRows(result),
          ...timeRows(result),
          ...sumRuleRows(result),
          ...pressureRows(result),
          ...rangeRows(result),
        ],
        [...testRows(result), ...verdictRows(result.verdict)],
      ],
      width,
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The potential that was tested, and how the sums were weighted. */
export function givenRows(result: CheckResult): Row[] {
  const { model, parameters, smoothing, settings, temperatures } = result;
  const data = { ...result.data, model };
  const values = Object.entries(parameters).map(
    ([name, estimate]) =>
      `${parameterName(name, data, settings.referenceDistance)} = ${parameterText(name, estimate, data)}`,
  );
  const sums = settings.raw ? "the paper's, with no weights" : 'weighted as in a fit';
  return [
    ...labelled('Potential', [
      [modelName(model, settings.formula), ...(result.pairs ? ['for each pair of types'] : values)].join(', '),
      smoothing?.description,
    ]),
    ...aspectRows(result),
    ...pairRows(result, () => []),
    ...termRows(result),
    ...labelled('Sums', [
      `${sums}, over ${countText(temperatures.testParticles, 'test particle')}`,
      settings.raw === true && 'the verdict alone is weighted, and leaves out close pairs and stuck particles',
    ]),
  ];
}

/** Every temperature over T, in all and along each axis. */
export function temperatureTableOf({ temperatures, data }: CheckResult): Table {
  const { hyper, errors, components, clausius } = temperatures;
  const axes = (['x', 'y', 'z'] as const).slice(0, data.dimension);
  const row = (name: string, all: Estimate, along?: Components): string[] => [
    name,
    ...[all, ...axes.map((axis) => along?.[axis]), along?.anisotropy].map((each) => (each ? estimateText(each) : '')),
  ];
  const pooled = (['conF', 'con1', 'con2'] as const).map((name) =>
    row(`T_${name}`, { value: temperatures[name], error: errors[name] }, components[name]),
  );
  return [
    ['', 'over T', ...axes.map((axis) => `along ${axis}`), 'ΔT/⟨T⟩'],
    [
      ...pooled,
      ...hyper.map((each, i) => row(`T_h^(${each.order})`, each, components.hyper[i])),
      row('Clausius', clausius),
    ],
  ];
}

/** The paper's Table II. */
export function scanTable({ scan, temperatures, data }: CheckResult): Table | undefined {
  if (!scan) return undefined;
  const orders = temperatures.hyper.map(({ order }) => order);
  const rows = scan.map(({ screeningLength, charge, hyper }) => [
    lengthEstimateText({ value: screeningLength, error: 0 }, data),
    charge ? estimateText(charge) : 'none',
    ...orders.map((_, i) => (hyper[i] ? estimateText(hyper[i]) : '')),
  ]);
  return [['κ⁻¹', 'Z', ...orders.map((order) => `T_h^(${order})`)], rows];
}

export function limitRows({ finiteSize }: CheckResult): Row[] {
  const limits =
    finiteSize &&
    (['conF', 'con1', 'con2'] as const).map((name) => `T_${name} = ${estimateText(finiteSize[name].extrapolated)}`);
  return [['As 1/N → 0', limits?.join('; ') ?? 'too few frames, or particles in a frame, to extrapolate']];
}

export function timeRows({ singleFrames }: CheckResult): Row[] {
  if (!singleFrames) return [];
  const { drift, negative } = singleFrames;
  return labelled('In time', [
    `T_conF changes by ${estimateText(drift)} from the first half to the second`,
    negative > 0 && `it is negative in ${countText(negative, 'frame')}`,
  ]);
}

export function sumRuleRows({ sumRule: { pairRatio, threeBody, errors, normalisedResidual } }: CheckResult): Row[] {
  return labelled('Sum rule', [
    `pair ratio ${estimateText({ value: pairRatio, error: errors.pairRatio })}; three-body term ${estimateText({ value: threeBody, error: errors.threeBody })}`,
    `normalised residual ${estimateText(normalisedResidual)}, which is 0 only when dilute`,
  ]);
}

export function pressureRows({ pressure, finiteSize, potential }: CheckResult): Row[] {
  const { x, y, z } = pressure.components;
  const limit = finiteSize && `; as 1/N → 0, ${estimateText(finiteSize.compressibilityFactor.extrapolated)}`;
  return labelled('Pressure', [
    `βP/n = ${estimateText({ value: pressure.compressibilityFactor, error: pressure.error })}${limit ?? ''}`,
    Object.entries({ x, y, z })
      .flatMap(([axis, along]) => (along ? [`along ${axis} ${estimateText(along)}`] : []))
      .join('; '),
    potential.u[0] < LOW_WALL &&
      'pairs begin where u is still low: if a hard core stops them, its share is not included',
  ]);
}

export function rangeRows({ contributions: { r, range, scale }, data, settings }: CheckResult): Row[] {
  if (r.length === 0 && (settings.byType || settings.radii))
    return [['Range', 'T(r)/T needs a single u(r), and is left out']];
  if (range === null) return [['Range', 'no pair contributes to the temperature']];
  const diameters = settings.diameter ? `, or ${numberText(range / scale, 2)} diameters` : '';
  return [['Range', `T(r)/T is below 1% of its peak beyond ${lengthText(range, data)}${diameters}`]];
}
