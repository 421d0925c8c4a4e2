/** The curve of each sample of a joint fit, beside the one that they share. */
import { interpolate } from '../../../models/table-interpolation.js';
import type { Band } from '../../../search/uncertainty.js';
import type { FitResult, SampleResult } from '../../analyses/result.js';
import { wholeRange } from '../energy-range.js';
import { lengthTitle } from '../numbers.js';
import { sampleRows } from '../sample-rows.js';
import { facts, type Html, section } from './html.js';
import { COLOURS, curveColour, type Series } from './plot.js';
import type { Figure, Report } from './report.js';

/** The differences are drawn to this many times their median size, so that the noise of the wall does not flatten them. */
const MAGNIFIED = 6;

export async function samplesSection(report: Report, result: FitResult): Promise<Html | undefined> {
  const { samples, pairs = [undefined] } = result;
  if (!samples) return undefined;
  const figures = pairs.flatMap((pair, n) => (pair?.fitted === false ? [] : figuresOf(result, samples, n)));
  return section('Samples', facts(sampleRows(result)), await report.figures(...figures));
}

/** For pair `n` of a mixture, or else for the only one. */
function figuresOf(result: FitResult, samples: SampleResult[], n: number): Figure[] {
  const curveOf = ({ pairs, potential }: FitResult): Band => pairs?.[n].potential ?? potential;
  const [joint, own] = [curveOf(result), samples.map(curveOf)];
  const gaps = own.map(({ r, u, error }) => {
    const end = joint.r[joint.r.length - 1];
    const kept = [...r.keys()].filter((i) => r[i] >= joint.r[0]);
    return {
      r: kept.map((i) => r[i]),
      u: kept.map((i) => u[i] - interpolate(joint.r, joint.u, Math.min(r[i], end))),
      error: kept.map((i) => error[i]),
    };
  });
  const lines = (curves: Omit<Band, 'force'>[]): Series[] =>
    curves.map(({ r, u, error }, k) => {
      return { name: `${k + 1}: ${samples[k].name}`, mark: 'line', colour: curveColour(k), x: r, y: u, error };
    });
  const sizes = gaps.map(({ u, error }) => u.map((gap, i) => Math.abs(gap) + error[i]).sort((a, b) => a - b));
  const reach =
    Math.max(
      ...sizes.map((own) => Math.max(MAGNIFIED * own[own.length >> 1], own[Math.floor(0.9 * own.length)]) || 0),
    ) || 1;
  const types = result.pairs?.[n].types;
  const [suffix, subject] = types ? [`-${n + 1}`, ` between "${types[0]}" and "${types[1]}"`] : ['', ''];
  const shared = { x: { title: lengthTitle('r', result.data) }, levels: [0] };
  return [
    {
      ...shared,
      name: `samples${suffix}`,
      caption: `The pair potential${subject} of each sample fitted alone, with a band of one standard deviation, and of all together.`,
      y: { title: 'u(r) / kT', range: wholeRange([joint, ...own]) },
      series: [...lines(own), { name: 'joint fit', mark: 'dashed', colour: COLOURS.black, x: joint.r, y: joint.u }],
    },
    {
      ...shared,
      name: `samples-difference${suffix}`,
      caption:
        'Each of those curves minus the joint one. Where the samples agree, each stays within about two bands of zero.',
      y: { title: 'difference in u / kT', range: [-reach, reach] },
      series: lines(gaps),
    },
  ];
}
