import type { Repository } from './repository.js';
import { gitText } from './runner.js';

/** The few git settings that matter here, read with one process. */
export class GitConfig {
  readonly #values = new Map<string, string>();

  constructor(repo: Repository) {
    const pattern = '^(user\\.|remote\\.|url\\.|commit\\.gpgsign|extensions\\.partialclone)';
    for (const entry of gitText(repo, ['config', '-z', '--get-regexp', pattern], { allow: [1] }).split('\0')) {
      const [key = '', ...value] = entry.split('\n');
      this.#values.set(key, value.length > 0 ? value.join('\n') : 'true');
    }
  }

  get(key: string): string | undefined {
    return this.#values.get(key) || undefined;
  }

  isOn(key: string): boolean {
    return /^(true|yes|on|1)$/i.test(this.get(key) ?? '');
  }

  get remotes(): string[] {
    return [...this.#values.keys()].flatMap((key) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []);
  }

  get isPartialClone(): boolean {
    return (
      this.#values.has('extensions.partialclone') || this.remotes.some((name) => this.isOn(`remote.${name}.promisor`))
    );
  }

  mayPushElsewhere(remote: string): boolean {
    return [...this.#values.keys()].some((key) => key === `remote.${remote}.pushurl` || key.endsWith('.pushinsteadof'));
  }
}
