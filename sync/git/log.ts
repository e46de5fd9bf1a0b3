import type { Repository } from './repository.js';
import { git } from './runner.js';

export interface LoggedCommit {
  commit: string;
  author: string;
  date: string;
  message: string;
}

/** The newest commits that those revisions reach. `sl show` and `sl status` ask it, so it does without simple-git. */
export function readLog(
  repo: Repository,
  revisions: readonly string[],
  { most, timeLimit }: { most: number; timeLimit: number },
): LoggedCommit[] {
  const format = ['-z', '--no-show-signature', '--encoding=UTF-8', '--format=%H%n%aN%n%aI%n%B'];
  const args = ['log', ...format, `--max-count=${most}`, ...revisions, '--'];
  const entries = git(repo, args, { timeLimit }).stdout.toString().split('\0').filter(Boolean);
  return entries.map((entry) => {
    const [commit = '', author = '', date = '', ...message] = entry.split('\n');
    return { commit, author, date, message: message.join('\n') };
  });
}
