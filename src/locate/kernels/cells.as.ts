/** Finds the particles near a place, through a grid of linked lists. */
import { getInteger, setInteger } from '../../base/memory.as';
import { distanceOf, height, particleAt, setSingle, width } from './layout.as';

const MAX_FOUND = 256;
const found = memory.data(4 * MAX_FOUND);
let heads: usize = 0;
let columns = 0;
let rows = 0;
let side: f32 = 0;

function cellOf(place: f32, count: i32): i32 {
  return max(0, min(count - 1, i32(place / side)));
}

export function enter(list: usize, i: i32): void {
  const particle = particleAt(list, i);
  const cell = cellOf(particle.y, rows) * columns + cellOf(particle.x, columns);
  particle.next = getInteger(heads, cell);
  setInteger(heads, cell, i);
}

/** Starts a grid at `address`, with the first `count` particles in it. */
export function indexParticles(list: usize, count: i32, address: usize, cellSide: i32): void {
  heads = address;
  side = f32(cellSide);
  columns = width / cellSide + 1;
  rows = height / cellSide + 1;
  memory.fill(heads, 255, usize(4 * columns * rows));
  for (let i = 0; i < count; i++) enter(list, i);
}

/** How many particles lie within `range` of a place. `neighbour` gives them. */
export function findNear(list: usize, x: f32, y: f32, range: f32): i32 {
  const first = cellOf(x - range, columns);
  const last = cellOf(x + range, columns);
  let count = 0;
  for (let row = cellOf(y - range, rows), end = cellOf(y + range, rows); row <= end; row++) {
    for (let cell = row * columns + first; cell <= row * columns + last; cell++) {
      for (let i = getInteger(heads, cell); i >= 0; i = particleAt(list, i).next) {
        const dx = particleAt(list, i).x - x;
        const dy = particleAt(list, i).y - y;
        if (dx * dx + dy * dy < range * range && count < MAX_FOUND) setInteger(found, count++, i);
      }
    }
  }
  return count;
}

export function neighbour(k: i32): i32 {
  return getInteger(found, k);
}

/** Writes for each particle the index of its nearest neighbour within `range`, or −1, and its distance, or the range. */
export function findNearest(list: usize, count: i32, range: f32, to: usize): void {
  for (let i = 0; i < count; i++) {
    const particle = particleAt(list, i);
    let nearest = -1;
    let least = range;
    for (let k = findNear(list, particle.x, particle.y, range) - 1; k >= 0; k--) {
      const distance = distanceOf(particle, particleAt(list, neighbour(k)));
      if (neighbour(k) === i || distance >= least) continue;
      nearest = neighbour(k);
      least = distance;
    }
    setSingle(to, 2 * i, f32(nearest));
    setSingle(to, 2 * i + 1, least);
  }
}
