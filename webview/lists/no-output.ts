import type { RunInfo } from '../../src/common/model/run-info';

/** Says why the Output list is empty. */
export function whyNoOutput({ format, lacksConsole }: RunInfo, isRunning: boolean): string {
  if (format === 'ppx_minidebug') return 'ppx_minidebug does not record what a program prints.';
  if (lacksConsole === 'old-format') {
    return 'This trace is from an older Typetrace, which did not record output. Run the program again to get it.';
  }
  if (lacksConsole === 'switched-off') {
    return 'This run did not record its output, because the setting "console", or "typetrace.recordConsole" in VS Code, was off.';
  }
  const verb = isRunning ? 'has been printed yet' : 'was printed';
  return `Nothing ${verb} with console while a traced scope ran. Output from outside those scopes, or straight to process.stdout, is not recorded.`;
}
