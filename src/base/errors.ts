/** Bad input or usage. The message names the cause and the remedy; the command prints it and exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Something the user should know. The message says what was seen, how much data it cost and what to do. */
export interface Warning {
  /** Stable and kebab-case, such as `close-pairs`. */
  code: string;
  message: string;
}
