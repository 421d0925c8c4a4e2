import { type Energy, energyOf, NO_ENERGY, pairsOf, reachOf, type Term } from '../../../models/term.js';
import { EVEN_WEIGHTS } from '../../../search/loss.js';
import { withBackground } from '../../../search/nuisance.js';
import { firstPilot, outgrown, type Pilot, type PilotOptions, widened } from '../../../search/pilot.js';
import type { Measure, Request, Scope } from '../../../search/request.js';
import { scoreOf } from '../../../search/score-test.js';
import { requestFor } from '../../../search/search.js';
import type { Finding } from '../../../search/tests.js';
import { testEquilibrium } from '../../diagnose/equilibrium.js';
import { correctedConditions } from '../../measure/corrected.js';
import type { FieldTerms } from '../../measure/field/selection.js';
import { fittedAngular, triplets } from '../../measure/further-terms.js';
import type { Runner } from '../../measure/runner.js';
import { findField } from './find-field.js';
import { furtherOf, type Look, type Looker, lookerOf, TOLERANCE } from './looks.js';
import { findingOf, fittedTerms, mayFail, omittedTerms, shiftBetween, testOmitted } from './omitted.js';
import type { SampleOptions } from './options.js';
import type { Prepared } from './prepare.js';

export interface Explored extends Prepared {
  pilot: Pilot;
  /** The terms that are fitted beside u(r), and the field among them. */
  nuisance: Energy;
  field: FieldTerms;
  /** Whether the user chose its kind. */
  fieldNamed: boolean;
  overlapUndone: boolean;
  /** How far fitting the field moved u(r), in kT. */
  fieldShift?: number;
  /** The conditions of u(r), with every correction, and with the background absorbed. */
  measure: Measure;
  findings: Finding[];
  /** What the tracks say of equilibrium. */
  motion: ReturnType<typeof testEquilibrium>;
}

export interface ExploreOptions
  extends Pick<SampleOptions, 'field' | 'angular' | 'threeBody' | 'moves' | 'cutoff' | 'overlap'> {
  onStep?: PilotOptions['onStep'];
  signal?: AbortSignal;
}

/** Each change of the background changes the range of u(r), and so what the moves show of a field. */
const MOST_ROUNDS = 4;

export async function explore(prepared: Prepared, options: ExploreOptions, run: Runner): Promise<Explored> {
  const motion = testEquilibrium(prepared.selected);
  const first = await exploreAsPrepared({ ...prepared, motion }, options, run);
  if (!prepared.again || first.nuisance.terms.length === 0 || options.signal?.aborted) return first;
  // An oval trap pushes pairs together along one axis, which would pass for a stretch.
  return exploreAsPrepared({ ...(await prepared.again(first.nuisance)), motion }, options, run);
}

async function exploreAsPrepared(
  prepared: Prepared & Pick<Explored, 'motion'>,
  options: ExploreOptions,
  run: Runner,
): Promise<Explored> {
  const { sample } = prepared;
  const { cutoff, onStep } = options;
  const plain: Measure = (request) => correctedConditions(sample, request, run);
  const uneven =
    sample.frames.window.cloud !== undefined || prepared.warnings.some(({ code }) => code === 'density-gradient');
  // Noise only adds to what the tests see, so it is corrected for only once they see something.
  const look = lookerOf(sample, run, { corrected: false });
  const piloting = { weights: { ...EVEN_WEIGHTS, moves: Number(options.moves !== 0) }, reach: cutoff, onStep };
  const pilot = await firstPilot(plain, prepared.scopes, piloting);
  let state: Explored = {
    ...prepared,
    pilot,
    nuisance: NO_ENERGY,
    field: {},
    fieldNamed: options.field !== 'auto',
    overlapUndone: options.overlap !== undefined,
    measure: plain,
    findings: [],
  };
  try {
    for (let round = 1; ; round++) {
      const { scopes, nuisance } = state;
      // A long tail can mimic a trap, so the field is first looked for with the range still short.
      const early = round === 1 && (outgrown(state.pilot) || options.angular || options.threeBody);
      if (!early) state = { ...state, pilot: await widened(state.pilot, state.measure, scopes, piloting) };
      const pairs = state.pilot.pairs.map((each) => ({
        ...each,
        range: Math.min(each.range, early ? each.potential.cutoff : Infinity),
      }));
      const request = await requestFor({ ...state.pilot, pairs }, scopes, cutoff);
      const further = round === 1 ? await askedTerms(state, request, options, look) : nuisance.terms;
      const terms: Request['terms'] = [...request.terms, ...further];
      const margin = Math.max(request.margin, ...further.map(reachOf));
      const start = { ...request, ...energyOf(terms, request, nuisance), terms, margin };
      const tolerance = further.length > 0 ? TOLERANCE.field : TOLERANCE.tests;
      const tested = await look(start, further, tolerance, early ? [] : omittedTerms(sample, terms));
      const { here, field } = await findField(
        tested,
        state.field,
        round < MOST_ROUNDS ? options.field : 'none',
        look,
        uneven,
      );

      const settled = energyOf(furtherOf(here.fitted), here.fitted);
      const changed = field !== state.field || further.length > nuisance.terms.length;
      // A field holds only where it was fitted, but a slope or a trap may yet be tested farther out.
      const least = changed && !field.waves && !field.landscape ? Math.max(0, ...settled.terms.map(reachOf)) : margin;
      state = {
        ...state,
        nuisance: settled,
        field,
        fieldShift: state.fieldShift ?? (field === state.field ? undefined : shiftBetween(tested.fitted, here.fitted)),
        measure: withBackground(plain, settled),
        scopes: prepared.scopes.map((scope) => withLeastMargin(scope, settled.terms.length > 0 ? least : 0)),
      };
      if (changed) {
        const guesses = pairsOf(here.fitted).map(({ potential }) => potential);
        state = { ...state, pilot: await firstPilot(state.measure, state.scopes, { ...piloting, guesses }) };
      } else if (!early) {
        const ofField = await fieldFinding(here, field, look);
        return {
          ...state,
          findings: [ofField, ...(await testOmitted(sample, tested, run)), ...fittedTerms(sample, terms)],
        };
      }
    }
  } catch (error) {
    // A fit that is stopped here has a first look to show.
    if (options.signal?.aborted) return state;
    throw error;
  }
}

function withLeastMargin(scope: Scope, least: number): Scope {
  return { ...scope, marginFor: (bound, cutoff) => Math.max(least, scope.marginFor(bound, cutoff)) };
}

/** The reaches that are tried for a three-body term, in the distance at which particles meet, and its most neighbours. */
const TRIPLETS = { reaches: [2, 2.5, 3], neighbours: 16 };

/** A dipolar energy has fallen to under 1% of its value at contact within this many times that distance. */
const ANGULAR_REACH = 5;

async function askedTerms(
  { sample, scopes }: Prepared,
  start: Request,
  { angular, threeBody, cutoff }: ExploreOptions,
  look: Looker,
): Promise<Term[]> {
  const inner = Math.min(...scopes.map(({ minDistance }) => minDistance));
  const reach = cutoff ?? Math.min(scopes[0].longestRange, ANGULAR_REACH * sample.survey.contact);
  const terms: Term[] = angular ? [fittedAngular(sample, inner, reach)] : [];
  if (!threeBody) return terms;
  const tried = TRIPLETS.reaches.map((contacts) => triplets(sample, inner, contacts, TRIPLETS.neighbours));
  const probed = await look(start, [], TOLERANCE.tests, tried);
  const sizes = tried.map((term) => scoreOf(probed, term, probed.inefficiency)?.size ?? 0);
  return [...terms, tried[sizes.indexOf(Math.max(...sizes))]];
}

async function fieldFinding(here: Look, field: FieldTerms, look: Looker): Promise<Finding> {
  const finding = findingOf(
    'field',
    here.residual()?.score,
    'too few independent frames to tell one from a fluctuation',
  );
  if (!mayFail(finding)) return finding;
  const needed = await findField(here, field, 'auto', look);
  // What no field can take up shifts u(r) by about its square, at most.
  const shift = needed.field === field ? (finding.size ?? 0) ** 2 : shiftBetween(here.fitted, needed.here.fitted);
  return { ...finding, shift };
}
