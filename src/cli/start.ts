#!/usr/bin/env node
/** The command's entry. It loads little, so that a failure to load the rest is guarded too, and a supervisor starts quickly. */
import module from 'node:module';
import { guarded } from './ending.js';
import { isSupervised, joinSupervisor, needsSupervisor, supervise } from './supervisor.js';

// From Node 22.8 on, later runs need not compile the command again.
(module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

const words = process.argv.slice(2);
if (isSupervised) await joinSupervisor();
await guarded(
  async () => (needsSupervisor(words) ? supervise(words) : (await import('./main.js')).main(words)),
  isSupervised,
);
