import { LedgerError } from '../../merge/error.js';

const PATTERNS: [kind: string, pattern: RegExp][] = [
  ['a private key', /-----BEGIN [A-Z ]{0,30}PRIVATE KEY/],
  ['an AWS access key', /\b(?:AKIA|ASIA)[0-9A-Z]{16}\b/],
  ['a GitHub token', /\b(?:gh[pousr]_[A-Za-z0-9]{20}|github_pat_\w{20})/],
  ['a GitLab token', /\bglpat-[\w-]{16}/],
  ['a Slack token', /\bxox[abeprs]-[\w-]{10}|hooks\.slack\.com\/services\/\w+\/\w+\/\w{16}/],
  [
    'an API key',
    /\b(?:sk-(?=[\w-]{0,60}[\dA-Z])[\w-]{20}|[sr]k_(?:live|test)_\w{16}|AIza[\w-]{30}|npm_[A-Za-z0-9]{30}|hf_[A-Za-z0-9]{30})/,
  ],
  ['a signed web token', /\beyJ[\w-]{8,2000}\.eyJ[\w-]{8,8000}\.[\w-]{8}/],
  ['a password in a URL', /:\/\/[^\s/:@]{0,100}:(?![$<{*]|(?:password|pass)@)[^\s/@]{3,200}@/i],
  ['a bearer token', /\bBearer +(?=[\w.~+/-]{0,60}\d)[\w.~+/-]{20}/],
  // A value with a digit and a letter, so that prose and `TOKEN=$CI_TOKEN` pass.
  [
    'a password or secret',
    /(?:password|passwd|secret|token|(?:api|access|private)[_-]?key)["']? ?[:=] *["']?(?=[^\s"']{0,60}\d)(?=[^\s"']{0,60}[a-z])[^\s"'$<{(][^\s"'(]{7}/i,
  ],
];

/** What is stored gets pushed, and a pushed secret can only be revoked. The error does not repeat it. */
export function refuseCredentials(texts: readonly (string | undefined)[]): void {
  const kind = PATTERNS.find(([, pattern]) => texts.some((text) => text !== undefined && pattern.test(text)))?.[0];
  if (kind === undefined) return;
  const message = `This text looks like it holds a credential (${kind}), and the next sync would push it.`;
  throw new LedgerError(
    'RULE_BROKEN',
    message,
    'Nothing was stored. Leave the secret out, or add --force if it is none.',
  );
}
