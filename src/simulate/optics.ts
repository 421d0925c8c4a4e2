/** The image of one sphere, by linear optics. Lengths are in any one unit. */
import bessel from 'bessel';

export interface Optics {
  kind: 'bright-field' | 'fluorescence';
  diameter: number;
  /** Abbe's limit λ/(2 NA): the period of the finest detail that passes. */
  resolution: number;
  /** The side of a pixel, over which the light is averaged. */
  pixel: number;
}

/** The light at a distance from the centre, as a share of that at the centre. */
export interface Profile {
  reach: number;
  /** At even steps of r², from 0 to reach², and a 0 after that. */
  values: Float64Array;
}

const [FREQUENCIES, RADII] = [400, 1024];
/** In bright field, λz in units of the radius squared, at a distance z from the focus: a bright centre in a dark ring. */
const DEFOCUS = 0.8;
/** How far the condenser's oblique rays smear the image at that distance, in radii. */
const SMEAR = 0.25;

/**
 * The Hankel transform ∫ F(q) H(q) J₀(2πqr) q dq of the sphere's form factor F times the transfer function H. That is a
 * round aperture's, times sin(πλzq²) in bright field, where the sphere is a weak phase object.
 */
export function profileOf({ kind, diameter, resolution, pixel }: Optics): Profile {
  const radius = diameter / 2;
  const reach = 3 * radius + 2 * resolution + pixel;
  const highest = Math.min(1 / resolution, 2 / pixel, 8 / radius);
  const terms = Array.from({ length: FREQUENCIES }, (_, i) => {
    const q = ((i + 0.5) / FREQUENCIES) * highest;
    const [x, v] = [2 * Math.PI * q * radius, q * resolution];
    const sphere = (Math.sin(x) - x * Math.cos(x)) / x ** 3;
    const aperture = Math.acos(v) - v * Math.sqrt(1 - v * v);
    const averaging = Math.exp(-((Math.PI * q * pixel) ** 2) / 6);
    const phase = Math.sin(Math.PI * DEFOCUS * (q * radius) ** 2) * Math.exp(-(((SMEAR * x) / 2) ** 2));
    return { q, weight: q * sphere * aperture * averaging * (kind === 'bright-field' ? phase : 1) };
  });
  const light = (r: number) =>
    terms.reduce((sum, { q, weight }) => sum + weight * bessel.besselj(2 * Math.PI * q * r, 0), 0);
  const centre = light(0);
  // The faint tail is brought smoothly to 0 at the reach.
  const values = Float64Array.from({ length: RADII + 2 }, (_, i) =>
    i < RADII ? (light(reach * Math.sqrt(i / RADII)) / centre) * (1 - (i / RADII) ** 4) ** 2 : 0,
  );
  return { reach, values };
}
