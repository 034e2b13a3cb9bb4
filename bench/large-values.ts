// What a site's budget saves when the values are large: on a made-up context, and on graphql-js.
import { cpSync, statSync } from 'node:fs';
import path from 'node:path';
import { installTool } from '../scripts/lib/tools.mjs';
import { CLI, Project } from '../test/support/project';
import { report } from './report.mjs';
import { medians, timed } from './timing';

const GRAPHQL = 'graphql@16.15.0';

/** Wraps `work` in a program that prints how long it took, waiting for the writer included. */
const timedProgram = (setUp, work) => `
  ${setUp}
  const start = performance.now();
  ${work}
  if (process.env.TYPETRACE_RUN) require('typetrace').log.flush();
  console.log(performance.now() - start);`;

const CALLS = 100_000;
const callsWith = (argument) =>
  timedProgram(
    `/** @trace all */ function step(value) { return value ? 1 : 0; }
    // Forty services that each refer to the context and to ten of the others.
    const context = { request: { id: 1, url: '/' } };
    const services = Array.from({ length: 40 }, (_, id) => ({ id, name: 'service ' + id, context }));
    for (const service of services) {
      service.uses = Array.from({ length: 10 }, (_, i) => services[(7 * service.id + i) % 40]);
      context['service' + service.id] = service;
    }
    step(0);`,
    `for (let n = 0; n < ${CALLS}; n++) step(${argument});`,
  );

const project = new Project({
  'small.js': callsWith("{ n, text: 'n' + n }"),
  'graph.js': callsWith('context'),
  'queries.js': timedProgram(
    `const { buildSchema, getIntrospectionQuery, graphqlSync } = require('graphql');
    const types = Array.from({ length: 20 }, (_, i) =>
      \`type T\${i} { id: ID!, name(upper: Boolean): String, next: T\${(i + 1) % 20}, all: [T\${i}!]! }\`);
    const schema = buildSchema('type Query { first: T0 }' + types.join(' '));`,
    `for (let n = 0; n < 5; n++) {
      const { errors } = graphqlSync({ schema, source: getIntrospectionQuery() });
      if (errors) throw errors[0];
    }`,
  ),
});
const plainMs = (script) => Number(project.node([script]).stdout);
const tracedMs = (...args) => Number(project.run(['--out', 't.db', ...args]).stdout);

function contextGraph() {
  const [small, graph] = medians(
    3,
    () => tracedMs('small.js'),
    () => tracedMs('graph.js'),
  );
  report('a call with a small object', (1000 * small) / CALLS, 'μs');
  report('a call with a context graph', (1000 * graph) / CALLS, 'μs');
  report('  as a multiple', graph / small, '', 10);
}

function graphql() {
  const packages = path.join(installTool(GRAPHQL.replace('@', '-'), [GRAPHQL]), 'node_modules');
  cpSync(packages, project.path('node_modules'), { recursive: true });
  const args = ['--auto', 'node_modules/graphql/**/*.js', 'queries.js'];
  const traced = () => timed(project, [CLI, 'run', '--out', 't.db', ...args]).ms;
  // The first run fills the cache.
  traced();
  const [plainRun, tracedRun, plainQueries, tracedQueries] = medians(
    5,
    () => timed(project, ['queries.js']).ms,
    traced,
    () => plainMs('queries.js'),
    () => tracedMs(...args),
  );
  report('a run of five introspection queries, untraced', plainRun, 'ms');
  report('  with all of graphql traced', tracedRun, 'ms');
  report('  as a multiple', tracedRun / plainRun, '', 30);
  report('the queries alone, without loading, untraced', plainQueries, 'ms');
  report('  traced', tracedQueries, 'ms');
  report('  as a multiple', tracedQueries / plainQueries, '');
  report('  the trace', statSync(project.path('t.db')).size / 1e6, 'MB');
}

for (const [name, part] of Object.entries({ contextGraph, graphql }))
  if ((process.argv[2] ?? name) === name) part();
