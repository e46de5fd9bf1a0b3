/** An http or https URL with no password, which is safe to show as a link. */
export function isWebUrl(text: string): boolean {
  return /^https?:\/\/[^\s/@\p{Cc}]+(?:\/[^\s\p{Cc}]*)?$/iu.test(text);
}
