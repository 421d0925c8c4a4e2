// Compiles each AssemblyScript module, NAME.as.ts, into NAME.wasm.ts: a module that exports the WebAssembly in base64.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const MODULES = [
  'src/simulate/kernel',
  'src/frames/neighbours/neighbours',
  'src/measure/kernels/all',
  'src/locate/kernels/all',
];
const FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert'];

const sources = readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.as.ts'));
const hash = sources
  .sort()
  .reduce(
    (sum, file) => sum.update(readFileSync(join('src', file))),
    createHash('sha256').update(readFileSync(new URL(import.meta.url))),
  )
  .digest('hex');

/** Node 20 inlines no WebAssembly itself, and the kernels are many short functions with loops. */
async function inlined(binary) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(binary);
  module.setFeatures(
    binaryen.Features.SIMD128 |
      binaryen.Features.BulkMemory |
      binaryen.Features.BulkMemoryOpt |
      binaryen.Features.NontrappingFPToInt |
      binaryen.Features.SignExt |
      binaryen.Features.MutableGlobals,
  );
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  binaryen.setFlexibleInlineMaxSize(250);
  module.runPasses(['inlining-optimizing']);
  return module.emitBinary();
}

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
  const text = Buffer.from(await inlined(binary)).toString('base64');
  writeFileSync(target, `// Compiled from sources with the hash ${hash}.\nexport default '${text}' as string;\n`);
}

// The JPEG decoder's binary takes the same form, so that it loads alike in Node, in a bundle and in the page.
const mozjpeg = readFileSync(new URL(import.meta.resolve('@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm')), 'base64');
writeFileSync(
  'src/formats/pictures/mozjpeg.wasm.ts',
  `// mozjpeg_dec.wasm of @jsquash/jpeg, unchanged. See NOTICE.md.\nexport default '${mozjpeg}' as string;\n`,
);
