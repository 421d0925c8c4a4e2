/** The constants that steer the third stage: a model's range, the weights of the loss and the error bars. */
export const ESTIMATE = {
  /** In kT. An ordinary Newton step lowers u by less than this, and is taken whole. */
  linearFall: 2,
  /** What is cut off shifts all of u, so within the features a curve is followed down to this share of what is negligible. */
  cutOffShare: 0.05,
  /** A curve is followed this many kT above the closest pair, if it expects no more than so many pairs there. */
  belowClosestPair: { energy: 3, pairs: 5 },
  /**
   * The linearisation error, as a χ², at which a fit stops. It lies mostly where pairs are rarest. A spline's band is wide
   * there, but a few parameters lean on just those pairs. Each pass leaves less to correct, so more would move it little.
   */
  fitStop: { parametric: { tolerance: 0.05, passes: 5 }, linear: { tolerance: 3, passes: 5 } },
  /** With so many positions, a corrected pass over this share of them first finds how far the corrections move u(r). */
  rehearsal: { from: 500_000, share: 1 / 12 },
  /** Successive blocks may be this correlated; `inflation` makes up for it. */
  toleratedCorrelation: 0.1,
  /**
   * The fewest pairs under a sum rule in the loss. The weights and the Jacobian are evaluated at the estimate, and so follow
   * the noise of rare pairs. Beside the moves, sum rules on 200 pairs seemed to lower the error of κ⁻¹ by 3%, but raised it
   * by 1% (200 simulated monolayers). With 1000 the two agree.
   */
  pairsPerSumRule: { alone: 40, besideMoves: 1000 },
  /** With fewer blocks than this left of a table's cells, it is worth having smaller tiles. */
  ampleBlocks: 64,
  /**
   * The temperatures nearly repeat the sum rules, and what they add comes from a few rare encounters. This share of
   * their variance is added to it, so that the loss does not lean on that remainder.
   */
  temperatureRidge: 0.1,
  /** A temperature that rests on n encounters has its variance raised by this many over n as well. */
  fewEncounters: 100,
  /** The share by which every variance is raised, so that conditions that repeat each other can be told apart. */
  ridge: 1e-6,
  /** A regression on the moves takes this share of their Jacobian as observed, so that it is defined where no pair is. */
  unobservedShare: 0.02,
  /** Amounts of diffusion, as the sum over independent directions of the share that it adds to their variance. */
  diffusion: { tried: [0, 3, 12, 48, 192], ofMoves: 10 },
  /** A coefficient that no particle bears on stays within about this many kT of zero. */
  nuisancePrior: { polynomial: 1000, waves: 10, other: 3 },
  /** Fewer batches of time than this cannot show what is usual for a tile. */
  batchesForTileEffects: 6,
  /** With fewer blocks than this, the covariance is that of independent particles times their design effect. */
  blocksForNuisance: 8,
  /** A parameter of order 1 that the data say nothing about gets an error of 100, rather than none. */
  vaguestParameter: 100,
  /** The largest factor on a variance for estimated weights. Beyond it the first-order formula says nothing. */
  mostWeightsFactor: 1.3,
  /** With no interaction, the upper limit is stated from where this many independent pairs have been seen, since closer in it would be far weaker. */
  pairsForUpperLimit: 400,
  /** Around a core, a limit weaker than this many kT does not show that there is no interaction. */
  vaguestUpperLimit: 0.3,
} as const;
