import type { Command } from 'commander';
import { LedgerError } from '../api/terms/basics.js';
import type { Notice, Settings } from '../api/terms/types.js';
import { callUnchecked, type Context, type InputOf, type OperationName, type ResultOf } from '../api/call.js';
import type { Output } from './output.js';
import { toJson } from './terminal/json.js';
import { Progress } from './terminal/progress.js';
import { palette } from './terminal/style.js';
import { escapeBlock } from './terminal/text.js';
import { write } from './terminal/write.js';

/** One run of the program: the way to operations, and the one place that prints. */
export class Cli {
  isJson: boolean;
  actor: string | undefined;
  readonly progress = new Progress();
  readonly #noticed = new Set<string>();
  #hasReadSettings = false;

  constructor(
    argv: readonly string[],
    /** Every command with its flags. A command that imported the registry would make a circle. */
    readonly describeProgram: () => Promise<Command>,
  ) {
    // Until the arguments and the settings are read, this decides how an error in them is printed.
    this.isJson = argv.includes('--json') || /^(?:true|1|on|yes)$/i.test(process.env.SL_JSON ?? '');
  }

  /** Runs an operation. Its notices are printed as they happen. */
  async call<Name extends OperationName>(
    name: Name,
    input: InputOf<Name>,
    extra: Partial<Context> = {},
  ): Promise<ResultOf<Name>> {
    const context = { cwd: process.cwd(), actor: this.actor, onNotice: this.notify, onSettings: this.#onSettings };
    return (await callUnchecked(name, input, { ...context, ...extra })).value;
  }

  /** For knowing before any operation has run whether the settings ask for JSON. */
  async readSettings(): Promise<void> {
    if (!this.isJson && !this.#hasReadSettings) await this.call('config.values', {});
  }

  readonly #onSettings = ({ json }: Settings): void => {
    this.#hasReadSettings = true;
    this.isJson ||= json;
  };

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
