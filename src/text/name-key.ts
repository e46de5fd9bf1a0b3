/** What all spellings of one person's name have in common. The web page bundles this file. */
export function nameKey(name: string): string {
  return name.trim().toLowerCase();
}
