// The manual's examples that need a third-party tool. test/programs/manual.test.ts runs the others.
import { testExamples } from '../support/manual-examples';
import { allExamples } from '../support/manual-pages';
import { onPosix } from '../support/systems';

onPosix(() => {
  const withTools = allExamples().filter((example) => example.packageSet);
  testExamples("the manual's examples print what their pages say, under real tools", withTools);
});
