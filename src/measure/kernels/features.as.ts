/** The features S of the current particle at a site, from every term of the energy, and their derivatives. */
import { get, nearest } from '../../base/memory.as';
import { addTerm } from './terms/list.as';
import { useBlocks } from './vectors.as';

/** The number of features, and the room for each vector of them, with spare entries for further test fields. */
export let size: i32 = 0;
export let stride: i32 = 0;
/** The coefficients c at the linearisation point. */
export let coefficients: usize = 0;

/** ∂S/∂x_a and ∂²S/∂x_a² for each axis in turn, at the particle's own site. */
export let derivatives: usize = 0;
/** The particle's gradient conditions, and then its move conditions. */
export let conditions: usize = 0;
/** S at each site, the particle's own first, and then room for their mean. */
export let sites: usize = 0;
/** Four numbers for each site: its chance, and where it is. */
export let chances: usize = 0;

/** Their number, and then for each its kind, its first feature and the address of its data. */
let terms: usize = 0;

export function featureBytes(room: i32, siteCount: i32): i32 {
  return 8 * room * (9 + siteCount) + 32 * siteCount + 3 * room + 32;
}

export function useFeatures(list: usize, frozen: usize, count: i32, room: i32, siteCount: i32, space: usize): void {
  terms = list;
  coefficients = frozen;
  size = count;
  stride = room;
  derivatives = space;
  conditions = vector(derivatives, 6);
  sites = vector(conditions, 2);
  chances = vector(sites, siteCount + 1);
  useBlocks(chances + 32 * usize(siteCount), room);
  memory.fill(space, 0, featureBytes(room, siteCount));
}

/** The nth of some vectors that lie end to end. */
export function vector(first: usize, n: i32): usize {
  return first + 8 * usize(n * stride);
}

/** Adds S for the current site and neighbours to `values`, and with `slopes` its derivatives to `derivatives`. */
export function addFeatures(values: usize, slopes: bool): void {
  for (let n = 0; n < nearest(get(terms, 0)); n++) {
    const term = terms + 8 * usize(1 + 3 * n);
    addTerm(
      nearest(get(term, 0)),
      nearest(get(term, 1)),
      usize(nearest(get(term, 2))),
      values,
      slopes ? derivatives : 0,
      8 * stride,
    );
  }
}
