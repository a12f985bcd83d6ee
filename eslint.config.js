const js = require('@eslint/js');
const ts = require('typescript-eslint');

/** Each folder, and the folders of ours that it may import. */
const layers = {
  theories: [],
  semantics: ['theories'],
  implementations: ['theories'],
  printing: ['theories', 'semantics', 'implementations'],
  compiler: ['theories', 'semantics', 'implementations', 'printing'],
  proofs: ['theories', 'semantics', 'implementations', 'compiler'],
  cli: ['theories', 'semantics', 'implementations', 'printing', 'compiler', 'proofs'],
  playground: ['theories', 'semantics', 'implementations', 'printing', 'compiler', 'proofs'],
};

const layerRules = Object.entries(layers).map(([folder, allowed]) => {
  const others = [...Object.keys(layers), 'spec', 'bench'].filter((name) => ![folder, ...allowed].includes(name));
  const patterns = [
    { regex: `^(\\.\\./)+(${others.join('|')})(/|$)`, message: `${folder}/ may import only: ${allowed.join(', ')}` },
    { regex: '^fp-ts$', message: 'Import fp-ts by module: the barrel is slow to load.' },
    ...(folder === 'cli' ? [] : [{ regex: '^node:', message: 'Only cli/ may depend on Node.' }]),
  ];
  return { files: [`${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

const nodeGlobals = { __dirname: 'readonly', console: 'readonly', process: 'readonly' };

module.exports = ts.config(
  // The examples of a release stay as they were released.
  { ignores: ['**/dist', 'coverage', 'spec/released/*/library/{queues,registers}.ts'] },
  js.configs.recommended,
  { files: ['**/*.{js,cjs}'], languageOptions: { sourceType: 'commonjs', globals: nodeGlobals } },
  { files: ['**/*.mjs'], languageOptions: { globals: nodeGlobals } },
  { files: ['**/*.ts'], extends: [ts.configs.strict], rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.ts'],
    ignores: ['spec/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['**/*.ts'],
    plugins: { local: { rules: { 'no-import-cycle': require('./scripts/no-import-cycle') } } },
    rules: { 'local/no-import-cycle': 'error' },
  },
  ...layerRules,
);
