const step = (id: string, title: string, needs: string[] = [], more: object = {}): object => ({
  id,
  title,
  needs,
  ...more,
});

export const BUILT_IN_FORMULAS = [
  {
    formula: 'feature',
    title: 'Feature: {{name}}',
    description: 'Take a feature from its specification to a reviewed change',
    vars: { name: { description: 'What the feature is called', required: true } },
    steps: [
      step('specify', 'Write down what {{name}} must do'),
      step('build', 'Build {{name}}', ['specify']),
      step('test', 'Test {{name}}, with bad input too', ['build']),
      step('document', 'Describe {{name}} in the manual', ['build']),
      step('review', 'Review {{name}}', ['test', 'document'], { type: 'human' }),
    ],
  },
  {
    formula: 'release',
    title: 'Release {{version}}',
    description: 'Prepare, approve and ship a version',
    vars: {
      version: {
        description: 'The new version, such as 1.4.0',
        required: true,
        pattern: '^v?\\d+\\.\\d+\\.\\d+(?:[-+][\\w.+-]+)?$',
      },
    },
    steps: [
      step('number', 'Set the version to {{version}}'),
      step('notes', 'Write the release notes for {{version}}'),
      step('verify', 'Test the packaged {{version}}', ['number']),
      step('approve', 'Approve the release of {{version}}', ['notes', 'verify'], { type: 'gate' }),
      step('ship', 'Tag and ship {{version}}', ['approve']),
    ],
  },
];
