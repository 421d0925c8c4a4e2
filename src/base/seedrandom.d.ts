// One generator, imported alone: the package's entry point loads all seven, and the crypto module.
declare module 'seedrandom/lib/xor4096.js' {
  export default function xor4096(seed: string): { (): number; int32(): number };
}
