import { join } from 'node:path';
import { readText, statOf, unlessDiskRefuses } from '../../../sync/disk/files.js';
import { readBlock } from '../../../sync/disk/marked-block.js';
import type { Repository } from '../../../sync/git/repository.js';
import { settingsFile } from '../../config/load.js';
import { FILES } from '../agents/files.js';
import { nameOf } from './part.js';
import type { Left } from './types.js';

const NAMES_US = /specledger-sync|\bsl (?:prime|mcp|memory)\b|"sl"/;

/** Files that a command wrote for the team to commit. They stay, and are only named. */
export function findTeamFiles(repo: Repository): Left[] {
  const agents = Object.values(FILES).filter((file) =>
    NAMES_US.test(unlessDiskRefuses(() => readText(join(repo.root, file))) ?? ''),
  );
  const hint =
    'Agents will go on running sl. `sl setup TOOL --remove`, also with --mcp, and `sl memory setup --remove` take that out.';
  const left = agents.map((name) => ({ name, hint }));
  const settings = settingsFile('project', repo);
  if (settings !== undefined && statOf(settings))
    left.push({ name: nameOf(repo, settings), hint: "These are the team's settings." });
  if (readBlock(join(repo.root, '.gitignore')).length > 0)
    left.push({ name: '.gitignore', hint: "Its block keeps the team's exports off code branches." });
  return left;
}
