import { isTerminal } from '../../sync/disk/terminal.js';
import { invalid, usageError } from '../text/errors.js';

const IS_WINDOWS = process.platform === 'win32';

/** A command line, which may have arguments, as in `code --wait`. */
export function chooseEditor(): string {
  const chosen = process.env.VISUAL || process.env.EDITOR;
  if (chosen) return chosen;
  if (isTerminal(0)) return IS_WINDOWS ? 'notepad' : 'vi';
  throw usageError('There is no terminal for an editor.', 'Set EDITOR, or use `sl update ID` with flags.');
}

export async function runEditor(editor: string, file: string): Promise<void> {
  const { execa } = await import('execa');
  const options = { stdio: 'inherit', reject: false } as const;
  process.on('SIGINT', leaveToEditor);
  const { failed, exitCode, signal, code } = await (IS_WINDOWS
    ? execa(`${editor} "${file}"`, { ...options, shell: true })
    : execa('sh', ['-c', `${editor} "$@"`, editor, file], options));
  process.off('SIGINT', leaveToEditor);
  if (!failed) return;
  const message = `The editor (${editor}) failed with ${signal ?? code ?? `exit code ${exitCode}`}.`;
  throw invalid(message, 'Nothing was written. VISUAL or EDITOR chooses the editor.');
}

/** Ctrl-C reaches both processes. Ending this one would end the editor, with its unsaved text. */
function leaveToEditor(): void {}
