// Vitest is the user's dependency, not ours.
declare module 'vitest' {
  export function afterAll(work: () => void): void;
}
