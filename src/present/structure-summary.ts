import { closureGap } from '../analyses/structure/measurement.js';
import type { StructureResult } from '../analyses/structure/structure.js';
import { lengthText } from '../base/units.js';
import { edgeIndex, wallIndex } from '../measure/wall.js';
import { chargeRows } from './charge-rows.js';
import { countText, estimateText, lengthTitle, numberText } from './numbers.js';
import { partialRows } from './partials.js';
import { dataRows, meaningOf, modelName, parameterName, parameterText, rangeText } from './result-rows.js';
import { labelled, layOut, type Row } from './rows.js';
import { textTable } from './text-table.js';

/** The summary of `structure`, without its warnings. */
export function describeStructure(result: StructureResult, { width }: { width?: number } = {}): string {
  const facts = layOut([dataRows(result.data), structureRows(result), partialRows(result), classicRows(result)], width);
  return `${facts}\n\n${textTable(...sampleTable(result))}`;
}

function closuresAgree({ warnings }: StructureResult): boolean {
  return !warnings.some(({ code }) => code === 'closures-disagree');
}

export function structureRows(result: StructureResult): Row[] {
  const { structure, settings, data } = result;
  const { r, g } = structure;
  const edge = edgeIndex(structure);
  const gap = closureGap(structure).energy;
  const bins = `${countText(r.length, 'bin')} of ${lengthText(settings.binWidth, data)}`;
  return [
    ...labelled('g(r)', [
      `${bins}, up to ${lengthText(settings.maxDistance, data)}`,
      edge > 0 && g[0] < 0.5 && `it rises past ½ at ${lengthText(r[edge], data)}`,
    ]),
    [
      'Closures',
      closuresAgree(result)
        ? `HNC and PY agree${Number.isFinite(gap) ? ` within ${gap} kT` : ' beyond the wall'}. That does not prove them right: \`pairfit check\` tests the curve.`
        : 'HNC and PY disagree: the closures cannot be trusted here.',
    ],
  ];
}

export function classicRows(result: StructureResult): Row[] {
  const { classic, data, settings } = result;
  if (!classic) return [];
  const { model, closure, parameters, potential, chiSquared, degreesOfFreedom, referenceDistance } = classic;
  const { r, u, error } = potential;
  const lowest = u.indexOf(Math.min(...u));
  return [
    ...labelled('Classic fit', [
      `${modelName(model)}, fitted to ${closure.toUpperCase()} from ${rangeText(r[0], r[r.length - 1], data)}`,
      `χ² = ${numberText(chiSquared)} for ${degreesOfFreedom} degrees of freedom; the errors leave out that of the closure`,
      !closuresAgree(result) && 'UNRELIABLE: the closure fails here. Do not quote these values; use `pairfit fit`.',
    ]),
    ...Object.entries(parameters).map(
      ([name, estimate]): Row => [
        parameterName(name, data, referenceDistance),
        parameterText(name, estimate, data) + meaningOf(name, data),
      ],
    ),
    ...chargeRows(parameters, settings, r[0], data),
    ...labelled('Lowest u', [
      model === 'polynomial' &&
        `${estimateText({ value: u[lowest], error: error[lowest] })} kT, at r = ${lengthText(r[lowest], data)}`,
    ]),
  ];
}

/** A dozen bins from the wall outward, closer together where g changes fastest. */
function sampleTable({ structure, data }: StructureResult): [headings: string[], rows: string[][]] {
  const { r, g, error, meanForce, hnc, py } = structure;
  const first = wallIndex(structure);
  const span = Math.min(r.length - 1 - first, first > 0 ? Math.max(2 * first, 11) : Infinity);
  const bins = new Set(
    Array.from({ length: 12 }, (_, k) => first + Math.round((span * (k + k ** 2 / 4)) / (11 + 11 ** 2 / 4))),
  );
  const rows = [...bins].map((i) => [
    numberText(r[i], 4),
    estimateText({ value: g[i], error: error[i] ?? 0 }),
    ...[meanForce, hnc, py].map((u) => u[i]?.toFixed(3) ?? 'undefined'),
  ]);
  return [[lengthTitle('r', data), 'g', '−ln g', 'HNC u/kT', 'PY u/kT'], rows];
}
