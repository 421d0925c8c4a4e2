/** The constants that steer the first stage: the corrections, the core and the limits of the range. */
export const SURVEY = {
  /** The correction for noise is taken to be uncertain by this share of the step from the line to the parabola. */
  extrapolationError: 0.5,
  /**
   * Variances of noise or blur, over the square of the wall's width. The first moves κ⁻¹ by 0.4%. No noise can exceed
   * the last, which it has at a hard core. In simulations the correction for blur leaves under 2% of κ⁻¹ up to `sureBlur`, up
   * to 4% from there to 0.9, and as much as 30% at 1.3. So its doubt grows from `sureBlur`, to 40% of the correction at
   * `mostBlur`, beyond which it is not trusted.
   */
  camera: { negligible: 0.0015, sureBlur: 0.3, mostBlur: 0.8, doubtAtMost: 0.4, mostNoise: 1.4 },
  /** A wall that is narrower than this share of its distance is as good as a hard core. */
  sharpWall: 0.05,
  /**
   * The noise of a pair's distance times the force where particles meet, in kT. In simulations in 2D and 3D its correction
   * leaves 1 to 2% of κ⁻¹ at 0.5, 4 to 6% at 0.8, and 9 to 17% from 1 to 1.5.
   */
  strongNoise: { warning: 0.32, most: 1 },
  /** Frames of video are much alike, so a measured correction rests on at least this many positions, and not on all. */
  correctedPositions: 300_000,
  /** Where noise prevails along one axis and blur along another, the lesser is corrected if it is this share of the greater. */
  lesserFault: 0.25,
  /** The types of a mixture are corrected alike, and their D is taken to differ by this share. */
  unlikeDiffusion: 0.2,
  /** Margins take at most this share of the window's shortest side. */
  widestMargin: 0.7,
  /** The positions that a first look at g(r) needs. */
  firstLook: 20_000,
  /**
   * The pairs that are left inside the inner limit. The closest say the most about a steep wall, and only a chance stray
   * is feared; but a correction that moves the positions needs a sample of them.
   */
  pairsBelowLimit: { exact: 1, moved: 20 },
  /** With fewer pairs than this within the first rise of g(r), nothing can be said. */
  fewestPairs: 60,
  /** Gives ln g in a shell to about 0.16. More would be less noisy, but would blur the wall, where pairs are rare. */
  pairsPerShell: 40,
  /** False pairs are looked for only behind a barrier with g below this: 2.3 kT. */
  deepHole: 0.1,
  /** True pairs must outnumber false ones by this much. */
  trueOverFalsePairs: 15,
  /** Pairs that cross a barrier leave no gap in their distances wider than this share. */
  widestGap: 0.04,
  /** g at the top of a barrier of 4.6 kT. Double detections scatter about this many pairs between their peak and the wall. */
  highestBarrier: 0.01,
  /** The pairs from which a core is judged. Then the two widths in `onset` are each known to an eighth. */
  pairsAtCore: 60,
  /** Below this `onset` a core is hard. A hard core gives 1, within about a fifth, and a smooth wall several times that. */
  hardOnset: 1.7,
  /** A pilot takes enough data for this many interacting pairs and this many positions, and at least this share. */
  pilotSize: { pairs: 10_000, positions: 20_000, share: 1 / 16 },
  /** n independent close pairs fix u to about 1/√n kT. An energy below this many times that is negligible. */
  negligibleEnergy: 0.3,
} as const;
