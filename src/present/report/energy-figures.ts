/** u(r) of one result or of several models, with a curve for each pair of types in a mixture. */

import { resultOfPair } from '../../analyses/given-potential/terms.js';
import type { PotentialResult } from '../../analyses/result.js';
import { type PairResult, typeNamesOf } from '../../analyses/terms/pairs.js';
import { lengthText } from '../../base/units.js';
import { pairName } from '../pair-rows.js';
import { hasFailed } from '../test-rows.js';
import { potentialFigures } from './figures.js';
import { curveColour, type Series } from './plot.js';
import type { Figure } from './report.js';

/** More bands than this hide each other. */
const PAIRS_IN_A_FIGURE = 3;

/** A legend holds two names of this many letters. */
const LONGEST_NAME = 12;

/** The figures, whose captions say what the curves are of and whether they hold. `others` go beside a single curve. */
export function energyFigures(results: readonly PotentialResult[], others: Series[] = []): Figure[] {
  const [{ settings, data, angular, threeBody }] = results;
  const failed = results.filter(({ verdict }) => hasFailed(verdict)).length;
  const notes = [
    settings.radii && data.radii && `It is for two particles of the mean radius, ${lengthText(data.radii.mean, data)}.`,
    angular && 'It is the mean over directions.',
    threeBody && 'It is what remains beside the three-body term.',
    failed > 0 &&
      (failed < results.length
        ? 'A well in the curve of an inconsistent model may be false.'
        : 'A test failed, so any well may be false.'),
  ].filter(Boolean);
  const mixed = results.filter(({ pairs }) => pairs);
  const figures = mixed.length > 0 ? mixtureFigures(mixed) : potentialFigures(results, others);
  return figures.map((figure) => ({ ...figure, caption: [figure.caption, ...notes].join(' ') }));
}

type Pair = Pick<PairResult, 'types'>;

/** The pairs of each figure. */
export function inGroups<Each extends Pair>(pairs: Each[], size = PAIRS_IN_A_FIGURE): Each[][] {
  return pairs.flatMap((_, n) => (n % size ? [] : [pairs.slice(n, n + size)]));
}

/** Names and colours the curves of one group of `pairs`. */
export function pairSeries(series: Series[], group: Pair[], pairs: Pair[]): Series[] {
  const typeNames = typeNamesOf({ pairs });
  return series.map((each, k) => ({
    ...each,
    name: pairName(group[k], LONGEST_NAME),
    colour: curveColour(k, typeNames),
  }));
}

/** One result has a few pairs in each figure. Several have a figure for each pair, with a curve for each model. */
function mixtureFigures(results: readonly PotentialResult[]): Figure[] {
  const fittedIn = ({ pairs = [] }: PotentialResult) => pairs.filter(({ fitted }) => fitted);
  const pairs = fittedIn(results[0]);
  return inGroups(pairs, results.length > 1 ? 1 : undefined).flatMap((group, n) => {
    const curves = results.flatMap((result) =>
      fittedIn(result)
        .filter(({ types }) => group.some((pair) => pair.types.every((type, k) => type === types[k])))
        .map((pair) => resultOfPair(result, pair)),
    );
    const vague = group.filter(({ status }) => status === 'undetermined').map((pair) => pairName(pair));
    return potentialFigures(curves).map((figure) => ({
      ...figure,
      name: n > 0 ? `${figure.name}-${n + 1}` : figure.name,
      caption: [
        figure.caption,
        results.length > 1 && `The pair is ${pairName(group[0])}.`,
        vague.length > 0 && `The data do not determine ${vague.join(', ')}.`,
      ]
        .filter(Boolean)
        .join(' '),
      series: results.length > 1 ? figure.series : pairSeries(figure.series, group, pairs),
    }));
  });
}
