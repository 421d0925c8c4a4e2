/** An error as plain data, which can leave a worker and be kept. */
import type { ErrorFields } from '../base/errors.js';

export interface Fault extends ErrorFields {
  name: string;
  message: string;
}

export function faultOf(error: unknown): Fault {
  const { name = 'Error', message = String(error), code, flag, at } = Object(error);
  return name === 'InputError' ? { name, message, code, flag, at } : { name, message };
}
