import js from '@eslint/js';

const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'bindPopup', 'bindTooltip'];
const storage = ['localStorage', 'sessionStorage', 'indexedDB', 'cookie'];

export default [
  js.configs.recommended,
  {
    rules: {
      'no-undef': 'off', // The type check knows the browser's names.
      complexity: ['error', 16],
      curly: 'error',
      eqeqeq: 'error',
      'max-lines': ['error', 250],
      'max-lines-per-function': ['error', 70],
      'no-eval': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-globals': ['error', ...storage],
      'no-restricted-properties': [
        'error',
        ...markup.map((property) => ({property, message: 'Text from the database must stay text.'})),
        ...storage.map((property) => ({property, message: 'The page stores nothing.'})),
      ],
    },
  },
];
