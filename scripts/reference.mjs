// Writes docs/commands.md from the help of every command. With --print, it prints the page instead.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const INTRODUCTION = `# Command reference

Generated from the help text by \`npm run reference\`. Every command also takes \`--json\`, \`--actor <name>\` and \`--help\`;
[Scripting](scripting.md) has the JSON and the exit codes.
`;

process.env.COLUMNS = '80';
const { buildProgram, reachableCommands } = await importSource('../src/cli/program.ts');
const program = await buildProgram(reachableCommands([]), { help: 'whole' });
const page = [INTRODUCTION, ...describe(program, [])].join('\n');
if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(new URL('../docs/commands.md', import.meta.url), page);

function describe(command, words) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  const own = help
    .replace(/^ {2}(?:--json|--actor|-h, --help)\b.*\n(?: {4}.*\n)*/gm, '')
    .replace(/^Options:\n(?:\n|$(?!\n))(?! )/m, '');
  const heading = `${'#'.repeat(Math.max(2, words.length + 1))} ${['sl', ...words].join(' ')}`;
  const sections = command.commands.flatMap((child) => describe(child, [...words, child.name()]));
  return [`${heading}\n\n\`\`\`text\n${own.trim()}\n\`\`\`\n`, ...sections];
}

async function importSource(path) {
  const folder = mkdtempSync(join(tmpdir(), 'sl-reference-'));
  try {
    const outfile = join(folder, 'bundle.cjs');
    const entryPoints = [fileURLToPath(new URL(path, import.meta.url))];
    await build({ entryPoints, outfile, bundle: true, platform: 'node', define: { 'import.meta.url': '__filename' } });
    return (await import(pathToFileURL(outfile).href)).default;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
