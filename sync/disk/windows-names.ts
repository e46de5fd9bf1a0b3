const DEVICE = /^(?:con|prn|aux|nul|com[1-9]|lpt[1-9])(?:\.|$)/i;

/** Why Windows can't have a file named after this word, if it can't. A teammate there could never get its export. */
export function windowsNameFault(name: string): string | undefined {
  return DEVICE.test(name) ? 'Windows keeps that name for a device' : undefined;
}
