/**
 * Sums every condition at the linearisation point, for each tile. Two matrices are summed over all tiles: the Jacobian of
 * the conditions to the coefficients, and the products of each particle's own conditions.
 */
import { add, get, lesser } from '../../base/memory.as';
import { addFeatures, conditions, sites, stride, vector } from './features.as';
import { addGradients } from './gradients.as';
import { addMoves, hopCount, listHops, seedParticle, weighMove } from './moves.as';
import { next, tile, weight } from './test-particles.as';
import { addOuter, blockCount, clearMarks, dot, listBlocks, listTwice, moveScaled } from './vectors.as';

let rarity: usize = 0;
let leastShare: f64 = 1;
let jacobian: usize = 0;
let products: usize = 0;

/**
 * The matrices are costly and need no great precision, so a particle enters them with the chance `least` + `rare`·S.
 * With no `squares` there are no gradient conditions either.
 */
export function useProducts(rare: usize, least: f64, jacobians: usize, squares: usize): void {
  rarity = rare;
  leastShare = least;
  jacobian = jacobians;
  products = squares;
}

/** Adds one frame to the tables [tile][condition] and [tile]. `firstPosition` is for `seedParticle`. Returns the number of hops. */
export function sumConditions(firstPosition: i32, values: usize, weights: usize, hops: usize, hopRoom: i32): i32 {
  const whole = products !== 0;
  listHops(hops, hopRoom);
  while (next()) {
    const low = v128.load(weight);
    const high = v128.load(weight, 16);
    if (!weighMove()) continue;
    const w = get(weight, 0);
    // The gradients have a smooth weight of their own.
    v128.store(weight, low);
    v128.store(weight, high, 16);
    add(weights, tile, w);
    addFeatures(sites, whole);
    listBlocks();
    const chance = lesser(leastShare + abs(dot(rarity, sites)), 1);
    const share = seedParticle(firstPosition) < chance ? 1 / chance : 0;
    if (whole && blockCount > 0) addGradients(jacobian, share);
    if (addMoves(w, jacobian, share)) listTwice(8 * stride);
    if (whole && share > 0) addOuter(products, 2 * stride, conditions, share);
    moveScaled(vector(values, 2 * tile), conditions, 1);
    clearMarks();
  }
  return hopCount;
}
