import type { WarningCode } from './warnings.js';

/** What a program needs to know of an error, so that it need not read the message. */
export interface ErrorFields {
  code?: 'not-positions' | 'out-of-memory' | 'too-large' | 'too-little-data';
  /** The option whose value is at fault, such as `--cutoff`. */
  flag?: string;
  /** The place of the fault in that value, from 0. */
  at?: number;
}

/** Bad input or usage. The message names the cause and the remedy; the command prints it and exits with 2. */
export class InputError extends Error implements ErrorFields {
  override readonly name = 'InputError';
  declare code?: ErrorFields['code'];
  declare flag?: string;
  declare at?: number;

  constructor(message?: string, { cause, ...fields }: ErrorFields & ErrorOptions = {}) {
    super(message, cause === undefined ? undefined : { cause });
    Object.assign(this, fields);
  }
}

/** Something the user should know. The message says what was seen, how much data it cost and what to do. */
export interface Warning {
  /** It stays the same in later releases, which may add more. */
  code: WarningCode;
  message: string;
}
