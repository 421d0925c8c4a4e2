/** The constants that steer the fourth stage: the tests, the verdict and what is reported as found. */
export const JUDGE = {
  /** Below this p-value, allowing for the number of tests, a sample is inconsistent. */
  significance: 0.01,
  /** Below these there is no test worth the name. */
  fewestForTest: { blocks: 16, pairs: 300 },
  /** Fewer pairs than this leave a condition too skewed for its variance to be estimated. */
  pairsPerRow: 40,
  /** A covariance needs several times more blocks than conditions. */
  blocksPerRow: 4,
  /** A fit makes some combinations zero by construction. They keep this share of their variance, and so count for nothing. */
  keptVariance: 0.03,
  /** A combination of features that fewer moves change is too skewed to be tested, and is faded out. */
  fewestMoves: 10,
  /** Triangles follow slow waves of density, so blocks are as long as leaves this many. */
  scoreBlocks: { wanted: 40, fewest: 16 },
  /** Blocks miss what outlasts them, which in simulated Brownian samples is up to a fifth of the variance. */
  scoreInflation: 1.2,
  /** A test that could not notice this many kT has no power worth the name. */
  weakestTest: 0.25,
  /** Below this p-value a test has shown its power. */
  plainPValue: 1e-3,
  /** Salt, calibration and many-body forces all change u smoothly, so more bumps than this would only dilute the test. */
  mostBumps: 5,
  /** With fewer blocks than this, a sample has no error bars to be compared by. */
  blocksForAgreement: 16,
  /** Past this typical error, in kT, a curve says little. */
  vaguestCurve: 0.5,
  /** With fewer pairs that feel the interaction, errors are far from Gaussian. */
  fewestFelt: 50,
  /** An error in θ above this comes from no data, but from the ridge that keeps it finite. */
  uninformed: 30,
  /** A well or a jump must be this many errors deep, since it is the deepest of many places. */
  featureSignificance: 3.5,
  /** In a coordinate that is nearly a logarithm, an error above this leaves the parameter's size open. */
  looseParameter: 0.5,
  /** How many times a variance must shrink once the other loose parameters are held, or once all the others are. */
  varianceInflation: { amongLoose: 10, amongAll: 400 },
  /** A parametric model is cut short if it still has this many times the negligible energy at the cutoff. */
  truncated: 15,
} as const;
