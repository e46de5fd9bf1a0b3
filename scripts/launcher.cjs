#!/usr/bin/env node
// Starts the bundled program, with the bytecode that this command compiled when it last ran on this machine.
// That saves about as long as Node takes to start.
const { Script } = require('node:vm');
const { openCache, readBriefly } = require('./compile-cache.cjs');

const filename = `${__dirname}/main.cjs`;
const source = readBriefly(filename).toString('latin1');
const cache = openCache(filename, source);

// Only the program knows whether a second word is a command (`issue list`) or an argument (`log main`).
const given = process.argv.length > 2 ? process.argv.slice(2) : ['status'];
const words = given.filter(
  (word, index) => /^[a-z][a-z-]*$/.test(word) && !/^(?:-C|--auto-commit)$/.test(given[index - 1]),
);
const names = [words.slice(0, 2).join(' '), words[0], 'other'].filter(Boolean);
const entry = cache?.readFirst(names);

const script = new Script(source, { filename, cachedData: entry?.bytecode });
const program = { exports: {} };
script.runInThisContext()(require, filename, program);

process.on('exit', () => {
  const { commandName } = program.exports;
  const name = names.includes(commandName) ? commandName : 'other';
  const own = entry?.name === name && !script.cachedDataRejected ? entry : undefined;
  if (!own || own.isDue) cache?.write(name, (own?.saves ?? 0) + 1, () => script.createCachedData());
});
