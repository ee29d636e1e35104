// Prints the core's source files, one a line: the one list behind binding.gyp and CMakeLists.txt.
//   node native/sources.cjs [folders...]
const { readdirSync } = require('node:fs');
const { join } = require('node:path');

const named = process.argv.slice(2);
for (const folder of named.length > 0 ? named : ['binding', 'dma', 'kernels']) {
  const files = readdirSync(join(__dirname, folder), { recursive: true, encoding: 'utf8' });
  for (const file of files.filter((name) => name.endsWith('.cc')).sort()) {
    console.log(`native/${folder}/${file}`);
  }
}
