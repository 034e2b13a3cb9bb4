// A source that prints, for the tests of test runners, which have consoles and source maps of their own.
import { walk, withTrace } from './tree';

export const PRINTING_FILES = {
  'src/greet.ts': `import { report } from './report';

/** @trace */
export function greet(password: string): void {
  console.log('hello', password);
  report();
}
`,
  'src/report.ts': `type Count = number;

export function report(count: Count = 1): void {
  console.warn('%d warning', count);
  console.count('reports');
}
`,
};

export const GREET_TREE = `greet
  password = <redacted>
  console.log: hello <redacted>
  console.warn: 1 warning
  console.count: reports: 1`;

/** The lines that output is linked to, and the project's places in the stacks of exceptions. */
export function linksOf(project) {
  return withTrace(project.path(`.typetrace/${project.traces()[0]}`), (trace) =>
    [...walk(trace)].flatMap(({ entry: { role, location, stack = [] } }) => {
      if (role === 'output') return location ? `${location.path}:${location.startLine}` : [];
      const frames = stack.filter(({ path }) => path.startsWith('src/'));
      return frames.map(({ path, line, column }) => `${path}:${line}:${column + 1}`);
    }),
  );
}
