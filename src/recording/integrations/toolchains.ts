// Each folder here gets trace code into the programs of one toolchain; shared/ has their common
// parts.
//
// - A tool that loads code with `require` or `import` (tsx, ts-node, Mocha, a build by tsc) needs
//   no folder. The hooks in node/ instrument what it has compiled.
// - A tool that evaluates code by itself implements `ToolchainHooks`, and is listed below.
// - A bundler gets a plugin that the user adds to its config (vite/, esbuild/). The plugin is built
//   on shared/bundler-transform.ts, and is listed in common/bundles/manifest.ts.
import { jestHooks } from './jest/jest-hooks';
import { nextHooks } from './next/next-hooks';
import type { ToolchainHooks } from './shared/toolchain-hooks';
import { vitestHooks } from './vitest/vitest-hooks';

export const TOOLCHAINS: ToolchainHooks[] = [jestHooks, nextHooks, vitestHooks];
