// Compiles ../assembly to WebAssembly, and wraps that in a module, so that a bundler needs no set-up.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const SOURCES = ['sort', 'press'].map((name) => pathOf(`../assembly/${name}.ts`));
const TARGET = pathOf('../src/simd/kernels.generated.ts');
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--initialMemory', '1', '--outFile', 'kernels.wasm'];

// The compiler takes seconds to start, so it is left alone while the sources are the same.
const hash = createHash('sha1').update([...SOURCES.map((file) => readFileSync(file, 'utf8')), ...FLAGS].join());
const heading = `// Made from sources with the hash ${hash.digest('hex')}.\n`;

if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(heading)) {
  const { main } = await import('assemblyscript/asc');
  const writeFile = (_, wasm) =>
    writeFileSync(TARGET, `${heading}export const KERNELS: string = '${Buffer.from(wasm).toString('base64')}';\n`);
  const { error, stderr } = await main([...SOURCES, ...FLAGS], { writeFile });
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`, { cause: error });
}
