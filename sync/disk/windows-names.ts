const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[1-9¹²³]) *(?:\.|$)/i;

/** Why Windows can't have a file or folder of this name, if it can't. A teammate there could never get its export. */
export function windowsNameFault(name: string): string | undefined {
  if (DEVICE.test(name)) return 'Windows keeps that name for a device';
  if (/[<>:|?*]/.test(name)) return 'Windows allows none of < > : | ? * in a name';
  return /[. ]$/.test(name) ? 'Windows drops a dot or a space at the end of a name' : undefined;
}
