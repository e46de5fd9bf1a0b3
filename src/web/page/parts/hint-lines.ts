// Lays a hint out with a line for each command. Operations write a command between backticks, or indented on a line
// of its own with its effect beside it.

export type Piece = { kind: 'text' | 'code' | 'command' | 'effect'; text: string };

const PROGRAM = String.raw`(?:sl|specledger-sync|git) `;
const COMMAND = new RegExp(`^${PROGRAM}`);
const LISTED = new RegExp(String.raw`^ +(${PROGRAM}.*?)(?: {2,}(.*))?$`);
/** Up to the last end of a sentence, or else of a clause. */
const BREAKS = [/^.*[.?] (?=[A-Z]|$)/, /^.*[,;:] /];

export function hintLines(hint: string): Piece[][] {
  return hint.split('\n').flatMap((line): Piece[][] => {
    const [, command, effect] = LISTED.exec(line) ?? [];
    if (command === undefined) return line.trim() === '' ? [] : breakBetweenCommands(piecesOf(line));
    return [[{ kind: 'command', text: command }, ...(effect ? [{ kind: 'effect' as const, text: ` ${effect}` }] : [])]];
  });
}

export function piecesOf(text: string): Piece[] {
  return text.split('`').flatMap((part, index): Piece | [] => {
    if (part === '') return [];
    return { kind: index % 2 === 0 ? 'text' : COMMAND.test(part) ? 'command' : 'code', text: part };
  });
}

function breakBetweenCommands(pieces: readonly Piece[]): Piece[][] {
  let line: Piece[] = [];
  const lines = [line];
  for (const [index, piece] of pieces.entries()) {
    const isBetween = piece.kind === 'text' && line.some(isCommand) && isCommand(pieces[index + 1]);
    const end = isBetween ? BREAKS.map((pattern) => pattern.exec(piece.text)?.[0]).find(Boolean) : undefined;
    if (end !== undefined) {
      line.push({ kind: 'text', text: end.trimEnd() });
      lines.push((line = []));
    }
    line.push({ ...piece, text: piece.text.slice(end?.length) });
  }
  return lines;
}

function isCommand(piece: Piece | undefined): boolean {
  return piece?.kind === 'command';
}
