// Joins the ES module chunks that esbuild split the program into, as one script with a function for each chunk.
// V8 compiles a function only when it is called, so a command pays nothing for the chunks that it does not load.
// In an ordinary bundle all functions share one scope, and each adds to the bytecode and the start of every command.
// Against esbuild's own single file, this saves `sl issue show`, `sl issue ready` and `sl prime` 9 to 23% of their
// time, by the medians of 41 and of 61 alternating runs at 10,000 issues. If that falls under a tenth, delete this file.
import { basename } from 'node:path';

// esbuild prints these at the start of a line. One that is missed here is a syntax error when the result is minified.
const IMPORT = /^import (?:([\w$]+),? )?(?:\* as ([\w$]+) |\{([^}]*)\} )?(?:from )?"([^"\n]+)";$/gm;
const EXPORT = /^export \{([^}]*)\};\s*$(?![^])/m;
const DYNAMIC_IMPORT = /\bimport\("\.\/([^"\n]+\.js)"\)/g;

/** Names are handed over by value, so no chunk may export a variable that it assigns later. */
export function linkChunks(files, entry) {
  const numbers = new Map(files.map(({ path }, number) => [basename(path), number]));
  // The block lets the minifier shorten these names.
  return `{
    const chunks = [${files.map(({ text }) => `function () {\n${asFunctionBody(text, numbers)}\n}`).join(',\n')}];
    const loadedChunks = new Map();
    const loadChunk = (number) => {
      if (!loadedChunks.has(number)) loadedChunks.set(number, chunks[number]());
      return loadedChunks.get(number);
    };
    const importChunk = async (number) => loadChunk(number);
    const libraries = new Map();
    const loadLibrary = (path) => {
      if (!libraries.has(path)) libraries.set(path, require(path));
      return libraries.get(path);
    };
    module.exports = loadChunk(${numbers.get(entry)});
  }`;
}

function asFunctionBody(text, numbers) {
  const imports = [];
  const rest = text.replace(IMPORT, (_, whole, namespace, names, path) => {
    const number = numbers.get(path.replace('./', ''));
    const source = number === undefined ? `loadLibrary("${path}")` : `loadChunk(${number})`;
    // What is not a chunk is CommonJS, whose default export is all of it.
    const targets = [whole, namespace, names && `{${names.replaceAll(' as ', ': ')}}`].filter(Boolean);
    imports.push(...(targets.length > 0 ? targets.map((target) => `var ${target} = ${source};`) : [`${source};`]));
    return '';
  });
  const body = rest
    .replace(DYNAMIC_IMPORT, (_, name) => `importChunk(${numbers.get(name)})`)
    .replace(EXPORT, (_, names) => `return {${names.replace(/([\w$]+) as ([\w$]+)/g, '$2: $1')}};`);
  return [...imports, body].join('\n');
}
