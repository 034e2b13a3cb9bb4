import Module from 'node:module';

/**
 * For each major version of Node, the first release whose `registerHooks` we can use. In earlier
 * ones, CommonJS that is imported while such hooks are registered gets an incomplete `require`.
 */
const FIRST_USABLE_RELEASE: Record<number, { minor: number; patch: number }> = {
  22: { minor: 22, patch: 3 },
  23: { minor: Infinity, patch: 0 },
  24: { minor: 11, patch: 1 },
  25: { minor: 1, patch: 0 },
};

/** Whether the hooks for `import` can run on the program's own thread. */
export function canUseSyncHooks(): boolean {
  if ((Module as { registerHooks?: unknown }).registerHooks === undefined) return false;
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
  const first = FIRST_USABLE_RELEASE[major];
  return !first || minor > first.minor || (minor === first.minor && patch >= first.patch);
}
