// The third-party tools that test/toolchains runs, and the libraries whose values are tested.
import path from 'node:path';
import { installTool } from './tools.mjs';

const TYPESCRIPT = ['typescript@5.9.3', '@types/node@20.19.43'];
const BABEL = [
  '@babel/core@7.29.21',
  '@babel/preset-env@7.29.20',
  '@babel/preset-typescript@7.29.17',
];
const SWC = ['@swc/core@1.16.31'];
const TRANSFORMERS = [...TYPESCRIPT, ...BABEL, ...SWC, '@swc/jest@0.2.39', 'ts-jest@29.4.15'];

/** A set is installed once, under its name. Give it a new name when you change it. */
export const PACKAGE_SETS = {
  'compilers-1': [
    ...[...TYPESCRIPT, ...BABEL, ...SWC, '@babel/register@7.29.17', '@playwright/test@1.66.1'],
    ...['nodemon@3.1.14', 'ts-node@10.9.2', 'tsx@4.23.16'],
  ],
  'jest-29': [
    ...TRANSFORMERS,
    'jest@29.7.0',
    'jest-environment-jsdom@29.7.0',
    '@types/jest@29.5.14',
  ],
  'jest-30': [
    ...TRANSFORMERS,
    'jest@30.5.2',
    'jest-environment-jsdom@30.5.2',
    '@types/jest@30.0.0',
  ],
  'deno-2': ['deno@2.9.6'],
  'vitest-3': ['vitest@3.2.4', 'vite@7.3.8', '@vitest/coverage-v8@3.2.4'],
  'vitest-4': [
    ...['vitest@4.1.12', 'vite@8.4.4', 'jsdom@26.1.0'],
    ...['@vitest/coverage-v8@4.1.12', '@vitest/coverage-istanbul@4.1.12'],
  ],
  'vitest-5': ['vitest@5.1.2', 'vite@8.4.4', '@vitest/coverage-v8@5.1.2'],
  'next-16': [
    ...TYPESCRIPT,
    'next@16.5.2',
    'react@19.3.1',
    'react-dom@19.3.1',
    '@types/react@19.3.4',
  ],
  'nest-11': [
    ...[...TYPESCRIPT, '@nestjs/cli@11.0.24', '@nestjs/common@11.2.14', '@nestjs/core@11.2.14'],
    ...['@nestjs/platform-express@11.2.14', 'class-transformer@0.5.1', 'class-validator@0.15.1'],
    ...['reflect-metadata@0.2.2', 'rxjs@7.8.2'],
  ],
  'values-1': [
    ...['immer@11.2.15', 'immer-10@npm:immer@10.1.1', 'immer-9@npm:immer@9.0.21'],
    ...['vue@3.5.48', 'express@5.3.0', 'express-4@npm:express@4.21.2', 'jsdom@26.1.0'],
  ],
};

/** Installs the set unless it is there, and returns its `node_modules`. */
export function packagesOf(set) {
  return path.join(installTool(set, PACKAGE_SETS[set]), 'node_modules');
}
