import { hasCode, LedgerError } from '../../merge/error.js';
import { findRepository, type Repository } from '../../sync/git/repository.js';
import type { Notice } from '../../sync/records/types.js';
import { type LoadedSettings, loadSettings } from '../config/load.js';
import type { Settings } from '../config/types.js';
import { type Project, projectIn } from '../project/project.js';
import type { Output } from './command.js';
import { toJson } from './terminal/json.js';
import { Progress } from './terminal/progress.js';
import { palette } from './terminal/style.js';
import { escapeBlock } from './terminal/text.js';
import { write } from './terminal/write.js';

/** One run of the program: its settings, and the one place that prints. */
export class Cli {
  isJson: boolean;
  flags: Partial<Settings> = {};
  readonly progress = new Progress();
  readonly #noticed = new Set<string>();

  constructor(argv: readonly string[]) {
    // Until the arguments and the settings are read, this decides how an error in them is printed.
    this.isJson = argv.includes('--json') || /^(?:true|1|on|yes)$/i.test(process.env.SL_JSON ?? '');
  }

  async open(flags: Partial<Settings> = {}): Promise<Project> {
    const repo = findRepository(process.cwd());
    return projectIn(repo, await this.settings(repo, flags), { cwd: process.cwd(), notify: this.notify });
  }

  /** For commands that also work outside a repository. */
  findRepository(): Repository | undefined {
    try {
      return findRepository(process.cwd());
    } catch (error) {
      if (hasCode(error, 'NOT_A_REPOSITORY')) return undefined;
      throw error;
    }
  }

  async settings(repo: Repository | undefined, flags: Partial<Settings> = {}): Promise<LoadedSettings> {
    const loaded = await loadSettings(repo, { ...this.flags, ...flags });
    this.isJson ||= loaded.values.json;
    return loaded;
  }

  /** A sync may meet one thing in several of its steps, and says it once. */
  readonly notify = ({ level, message, hint }: Notice): void => {
    if (this.#noticed.has(message)) return;
    this.#noticed.add(message);
    const { yellow, dim } = palette(2);
    this.tell(
      `${level === 'warning' ? yellow('warning: ') : ''}${escapeBlock(message)}${hint === undefined ? '' : ` ${dim(escapeBlock(hint))}`}`,
    );
  };

  forgetNotices(): void {
    this.#noticed.clear();
  }

  /** A line on standard error. */
  tell(text: string): void {
    this.progress.clear();
    write(2, `${text}\n`);
  }

  async print({ json, text }: Output): Promise<void> {
    const output = this.isJson ? toJson(json, 2) : await text();
    this.progress.clear();
    if (output.length > 0) write(1, typeof output === 'string' && !output.endsWith('\n') ? `${output}\n` : output);
  }

  fail(error: LedgerError): number {
    const { code, message, hint, details } = error;
    const { red, dim } = palette(2);
    this.progress.clear();
    if (this.isJson) write(1, `${toJson({ error: { code, message, hint, ...details } }, 2)}\n`);
    else this.tell(`${red('error:')} ${escapeBlock(message)}\n${dim('hint:')} ${escapeBlock(hint)}`);
    if (process.env.SL_DEBUG) this.tell(String((error.cause instanceof Error ? error.cause : error).stack));
    return error.exitCode;
  }
}

export function usageError(message: string, hint: string): LedgerError {
  return new LedgerError('USAGE', message, hint);
}
