export const MIGRATED_SPEC = 'migrated';
export const SPEC_NAME = /^\d{3,}-[a-z0-9-]+$/;

export function isSpecName(spec: string): boolean {
  return spec === MIGRATED_SPEC || (SPEC_NAME.test(spec) && spec.length <= 200);
}
