/** A value, and the values that it had before. */

const MOST_STEPS = 100;

interface Step<Value> {
  value: Value;
  /** What was done, as in "Undo the fit". */
  what: string;
}

export class History<Value> {
  readonly #past: Step<Value>[] = [];
  readonly #future: Step<Value>[] = [];

  constructor(public present: Value) {}

  push(value: Value, what: string): void {
    this.#past.push({ value: this.present, what });
    if (this.#past.length > MOST_STEPS) this.#past.shift();
    this.#future.length = 0;
    this.present = value;
  }

  /** What a step in that direction would undo or redo. */
  next(direction: Direction): string | undefined {
    return (direction === 'undo' ? this.#past : this.#future).at(-1)?.what;
  }

  go(direction: Direction): void {
    const [from, to] = direction === 'undo' ? [this.#past, this.#future] : [this.#future, this.#past];
    const step = from.pop();
    if (!step) return;
    to.push({ value: this.present, what: step.what });
    this.present = step.value;
  }
}

export type Direction = 'undo' | 'redo';
