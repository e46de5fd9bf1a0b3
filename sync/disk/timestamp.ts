/** Sorts by time, and is valid in a file name and in a ref. */
export function timestampName(): string {
  return new Date().toISOString().replace(/[-:.]/g, '');
}
