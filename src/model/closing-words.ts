const ISSUE_ID = /\bSL-[0-9a-f]{6}\b/gi;
const CLOSING =
  /(?<!(?:\b(?:not|never|part(?:ial)?ly)|n['’]t)(?: yet| fully)? )\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):? +(?:#?SL-[0-9a-f]{6}\b(?:,| |and\b)*)+/gi;

/** The issues of which a commit's message says "closes", "fixes" or "resolves". */
export function idsClosedBy(message: string): string[] {
  const ids = (message.match(CLOSING) ?? []).flatMap((phrase) => phrase.match(ISSUE_ID) ?? []);
  return ids.map((id) => `SL-${id.slice('SL-'.length).toLowerCase()}`);
}
