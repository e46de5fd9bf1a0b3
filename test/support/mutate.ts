import * as fc from 'fast-check';

const SNIPPETS = [
  '\n',
  '\r',
  '"',
  '\\',
  '{',
  '}',
  '[',
  ']',
  ',',
  '=',
  '\0',
  '\uFEFF',
  '{{',
  '}}',
  '\n<<<<<<< a\n',
  '\n=======\n',
  '\n|||||||\n',
  '\n>>>>>>> b\n',
  '"id":"x",',
  '['.repeat(300),
  '1e999',
  '*',
  '__proto__',
];

/** A sample with a few bytes changed, cut, repeated or put in. */
export function mutations(samples) {
  const edit = fc.tuple(fc.nat(4), fc.nat(9999), fc.nat(60), fc.nat(255), fc.constantFrom(...SNIPPETS));
  return fc
    .tuple(fc.constantFrom<string>(...samples), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([sample, edits]) =>
      edits.reduce((bytes, [kind, position, length, byte, snippet]) => {
        const at = position % (bytes.length + 1);
        const [head, tail] = [bytes.subarray(0, at), bytes.subarray(at)];
        const parts = [
          [head, Buffer.from([byte]), tail.subarray(1)],
          [head, tail.subarray(length)],
          [head, tail.subarray(0, length), tail],
          [head, Buffer.from(snippet), tail],
          [head],
        ];
        return Buffer.concat(parts[kind]);
      }, Buffer.from(sample)),
    );
}

/** FUZZ_RUNS makes a longer run. */
export const FUZZ = { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) };
