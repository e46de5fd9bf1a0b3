import { type Author, gitTime } from '../git/commits.js';
import type { GitConfig } from '../git/config.js';

export interface IdentityOptions {
  actor: string | undefined;
  /** `Name <email>` for commits, in place of the actor. */
  author: string | undefined;
  followsGitSigning: boolean;
}

/** Who is writing. It works without a git identity, and asks git only when a name is needed. */
export class Identity {
  constructor(
    readonly options: IdentityOptions,
    readonly gitConfig: () => GitConfig,
  ) {}

  // Git's config comes before its variables: in a hook during a rebase, GIT_AUTHOR_NAME may be someone else's.
  readonly actor = (): string =>
    this.options.actor ??
    this.gitConfig().get('user.name') ??
    firstVariable('GIT_AUTHOR_NAME', 'GIT_COMMITTER_NAME', 'USER', 'USERNAME') ??
    'unknown';

  author(): Author {
    const [, name, email] = /^(.*?)\s*<(.*)>$/.exec(this.options.author ?? '') ?? [];
    return person(name ?? this.actor(), email ?? this.#email('GIT_AUTHOR_EMAIL', 'EMAIL', 'GIT_COMMITTER_EMAIL'));
  }

  committer(): Author {
    const name = this.gitConfig().get('user.name') ?? firstVariable('GIT_COMMITTER_NAME') ?? this.actor();
    return person(name, this.#email('GIT_COMMITTER_EMAIL', 'GIT_AUTHOR_EMAIL', 'EMAIL'));
  }

  signs(): boolean {
    return this.options.followsGitSigning && this.gitConfig().isOn('commit.gpgsign');
  }

  #email(...variables: string[]): string {
    return this.gitConfig().get('user.email') ?? firstVariable(...variables) ?? 'sl@localhost';
  }
}

function firstVariable(...names: string[]): string | undefined {
  return names.map((name) => process.env[name]).find(Boolean);
}

function person(name: string, email: string): Author {
  const clean = (text: string): string => text.replace(/[<>\p{Cc}]/gu, '').trim();
  return { name: clean(name) || 'unknown', email: clean(email), when: gitTime(new Date()) };
}
