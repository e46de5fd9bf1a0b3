const nested = (depth) => `${'['.repeat(depth)}1${']'.repeat(depth)}`;

/** JSON texts that are legal as any field's value, and that no field expects. */
export const ODD_VALUES = [
  '1e999',
  '-1e999',
  '1e-999',
  '-0',
  '-1',
  '0.5',
  '1e300',
  '123456789012345678901234567890',
  'true',
  'null',
  '""',
  '"\\ud800"',
  '"a\\u0000b"',
  '"\\u001b[2J"',
  '"__proto__"',
  '"constructor"',
  '"../../x"',
  '"--help"',
  '":(x"',
  '"9999-12-31T23:59:59.999Z"',
  '"+275760-09-13T00:00:00.000Z"',
  '"0000-01-01T00:00:00+23:59"',
  '[]',
  '[null]',
  '[1e999,{"toString":1},["x"],"\\udc00"]',
  '["__proto__","toString"]',
  nested(99),
  '{}',
  '{"toString":1,"valueOf":1,"toJSON":1,"length":1e9}',
  '{"__proto__":{"a":1e999},"a":1,"a":2}',
  '{"isLosslessNumber":true,"n":1e999}',
  '{"items":[null,1,{"item":{"toString":1},"checked":[]}]}',
  '{"items":1e999,"original_id":{"toString":1},"ours":1,"theirs":"x"}',
];

/** A record's line with some fields replaced by JSON texts, which `JSON.stringify` could not produce. */
export function lineWith(record, texts: [string, string][]) {
  const fields = new Map([...Object.entries(record).map(([key, value]) => [key, JSON.stringify(value)]), ...texts]);
  return `{${[...fields].map(([key, text]) => `${JSON.stringify(key)}:${String(text)}`).join(',')}}\n`;
}
