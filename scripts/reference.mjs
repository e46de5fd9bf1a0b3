// Writes docs/commands.md from the built program's help. With --print, it prints the page instead.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PROGRAM = fileURLToPath(new URL('../dist/cli/sl.cjs', import.meta.url));
const INTRODUCTION = `# Command reference

Generated from the help text by \`npm run reference\`. Every command also takes \`--json\`, \`--actor <name>\` and \`--help\`;
[Scripting](scripting.md) has the JSON and the exit codes.
`;

function describe(words) {
  const help = execFileSync(
    process.execPath,
    [PROGRAM, ...(words.length > 0 ? [...words, '--help'] : ['help', 'all'])],
    {
      encoding: 'utf8',
      env: { ...process.env, COLUMNS: '80' },
    },
  );
  const subcommands =
    (/^(?:Commands|Find work):\n[^]*?(?=^(?:Examples|Options):|$(?![^]))/m.exec(help)?.[0] ?? '').match(
      /(?<=^ {2})(?!help |sl )[a-z-]+/gm,
    ) ?? [];
  const own = help
    .replace(/^ {2}(?:--json|--actor|-h, --help)\b.*\n(?: {4}.*\n)*/gm, '')
    .replace(/^Options:\n(?:\n|$(?!\n))(?! )/m, '');
  const section = `${'#'.repeat(Math.max(2, words.length + 1))} ${['sl', ...words].join(' ')}\n\n\`\`\`text\n${own.trim()}\n\`\`\`\n`;
  return [section, ...subcommands.flatMap((name) => describe([...words, name]))];
}

const page = [INTRODUCTION, ...describe([])].join('\n');
if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(new URL('../docs/commands.md', import.meta.url), page);
