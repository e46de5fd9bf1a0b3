// Git's and the hosts' words choose only the advice here; the push has failed either way.

/** In order: a host may wrap a precise reason in a vague one, as Azure does with "unpack failed". */
const HINTS: readonly (readonly [words: RegExp, hint: string])[] = [
  [
    /cannot contain secrets|push protection|secrets? (?:detected|found)|contains? .*\bsecrets?\b|GH009|VS403654/i,
    'The host found a secret. Revoke it, remove it with `sl purge`, then run `sl sync`.',
  ],
  [
    /GH001|file size|large files?\b|(?:file|blob|object|pack)\b.*(?:too (?:large|big)|larger than|exceeds)|HTTP 413/i,
    'A file is too large for the host. Delete or shorten records in it, then run `sl sync --squash`, which leaves out its earlier versions.',
  ],
  [
    /(?:verified|valid) signature|(?:must be|not) (?:GPG.)?signed\b(?!.off)|unsigned commit|signed commits|unverified commit/i,
    "The host wants signed commits. Turn on git's commit.gpgsign, run `sl config set git.no-gpg-sign false`, then `sl sync`.",
  ],
  [
    /GH007|private email|\b(?:author|committer)\b.*(?:email|not a member|not verified)/i,
    "The host refuses the author's address. Change it with `git config user.email ADDRESS`, then run `sl sync --squash`.",
  ],
  [
    /commit message.*(?:pattern|must match|does not match)/i,
    'The host has a rule for commit messages. Have this branch exempted; `sl sync --squash -m TEXT` gets one push through.',
  ],
  [
    /merge commits|linear history/i,
    'The host wants a linear history. Run `sl sync --squash`, or after a recovery `sl recover --merge --squash`.',
  ],
  [
    /branch nam(?:e|ing)|ref name|creations being restricted|\bonly\b.*\bbranches\b/i,
    'The host allows only some branch names. Choose one with `sl config set sync.branch NAME`, then run `sl sync`.',
  ],
  [
    /pull request|protected (?:branch|ref)|status checks?\b/i,
    'A rule of the host protects this branch. Have it exempted, or choose another with `sl config set sync.branch NAME`.',
  ],
  [
    /No space left|quota|(?:size|storage) limit/i,
    'The repository is out of space on the host. Run `sl sync` once it has room.',
  ],
  [
    /permission|not allowed to (?:push|upload)|access denied|write access|read.only|not authorized|error: 403/i,
    'You may not write to that repository. Ask for access, then run `sl sync`; `sl sync --no-push` only reads.',
  ],
  [
    /unpack(?:er)? (?:failed|error)|index-pack|missing necessary objects|early EOF|bad pack/i,
    "The host could not read what git sent. Run `sl sync` again; if that fails too, the host's copy needs `git fsck`.",
  ],
];

const UNKNOWN_RULE = 'If the rule is about an earlier commit, mend the record, then run `sl sync --squash`.';

/** The one way out that fits a server's words. */
export function hintForRefusal(words: string): string {
  // A repository may be called "secrets-found" or "quota".
  const prose = words.replace(/^To .*|\S*\/\S*/gm, '');
  return HINTS.find(([pattern]) => pattern.test(prose))?.[1] ?? UNKNOWN_RULE;
}
