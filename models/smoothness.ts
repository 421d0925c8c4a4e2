/**
 * What is assumed of a curve with no model: that it is the sum of two random, smooth curves that each fade with r.
 * One is often the wall and the other a well or a tail. Each has four settings, which the data choose:
 *
 *     u(r) = A exp(−x) v(x),   x = ln(1 + ξ d/λ)/ξ,   d = r − a
 *
 * The envelope falls from A at the inner limit a, over a length λ. It is an exponential for ξ = 0 and a power of r for
 * ξ > 0, and for ξ < 0 it ends at a finite range. v is a Matérn process of order 5/2 that changes over ℓ e-folds of the
 * envelope. With a long ℓ the curve is the envelope itself, and is measured nearly as well as by a parametric fit; with a
 * short one it may have any shape.
 */

/** A random curve, whose settings are equally likely anywhere between their bounds. */
export interface Component {
  lower: number[];
  upper: number[];
  /** Settings that between them cover the bounds coarsely. */
  guesses: number[][];
  /** Writes the lower triangle of the covariance of the curve's values, row by row. */
  fill(settings: readonly number[], covariance: Float64Array): void;
  /** The curve's typical size at r, which may lie beyond its points. */
  sizeAt(settings: readonly number[], r: number): number;
  /** The settings of a curve whose roughness is penalised so many times as much. */
  stiffened(settings: readonly number[], factor: number): number[];
}

/** A Gaussian prior on some parameters. Its covariance is the sum of `fixed` and that of each component. */
export interface Prior {
  components: Component[];
  fixed: Float64Array;
}

/** In kT, up to far above where pairs are seen. The lowest third is below what data resolve: the curve may be absent. */
const AMPLITUDES = [1e-4, 50];
/** From an end like a cut parabola's to the slowest power of r whose sum over a plane is finite. */
const SHAPES = [-0.6, 0.45];
/** In e-folds, from several wiggles in each. Over the upper half v is constant: the curve may be its envelope. */
const CORRELATION_LENGTH = [0.1, 1e4];
/** A curve must have faded by e² within this share of its range, or it could not be told from a constant. */
const LONGEST = 0.4;
/** A jump may be of some kT. */
const JUMP = 3;

/** The prior on the values at `points`, which ascend from the inner limit to the cutoff. u may step at each of `jumps`. */
export function smoothCurve(points: readonly number[], jumps: readonly number[] = []): Prior {
  const fixed = points.flatMap((r, i) =>
    points.slice(0, i + 1).map(() => JUMP ** 2 * jumps.filter((distance) => r < distance).length),
  );
  const component = fading(points);
  return { components: [component, component], fixed: Float64Array.from(fixed) };
}

/** The settings are ln A, ln of the distance over which the envelope falls by e², ξ and ln ℓ. */
function fading(points: readonly number[]): Component {
  const depths = points.map((r) => r - points[0]);
  const size = depths.length;
  const [shortest, longest] = [
    Math.log(Math.min(depths[Math.min(2, size - 1)], 0.1 * depths[size - 1])),
    Math.log(LONGEST * depths[size - 1]),
  ];
  const [envelope, along, fall] = [0, 1, 2].map(() => new Float64Array(size));
  return {
    lower: [Math.log(AMPLITUDES[0]), shortest, SHAPES[0], Math.log(CORRELATION_LENGTH[0])],
    upper: [Math.log(AMPLITUDES[1]), longest, SHAPES[1], Math.log(CORRELATION_LENGTH[1])],
    guesses: [0.1, 0.3, 0.5, 0.7, 0.9].flatMap((share) =>
      [-3, -0.7, 1.6].flatMap((amplitude) =>
        [-0.7, 1.6].map((length) => [amplitude, shortest + share * (longest - shortest), 0, length]),
      ),
    ),
    sizeAt: (settings, r) => Math.exp(settings[0] - foldsOf(settings)(r - points[0])),
    fill(settings, covariance) {
      const [logAmplitude, , , logLength] = settings;
      const folds = foldsOf(settings);
      const scale = Math.sqrt(5) * Math.exp(-logLength);
      for (let i = 0; i < size; i++) {
        const x = folds(depths[i]);
        envelope[i] = Math.exp(logAmplitude - x);
        along[i] = scale * x;
        fall[i] = i > 0 ? Math.exp(along[i - 1] - along[i]) : 0;
      }
      for (let i = 0; i < size; i++) {
        const row = (i * (i + 1)) / 2;
        for (let j = i, decay = envelope[i]; j >= 0; decay *= fall[j--]) {
          const s = along[i] - along[j];
          covariance[row + j] = decay * envelope[j] * (1 + s + (s * s) / 3);
        }
      }
    },
    // The spectrum of v falls as ℓ⁻⁵ at high frequency.
    stiffened: (settings, factor) => settings.with(3, settings[3] + Math.log(factor) / 5),
  };
}

/** x(d). Past 40 e-folds, or past its end, the envelope is nothing. */
function foldsOf([, logRange, shape]: readonly number[]): (depth: number) => number {
  const xi = shape || 1e-9;
  const rate = Math.expm1(2 * xi) * Math.exp(-logRange);
  return (depth) => (rate * depth > -1 ? Math.min(Math.log1p(rate * depth) / xi, 40) : 40);
}
