/** Circles and polygons in the xy plane. In 3D a shape stands for the prism along z. */

export type Point = [x: number, y: number];

/** A polygon's corners go round it in either sense, and the last is joined to the first. */
export type Shape = { circle: [x: number, y: number, radius: number] } | { polygon: Point[] };

/** A box, as x0, x1, y0, y1 and perhaps z0, z1; or a shape. */
export type Region = number[] | Shape;

/** The polygon that stands in for a circle is within 4 × 10⁻⁵ radii of it. */
const CIRCLE_CORNERS = 360;

export function cornersOf(region: Region): Point[] {
  if (Array.isArray(region)) return [0, 1, 3, 2].map((corner) => [region[corner & 1], region[2 + (corner >> 1)]]);
  if ('polygon' in region) return region.polygon;
  const [x, y, radius] = region.circle;
  return Array.from({ length: CIRCLE_CORNERS }, (_, k) => {
    const angle = (2 * Math.PI * k) / CIRCLE_CORNERS;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

/** x0, x1, y0, y1, z0, z1 of the least box that holds the region. */
export function boundsOf(region: Region): number[] {
  const corners = cornersOf(region);
  const [z0 = -Infinity, z1 = Infinity] = Array.isArray(region) ? region.slice(4) : [];
  const along = (axis: number): number[] => corners.map((corner) => corner[axis]);
  return [...[0, 1].flatMap((axis) => [Math.min(...along(axis)), Math.max(...along(axis))]), z0, z1];
}

function edgesOf(corners: Point[]): [Point, Point][] {
  return corners.map((corner, k) => [corner, corners[(k + 1) % corners.length]]);
}

/** Twice the signed area of the triangle abc. */
function turn(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

export function areaOf(corners: Point[]): number {
  return Math.abs(edgesOf(corners).reduce((total, [a, b]) => total + turn(corners[0], a, b), 0)) / 2;
}

export function perimeterOf(corners: Point[]): number {
  return edgesOf(corners).reduce((total, [a, b]) => total + Math.hypot(b[0] - a[0], b[1] - a[1]), 0);
}

/** The part of a polygon inside x0, x1, y0, y1, by Sutherland and Hodgman's method. */
export function clipped(corners: Point[], bounds: number[]): Point[] {
  return bounds.slice(0, 4).reduce((kept, bound, side) => {
    const depth = (point: Point): number => (side % 2 ? -1 : 1) * (point[side >> 1] - bound);
    return edgesOf(kept).flatMap(([a, b]) => {
      const t = depth(a) / (depth(a) - depth(b));
      const crossing: Point[] = t > 0 && t < 1 ? [[a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]] : [];
      return depth(a) >= 0 ? [a, ...crossing] : crossing;
    });
  }, corners);
}

export function crossesItself(corners: Point[]): boolean {
  const edges = edgesOf(corners);
  return edges.some(([a, b], k) =>
    edges.some(([c, d], l) => l > k && turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0),
  );
}

/** A quick test of whether a point lies in the region. */
export function insideTest(region: Region): (x: number, y: number, z: number) => boolean {
  const [x0, x1, y0, y1, z0, z1] = boundsOf(region);
  if (Array.isArray(region)) return (x, y, z) => x >= x0 && x <= x1 && y >= y0 && y <= y1 && z >= z0 && z <= z1;
  if ('circle' in region) {
    const [cx, cy, radius] = region.circle;
    return (x, y) => (x - cx) * (x - cx) + (y - cy) * (y - cy) <= radius * radius;
  }
  // A ray along x from inside crosses an odd number of edges. They are listed by band of y, so that few are tried.
  const bands = region.polygon.map((): number[] => []);
  const bandOf = (y: number): number => Math.min(bands.length - 1, Math.floor((bands.length * (y - y0)) / (y1 - y0)));
  for (const [a, b] of edgesOf(region.polygon)) {
    for (let band = bandOf(Math.min(a[1], b[1])); band <= bandOf(Math.max(a[1], b[1])); band++)
      bands[band].push(a[0], a[1], b[1], (b[0] - a[0]) / (b[1] - a[1]));
  }
  return (x, y) => {
    if (!(y >= y0 && y <= y1)) return false;
    const edges = bands[bandOf(y)];
    let inside = false;
    for (let at = 0; at < edges.length; at += 4) {
      if (edges[at + 1] > y !== edges[at + 2] > y && x < edges[at] + (y - edges[at + 1]) * edges[at + 3])
        inside = !inside;
    }
    return inside;
  };
}

/** The distance from a point to the shape's boundary: positive inside, and negative outside. */
export function depthIn(shape: Shape, x: number, y: number): number {
  if ('circle' in shape) return shape.circle[2] - Math.hypot(x - shape.circle[0], y - shape.circle[1]);
  const { polygon } = shape;
  let least = Infinity;
  let sign = -1;
  for (let k = 0, a = polygon[polygon.length - 1]; k < polygon.length; a = polygon[k++]) {
    const b = polygon[k];
    const ex = b[0] - a[0];
    const ey = b[1] - a[1];
    const t = Math.max(0, Math.min(((x - a[0]) * ex + (y - a[1]) * ey) / (ex * ex + ey * ey) || 0, 1));
    least = Math.min(least, (x - a[0] - t * ex) ** 2 + (y - a[1] - t * ey) ** 2);
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * ex) / ey) sign = -sign;
  }
  return sign * Math.sqrt(least);
}

/** With each axis multiplied by its factor. A circle that becomes an ellipse is given as a polygon. */
export function stretchShape(shape: Shape, [fx, fy]: number[]): Shape {
  if ('circle' in shape && fx === fy)
    return { circle: [fx * shape.circle[0], fx * shape.circle[1], fx * shape.circle[2]] };
  return { polygon: cornersOf(shape).map(([x, y]) => [fx * x, fy * y]) };
}

export function shiftShape(shape: Shape, [dx, dy]: number[]): Shape {
  if ('polygon' in shape) return { polygon: shape.polygon.map(([x, y]) => [x + dx, y + dy]) };
  return { circle: [shape.circle[0] + dx, shape.circle[1] + dy, shape.circle[2]] };
}

export function stretchRegion(region: Region, factors: number[]): Region {
  return Array.isArray(region) ? region.map((bound, i) => bound * factors[i >> 1]) : stretchShape(region, factors);
}
