/** The constants that steer the second stage: the range, the knots, the passes, the aspect and the field. */
export const PLAN = {
  /** The linearisation error, as a χ², at which a pilot stops. It needs only the shape of u(r). */
  pilotStop: { tolerance: 30, passes: 5 },
  /** ln of the likelihood ratio by which a smooth u(r) must beat none. 6 is 400 to 1. */
  detection: 6,
  /**
   * The range has room for this share of the curves that the data allow. Too short a one hides a tail, so a pilot errs on
   * the long side; a pass over all the data is repeated only if most curves ask for it.
   */
  rangeQuantile: { generous: 0.85, median: 0.5 },
  /** u is visible where it exceeds this many errors, and the range extends this many times as far from the inner limit. */
  visible: { errors: 2.5, room: 1.3 },
  /** A range is widened if this many times the cutoff is needed. Less will do where the cut rules the band. */
  slack: { usual: 1.3, tight: 1.1 },
  /** A rare kind of pair makes a pilot at most this many times as large as the commonest needs. */
  pilotForRarePairs: 3,
  /**
   * The χ² that unseen neighbours may add. It is that of a field along the edge, of which a fit of u(r) takes up little: in
   * simulated stacks with 40% of the particles in the margin, κ⁻¹ moves by under a tenth of its error bar.
   */
  marginChiSquared: 1,
  /** The knots are chosen from at least this many positions, and from at least this share of them. */
  positionsForKnots: { positions: 200_000, share: 1 / 8 },
  /** An interval is halved if the residuals of its quarters have more than this χ². Chance does that once in a hundred. */
  knotMisfit: 12,
  /** The χ² that a further coefficient must gain. */
  knotPenalty: 4,
  /** A jump must be this many standard deviations high, since it is the best of many places. */
  jumpSignificance: 5,
  /** A step that cannot be placed to within this share of its distance is only a steep slope. */
  vaguestJump: 0.01,
  /** The largest basis. A pass costs as the square of the splines. */
  mostInBasis: { splines: 60, jumps: 4 },
  /** The trial moves in a pass, a pilot's and a score test's, and the most for one particle, beyond which their noise no longer counts. */
  moves: { full: 400_000, pilot: 40_000, score: 125_000, each: 24 },
  /** The side of the cube of trial points, in diameters: from a rattle in a cage to a step of about three. */
  moveSize: [0.3, 6],
  /** Between those, the side is factor × gap^power, for the gap between evenly spread particles in diameters. */
  moveGrowth: { factor: 8, power: 2.5 },
  /**
   * A move and its neighbours span this many typical pair distances, which sets the share of terms that cross between tiles.
   * In eleven simulated fluids, the variance from tiles was then 1.0 to 1.3 times that from whole frames, and 1.05 typically.
   */
  moveSpan: 2.5,
  /**
   * The Jacobian and the outer products rest on about this many particles, and on this many more for each spline of a pair term.
   * The features of a landscape each have only a small part of the window, so it needs more.
   */
  inMatrices: { particles: 20_000, perFeature: 1500, landscape: 150_000 },
  /** The cells that a pass aims for: many times its conditions, so that their covariance is well measured. */
  cells: { full: 800, subset: 300, correlated: 220 },
  /** Frames with fewer particles than this are not cut into tiles, which would part most of their pairs. */
  fewParticles: 40,
  /**
   * In video, each doubling of a block's length uncovers a little more variance, long after successive blocks seem
   * unrelated. Tiles have no such memory, so the run is then cut into only this many batches, and tiles make up the rest.
   */
  batchesOfVideo: 4,
  /** A wall's weight rises over this share of the distance at which particles meet. */
  wallRamp: 0.08,
  /** It rises faster if its ramp would otherwise hold more than this many pairs for each particle. */
  crowdedRamp: 0.15,
  /** The core's ramp holds at least this many pairs, and twice as many as lie inside it. */
  pairsInRamp: 5,
  /** The edge weight rises over this share of the distance at which particles meet. */
  edgeRamp: 0.2,
  /** The neighbours of suspects are left out unless that would cost more than this share of the data. */
  affordableShadow: 0.3,
  /** Steps of 6% reach any scale that leaves a core to be seen. */
  aspectSteps: 16,
  /** After a step in the aspect this small, or within half its error, what the curvature leaves is well inside the error. */
  smallStretch: 0.003,
  /** An aspect that is known no better than this is not worth correcting by. */
  vaguestAspect: 0.1,
  /**
   * The changes of the aspect by which that of the isotropy conditions is measured. The first is small enough for any wall that a microscope can resolve.
   * The slope of a soft one is lost in noise there, and takes a longer one.
   */
  aspectDifferences: [0.004, 0.03],
  /** The slope of the isotropy conditions is known well enough at this many times its error. */
  clearAspectSlope: 10,
  /** The largest step in ln of the aspect. */
  aspectStride: 0.06,
  axial: {
    /** The features of the blur along z reach this many widths of the wall beyond contact, in this many intervals. */
    reach: 5,
    intervals: 4,
    /** The noise and the shift by which their slopes are measured, in widths of the wall. */
    differences: { noise: 0.6, stretch: 0.1 },
    /** The positions for the test, and for the estimate once it has found a blur. */
    test: { values: 300_000, slopes: 15_000 },
    estimate: { values: 500_000, slopes: 500_000 },
    /** The estimate is made if the conditions fail at this p-value, or if the test already shows a blur. */
    isotropic: 0.01,
    /** A blur is fitted from this many errors, which chance gives in 0.6% of sharp stacks. */
    significance: 2.5,
    /** With ln of the scale of z off by more than this, the scale must be put right first. */
    mostStretch: 0.25,
    /** Blur and scale must explain all but this share of the anisotropy, or leave no more than chance does. Dipoles leave more. */
    unexplained: { share: 0.25, pValue: 1e-3 },
    steps: 5,
  },
  bySimulation: {
    /**
     * The positions of the early rounds, and those of the last for each independent one in the data. Most of the noise
     * cancels where some are only missed. A round leaves about a quarter of the error in the u(r) that it simulates.
     */
    scanned: { early: [25_000, 60_000], times: 2 },
    missed: { early: [40_000], times: 1 },
    /** The limits for the last round, and the data that the u(r) of an early one is fitted to. */
    positions: { least: 30_000, most: 400_000, pilot: 150_000 },
    /** The relative error of the correction, since the simulated u(r) is not the true one. */
    doubt: 0.05,
    /**
     * Weights and splines are smooth on this share of a scan's blur. A scan brings most of the closest pairs there, so with
     * sharp weights their corrected sums are mere noise, on which Newton's method diverges in about a tenth of small samples.
     */
    blur: 0.25,
  },
  /** The Newton decrement at which a null fit stops: for a test that passes, one that may fail, a rough figure, and a field. */
  nullTolerance: { tests: 1000, failing: 30, shift: 200, field: 2 },
  /** The positions and the most passes in a null fit. With so many positions, a term that goes unnoticed is about kT/50. */
  nullFit: { positions: 100_000, passes: 12 },
  /** A field is fitted below this p-value, which is well above where its test would fail the verdict. */
  fieldPValue: 0.004,
  /** A simpler shape is tried first if it takes up this share of what the best one would. */
  simplerField: 0.5,
  /** The largest field that the time of a pass allows. */
  mostInField: { waves: 24, splines: 600 },
  /** A wave must repeat this often across the particles to be told from a hill. */
  fewestPeriods: 2.5,
  /** A spline must rest on this many independent moves, or it would follow their noise. */
  movesPerSpline: 100,
  /** The waves that last about as long as the run show at least one part in this many of their level between its halves. */
  lastingWaves: 6,
  /** Pairs make the power of one frame up to twice that of independent particles, and at least this much of it is not the moves' own noise. */
  powerOfOneFrame: { most: 2, lasting: 0.05 },
  /** The reaches that are tried for a three-body term, in the distance at which particles meet, and its most neighbours. */
  triplets: { reaches: [2, 2.5, 3], neighbours: 16 },
  /** A dipolar energy has fallen to under 1% of its value at contact within this many times that distance. */
  angularReach: 5,
  /** A p-value between these is neither reassuring nor plain, and the tests are then made again with so many times the effort. */
  retest: { from: 1e-6, to: 0.02, effort: 4 },
  /** A test has this many splines, since each one that is not needed costs power. */
  testedSplines: 4,
  /** u₂(r) has no prior, so it has fewer intervals than u(r). */
  angularIntervals: 7,
} as const;
