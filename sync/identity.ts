import { type Author, gitTime } from './git/commits.js';
import type { GitConfig } from './git/config.js';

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

  readonly actor = (): string =>
    this.options.actor ?? this.gitConfig().get('user.name') ?? (process.env.USER || process.env.USERNAME || 'unknown');

  author(): Author {
    const [, name, email] = /^(.*?)\s*<(.*)>$/.exec(this.options.author ?? '') ?? [];
    return person(name ?? this.actor(), email ?? this.#email());
  }

  committer(): Author {
    return person(this.gitConfig().get('user.name') ?? this.actor(), this.#email());
  }

  signs(): boolean {
    return this.options.followsGitSigning && this.gitConfig().isOn('commit.gpgsign');
  }

  #email(): string {
    return this.gitConfig().get('user.email') ?? (process.env.GIT_AUTHOR_EMAIL || process.env.EMAIL || 'sl@localhost');
  }
}

function person(name: string, email: string): Author {
  const clean = (text: string): string => text.replace(/[<>\p{Cc}]/gu, '').trim();
  return { name: clean(name) || 'unknown', email: clean(email), when: gitTime(new Date()) };
}
