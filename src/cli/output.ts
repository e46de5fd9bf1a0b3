/** What a command gives back to be printed. */
export interface Output {
  json: unknown;
  /** For people. Called only without `--json`, so that what it imports loads only then. */
  text: () => string | Buffer | Promise<string>;
  exitCode?: number;
}
