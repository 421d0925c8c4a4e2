/** The option that takes boxes, circles and polygons. */
import { InputError } from '../../base/errors.js';
import { boxBounds, type Option } from '../../base/options.js';
import { type Length, parseLength, type Units } from '../../base/units.js';
import { areaOf, crossesItself, type Point, type Region, type Shape, stretchShape } from './shape.js';

/** A circle as its centre and radius, or a polygon as its corners. Each length may name its unit. */
export type GivenShape = { circle: readonly Length[] } | { polygon: readonly (readonly Length[])[] };

type GivenPlaces = Length | GivenShape | readonly (Length | GivenShape)[];

const FORMS = 'x0,x1,y0,y1 or circle:x,y,radius or polygon:x1,y1,x2,y2,x3,y3,...';

/** The test for crossing edges takes a time that goes as the square of this. */
const MOST_CORNERS = 2000;

/** The value lists the bounds of boxes, number by number, and the shapes. In text a semicolon ends a shape. */
export function places(description: string): Option<GivenPlaces, (number | Shape)[]> {
  const boxes = boxBounds(description);
  return {
    description: `${description}. Also circle:x,y,radius or polygon:x1,y1,x2,y2,...`,
    placeholder: boxes.placeholder,
    parse(given, flag, units) {
      const items = [given].flat().flatMap((item) => (typeof item === 'string' ? itemsIn(item, flag) : item));
      const bounds = items.filter((item) => typeof item !== 'object');
      const shapes = items.filter((item) => typeof item === 'object');
      return [...boxes.parse(bounds, flag, units), ...shapes.map((shape) => shapeOf(shape, flag, units))];
    },
  };
}

/** Parts the value of such an option. */
export function boundsAndShapes(value: (number | Shape)[] = []): { bounds: number[]; shapes: Shape[] } {
  return {
    bounds: value.filter((item) => typeof item === 'number'),
    shapes: value.filter((item) => typeof item !== 'number'),
  };
}

/** A region as the option takes it. */
export function regionText(region: Region): string {
  if (Array.isArray(region)) return region.join(',');
  return 'circle' in region ? `circle:${region.circle}` : `polygon:${region.polygon}`;
}

function itemsIn(text: string, flag: string): (Length | GivenShape)[] {
  return text.split(/;|,(?=\s*[a-z]+\s*:)/i).flatMap((part): (Length | GivenShape)[] => {
    const [, name, list] = /^\s*([a-z]+)\s*:(.*)$/is.exec(part) ?? [];
    if (name === undefined) {
      if (/^\s*[a-z]/i.test(part)) throw new InputError(`${flag} takes ${FORMS}; not "${part}".`);
      return part.split(',');
    }
    const values = list.split(',');
    if (name.toLowerCase() === 'circle') return [{ circle: values }];
    if (name.toLowerCase() !== 'polygon') throw new InputError(`${flag}: there is no shape "${name}". Give ${FORMS}`);
    return [
      { polygon: Array.from({ length: Math.ceil(values.length / 2) }, (_, k) => values.slice(2 * k, 2 * k + 2)) },
    ];
  });
}

function shapeOf(given: GivenShape | null, flag: string, units: Units): Shape {
  const along = (axis: number, length: Length): number =>
    parseLength(length, { ...units, pixelSize: units.pixelSize?.map((_, __, sizes) => sizes[axis]) }, flag);
  if (given && 'circle' in given) {
    if (!Array.isArray(given.circle) || given.circle.length !== 3)
      throw new InputError(`${flag}: a circle takes three lengths, as in circle:x,y,radius.`);
    const [x, y, radius] = given.circle;
    // Where pixels are not square, a circle in the image is an ellipse in the sample.
    const radii = [along(0, radius), along(1, radius)];
    if (!(radii[0] > 0)) throw new InputError(`${flag}: a circle's radius must be above 0, not ${radius}.`);
    const centre: Point = [along(0, x), along(1, y)];
    if (radii[0] === radii[1]) return { circle: [...centre, radii[0]] };
    return stretchShape({ circle: [centre[0] / radii[0], centre[1] / radii[1], 1] }, radii);
  }
  if (!given || !('polygon' in given)) {
    throw new InputError(`${flag} takes a list of bounds, { circle: [x, y, radius] } or { polygon: [[x, y], ...] }.`);
  }
  if (!Array.isArray(given.polygon) || given.polygon.some((corner) => !Array.isArray(corner) || corner.length !== 2))
    throw new InputError(`${flag}: each corner of a polygon takes an x and a y, as in polygon:x1,y1,x2,y2,x3,y3.`);
  const polygon = given.polygon
    .map(([x, y]): Point => [along(0, x), along(1, y)])
    .filter((corner, k, all) => corner.some((value, axis) => value !== all[(k + 1) % all.length][axis]));
  if (polygon.length < 3 || polygon.length > MOST_CORNERS)
    throw new InputError(`${flag}: a polygon takes from 3 to ${MOST_CORNERS} corners, not ${polygon.length}.`);
  if (crossesItself(polygon) || !(areaOf(polygon) > 0))
    throw new InputError(`${flag}: the polygon crosses itself or has no area. List its corners in order around it.`);
  return { polygon };
}
