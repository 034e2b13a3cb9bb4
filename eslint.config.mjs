import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['dist', 'test-results']),
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'max-lines': ['error', 400] } },
  {
    files: ['src/**/*.ts', 'webview/**/*.{ts,tsx}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // The runtime holds on to built-in methods, so that the program's patches are never called.
    files: [
      'src/recording/{runtime,platforms}/**',
      'src/common/secrets/characters.ts',
      'src/recording/integrations/node/commonjs-hooks.ts',
    ],
    rules: { '@typescript-eslint/unbound-method': 'off' },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/common/files/remove.ts', 'src/common/files/sqlite-fs.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Identifier[name=/^(rm|rmdir|unlink|rename)Sync$/]',
          message:
            'It is unreliable on Windows. Use remove or rename from src/common/files/remove.ts.',
        },
        {
          selector: 'CallExpression[callee.name="mkdirSync"] Property[key.name="recursive"]',
          message: 'It can loop for ever. Use makeFolder from src/common/files/make-folder.ts.',
        },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/common/bundles/dist.ts'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...['__dirname', '__filename'].map((name) => ({
          name,
          message: 'Ask src/common/bundles/dist.ts, which alone knows the shape of dist/.',
        })),
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
