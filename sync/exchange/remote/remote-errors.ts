import { LedgerError } from '../../../merge/error.js';
import type { GitResult } from '../../git/runner.js';
import type { Store, Remote } from '../../store/store.js';
import { hintForRefusal } from './refusal-hints.js';

const SAVED = 'Your changes are saved locally.';

// Git's words choose only the advice here; the outcome is a failure either way.
const SIGN_IN_TROUBLES = [
  {
    words: /Permission denied \([^)]*publickey|incorrect passphrase/,
    cause: 'accepted no SSH key (a key with a passphrase needs ssh-agent)',
    remedy: 'Load your key with `ssh-add`, or run `sl sync` on a terminal, where ssh can ask for the passphrase.',
  },
  {
    words: /Host key verification failed/,
    cause: 'has an SSH host key that is not known here',
    remedy: 'Run `sl sync` on a terminal, where ssh can show the key.',
  },
  {
    words: /could not read (?:Username|Password)/,
    cause: 'wants a password, and there is no terminal to ask on',
    remedy: 'Set up a git credential helper, or run `sl sync` on a terminal.',
  },
];

/** The first line holds the cause, since a hook prints no more than that. */
export function unreachableError({ options }: Store, { name }: Remote, { status, stderr }: GitResult): LedgerError {
  const retry = `Run \`sl sync\` when \`git ls-remote ${name}\` works`;
  if (status === null) {
    const message = `The remote ${name} did not answer within ${options.timeoutMs / 1000} s.`;
    return new LedgerError('REMOTE_UNREACHABLE', message, `${SAVED} ${retry}, or raise sync.timeout.`);
  }
  const { cause, remedy } = signInTrouble(stderr) ?? { cause: "can't be reached", remedy: `${retry}.` };
  return new LedgerError('REMOTE_UNREACHABLE', `The remote ${name} ${cause}:\n${indent(stderr)}`, `${SAVED} ${remedy}`);
}

export function refusedError({ branch }: Store, { name }: Remote, words: string): LedgerError {
  const { cause, remedy } = signInTrouble(words) ?? {
    cause: `refused the push to ${branch}`,
    remedy: hintForRefusal(words),
  };
  return new LedgerError('PUSH_REFUSED', `The remote ${name} ${cause}:\n${indent(words)}`, `${SAVED} ${remedy}`);
}

function signInTrouble(stderr: string): { cause: string; remedy: string } | undefined {
  return SIGN_IN_TROUBLES.find(({ words }) => words.test(stderr));
}

function indent(text: string): string {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => `  ${line}`)
    .join('\n');
}
