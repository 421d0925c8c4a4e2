// Compiles each AssemblyScript module, NAME.as.ts, into NAME.wasm.ts: a module that exports the WebAssembly in base64.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const MODULES = ['src/simulate/kernel', 'src/frames/neighbours', 'src/measure/kernels/all'];
const FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert'];

const sources = readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.as.ts'));
const hash = sources
  .sort()
  .reduce((sum, file) => sum.update(readFileSync(join('src', file))), createHash('sha256').update(FLAGS.join()))
  .digest('hex');

for (const name of MODULES) {
  const target = `${name}.wasm.ts`;
  if (existsSync(target) && readFileSync(target, 'utf8').includes(hash)) continue;
  const { main } = await import('assemblyscript/asc');
  let binary;
  const writeFile = (_, contents) => {
    binary = contents;
  };
  const { error, stderr } = await main([`${name}.as.ts`, '--outFile', 'module.wasm', ...FLAGS], { writeFile });
  if (error) throw new Error(`${name}.as.ts does not compile:\n${stderr}`);
  const text = Buffer.from(binary).toString('base64');
  writeFileSync(target, `// Compiled from sources with the hash ${hash}.\nexport default '${text}' as string;\n`);
}
