import type { OutputInstrumenter } from './output-instrumenter';

/**
 * Support for a toolchain that runs code on Node without `require` or `import`, so that our hooks
 * for those never see the code. Each method is called in every process and worker of a run,
 * whatever its command, and so must first check cheaply that its toolchain is there.
 */
export interface ToolchainHooks {
  /** Called once in each thread, before any of the program's code. */
  onThreadStart?(instrumenter: OutputInstrumenter): void;
  /**
   * Called before a CommonJS file from outside node_modules runs. Returns the code to run in its
   * place, or `code` itself to have the file instrumented in the usual way.
   */
  beforeRequire?(code: string, path: string, instrumenter: OutputInstrumenter): string;
  /** Called after any CommonJS file has run. This is the moment to patch a toolchain's module. */
  afterRequire?(path: string, exports: unknown, instrumenter: OutputInstrumenter): void;
}
