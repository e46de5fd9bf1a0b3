#!/usr/bin/env node
// Starts the bundled program with the bytecode that this command used when the build ran it. That saves about as long
// as Node takes to start. V8 refuses bytecode from another version and compiles the source, so it may also be deleted.
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const [group, command] = process.argv.slice(2);
const chunk = [`${group}-${command}`, group, 'other']
  .filter((name) => /^[a-z-]+$/.test(name))
  .map((name) => `${__dirname}/bytecode/${name}.bin`)
  .find((path) => existsSync(path));
const filename = `${__dirname}/main.cjs`;

exports.script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: chunk && readFileSync(chunk) });
exports.script.runInThisContext()(require, filename);
