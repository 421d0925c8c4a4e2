import xor4096 from 'seedrandom/lib/xor4096.js';

export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** Puts 32 random bits in each entry from `from` up to `to`. */
  fill(words: Int32Array, from: number, to: number): void;
}

/** A stream of random numbers. Different `stream` names give independent streams from one seed. */
export function createRandom(seed: number, stream: string | number = ''): Random {
  const uniform = xor4096(`${seed}/${stream}`);
  let spare = Number.NaN;
  return {
    uniform: () => uniform(),
    fill(words, from, to) {
      const { int32 } = uniform;
      for (let at = from; at < to; at++) words[at] = int32();
    },
    // Marsaglia's polar method, which makes two at a time.
    normal() {
      if (!Number.isNaN(spare)) {
        const value = spare;
        spare = Number.NaN;
        return value;
      }
      for (;;) {
        const a = 2 * uniform() - 1;
        const b = 2 * uniform() - 1;
        const square = a * a + b * b;
        if (square >= 1 || square === 0) continue;
        const scale = Math.sqrt((-2 * Math.log(square)) / square);
        spare = b * scale;
        return a * scale;
      }
    },
  };
}
