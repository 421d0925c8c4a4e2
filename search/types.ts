/** A value and one standard deviation. */
export interface Estimate {
  value: number;
  error: number;
}

/** The loss, a χ², and its parts. */
export interface Loss {
  total: number;
  temperatures: number;
  sumRule: number;
  isotropy: number;
  /** Absent from results that were saved before there were trial moves. */
  moves?: number;
}
