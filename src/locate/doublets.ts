/** Two particles that are closer than their images are wide make one peak, which is too bright or wide, and fits badly. */
import { FIELD, type Scene } from './scene.js';
import type { Stamps } from './stamps.js';

/** The least total light of such a peak, and its least misfit, each over the typical one. */
const SUSPECT = { light: 1.4, misfit: 3 };
/** In diameters: how far each half starts from the middle, and the radius that gives the direction. */
const OFFSET = 0.27;
const RADIUS = 0.6;

/** The angle along which the residual is most like the particle's own image: from its second moments. */
function axisOf({ space, residual }: Scene, x: number, y: number, radius: number, sign: number): number {
  let [along, across] = [0, 0];
  for (let row = Math.ceil(y - radius); row <= y + radius; row++) {
    for (let column = Math.ceil(x - radius); column <= x + radius; column++) {
      const dx = column - x;
      const dy = row - y;
      const weight = Math.max(0, radius * radius - dx * dx - dy * dy);
      const value = sign * weight * space.floats[residual / 4 + row * space.stride + column];
      along += value * (dx * dx - dy * dy);
      across += value * 2 * dx * dy;
    }
  }
  return Math.atan2(across, along) / 2;
}

/** Puts two particles in the place of each suspect, and returns how many there were. If it was one, they join again. */
export function splitDoublets(scene: Scene, stamps: Stamps, misfit: number): number {
  const { count } = scene;
  for (let i = 0; i < count; i++) {
    const light = scene.get(i, FIELD.light);
    if (scene.get(i, FIELD.misfit) < SUSPECT.misfit * misfit || scene.get(i, FIELD.visible) < 1) continue;
    const [x, y, kind] = [scene.get(i, FIELD.x), scene.get(i, FIELD.y), scene.get(i, FIELD.kind)];
    const { diameter, modes } = stamps.kinds[kind];
    if (scene.get(i, FIELD.a) * (scene.widthOf(stamps, i) / diameter) ** 2 < SUSPECT.light * light) continue;
    const angle = axisOf(scene, x, y, RADIUS * diameter, Math.sign(modes[0][0]));
    const [dx, dy] = [OFFSET * diameter * Math.cos(angle), OFFSET * diameter * Math.sin(angle)];
    scene.restore(stamps, i, i + 1);
    scene.put(i, x - dx, y - dy, light, kind, light);
    scene.subtract(stamps, i, i + 1);
    scene.push(x + dx, y + dy, light, kind, light);
    scene.subtract(stamps, scene.count - 1);
  }
  return scene.count - count;
}
