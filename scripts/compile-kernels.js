// Compiles each AssemblyScript file, NAME.as.ts, into NAME.wasm.ts: a module that exports the WebAssembly in base64.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const OPTIONS = { optimizeLevel: 3, shrinkLevel: 0, runtime: 'stub', enable: ['simd'], noAssert: true };

for (const name of readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.as.ts'))) {
  const source = readFileSync(join('src', name), 'utf8');
  const target = join('src', name.replace(/\.as\.ts$/, '.wasm.ts'));
  const hash = createHash('sha256').update(source).update(JSON.stringify(OPTIONS)).digest('hex');
  if (existsSync(target) && readFileSync(target, 'utf8').includes(hash)) continue;
  const { compileString } = await import('assemblyscript/asc');
  const { error, stderr, binary } = await compileString(source, OPTIONS);
  if (error) throw new Error(`src/${name} does not compile:\n${stderr}`);
  const text = Buffer.from(binary).toString('base64');
  writeFileSync(target, `// Compiled from the source with hash ${hash}.\nexport default '${text}' as string;\n`);
}
